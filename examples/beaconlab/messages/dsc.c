#include "messages/dsc.h"

#include "messages/position.h"
#include <beacon/dsc_sentence.h>
#include <stdlib.h>

static const char separators[] = ",; \t[]+|/\"'";

bool dsc_is_symbol_list(const char *text)
{
    text += strspn(text, separators);
    return strspn(text, "0123456789") == 3 && *text == '1' && strspn(text + 3, separators) > 0;
}

static bool is_eos(uint8_t symbol)
{
    return symbol == BEACON_DSC_EOS_REQUEST || symbol == BEACON_DSC_EOS_ANSWER ||
           symbol == BEACON_DSC_EOS_OTHER;
}

typedef struct {
    uint8_t values[BEACON_DSC_MAX_SYMBOLS + BEACON_DSC_MAX_EXPANSION + 8];
    size_t count, next;
} symbol_list;

static bool read_list(const char *text, bool gaps, symbol_list *list, problem *why)
{
    for (text += strspn(text, separators); *text != '\0'; text += strspn(text, separators)) {
        const size_t length = strcspn(text, separators);
        const bool lost = gaps && strspn(text, "?") == length;
        const unsigned long value = lost ? UINT8_MAX : strtoul(text, NULL, 10);
        if (!lost && (strspn(text, "0123456789") != length || value > 127)) {
            return refuse(why, "'%.*s' is not a DSC symbol from 0 to 127",
                          length < 20 ? (int)length : 20, text);
        }
        if (list->count == sizeof list->values) {
            return refuse(why, "too many DSC symbols");
        }
        list->values[list->count++] = (uint8_t)value;
        text += length;
    }
    return true;
}

/* Takes the symbols up to an EOS. False if none comes in time. */
static bool take_sequence(symbol_list *list, uint8_t *to, size_t capacity, uint8_t *count)
{
    while (list->next < list->count && *count < capacity) {
        to[*count] = list->values[list->next++];
        if (is_eos(to[(*count)++])) {
            return true;
        }
    }
    return false;
}

/* Takes the ECC and the repeats of the EOS, unless an expansion's specifier and data come first. */
static bool take_ending(symbol_list *list, uint8_t ecc, problem *why)
{
    const uint8_t *rest = list->values + list->next;
    const size_t left = list->count - list->next;
    if (left == 0 || (left > 2 && rest[0] >= 100 && rest[0] <= 106 &&
                      (rest[1] < 100 || rest[1] == 110 || rest[1] == BEACON_DSC_NO_INFORMATION))) {
        return true;
    }
    for (list->next++; list->next < list->count && is_eos(list->values[list->next]);) {
        list->next++;
    }
    return *rest == ecc || refuse(why, "the DSC error-check character is %d, not %d", *rest, ecc);
}

bool dsc_from_text(const char *text, beacon_dsc_symbols *symbols, problem *why)
{
    symbol_list list = {{0}, 0, 0};
    memset(symbols, 0, sizeof *symbols);
    if (!read_list(text, false, &list, why)) {
        return false;
    }
    if (!take_sequence(&list, symbols->symbols, sizeof symbols->symbols, &symbols->symbol_count) ||
        symbols->symbol_count < 3) {
        return refuse(why, "a DSC call is 3 to %d symbols that end with 117, 122 or 127",
                      BEACON_DSC_MAX_SYMBOLS);
    }
    if (!take_ending(&list, beacon_dsc_ecc(symbols), why)) {
        return false;
    }
    if (list.next < list.count &&
        !take_sequence(&list, symbols->expansion, sizeof symbols->expansion,
                       &symbols->expansion_count)) {
        return refuse(why, "the DSC expansion does not end with 117, 122 or 127");
    }
    return take_ending(&list, beacon_dsc_expansion_ecc(symbols), why) &&
           (list.next == list.count || refuse(why, "symbols follow the DSC expansion"));
}

bool dsc_from_damaged_text(const char *text, uint8_t symbol_count, beacon_dsc_symbols *symbols,
                           problem *why)
{
    symbol_list list = {{0}, 0, 0};
    memset(symbols, 0, sizeof *symbols);
    if (!read_list(text, true, &list, why)) {
        return false;
    }
    for (; list.next < list.count && symbols->symbol_count < symbol_count; list.next++) {
        symbols->symbols[symbols->symbol_count++] = list.values[list.next];
    }
    for (; list.next < list.count && symbols->expansion_count < sizeof symbols->expansion;
         list.next++) {
        symbols->expansion[symbols->expansion_count++] = list.values[list.next];
    }
    return true;
}

static void put_identity(json_writer *json, const char *key, uint32_t id)
{
    json_put_fixed(json_key(json, key), id != BEACON_DSC_ID_NONE, id, 0);
}

static void put_symbol(json_writer *json, const char *key, uint8_t symbol)
{
    json_put_fixed(json_key(json, key), symbol != BEACON_DSC_NO_INFORMATION, symbol, 0);
}

static void put_frequency(json_writer *json, const char *channel_key, const char *hz_key,
                          uint32_t element)
{
    if (element == BEACON_DSC_FREQUENCY_NONE) {
        return;
    }
    if (element < 300000) {
        json_put_int(json_key(json, hz_key), element * INT64_C(100));
    } else if (element >= 40000000) {
        json_put_int(json_key(json, hz_key), element % 10000000 * INT64_C(10));
    } else {
        json_put_int(json_key(json, channel_key), element % 10000);
    }
}

void dsc_put_fields(json_writer *json, const beacon_dsc_call *call)
{
    char time[16];
    snprintf(time, sizeof time, "%02d:%02d", call->time_min / 60, call->time_min % 60);
    json_put_string(json_key(json, "call"), beacon_dsc_kind_name(call->kind));
    json_put_int(json_key(json, "format"), call->format);
    put_symbol(json, "category", call->category);
    put_identity(json, "from", call->from);
    put_identity(json, "to", call->to);
    put_identity(json, "casualty", call->casualty);
    put_symbol(json, "nature", call->nature);
    put_position(json, call->position);
    json_put_string(json_key(json, "time"), call->time_min != BEACON_DSC_TIME_NONE ? time : NULL);
    put_symbol(json, "telecommand1", call->telecommand[0]);
    put_symbol(json, "telecommand2", call->telecommand[1]);
    put_symbol(json, "communication", call->communication);
    put_frequency(json, "rx_channel", "rx_hz", call->frequency[0]);
    put_frequency(json, "tx_channel", "tx_hz", call->frequency[1]);
    if (call->format == BEACON_DSC_FORMAT_AREA &&
        call->area.height_deg + call->area.width_deg > 0) {
        json_put_int(json_key(json, "area_north"), call->area.north_deg);
        json_put_int(json_key(json, "area_west"), call->area.west_deg);
        json_put_int(json_key(json, "area_height"), call->area.height_deg);
        json_put_int(json_key(json, "area_width"), call->area.width_deg);
    }
    json_put_int(json_key(json, "eos"), call->eos);
}

void dsc_print_sentences(FILE *out, const beacon_dsc_call *call)
{
    char text[BEACON_DSC_SENTENCE_SIZE];
    if (beacon_dsc_write(call, text, sizeof text) != BEACON_OK) {
        complain("a DSC call (%s) has no form as a sentence, and is left out",
                 beacon_dsc_kind_name(call->kind));
        return;
    }
    fprintf(out, "%s\r\n", text);
    if (beacon_dse_write(call, text, sizeof text) == BEACON_OK) {
        fprintf(out, "%s\r\n", text);
    }
}
