/* The input is read as lines of 406 MHz hex, Hex IDs and $--RLM, and as the bits of a message. */
#include "fuzz.h"
#include <beacon/bch.h>
#include <beacon/fgb.h>
#include <beacon/rlm.h>
#include <beacon/sgb.h>

static void require_same_place(beacon_position a, beacon_position b)
{
    require_sound_position(a);
    REQUIRE(a.lat_e7 == b.lat_e7 && a.lon_e7 == b.lon_e7);
}

static void require_same_fgb(const beacon_fgb_decoded *a, const beacon_fgb_decoded *b)
{
    SAME(identity.protocol);
    SAME(identity.country);
    SAME(identity.type);
    SAME(identity.mmsi);
    SAME(identity.serial);
    SAME(identity.tac);
    SAME(identity.data);
    SAME(identity.homer);
    SAME(identity.external_source);
    SAME(identity.return_link.provider);
    SAME_TEXT(identity.call_sign);
    SAME(burst.self_test);
    SAME(burst.automatic_received);
    SAME(burst.emergency_code);
    if (a->identity.protocol != BEACON_FGB_SHIP_SECURITY) { /* which has it as 0 */
        SAME(identity.number);
    }
    require_same_place(a->burst.position, b->burst.position);
}

static void fgb_encodes_back(const beacon_sarsat_message *message)
{
    beacon_fgb_decoded first;
    beacon_fgb_decoded second;
    beacon_sarsat_message again;
    if (beacon_fgb_decode(message, &first) != BEACON_OK) {
        return;
    }
    REQUIRE(beacon_position_known(first.burst.position) == (first.resolution_arcsec != 0));
    REQUIRE(beacon_fgb_decode_id(first.hex_id, strlen(first.hex_id), &second) == BEACON_OK);
    REQUIRE(strcmp(first.hex_id, second.hex_id) == 0);
    const bool aircraft = first.has & (BEACON_HAS_ADDRESS | BEACON_HAS_OPERATOR); /* only decoded */
    if (!aircraft && beacon_fgb_encode(&first.identity, &first.burst, &again) == BEACON_OK) {
        REQUIRE(beacon_fgb_decode(&again, &second) == BEACON_OK);
        require_same_fgb(&first, &second);
    }
}

static void require_same_sgb(const beacon_sgb_decoded *a, const beacon_sgb_decoded *b)
{
    SAME(identity.tac);
    SAME(identity.serial);
    SAME(identity.country);
    SAME(identity.type);
    SAME(identity.test);
    SAME(identity.vessel);
    SAME(identity.mmsi);
    SAME(identity.ais);
    SAME(identity.aircraft_address);
    SAME(identity.operator_serial);
    SAME(identity.data);
    SAME_TEXT(identity.name);
    SAME(burst.field);
    SAME(burst.data);
    SAME(burst.active_s);
    SAME(burst.fix_age_s);
    SAME(burst.fix_time_s);
    SAME(burst.hdop_e2);
    SAME(burst.vdop_e2);
    SAME(burst.battery_percent);
    SAME(burst.homer);
    SAME(burst.self_test);
    if (a->identity.return_link.provider == BEACON_PROVIDER_GALILEO) { /* else it is reserved */
        SAME(burst.feedback);
    }
    require_same_place(a->burst.position, b->burst.position);
}

static void sgb_encodes_back(const beacon_sarsat_message *message)
{
    beacon_sgb_decoded first;
    beacon_sgb_decoded second;
    beacon_sarsat_message again;
    if (beacon_sgb_decode(message, &first) != BEACON_OK) {
        return;
    }
    REQUIRE(beacon_sgb_decode_id(first.hex_id, strlen(first.hex_id), &second) == BEACON_OK);
    REQUIRE(strcmp(first.hex_id, second.hex_id) == 0);
    if (beacon_sgb_encode(&first.identity, &first.burst, &again) == BEACON_OK) {
        REQUIRE(beacon_sgb_decode(&again, &second) == BEACON_OK);
        require_same_sgb(&first, &second);
    }
}

static unsigned distance(const beacon_sarsat_message *a, const beacon_sarsat_message *b)
{
    unsigned count = 0;
    for (size_t n = 0; n < sizeof a->bytes; n++) {
        count += (unsigned)__builtin_popcount(a->bytes[n] ^ b->bytes[n]);
    }
    return count;
}

static void corrects_honestly(const beacon_sarsat_message *message)
{
    beacon_sarsat_message corrected = *message;
    beacon_sarsat_checks checks;
    if (beacon_sarsat_correct(&corrected, &checks) != BEACON_OK) {
        REQUIRE(distance(message, &corrected) == 0);
        return;
    }
    REQUIRE(distance(message, &corrected) ==
            (unsigned)checks.first.corrected + checks.second.corrected);
    REQUIRE(beacon_sarsat_correct(&corrected, &checks) == BEACON_OK);
    REQUIRE(checks.first.corrected + checks.second.corrected == 0);
}

/* Gives the message a good parity, and then a few errors, at places that its own bytes choose. */
static void make_whole(beacon_sarsat_message *message, const beacon_bch *code, size_t offset,
                       unsigned length, unsigned capacity)
{
    uint8_t changed;
    beacon_bch_encode(code, message->bytes, offset);
    beacon_sarsat_message damaged = *message;
    for (size_t n = 0; n < capacity; n++) {
        const size_t place = offset + message->bytes[4 + n] % length;
        damaged.bytes[place / 8] ^= (uint8_t)(0x80U >> place % 8);
    }
    REQUIRE(beacon_bch_correct(code, damaged.bytes, offset, &changed) == BEACON_OK);
    REQUIRE(distance(message, &damaged) == 0);
}

static void try_message(beacon_sarsat_message *message)
{
    corrects_honestly(message);
    fgb_encodes_back(message);
    if (message->bit_count == BEACON_SGB_BITS) {
        make_whole(message, &beacon_bch_250_202, 0, 250, 6);
    } else if (message->bit_count <= BEACON_FGB_LONG_BITS) {
        make_whole(message, &beacon_bch_82_61, 24, 82, 3);
        fgb_encodes_back(message);
    }
    if (message->bit_count == BEACON_FGB_LONG_BITS) {
        make_whole(message, &beacon_bch_38_26, 106, 38, 2);
        fgb_encodes_back(message);
    }
    sgb_encodes_back(message);
}

static void hex_reads_back(const beacon_sarsat_message *a)
{
    char hex[BEACON_SARSAT_HEX_SIZE];
    beacon_sarsat_message again;
    const beacon_sarsat_message *b = &again;
    REQUIRE(beacon_sarsat_to_hex(a, BEACON_HEX_BARE, hex) == BEACON_OK);
    REQUIRE(beacon_sarsat_to_hex(a, BEACON_HEX_GROUND, hex) == BEACON_OK);
    REQUIRE(beacon_sarsat_to_hex(a, BEACON_HEX_WHOLE, hex) == BEACON_OK);
    REQUIRE(beacon_sarsat_from_hex(hex, strlen(hex), &again) == BEACON_OK);
    SAME(bit_count);
    SAME(self_test);
    REQUIRE(distance(a, b) == 0);
}

static void rlm_reads_back(const beacon_rlm *a)
{
    char text[BEACON_RLM_SENTENCE_SIZE];
    beacon_rlm again;
    const beacon_rlm *b = &again;
    REQUIRE(beacon_rlm_to_sentence(a, text) == BEACON_OK);
    REQUIRE(beacon_rlm_from_sentence(text, strlen(text), &again) == BEACON_OK);
    REQUIRE(beacon_rlm_is_for(b, a->hex_id));
    SAME(code);
    SAME(parameter_count);
    SAME(time_ms / 10);
    REQUIRE(memcmp(a->parameters, b->parameters, a->parameter_count) == 0);
}

static void try_line(void *user, const char *line, size_t length)
{
    beacon_sarsat_message message;
    beacon_fgb_decoded first;
    beacon_sgb_decoded second;
    beacon_rlm rlm;
    (void)user;
    if (beacon_sarsat_from_hex(line, length, &message) == BEACON_OK) {
        hex_reads_back(&message);
        try_message(&message);
    }
    REQUIRE(beacon_fgb_decode_id(line, length, &first) != BEACON_OK ||
            strlen(first.hex_id) == BEACON_HEX_ID_DIGITS);
    REQUIRE(beacon_sgb_decode_id(line, length, &second) != BEACON_OK ||
            strlen(second.hex_id) >= BEACON_HEX_ID_DIGITS);
    if (beacon_rlm_from_sentence(line, length, &rlm) == BEACON_OK) {
        rlm_reads_back(&rlm);
    } else {
        REQUIRE(rlm.hex_id[0] == '\0');
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint16_t lengths[] = {BEACON_FGB_SHORT_BITS, BEACON_FGB_LONG_BITS,
                                       BEACON_SGB_DATA_BITS, BEACON_SGB_BITS};
    beacon_sarsat_message message = {{0}, 0, false};
    beacon_rlm rlm;
    if (size == 0) {
        return 0;
    }
    each_line((input){data, data + size}, data[size - 1] == '\n', try_line, NULL);
    if (size <= sizeof message.bytes) {
        memcpy(message.bytes, data, size);
        message.bit_count = lengths[size % LENGTH_OF(lengths)];
        try_message(&message);
        if (beacon_rlm_from_bits(data, (uint16_t)(8 * size), &rlm) == BEACON_OK) {
            rlm_reads_back(&rlm);
        }
    }
    return 0;
}
