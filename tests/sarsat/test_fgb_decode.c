#include "messages.h"

#define BLANK "FFFE2F8C9000000000000000000000000000" /* Long, from country 201. */

static beacon_fgb_decoded decoded_from(beacon_sarsat_message message)
{
    beacon_sarsat_checks checks;
    beacon_fgb_decoded decoded;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_OK);
    assert_int_equal(beacon_fgb_decode(&message, &decoded), BEACON_OK);
    return decoded;
}

static beacon_fgb_decoded built(bool user, const char *from_37, const char *from_107)
{
    beacon_sarsat_message message = message_of(BLANK);
    set_bits(&message, 26, user ? "1" : "0");
    set_bits(&message, 37, from_37);
    set_bits(&message, 107, from_107);
    return decoded_from(message);
}

static void assert_nowhere(beacon_fgb_decoded decoded)
{
    assert_int_equal(decoded.burst.position.lat_e7, BEACON_DEGREES_NONE);
    assert_int_equal(decoded.burst.position.lon_e7, BEACON_DEGREES_NONE);
    assert_int_equal(decoded.resolution_arcsec, 0);
}

/* Messages that other decoders got wrong. The RLS ones and the impossible position are from the
 * Australian Maritime Safety Authority's compliance kit. */

TEST(the_time_code_of_a_calibration_beacon_is_no_position)
{
    beacon_sarsat_message message = message_of("CE3000000000000DBD0E4024710553");
    beacon_sarsat_checks checks;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_OK);
    assert_int_equal(checks.second.state, BEACON_CODE_ABSENT);
    assert_hex(&message, BEACON_HEX_BARE, "CE3000000000000DBD0E4024710553"); /* 247, 10:55:3 */
    assert_int_equal(decoded_from(message).identity.protocol, BEACON_FGB_ORBITOGRAPHY);
    assert_nowhere(decoded_from(message));
}

TEST(a_wrong_first_parity_is_rejected)
{
    const beacon_sarsat_message bad = message_of("FFFED056E68040022021A52B5275");
    beacon_sarsat_message mended = bad;
    beacon_sarsat_checks checks;
    beacon_fgb_decoded decoded;
    assert_int_equal(beacon_sarsat_correct(&mended, &checks), BEACON_E_CHECK);
    assert_int_equal(beacon_fgb_decode(&bad, &decoded), BEACON_E_CHECK);
    decoded = decoded_from(message_of("FFFED056E68040022021A4CDC675"));
    assert_true(decoded.burst.self_test && decoded.burst.emergency_entered);
    assert_int_equal(decoded.burst.emergency_code, 5);
}

TEST(rls_offsets_keep_their_last_bits)
{
    const beacon_fgb_decoded decoded = decoded_from(message_of("8F4DCBC01ACD004BB10D4E79C4DD86"));
    assert_position(decoded.burst.position, 52.215556, 4.418889);
}

TEST(filler_gives_the_coarse_position_only)
{
    const beacon_fgb_decoded decoded = decoded_from(message_of("8F7D499000CA41114C2688FFFFFFFF"));
    assert_position(decoded.burst.position, 41, 17);
    assert_int_equal(decoded.resolution_arcsec, 1800);
    assert_string_equal(decoded.hex_id, "1EFA932001BFDFF");
    assert_false(decoded.second_field);
}

TEST(zero_padding_is_never_corrected_into_a_position)
{
    for (unsigned bits = 0; bits < 64; bits++) {
        beacon_sarsat_message message = message_of("DDD6AF7252000C8C236C8000000000");
        message.bytes[13] = (uint8_t)(message.bytes[13] | bits); /* Bits 107-112. */
        assert_nowhere(decoded_from(message));
    }
}

TEST(impossible_coordinates_are_no_position)
{
    assert_nowhere(decoded_from(message_of("A0234BF8A7335D0AFABB0000000000")));
    /* 90 N and 4" more; minute 60 of a user location. */
    assert_nowhere(built(false, "1110 000000000000000000000000 0 101101000 0 0000000000",
                         "110111 1 00000 0001 1 00000 0000"));
    assert_nowhere(built(true, "111", "1 0 0000001 1111 0 00000001 0000"));
}

TEST(offsets_may_cross_zero_and_may_be_large_in_old_designs)
{
    const char *origin = "1110 000000000000000000000000 1 000000000 0 0000000100";
    beacon_fgb_decoded decoded = built(false, origin, "110111 0 00011 0000 1 11110 0000");
    assert_position(decoded.burst.position, 0.05, 1.5);
    decoded = built(false, origin, "110111 1 11111 0000 1 00000 1111");
    assert_position(decoded.burst.position, 0, 1);
    assert_int_equal(decoded.resolution_arcsec, 900);
}

TEST(a_second_field_without_offsets_leaves_the_coarse_position)
{
    const char *national = "1010 000000000000000001 0 0000011 01111 1 00000100 00000";
    beacon_fgb_decoded decoded = built(false, national, "110 0 11 1 01 0000 1 01 0000 101010");
    assert_position(decoded.burst.position, 3.5, -4);
    assert_int_equal(decoded.identity.data, 42);
    decoded = built(false, national, "010 1 11 1 01 0000 1 01 0000");
    assert_position(decoded.burst.position, 3.5, -4);
    assert_int_equal(decoded.has & BEACON_HAS_SOURCE, 0);
}

TEST(a_self_test_that_stops_after_bit_112_keeps_its_identity)
{
    const beacon_fgb_decoded decoded = decoded_from(message_of("FFFED090127B92922BC02B4968F5"));
    assert_int_equal(decoded.identity.mmsi, 257506153);
    assert_true(decoded.long_format && !decoded.second_field);
    assert_position(decoded.burst.position, 43.75, 1.25);
}

TEST(aircraft_are_named_in_every_way)
{
    beacon_fgb_decoded decoded = built(false, "0011 101000000000000000000001", "");
    assert_int_equal(decoded.aircraft_address, 0xA00001);
    decoded = built(false, "0101 11000 10011 01110 100000001", "");
    assert_string_equal(decoded.aircraft_operator, "ABC");
    assert_int_equal(decoded.identity.serial, 257);
    decoded = built(true, "011 011 1 101000000000000000000001 000011 0000000101", "");
    assert_int_equal(decoded.aircraft_address, 0xA00001);
    assert_int_equal(decoded.identity.number, 3);
    assert_int_equal(decoded.identity.tac, 5);
    decoded = built(true, "011 001 0 111000 110011 101110 100000000001", "");
    assert_string_equal(decoded.aircraft_operator, "ABC");
    assert_int_equal(decoded.identity.serial, 2049);
    decoded = built(true, "001 100100 100100 101011 011000 111000 000000 110011 10", "");
    assert_string_equal(decoded.registration, "G-A?B");
    assert_int_equal(decoded.identity.number, 2);
}

TEST(a_tracking_elt_gives_its_state_operator_and_cancellation)
{
    const char *approved = "1001 10 0000000101 00000000000110 0 00010101 1 000001000";
    beacon_fgb_decoded decoded = built(false, approved, "01 0011 10 1 0110 0000 0 0011 0000");
    assert_int_equal(decoded.identity.type, BEACON_SARSAT_ELT_DT);
    assert_int_equal(decoded.identity.tac, 5);
    assert_position(decoded.burst.position, 10.6, -3.95);
    assert_int_equal(decoded.tracking.trigger, BEACON_TRIGGER_AUTOMATIC);
    assert_int_equal(decoded.tracking.altitude_band, 3);
    assert_int_equal(decoded.tracking.freshness, 2);

    decoded = built(false, approved, "00 1111 00 000 11000 10011 01110");
    assert_string_equal(decoded.aircraft_operator, "ABC");
    assert_position(decoded.burst.position, 10.5, -4);

    decoded = built(false, "1001 00 111111111111111111111111 1 11111010 1 111111010",
                    "00111100 011110000 011110000");
    assert_true(decoded.tracking.cancellation);
    assert_int_equal(decoded.identity.type, BEACON_SARSAT_TEST);
    assert_nowhere(decoded);
}

TEST(an_mmsi_of_too_many_digits_is_not_given)
{
    assert_int_equal(built(false, "0010 11110100001001000000", "").has & BEACON_HAS_MMSI, 0);
}

TEST(a_hex_id_is_read_alone)
{
    beacon_fgb_decoded decoded;
    assert_int_equal(beacon_fgb_decode_id("adcd0 08004 40401", 17, &decoded), BEACON_OK);
    assert_string_equal(decoded.hex_id, "ADCD00800440401");
    assert_int_equal(decoded.identity.serial, 8193);
    assert_int_equal(beacon_fgb_decode_id("9934039823D0000", 15, &decoded), BEACON_OK);
    assert_string_equal(beacon_fgb_protocol_name(decoded.identity.protocol), "reserved-sgb");
    assert_int_equal(beacon_fgb_decode_id("ADCD0080044040", 14, &decoded), BEACON_E_LENGTH);
    assert_int_equal(beacon_fgb_decode_id("ADCD0080044040G", 15, &decoded), BEACON_E_FORMAT);
    assert_nowhere(decoded);
}

TEST(any_bits_decode_to_a_real_place_or_to_none)
{
    beacon_random random = seeded(25);
    beacon_sarsat_message message = {{0}, 0, false};
    beacon_fgb_decoded decoded;
    assert_int_equal(beacon_fgb_decode(&message, &decoded), BEACON_E_LENGTH);
    for (unsigned i = 0; i < repeats(20000); i++) {
        for (size_t n = 0; n < 18; n++) {
            message.bytes[n] = (uint8_t)beacon_random_next(&random);
        }
        message.bit_count = i % 4 == 0 ? BEACON_FGB_SHORT_BITS : BEACON_FGB_LONG_BITS;
        set_bits(&message, 1, "");
        decoded = decoded_from(message);
        assert_int_equal(strlen(decoded.hex_id), 15);
        assert_true(decoded.identity.mmsi <= 999999999);
        if (!beacon_position_known(decoded.burst.position)) {
            assert_nowhere(decoded);
        }
    }
}

TEST(names_are_never_null)
{
    assert_string_equal(beacon_sarsat_type_name(BEACON_SARSAT_TEST), "test");
    assert_string_equal(beacon_sarsat_type_name((beacon_sarsat_type)8), "unknown");
    assert_string_equal(beacon_fgb_protocol_name(BEACON_FGB_USER_TEST), "user-test");
    assert_string_equal(beacon_fgb_protocol_name((beacon_fgb_protocol)24), "unknown");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_time_code_of_a_calibration_beacon_is_no_position),
        cmocka_unit_test(a_wrong_first_parity_is_rejected),
        cmocka_unit_test(rls_offsets_keep_their_last_bits),
        cmocka_unit_test(filler_gives_the_coarse_position_only),
        cmocka_unit_test(zero_padding_is_never_corrected_into_a_position),
        cmocka_unit_test(impossible_coordinates_are_no_position),
        cmocka_unit_test(offsets_may_cross_zero_and_may_be_large_in_old_designs),
        cmocka_unit_test(a_second_field_without_offsets_leaves_the_coarse_position),
        cmocka_unit_test(a_self_test_that_stops_after_bit_112_keeps_its_identity),
        cmocka_unit_test(aircraft_are_named_in_every_way),
        cmocka_unit_test(a_tracking_elt_gives_its_state_operator_and_cancellation),
        cmocka_unit_test(an_mmsi_of_too_many_digits_is_not_given),
        cmocka_unit_test(a_hex_id_is_read_alone),
        cmocka_unit_test(any_bits_decode_to_a_real_place_or_to_none),
        cmocka_unit_test(names_are_never_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
