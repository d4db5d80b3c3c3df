/* "PROFILE SOURCE MODE ID UTC_US RESOLUTION_US FLAGS", and then a script that runs the simulator
 * and spoils its events. Flags: 1 starts at the activation, 2 print the report.
 *   a SECONDS KIND FAULTS     an action for the run
 *   s SECONDS MODE SEED KIND  the run; KIND 1 to 3 are an EPIRB's other identities
 *   d N COUNT   drops events from the Nth of the run on      t N US   delays them
 *   x N PLACE BITS   changes the Nth      r N COUNT US   repeats it      j N US   moves it
 *   e KIND US PLACE BITS      an event of any kind, after the last */
#include "fuzz.h"
#include "output.h"
#include <beacon/log_check.h>
#include <beacon/sim.h>

#define LIST_LIMIT 16
#define EVENT_LIMIT 4000

typedef struct {
    char letter;
    uint64_t index, first, second;
} edit;

typedef struct {
    beacon_log_check *check;
    check_findings found;
    beacon_sim_action actions[LIST_LIMIT];
    edit edits[LIST_LIMIT];
    size_t action_count, edit_count, index, pushed, accepted;
    beacon_event latest[BEACON_EVENT_OUTPUT + 1];
    int64_t last_us;
    bool ran, ended;
} trial;

static int64_t later(int64_t t_us, uint64_t by_us)
{
    return (int64_t)((uint64_t)t_us + by_us);
}

static void push(trial *run, const beacon_event *event)
{
    if (run->pushed++ >= EVENT_LIMIT) {
        return;
    }
    if (beacon_log_check_push(run->check, event) == BEACON_OK) {
        REQUIRE(!run->ended);
        run->ended = event->kind == BEACON_EVENT_END;
        run->last_us = event->t_us;
        run->latest[event->kind] = *event;
        run->accepted++;
    }
}

/* Changes any byte of what the event carries, but leaves each bool 0 or 1. */
static void change(beacon_event *event, uint64_t place, uint64_t bits)
{
    static const struct {
        size_t first_bool, end;
    } bools[BEACON_EVENT_OUTPUT + 1] = {
        [BEACON_EVENT_ACTIVATE] = {offsetof(beacon_activation, automatic),
                                   sizeof(beacon_activation)},
        [BEACON_EVENT_FIX] = {sizeof(beacon_fix), sizeof(beacon_fix)},
        [BEACON_EVENT_AIS] = {offsetof(beacon_ais_event, channel_unknown),
                              sizeof(beacon_ais_event)},
        [BEACON_EVENT_DSC] = {sizeof(beacon_dsc_symbols), sizeof(beacon_dsc_symbols)},
        [BEACON_EVENT_DSC_RX] = {sizeof(beacon_dsc_symbols), sizeof(beacon_dsc_symbols)},
        [BEACON_EVENT_SARSAT] = {offsetof(beacon_sarsat_message, self_test),
                                 sizeof(beacon_sarsat_message)},
        [BEACON_EVENT_HOMER] = {offsetof(beacon_homer_event, low_power),
                                sizeof(beacon_homer_event)},
        [BEACON_EVENT_OUTPUT] = {sizeof(beacon_output_event), sizeof(beacon_output_event)}};
    const size_t end = GREATER(bools[event->kind].end, 1);
    const size_t at = place % (end + 1);
    if (at == end) {
        event->duration_us ^= (uint32_t)bits;
    } else {
        ((uint8_t *)&event->as)[at] ^=
            (uint8_t)(at < bools[event->kind].first_bool ? bits : bits & 1);
    }
}

static void take_event(void *user, const beacon_event *simulated)
{
    trial *run = user;
    beacon_event event = *simulated;
    const size_t index = run->index++;
    for (const edit *e = run->edits; e < run->edits + run->edit_count; e++) {
        const bool here = index == e->index;
        if (e->letter == 'd' && index - e->index < e->first) {
            return;
        }
        if ((e->letter == 't' && index >= e->index) || (e->letter == 'j' && here)) {
            event.t_us = later(event.t_us, e->first);
        } else if (e->letter == 'x' && here) {
            change(&event, e->first, e->second);
        }
        for (size_t n = 0; e->letter == 'r' && here && n < e->first % 512; n++) {
            push(run, &event);
            event.t_us = later(event.t_us, e->second);
        }
    }
    push(run, &event);
}

static void simulate(trial *run, beacon_profile profile, input *script)
{
    const beacon_sim_observer observer = {take_event, NULL, run};
    beacon_scenario scenario;
    REQUIRE(beacon_scenario_init(&scenario, profile) == BEACON_OK);
    scenario.duration_us = INT64_C(1000000) * script_below(script, 1000);
    scenario.mode = (beacon_mode)script_below(script, BEACON_MODE_SERVICE);
    scenario.seed = (uint32_t)script_number(script);
    const uint32_t kind = script_below(script, 4);
    if (profile == BEACON_PROFILE_EPIRB && kind != 0) {
        scenario.config.epirb.fgb = kind == 1 ? &beacon_sim_fgb_rls : NULL;
        scenario.config.epirb.sgb = kind == 1   ? NULL
                                    : kind == 2 ? &beacon_sim_sgb
                                                : &beacon_sim_sgb_rls;
    }
    scenario.config.dsc.open_loop = kind == 1;
    scenario.config.homer.cw_ms = profile == BEACON_PROFILE_HOMER && kind != 0 ? 2000 : 0;
    scenario.first_fix_ms = 1000 * (scenario.seed % 64);
    scenario.actions = run->actions;
    scenario.action_count = run->action_count;
    (void)beacon_sim_run(&scenario, &observer, NULL, NULL);
}

static void obey(trial *run, beacon_profile profile, char letter, input *script)
{
    if (letter == 's' && !run->ran) {
        run->ran = true;
        simulate(run, profile, script);
    } else if (letter == 'a' && run->action_count < LIST_LIMIT) {
        beacon_sim_action *action = &run->actions[run->action_count++];
        action->at_us = INT64_C(1000000) * script_below(script, 1000);
        action->kind = (beacon_sim_action_kind)script_below(script, BEACON_SIM_FAULTS + 1);
        action->faults = (uint16_t)script_number(script);
    } else if (letter == 'e') {
        const uint32_t kind = script_below(script, LENGTH_OF(run->latest));
        beacon_event event = run->latest[kind];
        event.kind = (beacon_event_kind)kind;
        event.t_us = later(run->last_us, script_number(script));
        const uint64_t place = script_number(script);
        change(&event, place, script_number(script));
        push(run, &event);
    } else if (strchr("dtjxr", letter) != NULL && run->edit_count < LIST_LIMIT) {
        edit *e = &run->edits[run->edit_count++];
        e->letter = letter;
        e->index = script_number(script);
        e->first = script_number(script);
        e->second = script_number(script);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input script = {data, data + size};
    beacon_log log = {.profile = (beacon_profile)script_below(&script, 7)};
    trial run = {.ran = false};
    log.source = (beacon_log_source)script_below(&script, 4);
    log.mode = (beacon_mode)script_below(&script, 7);
    log.id = (uint32_t)script_number(&script);
    log.utc_us = (int64_t)script_number(&script);
    log.resolution_us = (uint32_t)script_number(&script);
    const uint32_t flags = script_below(&script, 4);
    log.starts_at_activation = flags & 1;

    const size_t room = beacon_log_check_size(&log);
    char *workspace = allocate(room + 1);
    const beacon_status status = beacon_log_check_init(&run.check, &log, workspace + 1, room);
    REQUIRE((status == BEACON_OK) == (room > 0));
    if (status == BEACON_OK) {
        const beacon_report report = findings_report(&run.found);
        for (char letter; (letter = script_letter(&script)) != 0;) {
            obey(&run, log.profile, letter, &script);
        }
        beacon_log_check_finish(run.check, &report);
        require_sound_findings(&run.found, flags & 2);
        REQUIRE(run.accepted > 0 || findings_count(&run.found, BEACON_PASS) == 0);
        findings_free(&run.found);
    }
    free(workspace);
    return 0;
}
