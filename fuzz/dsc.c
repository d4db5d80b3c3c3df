/* The input is $--DSC and $--DSE sentences if it starts with '$', soft bits if its first byte is
 * over 127, and else a script:
 *   s SYMBOL...   the call          x BIT SOFT   replaces a bit on the air
 *   e SYMBOL...   its expansion */
#include "fuzz.h"
#include <beacon/dsc_decoder.h>
#include <beacon/dsc_sentence.h>

#define DAMAGE_LIMIT 32
#define HARMLESS_BITS 3 /* A wrong call differs from the true one in more. */

static void require_same_content(const beacon_dsc_call *a, const beacon_dsc_call *b)
{
    SAME(kind);
    SAME(format);
    SAME(category);
    SAME(from);
    SAME(from_unit);
    SAME(casualty);
    SAME(casualty_unit);
    SAME(nature);
    SAME(communication);
    SAME(telecommand[0]);
    SAME(telecommand[1]);
    SAME(frequency[0]);
    SAME(frequency[1]);
    SAME(position.lat_e7);
    SAME(position.lon_e7);
    SAME(refined);
    SAME(eos);
    if (a->kind != BEACON_DSC_POSITION_REPLY || beacon_position_known(a->position)) {
        SAME(time_min); /* A reply without a position has no place for its time. */
    }
}

static void require_same_address(const beacon_dsc_call *a, const beacon_dsc_call *b)
{
    SAME(to);
    SAME(to_unit);
    SAME(area.north_deg);
    SAME(area.west_deg);
    SAME(area.height_deg);
    SAME(area.width_deg);
}

static void sentences_read_back(const beacon_dsc_call *call)
{
    char text[BEACON_DSC_SENTENCE_SIZE];
    beacon_dsc_call again;
    REQUIRE(beacon_dsc_write(call, text, sizeof text) == BEACON_OK);
    bool continued = false;
    REQUIRE(beacon_dsc_read(text, strlen(text), &again, &continued) == BEACON_OK &&
            continued == call->refined);
    if (call->refined) {
        REQUIRE(beacon_dse_write(call, text, sizeof text) == BEACON_OK);
        REQUIRE(beacon_dse_read(text, strlen(text), &again) == BEACON_OK);
    }
    if (call->frequency[0] == BEACON_DSC_FREQUENCY_NONE) {
        /* A sentence cannot give only the second. */
        REQUIRE(again.frequency[1] == BEACON_DSC_FREQUENCY_NONE);
        again.frequency[1] = call->frequency[1];
    }
    require_same_content(call, &again);
}

static bool encodes_back(const beacon_dsc_symbols *symbols)
{
    beacon_dsc_call call;
    beacon_dsc_call again;
    beacon_dsc_symbols encoded;
    if (beacon_dsc_decode(symbols, &call) != BEACON_OK) {
        return false;
    }
    require_sound_position(call.position);
    REQUIRE(call.time_min < 24 * 60 || call.time_min == BEACON_DSC_TIME_NONE);
    REQUIRE(beacon_dsc_encode(&call, &encoded) == BEACON_OK);
    REQUIRE(beacon_dsc_bit_count(&encoded) <= 8 * BEACON_DSC_CALL_BYTES);
    REQUIRE(beacon_dsc_decode(&encoded, &again) == BEACON_OK);
    require_same_content(&call, &again);
    require_same_address(&call, &again);
    sentences_read_back(&call);
    return true;
}

static void try_sentence(void *user, const char *line, size_t length)
{
    beacon_dsc_call *call = user;
    const beacon_dsc_call before = *call;
    const beacon_status status = beacon_dsc_read(line, length, call, NULL);
    if (status == BEACON_OK || beacon_dse_read(line, length, call) == BEACON_OK) {
        sentences_read_back(call);
    } else {
        require_same_content(&before, call);
    }
}

/* Returns the count of good calls. Each must be `sent`, unless that is NULL. */
static unsigned hear(const int8_t *soft, size_t count, const beacon_dsc_symbols *sent)
{
    beacon_dsc_decoder decoder;
    const beacon_dsc_symbols *heard = &decoder.reception.symbols;
    unsigned calls = 0;
    beacon_dsc_decoder_init(&decoder);
    for (size_t n = 0; n <= count; n++) {
        const beacon_status status = n < count ? beacon_dsc_decoder_push(&decoder, soft[n])
                                               : beacon_dsc_decoder_flush(&decoder);
        REQUIRE(status == BEACON_PENDING || (heard->symbol_count <= sizeof heard->symbols &&
                                             heard->expansion_count <= sizeof heard->expansion));
        if (status == BEACON_OK) {
            calls++;
            encodes_back(heard);
            REQUIRE(sent == NULL || (heard->symbol_count == sent->symbol_count &&
                                     !memcmp(heard->symbols, sent->symbols, sent->symbol_count)));
        }
    }
    REQUIRE(!beacon_dsc_decoder_busy(&decoder));
    return calls;
}

typedef struct {
    beacon_dsc_symbols symbols;
    uint16_t places[DAMAGE_LIMIT];
    int8_t values[DAMAGE_LIMIT];
    size_t damage_count;
} trial;

static void send(const trial *run)
{
    uint8_t bits[BEACON_DSC_MAX_BYTES];
    int8_t soft[8 * sizeof bits];
    uint16_t count;
    const bool lawful = encodes_back(&run->symbols);
    if (beacon_dsc_frame(&run->symbols, bits, sizeof bits, &count) != BEACON_OK) {
        return;
    }
    REQUIRE(count > 0 && count == beacon_dsc_bit_count(&run->symbols));
    for (size_t n = 0; n < count; n++) {
        soft[n] = bit_at(bits, n) ? BEACON_DSC_SOFT_UNIT : -BEACON_DSC_SOFT_UNIT;
    }
    for (size_t n = 0; n < run->damage_count; n++) {
        soft[run->places[n] % count] = run->values[n];
    }
    const bool sure = lawful && run->damage_count <= HARMLESS_BITS;
    const unsigned calls = hear(soft, count, sure ? &run->symbols : NULL);
    REQUIRE(!lawful || run->damage_count > 0 || calls == 1);
}

static void run_script(input script)
{
    trial run = {.damage_count = 0};
    beacon_dsc_symbols *to = &run.symbols;
    for (char letter; (letter = script_letter(&script)) != 0;) {
        if (letter == 's') {
            to->symbol_count = script_bytes(&script, to->symbols, sizeof to->symbols);
        } else if (letter == 'e') {
            to->expansion_count = script_bytes(&script, to->expansion, sizeof to->expansion);
        } else if (letter == 'x' && run.damage_count < DAMAGE_LIMIT) {
            run.places[run.damage_count] = (uint16_t)script_number(&script);
            run.values[run.damage_count++] = (int8_t)script_number(&script);
        }
    }
    send(&run);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const input all = {data, data + size};
    if (size > 0 && data[0] == '$') {
        beacon_dsc_call call;
        beacon_dsc_call_init(&call, BEACON_DSC_ALERT, 0);
        each_line(all, data[size - 1] == '\n', try_sentence, &call);
    } else if (size > 0 && data[0] > 127) {
        hear((const int8_t *)data, size, NULL);
    } else {
        run_script(all);
    }
    return 0;
}
