#include "messages.h"

/* C/S T.018 appendix B. */
#define EXAMPLE "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"

static beacon_sgb_decoded changed(unsigned first, const char *binary)
{
    beacon_sarsat_message message = message_of(EXAMPLE);
    beacon_sgb_decoded decoded;
    set_bits(&message, first, binary);
    assert_int_equal(beacon_sgb_decode(&message, &decoded), BEACON_OK);
    return decoded;
}

TEST(the_message_of_appendix_b)
{
    const beacon_sgb_decoded decoded = changed(1, "");
    assert_string_equal(decoded.hex_id, "9934039823D000000000000");
    assert_int_equal(decoded.identity.tac, 230);
    assert_int_equal(decoded.identity.serial, 573);
    assert_int_equal(decoded.identity.country, 201);
    assert_int_equal(decoded.identity.type, BEACON_SARSAT_ELT);
    assert_position(decoded.burst.position, 48.793152, 69.008759);
    assert_int_equal(decoded.burst.active_s, 3600);
    assert_int_equal(decoded.burst.fix_age_s, 360);
    assert_int_equal(decoded.burst.altitude_m, 432);
    assert_int_equal(decoded.burst.hdop_e2, 100);
    assert_int_equal(decoded.burst.vdop_e2, 200);
    assert_int_equal(decoded.burst.battery_percent, 100);
    assert_int_equal(decoded.burst.quality, BEACON_FIX_3D);
    assert_true(decoded.burst.homer && !decoded.return_link_enabled && !decoded.cancellation);
}

TEST(impossible_coordinates_are_no_position)
{
    assert_int_equal(changed(44, "1 1011010 000000000000000").burst.position.lat_e7, -900000000);
    assert_int_equal(changed(44, "1 1011010 000000000000001").burst.position.lon_e7,
                     BEACON_DEGREES_NONE);
    assert_int_equal(changed(67, "0 10110100 000000000000001").burst.position.lat_e7,
                     BEACON_DEGREES_NONE);
}

TEST(spare_codes_claim_nothing)
{
    assert_int_equal(changed(138, "100").identity.type, BEACON_SARSAT_TYPE_NONE);
    assert_int_equal(changed(196, "110").burst.battery_percent, BEACON_BATTERY_NONE);
    assert_int_equal(changed(199, "11").burst.quality, BEACON_FIX_VOID);
    assert_int_equal(changed(155, "0010 00 10 0000 100").identity.return_link.provider,
                     BEACON_PROVIDER_NONE);
    assert_int_equal(changed(155, "1101").burst.data, 0x04030680258);
    const unsigned has = changed(91, "001 111111111111111111111111111111 11111111111111").has;
    assert_int_equal(has & (BEACON_HAS_MMSI | BEACON_HAS_AIS), 0);
}

TEST(a_cancellation_needs_every_fixed_bit)
{
    char bits[] = "00000000000000"
                  "1111"
                  "111111111111111111111111111111111111111111"
                  "10";
    assert_true(changed(141, bits).cancellation);
    for (size_t i = 0; i < 60; i++) {
        bits[i] ^= 1;
        assert_false(changed(141, bits).cancellation);
        bits[i] ^= 1;
    }
}

TEST(a_broken_parity_or_another_length_is_reported)
{
    beacon_sarsat_message message = message_of(EXAMPLE);
    beacon_sgb_decoded decoded;
    flip(message.bytes, 250);
    assert_int_equal(beacon_sgb_decode(&message, &decoded), BEACON_E_CHECK);
    message.bit_count = BEACON_SGB_DATA_BITS;
    assert_int_equal(beacon_sgb_decode(&message, &decoded), BEACON_OK);
    message.bit_count = BEACON_FGB_LONG_BITS;
    assert_int_equal(beacon_sgb_decode(&message, &decoded), BEACON_E_LENGTH);
    assert_false(beacon_position_known(decoded.burst.position));
}

TEST(only_the_long_hex_id_names_the_vessel)
{
    const beacon_sgb_decoded sent =
        changed(91, "001 000111010110111100110100010101 01000010111111");
    beacon_sgb_decoded decoded;
    assert_int_equal(beacon_sgb_decode_id(sent.hex_id, 23, &decoded), BEACON_OK);
    assert_int_equal(decoded.identity.mmsi, 123456789);
    assert_int_equal(decoded.identity.ais, 4287);
    assert_int_equal(beacon_sgb_decode_id(sent.hex_id, 15, &decoded), BEACON_OK);
    assert_string_equal(decoded.hex_id, "9934039823D11D6");
    assert_int_equal(decoded.identity.vessel, BEACON_SGB_VESSEL_MMSI);
    assert_int_equal(decoded.has, BEACON_HAS_TAC | BEACON_HAS_SERIAL);
    assert_int_equal(beacon_sgb_decode_id(sent.hex_id, 22, &decoded), BEACON_E_LENGTH);
    assert_int_equal(beacon_sgb_decode_id("ADCD00800440401", 15, &decoded), BEACON_E_FORMAT);
    assert_int_equal(beacon_sgb_decode_id("193BFCE031BFDFF", 15, &decoded), BEACON_E_FORMAT);
    assert_int_equal(beacon_sgb_decode_id("?", 1, &decoded), BEACON_E_FORMAT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_message_of_appendix_b),
        cmocka_unit_test(impossible_coordinates_are_no_position),
        cmocka_unit_test(spare_codes_claim_nothing),
        cmocka_unit_test(a_cancellation_needs_every_fixed_bit),
        cmocka_unit_test(a_broken_parity_or_another_length_is_reported),
        cmocka_unit_test(only_the_long_hex_id_names_the_vessel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
