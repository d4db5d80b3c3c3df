/* The kinds of call (M.493 tables A1-4.1 to A1-4.9). */
#include "fields.h"
#include <beacon/dsc.h>

static const struct {
    uint8_t category, telecommand;
    bool answers;
} kinds[] = {
    [BEACON_DSC_CALL] = {BEACON_DSC_CATEGORY_ROUTINE, BEACON_DSC_COMMAND_TELEPHONY, false},
    [BEACON_DSC_CALL_ACK] = {BEACON_DSC_CATEGORY_ROUTINE, BEACON_DSC_COMMAND_TELEPHONY, true},
    [BEACON_DSC_ALERT] = {BEACON_DSC_CATEGORY_DISTRESS, BEACON_DSC_NO_INFORMATION, false},
    [BEACON_DSC_DISTRESS_ACK] = {BEACON_DSC_CATEGORY_DISTRESS, BEACON_DSC_COMMAND_DISTRESS_ACK,
                                 false},
    [BEACON_DSC_SELF_CANCEL] = {BEACON_DSC_CATEGORY_DISTRESS, BEACON_DSC_COMMAND_DISTRESS_ACK,
                                false},
    [BEACON_DSC_RELAY] = {BEACON_DSC_CATEGORY_DISTRESS, BEACON_DSC_COMMAND_RELAY, false},
    [BEACON_DSC_RELAY_ACK] = {BEACON_DSC_CATEGORY_DISTRESS, BEACON_DSC_COMMAND_RELAY, true},
    [BEACON_DSC_TEST] = {BEACON_DSC_CATEGORY_SAFETY, BEACON_DSC_COMMAND_TEST, false},
    [BEACON_DSC_TEST_ACK] = {BEACON_DSC_CATEGORY_SAFETY, BEACON_DSC_COMMAND_TEST, true},
    [BEACON_DSC_POSITION_REQUEST] = {BEACON_DSC_CATEGORY_SAFETY, BEACON_DSC_COMMAND_POSITION,
                                     false},
    [BEACON_DSC_POSITION_REPLY] = {BEACON_DSC_CATEGORY_SAFETY, BEACON_DSC_COMMAND_POSITION, true},
    [BEACON_DSC_POLL] = {BEACON_DSC_CATEGORY_ROUTINE, BEACON_DSC_COMMAND_POLLING, false},
    [BEACON_DSC_POLL_ACK] = {BEACON_DSC_CATEGORY_ROUTINE, BEACON_DSC_COMMAND_POLLING, true},
};

void beacon_dsc_call_clear(beacon_dsc_call *call)
{
    static const beacon_dsc_call none = {
        .position = {BEACON_DEGREES_NONE, BEACON_DEGREES_NONE},
        .to = BEACON_DSC_ID_NONE,
        .from = BEACON_DSC_ID_NONE,
        .casualty = BEACON_DSC_ID_NONE,
        .frequency = {BEACON_DSC_FREQUENCY_NONE, BEACON_DSC_FREQUENCY_NONE},
        .time_min = BEACON_DSC_TIME_NONE,
        .telecommand = {BEACON_DSC_NO_INFORMATION, BEACON_DSC_NO_INFORMATION},
        .nature = BEACON_DSC_NO_INFORMATION,
        .communication = BEACON_DSC_NO_INFORMATION,
    };
    *call = none;
}

void beacon_dsc_call_init(beacon_dsc_call *call, beacon_dsc_kind kind, uint8_t format)
{
    beacon_dsc_call_clear(call);
    if ((unsigned)kind >= COUNT_OF(kinds)) {
        return; /* with format 0, which the encoder refuses */
    }
    call->kind = (uint8_t)kind;
    call->category = kinds[kind].category;
    call->telecommand[0] = kinds[kind].telecommand;
    if (kind == BEACON_DSC_ALERT) {
        format = BEACON_DSC_FORMAT_ALERT;
    } else if (call->telecommand[0] == BEACON_DSC_COMMAND_DISTRESS_ACK) {
        format = BEACON_DSC_FORMAT_ALL_SHIPS;
    }
    call->format = format;
    if (call->category == BEACON_DSC_CATEGORY_DISTRESS) {
        call->nature = BEACON_DSC_NATURE_MAN_OVERBOARD;
    }
    call->eos =
        format == BEACON_DSC_FORMAT_INDIVIDUAL ? BEACON_DSC_EOS_REQUEST : BEACON_DSC_EOS_OTHER;
    if (kinds[kind].answers) {
        call->eos = BEACON_DSC_EOS_ANSWER;
    }
}

beacon_dsc_kind beacon_dsc_classify(const beacon_dsc_call *call)
{
    if (call->format == BEACON_DSC_FORMAT_ALERT) {
        return BEACON_DSC_ALERT;
    }
    if (call->telecommand[0] == BEACON_DSC_COMMAND_DISTRESS_ACK) {
        return call->casualty == call->from ? BEACON_DSC_SELF_CANCEL : BEACON_DSC_DISTRESS_ACK;
    }
    const bool answers = call->eos == BEACON_DSC_EOS_ANSWER;
    for (unsigned kind = BEACON_DSC_RELAY; kind < COUNT_OF(kinds); kind++) {
        if (kinds[kind].telecommand == call->telecommand[0] && kinds[kind].answers == answers) {
            return (beacon_dsc_kind)kind;
        }
    }
    return answers ? BEACON_DSC_CALL_ACK : BEACON_DSC_CALL;
}

const char *beacon_dsc_kind_name(beacon_dsc_kind kind)
{
    static const char *const names[] = {
        [BEACON_DSC_CALL] = "call",
        [BEACON_DSC_CALL_ACK] = "acknowledgement",
        [BEACON_DSC_ALERT] = "distress alert",
        [BEACON_DSC_DISTRESS_ACK] = "distress acknowledgement",
        [BEACON_DSC_SELF_CANCEL] = "self-cancel",
        [BEACON_DSC_RELAY] = "distress relay",
        [BEACON_DSC_RELAY_ACK] = "relay acknowledgement",
        [BEACON_DSC_TEST] = "test call",
        [BEACON_DSC_TEST_ACK] = "test acknowledgement",
        [BEACON_DSC_POSITION_REQUEST] = "position request",
        [BEACON_DSC_POSITION_REPLY] = "position reply",
        [BEACON_DSC_POLL] = "poll",
        [BEACON_DSC_POLL_ACK] = "poll acknowledgement",
    };
    return (unsigned)kind < COUNT_OF(names) ? names[kind] : "unknown";
}
