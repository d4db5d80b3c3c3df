/* Expected bits are written out from the tables of C/S T.001 annex A. */
#include "messages.h"
#include <beacon/bch.h>

#define PROTOCOL(name) .protocol = BEACON_FGB_##name, .country = 201
#define GALILEO .return_link = {BEACON_PROVIDER_GALILEO, true, false}
#define NOWHERE ((beacon_position){BEACON_DEGREES_NONE, BEACON_DEGREES_NONE})

static beacon_sarsat_message encoded(beacon_fgb_identity identity, beacon_position position)
{
    const beacon_fgb_burst burst = {.position = position};
    beacon_sarsat_message message;
    assert_int_equal(beacon_fgb_encode(&identity, &burst, &message), BEACON_OK);
    return message;
}

TEST(the_short_message_of_annex_b)
{
    const beacon_fgb_identity identity = {.protocol = BEACON_FGB_USER_SERIAL,
                                          .country = 366,
                                          .type = BEACON_SARSAT_EPIRB,
                                          .float_free = true,
                                          .serial = 8193,
                                          .data = 0x10100,
                                          .homer = BEACON_FGB_HOMER_121_5};
    const beacon_sarsat_message message = encoded(identity, NOWHERE);
    assert_hex(&message, BEACON_HEX_WHOLE, "FFFE2F56E6804002202009655250");
}

TEST(the_second_field_of_annex_b)
{
    const beacon_fgb_identity identity = {PROTOCOL(USER_TEST), .user_location = true};
    const beacon_sarsat_message message = encoded(identity, position_at(43.5594, 1.4828));
    assert_bits(&message, 107, "1 0 0101011 1000 0 00000001 0111 000101010001");
}

TEST(the_rls_hex_id_of_annex_b)
{
    const beacon_fgb_identity identity = {PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_TEST,
                                          .mmsi = 201639075};
    const beacon_sarsat_message message = encoded(identity, position_at(-10, -20));
    char id[BEACON_HEX_ID_SIZE];
    assert_int_equal(beacon_sarsat_hex_id(&message, id), BEACON_OK);
    assert_string_equal(id, "193BFCE031BFDFF");
}

TEST(each_identity_has_its_bits_and_decodes_to_the_same_message)
{
    static const struct {
        beacon_fgb_identity identity;
        const char *format, *from_37;
    } cases[] = {
        {{PROTOCOL(STANDARD_MMSI), .mmsi = 201999999, .number = 9},
         "10",
         "0010 11110100001000111111 1001"},
        {{PROTOCOL(SHIP_SECURITY), .mmsi = 201000001}, "10", "1100 00000000000000000001 0000"},
        {{PROTOCOL(STANDARD_EPIRB), .tac = 1023, .serial = 1},
         "10",
         "0110 1111111111 00000000000001"},
        {{PROTOCOL(STANDARD_PLB), .tac = 1, .serial = 16383},
         "10",
         "0111 0000000001 11111111111111"},
        {{PROTOCOL(STANDARD_ELT), .tac = 2, .serial = 3}, "10", "0100 0000000010 00000000000011"},
        {{PROTOCOL(STANDARD_TEST), .data = 0x800003}, "10", "1110 100000000000000000000011"},
        {{PROTOCOL(NATIONAL_EPIRB), .serial = 0x20001, .data = 5}, "10", "1010 100000000000000001"},
        {{PROTOCOL(NATIONAL_PLB), .serial = 2}, "10", "1011 000000000000000010"},
        {{PROTOCOL(NATIONAL_ELT), .serial = 2}, "10", "1000 000000000000000010"},
        {{PROTOCOL(NATIONAL_TEST), .serial = 2}, "10", "1111 000000000000000010"},
        {{PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_EPIRB, .tac = 1949, .serial = 5},
         "10",
         "1101 01 1110110101 00000000000101"},
        {{PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_ELT, .tac = 2001, .serial = 5},
         "10",
         "1101 00 0000000001"},
        {{PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_PLB, .tac = 3002, .serial = 5},
         "10",
         "1101 10 0000000010"},
        {{PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_EPIRB, .mmsi = 201000006},
         "10",
         "1101 00 1111 00000000000000000110"},
        {{PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_EPIRB, .mmsi = 201000006, .number = 1},
         "10",
         "1101 01 1111"},
        {{PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_PLB, .mmsi = 201000006},
         "10",
         "1101 10 1111"},
        {{PROTOCOL(USER_MARITIME), .mmsi = 201012789, .number = 10, .homer = BEACON_FGB_HOMER_SART},
         "01",
         "010 001101 011101 011001 011100 001100 000011 111000 00 10"},
        {{PROTOCOL(USER_MARITIME), .call_sign = "3-/Z", .user_location = true},
         "11",
         "010 100100 100100 010000 011000 010111 110001 001101 00 00"},
        {{PROTOCOL(USER_CALL_SIGN), .call_sign = "BCDE90", .number = 5},
         "01",
         "110 110011 101110 110010 110000 1001 0000 1010 000001 00 00"},
        {{PROTOCOL(USER_SERIAL), .type = BEACON_SARSAT_EPIRB, .serial = 7, .tac = 513, .data = 2},
         "01",
         "011 100 1 00000000000000000111 0000000010 1000000001 00"},
        {{PROTOCOL(USER_SERIAL), .type = BEACON_SARSAT_PLB}, "01", "011 110 0"},
        {{PROTOCOL(USER_SERIAL), .type = BEACON_SARSAT_ELT, .automatic = true}, "01", "011 000 0"},
        {{PROTOCOL(USER_NATIONAL), .data = 0x200000000001},
         "01",
         "100 10 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0001"},
        {{PROTOCOL(USER_TEST)}, "01", "111 00"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const beacon_sarsat_message message = encoded(cases[i].identity, position_at(-1.5, 2.25));
        beacon_fgb_decoded decoded;
        assert_bits(&message, 1, "111111111111111 000101111");
        assert_bits(&message, 25, cases[i].format);
        assert_bits(&message, 27, "0011001001");
        assert_bits(&message, 37, cases[i].from_37);
        assert_int_equal(message.bit_count, cases[i].format[0] == '1' ? 144 : 112);
        assert_int_equal(beacon_fgb_decode(&message, &decoded), BEACON_OK);
        const beacon_sarsat_message again = encoded(decoded.identity, decoded.burst.position);
        assert_memory_equal(again.bytes, message.bytes, sizeof again.bytes);
    }
}

static const beacon_fgb_identity standard = {PROTOCOL(STANDARD_TEST),
                                             .homer = BEACON_FGB_HOMER_121_5};
static const beacon_fgb_identity national = {PROTOCOL(NATIONAL_TEST), .external_source = true};
static const beacon_fgb_identity rls = {PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_TEST,
                                        .tac = 949, .serial = 1};
static const beacon_fgb_identity user = {PROTOCOL(USER_TEST), .user_location = true,
                                         .external_source = true};

TEST(a_position_that_is_unknown_or_impossible_is_sent_as_the_default)
{
    const beacon_position positions[] = {NOWHERE, {900000001, 0}, {0, -1800000001}};
    for (size_t i = 0; i < COUNT_OF(positions); i++) {
        beacon_sarsat_message message = encoded(standard, positions[i]);
        assert_bits(&message, 65, "0 111111111 0 1111111111");
        assert_bits(&message, 107, "1101 1 1 1 00000 1111 1 00000 1111");
        message = encoded(national, positions[i]);
        assert_bits(&message, 59, "0 1111111 00000 0 11111111 00000");
        assert_bits(&message, 107, "1101 0 0 1 00 1111 1 00 1111 000000");
        message = encoded(rls, positions[i]);
        assert_bits(&message, 67, "0 11111111 0 111111111");
        assert_bits(&message, 107, "1 0 10 00 01 1 0000 1111 1 0000 1111");
        message = encoded(user, positions[i]);
        assert_bits(&message, 107, "0 0 1111111 0000 0 11111111 0000");
    }
}

TEST(offsets_are_from_the_nearest_step_and_away_from_zero)
{
    /* 10 07'29" S is nearer to 10 00' and rounds to 07'28"; 20 52'31" W is nearer to 21 00'. */
    const beacon_position position = position_at(-(10 + 449 / 3600.0), -(20 + 3151 / 3600.0));
    beacon_sarsat_message message = encoded(standard, position);
    assert_bits(&message, 65, "1 000101000 1 0001010100");
    assert_bits(&message, 113, "1 00111 0111 0 00111 0111");
    message = encoded(national, position);
    assert_bits(&message, 59, "1 0001010 00100 1 00010100 11010");
    assert_bits(&message, 113, "0 00 1000 1 00 1000");
    message = encoded(standard, position_at(10 + 449.9 / 3600, 0.0049999));
    assert_bits(&message, 65, "0 000101000 0 0000000000");
    assert_bits(&message, 113, "1 00111 0111 1 00000 0100");
    message = encoded(standard, position_at(10, 0.005)); /* 18": the half goes up. */
    assert_bits(&message, 113, "1 00000 0000 1 00000 0101");
}

TEST(the_burst_sets_sync_feedback_and_emergency_code)
{
    const beacon_fgb_identity short_form = {PROTOCOL(USER_TEST)};
    beacon_fgb_burst burst = {NOWHERE, .self_test = true, .automatic_received = true,
                              .emergency_entered = true, .emergency_code = 6};
    beacon_sarsat_message message;
    assert_int_equal(beacon_fgb_encode(&rls, &burst, &message), BEACON_OK);
    assert_bits(&message, 1, "111111111111111 011010000");
    assert_bits(&message, 109, "10 10 01");
    assert_int_equal(beacon_fgb_encode(&short_form, &burst, &message), BEACON_OK);
    assert_bits(&message, 107, "1 0 0110");
    burst.emergency_code = 16;
    assert_int_equal(beacon_fgb_encode(&short_form, &burst, &message), BEACON_E_RANGE);
}

static void assert_comes_back(beacon_fgb_identity identity, beacon_position position,
                              unsigned arcsec)
{
    const beacon_sarsat_message message = encoded(identity, position);
    const beacon_sarsat_message unplaced = encoded(identity, NOWHERE);
    beacon_fgb_decoded decoded;
    char id[BEACON_HEX_ID_SIZE];
    assert_int_equal(beacon_fgb_decode(&message, &decoded), BEACON_OK);
    assert_true(beacon_bch_holds(&beacon_bch_38_26, message.bytes, 106));
    assert_int_equal(decoded.resolution_arcsec, arcsec);
    assert_near(decoded.burst.position.lat_e7, position.lat_e7, arcsec * 1e7 / 7200 + 1);
    assert_near(decoded.burst.position.lon_e7, position.lon_e7, arcsec * 1e7 / 7200 + 1);
    assert_int_equal(beacon_sarsat_hex_id(&unplaced, id), BEACON_OK);
    assert_string_equal(decoded.hex_id, id);
}

TEST(any_position_comes_back_within_half_a_step)
{
    beacon_random random = seeded(406);
    /* Another encoder's second parity overflowed here. */
    assert_comes_back(standard, position_at(42.960594, 1.371029), 4);
    for (unsigned i = 0; i < repeats(20000); i++) {
        assert_comes_back(standard, any_position(&random, 0.25), 4);
        assert_comes_back(national, any_position(&random, 1.0 / 30), 4);
        assert_comes_back(rls, any_position(&random, 0.5), 4);
        assert_comes_back(user, any_position(&random, 1.0 / 15), 240);
    }
}

TEST(a_field_out_of_range_is_refused)
{
    static const beacon_fgb_identity cases[] = {
        {.protocol = BEACON_FGB_STANDARD_TEST},
        {.protocol = BEACON_FGB_STANDARD_TEST, .country = 1000},
        {PROTOCOL(STANDARD_TEST), .data = 0x1000000},
        {PROTOCOL(STANDARD_TEST), .data = 0x100000000},
        {PROTOCOL(STANDARD_TEST), .homer = (beacon_fgb_homer)4},
        {PROTOCOL(STANDARD_MMSI), .mmsi = 202000000},
        {PROTOCOL(STANDARD_MMSI), .mmsi = 200999999},
        {PROTOCOL(STANDARD_MMSI), .mmsi = 201000000, .number = 16},
        {PROTOCOL(SHIP_SECURITY), .mmsi = 201000000, .number = 1},
        {PROTOCOL(SHIP_SECURITY), .mmsi = 201000000, .homer = BEACON_FGB_HOMER_121_5},
        {PROTOCOL(STANDARD_EPIRB), .tac = 1024, .serial = 1},
        {PROTOCOL(STANDARD_EPIRB), .tac = 1},
        {PROTOCOL(NATIONAL_EPIRB), .serial = 0x40000},
        {PROTOCOL(NATIONAL_EPIRB), .data = 64},
        {PROTOCOL(RLS), .type = BEACON_SARSAT_EPIRB, .tac = 1001, .serial = 1},
        {PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_EPIRB, .tac = 1950, .serial = 1},
        {PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_EPIRB, .tac = 153, .serial = 1},
        {PROTOCOL(RLS), GALILEO, .tac = 2001, .serial = 1},
        {PROTOCOL(RLS), GALILEO, .type = (beacon_sarsat_type)8, .tac = 2001, .serial = 1},
        {PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_ELT, .mmsi = 201000000},
        {PROTOCOL(RLS), GALILEO, .type = BEACON_SARSAT_EPIRB, .mmsi = 201000000, .number = 2},
        {PROTOCOL(USER_MARITIME)},
        {PROTOCOL(USER_MARITIME), .call_sign = "123456"},
        {PROTOCOL(USER_MARITIME), .call_sign = "ABCDEFG"},
        {PROTOCOL(USER_MARITIME), .call_sign = "abc"},
        {PROTOCOL(USER_MARITIME), .call_sign = "A*"},
        {PROTOCOL(USER_MARITIME), .call_sign = "A", .number = 36},
        {PROTOCOL(USER_CALL_SIGN)},
        {PROTOCOL(USER_CALL_SIGN), .call_sign = "ABCDE"},
        {PROTOCOL(USER_CALL_SIGN), .call_sign = {'A', 'B', 'C', 'D', '1', '2', '3', '4'}},
        {PROTOCOL(USER_SERIAL)},
        {PROTOCOL(USER_SERIAL), .type = BEACON_SARSAT_TEST},
        {PROTOCOL(USER_SERIAL), .type = BEACON_SARSAT_PLB, .tac = 1, .data = 1024},
        {PROTOCOL(USER_SERIAL), .type = BEACON_SARSAT_PLB, .data = 0x100000000},
        {PROTOCOL(USER_TEST), .data = 0x400000000000},
        {PROTOCOL(USER_TEST), .data = 0x100000000000000},
        {PROTOCOL(USER_NATIONAL), .user_location = true},
    };
    const beacon_fgb_burst burst = {.position = NOWHERE};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        beacon_sarsat_message message;
        if (beacon_fgb_encode(&cases[i], &burst, &message) != BEACON_E_RANGE) {
            fail_msg("case %zu was not refused", i);
        }
        assert_int_equal(message.bit_count, 0);
    }
}

TEST(a_zeroed_identity_or_an_aircraft_protocol_is_not_sent)
{
    static const int protocols[] = {0, 1, 3, 5, 9, 16, 17, 21, 24, 200};
    const beacon_fgb_burst burst = {.position = NOWHERE};
    for (size_t i = 0; i < COUNT_OF(protocols); i++) {
        const beacon_fgb_identity identity = {.protocol = (beacon_fgb_protocol)protocols[i]};
        beacon_sarsat_message message;
        assert_int_equal(beacon_fgb_encode(&identity, &burst, &message), BEACON_E_UNSUPPORTED);
        assert_int_equal(message.bit_count, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_short_message_of_annex_b),
        cmocka_unit_test(the_second_field_of_annex_b),
        cmocka_unit_test(the_rls_hex_id_of_annex_b),
        cmocka_unit_test(each_identity_has_its_bits_and_decodes_to_the_same_message),
        cmocka_unit_test(a_position_that_is_unknown_or_impossible_is_sent_as_the_default),
        cmocka_unit_test(offsets_are_from_the_nearest_step_and_away_from_zero),
        cmocka_unit_test(the_burst_sets_sync_feedback_and_emergency_code),
        cmocka_unit_test(any_position_comes_back_within_half_a_step),
        cmocka_unit_test(a_field_out_of_range_is_refused),
        cmocka_unit_test(a_zeroed_identity_or_an_aircraft_protocol_is_not_sent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
