/* Tables of real and published messages, with the results that other people's decoders confirm. */
#include "../../src/base/bits.h"
#include "messages.h"
#include <beacon/rlm.h>
#include <beacon/sgb_generator.h>
#include <stdlib.h>

enum {
    HEX,
    PROTOCOL,
    HEX_ID,
    COUNTRY,
    IDENTITY,
    LAT,
    LON,
    BCH_1,
    BCH_2
};

typedef struct {
    char line[512];
    const char *cells[12];
} table_row;

static bool next_row(FILE *file, table_row *row)
{
    if (fgets(row->line, sizeof row->line, file) == NULL) {
        return false;
    }
    char *at = row->line;
    for (size_t i = 0; i < COUNT_OF(row->cells); i++) {
        row->cells[i] = at;
        at += strcspn(at, "\t\r\n");
        if (*at != '\0') {
            *at++ = '\0';
        }
    }
    return true;
}

/* Returns how many rows followed the heading. */
static unsigned each_row(const char *name, void (*check)(const char *const *cells))
{
    FILE *file = field_open(name);
    table_row row;
    unsigned count = 0;
    assert_true(next_row(file, &row));
    for (; next_row(file, &row); count++) {
        check(row.cells);
    }
    assert_int_equal(fclose(file), 0);
    return count;
}

#define LONGEST_FACT 64U

/* What was decoded, in the tables' words: ";tac=8;serial=0;". */
typedef struct {
    char text[320];
} facts;

static char *end_of(facts *known)
{
    const size_t length = strlen(known->text);
    assert_true(length + LONGEST_FACT <= sizeof known->text);
    return known->text + length;
}

#define say(known, present, ...) snprintf(end_of(known), (present) ? LONGEST_FACT : 0, __VA_ARGS__)

static void assert_facts(const facts *known, const char *expected)
{
    while (*expected != '\0') {
        const int length = (int)strcspn(expected, ";");
        char wanted[64];
        snprintf(wanted, sizeof wanted, ";%.*s;", length, expected);
        if (strstr(known->text, wanted) == NULL) {
            fail_msg("%s lacks %s", known->text, wanted);
        }
        expected += length + (expected[length] == ';');
    }
}

static const char *serial_user_type(const beacon_fgb_decoded *decoded)
{
    if (decoded->identity.type == BEACON_SARSAT_EPIRB) {
        return decoded->identity.float_free ? "epirb-floatfree" : "epirb-manual";
    }
    if (decoded->has & (BEACON_HAS_ADDRESS | BEACON_HAS_OPERATOR)) {
        return (decoded->has & BEACON_HAS_ADDRESS) ? "elt-24bit" : "elt-operator";
    }
    return decoded->identity.type ? beacon_sarsat_type_name(decoded->identity.type) : "spare";
}

static void assert_fgb_identity(const beacon_fgb_decoded *decoded, const char *protocol,
                                const char *country, const char *expected)
{
    const beacon_fgb_identity *id = &decoded->identity;
    const unsigned has = decoded->has;
    facts known = {";"};
    assert_string_equal(beacon_fgb_protocol_name(id->protocol), protocol);
    assert_int_equal(id->country, strtol(country, NULL, 10));
    say(&known, true, "type=%s;",
        id->protocol == BEACON_FGB_USER_SERIAL ? serial_user_type(decoded)
                                               : beacon_sarsat_type_name(id->type));
    say(&known, has & BEACON_HAS_TAC, "tac=%u;", id->tac);
    say(&known, has & BEACON_HAS_SERIAL, "serial=%lu;", (unsigned long)id->serial);
    say(&known, has & BEACON_HAS_MMSI, "mmsi=%09lu;", (unsigned long)id->mmsi);
    say(&known, true, (has & BEACON_HAS_NUMBER) ? "n=%u;" : "n=?;%u;", id->number);
    say(&known, has & BEACON_HAS_CALL_SIGN, "call=%s;", id->call_sign);
    say(&known, has & BEACON_HAS_REGISTRATION, "reg=%s;", decoded->registration);
    say(&known, has & BEACON_HAS_OPERATOR, "op=%s;", decoded->aircraft_operator);
    say(&known, has & BEACON_HAS_ADDRESS,
        id->protocol == BEACON_FGB_ELT_DT ? "idtype=0;data=%06lX;" : "addr=%06lX;",
        (unsigned long)decoded->aircraft_address);
    say(&known, has & BEACON_HAS_DATA, "data=%0*llX;",
        id->protocol == BEACON_FGB_STANDARD_TEST ? 6 : 12, (unsigned long long)id->data);
    assert_facts(&known, expected);
}

static void assert_place(beacon_position position, const char *const *cells)
{
    if (strcmp(cells[LAT], "-") == 0) {
        assert_int_equal(position.lat_e7, BEACON_DEGREES_NONE);
        assert_int_equal(position.lon_e7, BEACON_DEGREES_NONE);
    } else {
        assert_position(position, strtod(cells[LAT], NULL), strtod(cells[LON], NULL));
    }
}

static void assert_code(beacon_code_check check, const char *expected)
{
    static const char *const words[] = {"-", "ok", "fix", "bad", "filler"};
    facts said = {""};
    say(&said, true, "%s", words[check.state]);
    say(&said, check.corrected, "%u", check.corrected);
    assert_string_equal(said.text, strcmp(expected, "none") == 0 ? "-" : expected);
}

static beacon_status status_of(const char *const *cells)
{
    const bool holds = strcmp(cells[BCH_1], "ok") == 0 || strcmp(cells[BCH_1], "-") == 0;
    return holds ? BEACON_OK : BEACON_E_CHECK;
}

static void assert_codes(beacon_sarsat_message message, const char *const *cells)
{
    beacon_sarsat_checks checks;
    assert_int_equal(beacon_sarsat_correct(&message, &checks),
                     strcmp(cells[BCH_1], "bad") == 0 ? BEACON_E_CHECK : BEACON_OK);
    assert_code(checks.first, cells[BCH_1]);
    assert_code(checks.second, cells[BCH_2]);
}

static void check_fgb(const char *const *cells)
{
    beacon_fgb_decoded decoded;
    if (strlen(cells[HEX]) == BEACON_HEX_ID_DIGITS) {
        assert_int_equal(beacon_fgb_decode_id(cells[HEX], 15, &decoded), BEACON_OK);
    } else {
        const beacon_sarsat_message message = message_of(cells[HEX]);
        assert_int_equal(beacon_fgb_decode(&message, &decoded), status_of(cells));
        assert_codes(message, cells);
    }
    assert_string_equal(decoded.hex_id, cells[HEX_ID]);
    assert_fgb_identity(&decoded, cells[PROTOCOL], cells[COUNTRY], cells[IDENTITY]);
    assert_place(decoded.burst.position, cells);
}

TEST(every_first_generation_row_decodes)
{
    assert_int_equal(each_row("sarsat/fgb_vectors.tsv", check_fgb), 89);
}

static unsigned encoded_alike, placed_alike;

/* These say the same as our encoder with other bits. */
static const char written_otherwise[] =
    "56E68360B228800E5B43C000000000 " /* Float-free, yet without bit 108. */
    "8E0D0990014710021963C85C7009F5 " /* Longitude 0 with the west flag. */
    "A0D205F260850F3DC9E0B70B6E4FD7 " /* Not from the nearest coarse step; nor is the next. */
    "FFFED090127B92922BC02B4968F50450220B";

static void encode_fgb_again(const char *const *cells)
{
    beacon_fgb_decoded decoded;
    beacon_fgb_decoded again;
    beacon_sarsat_message ours;
    if (strcmp(cells[BCH_1], "ok") != 0) {
        return;
    }
    const beacon_sarsat_message theirs = message_of(cells[HEX]);
    assert_int_equal(beacon_fgb_decode(&theirs, &decoded), BEACON_OK);
    const bool whole =
        decoded.second_field || (theirs.bit_count == BEACON_FGB_SHORT_BITS &&
                                 decoded.identity.protocol > BEACON_FGB_NATIONAL_TEST);
    if (!whole || (decoded.has & (BEACON_HAS_ADDRESS | BEACON_HAS_OPERATOR)) ||
        beacon_fgb_encode(&decoded.identity, &decoded.burst, &ours) != BEACON_OK) {
        return;
    }
    if (memcmp(ours.bytes, theirs.bytes, sizeof ours.bytes) == 0) {
        encoded_alike++;
        return;
    }
    assert_non_null(strstr(written_otherwise, cells[HEX]));
    assert_int_equal(beacon_fgb_decode(&ours, &again), BEACON_OK);
    assert_string_equal(again.hex_id, cells[HEX_ID]);
    assert_place(again.burst.position, cells);
    placed_alike++;
}

TEST(real_first_generation_messages_are_encoded_bit_for_bit)
{
    each_row("sarsat/fgb_vectors.tsv", encode_fgb_again);
    assert_int_equal(encoded_alike, 26);
    assert_int_equal(placed_alike, 4);
}

static void assert_sgb_identity(const beacon_sgb_decoded *decoded, const char *expected)
{
    const beacon_sgb_identity *id = &decoded->identity;
    const unsigned has = decoded->has;
    facts known = {";"};
    say(&known, true, "tac=%u;serial=%u;test=%d;", id->tac, id->serial, id->test);
    say(&known, has & BEACON_HAS_MMSI, "mmsi=%09lu;", (unsigned long)id->mmsi);
    say(&known, has & BEACON_HAS_AIS, "ais=%u;", id->ais);
    say(&known, has & BEACON_HAS_CALL_SIGN, "call=%s;", id->name);
    say(&known, has & BEACON_HAS_REGISTRATION, "reg=%s;", id->name);
    say(&known, has & BEACON_HAS_ADDRESS, "addr=%06lX;", (unsigned long)id->aircraft_address);
    say(&known, has & BEACON_HAS_OPERATOR, "op=%s;", id->name);
    say(&known, has & BEACON_HAS_OPERATOR_SERIAL, "opserial=%u;", id->operator_serial);
    say(&known, id->vessel == BEACON_SGB_VESSEL_SYSTEM_TEST, "systemtest;");
    assert_facts(&known, expected);
}

static void check_sgb(const char *const *cells)
{
    beacon_sgb_decoded decoded;
    if (strcmp(cells[PROTOCOL], "sgb-id") == 0) {
        assert_int_equal(beacon_sgb_decode_id(cells[HEX], strlen(cells[HEX]), &decoded), BEACON_OK);
    } else {
        const beacon_sarsat_message message = message_of(cells[HEX]);
        assert_int_equal(beacon_sgb_decode(&message, &decoded), status_of(cells));
        assert_int_equal(decoded.burst.field, strtol(cells[PROTOCOL] + strlen("sgb-rf"), NULL, 10));
        assert_codes(message, cells);
    }
    assert_string_equal(decoded.hex_id, cells[HEX_ID]);
    assert_int_equal(decoded.identity.country, strtol(cells[COUNTRY], NULL, 10));
    assert_sgb_identity(&decoded, cells[IDENTITY]);
    assert_place(decoded.burst.position, cells);
}

TEST(every_second_generation_row_decodes)
{
    assert_int_equal(each_row("sarsat/sgb_vectors.tsv", check_sgb), 20);
}

static void encode_sgb_again(const char *const *cells)
{
    beacon_sgb_decoded decoded;
    beacon_sarsat_message ours;
    if (strcmp(cells[PROTOCOL], "sgb-id") == 0 || status_of(cells) != BEACON_OK) {
        return;
    }
    const beacon_sarsat_message theirs = message_of(cells[HEX]);
    assert_int_equal(beacon_sgb_decode(&theirs, &decoded), BEACON_OK);
    if (beacon_sgb_encode(&decoded.identity, &decoded.burst, &ours) == BEACON_OK) {
        ours.bit_count = theirs.bit_count;
        assert_hex(&ours, BEACON_HEX_WHOLE, cells[HEX]);
        encoded_alike++;
    }
}

TEST(real_second_generation_messages_are_encoded_bit_for_bit)
{
    encoded_alike = 0;
    each_row("sarsat/sgb_vectors.tsv", encode_sgb_again);
    /* Two more are refused: one has a spare field, the other letters that are not Baudot. */
    assert_int_equal(encoded_alike, 6);
}

static void check_prn(const char *const *cells)
{
    static const uint8_t zeros[32];
    static uint8_t chips[BEACON_SGB_CHIPS];
    const unsigned side = cells[1][0] == 'I' ? BEACON_SGB_CHIP_I : BEACON_SGB_CHIP_Q;
    const unsigned long start = strtoul(cells[2], NULL, 16);
    uint8_t first[8];
    uint8_t last[8];
    beacon_sgb_spreader spreader;
    unsigned ones = 0;
    from_hex(cells[3], first);
    from_hex(cells[4], last);
    beacon_sgb_spreader_init(&spreader, zeros, BEACON_SGB_BITS, cells[0][0] == 's');
    assert_int_equal(beacon_sgb_spreader_chips(&spreader, chips, sizeof chips), sizeof chips);
    for (size_t i = 0; i < 64; i++) {
        assert_int_equal((chips[i] & side) != 0, beacon_bit(first, i));
        assert_int_equal((chips[sizeof chips - 64 + i] & side) != 0, beacon_bit(last, i));
        assert_true(i >= 23 || ((chips[i] & side) != 0) == (start >> i & 1U));
    }
    for (size_t i = 0; i < sizeof chips; i++) {
        ones += (chips[i] & side) != 0;
    }
    assert_int_equal(ones, strtol(cells[5], NULL, 10));
}

TEST(every_prn_row_is_generated)
{
    assert_int_equal(each_row("sarsat/sgb_prn.tsv", check_prn), 4);
}

static void check_rlm(const char *const *cells)
{
    facts hex = {""};
    uint8_t bits[10];
    beacon_rlm rlm;
    beacon_rlm made;
    beacon_fgb_decoded addressee;
    const bool sound = strcmp(cells[3], "ok") == 0;
    say(&hex, true, "%s%s%s", cells[0], cells[1], cells[2]);
    assert_int_equal(from_hex(hex.text, bits), BEACON_RLM_SHORT_BITS);
    assert_int_equal(beacon_rlm_from_bits(bits, BEACON_RLM_SHORT_BITS, &rlm),
                     sound ? BEACON_OK : BEACON_E_CHECK);
    assert_int_equal(beacon_rlm_is_for(&rlm, cells[0]), sound);
    assert_int_equal(beacon_rlm_acknowledges(&rlm, cells[0]), sound);
    assert_int_equal(beacon_rlm_feedback(&rlm), sound ? strtoul(hex.text + 15, NULL, 16) : 0);
    if (rlm.code == BEACON_RLM_ACKNOWLEDGEMENT) {
        assert_int_equal(beacon_rlm_make_acknowledgement(cells[0], &made), BEACON_OK);
        assert_memory_equal(made.parameters, bits + 8, 2);
    }
    assert_int_equal(beacon_fgb_decode_id(cells[0], strlen(cells[0]), &addressee), BEACON_OK);
    assert_fgb_identity(&addressee, cells[4], cells[5], cells[6]);
}

TEST(every_message_from_galileo_is_read)
{
    assert_int_equal(each_row("sarsat/galileo_rlm.tsv", check_rlm), 39);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_first_generation_row_decodes),
        cmocka_unit_test(real_first_generation_messages_are_encoded_bit_for_bit),
        cmocka_unit_test(every_second_generation_row_decodes),
        cmocka_unit_test(real_second_generation_messages_are_encoded_bit_for_bit),
        cmocka_unit_test(every_prn_row_is_generated),
        cmocka_unit_test(every_message_from_galileo_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
