/* Expected bits are written out from C/S T.018 tables 3.1 to 3.10. */
#include "messages.h"

#define EPIRB .tac = 230, .serial = 573, .country = 201, .type = BEACON_SARSAT_EPIRB
#define VESSEL(kind) EPIRB, .vessel = BEACON_SGB_VESSEL_##kind

static const beacon_sgb_identity plain = {EPIRB};
static const beacon_sgb_identity linked = {EPIRB,
                                           .return_link = {BEACON_PROVIDER_GALILEO, true, false}};

static beacon_sgb_burst burst_of(beacon_sgb_field field)
{
    beacon_sgb_burst burst;
    beacon_sgb_burst_clear(&burst);
    burst.field = field;
    return burst;
}

/* Whatever is encoded must also decode to what encodes the same again. */
static beacon_sarsat_message encoded(const beacon_sgb_identity *identity, beacon_sgb_burst burst)
{
    beacon_sarsat_message message;
    beacon_sarsat_message again;
    beacon_sgb_decoded decoded;
    assert_int_equal(beacon_sgb_encode(identity, &burst, &message), BEACON_OK);
    assert_int_equal(beacon_sgb_decode(&message, &decoded), BEACON_OK);
    if (burst.field != BEACON_SGB_FIELD_RLS) {
        decoded.identity.return_link = identity->return_link;
    }
    assert_int_equal(beacon_sgb_encode(&decoded.identity, &decoded.burst, &again), BEACON_OK);
    assert_memory_equal(again.bytes, message.bytes, sizeof again.bytes);
    assert_int_equal(again.self_test, burst.self_test);
    return message;
}

static void assert_sent(const beacon_sgb_identity *identity, beacon_sgb_burst burst, unsigned first,
                        const char *binary)
{
    const beacon_sarsat_message message = encoded(identity, burst);
    assert_bits(&message, first, binary);
}

TEST(the_message_of_appendix_b)
{
    beacon_sgb_identity identity = plain;
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_STATUS);
    identity.type = BEACON_SARSAT_ELT;
    burst.homer = true;
    burst.position = position_at(48.793153539336956, 69.00875866413116);
    burst.active_s = 3600 + 27 * 60;
    burst.fix_age_s = 6 * 60 + 24;
    burst.altitude_m = 430;
    burst.hdop_e2 = 90;
    burst.vdop_e2 = 190;
    burst.battery_percent = 80;
    burst.quality = BEACON_FIX_3D;
    const beacon_sarsat_message message = encoded(&identity, burst);
    assert_hex(&message, BEACON_HEX_WHOLE,
               "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49");
}

TEST(what_is_not_known_has_its_default)
{
    beacon_sgb_identity identity = plain;
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_STATUS);
    assert_sent(&identity, burst, 41, "000 0 1111111 000001111100000 0 11111111 111110000011111");
    assert_sent(&identity, burst, 138,
                "001 11111111111111 0000 000000 11111111111 1111111111 1111 1111 00 111 00 00");
    identity.no_receiver = identity.test = burst.self_test = true;
    assert_sent(&identity, burst, 41, "001 1 1111111 000001111100000 1 11111111 111110000011111");
}

TEST(each_vessel_identity_has_its_bits)
{
    static const struct {
        beacon_sgb_identity identity;
        const char *from_91;
    } cases[] = {
        {{VESSEL(NONE), .data = 0x80000000001},
         "000 1000 00000000 00000000 00000000 00000000 00000001"},
        {{VESSEL(MMSI), .mmsi = 123456789, .ais = 4287},
         "001 000111010110111100110100010101 01000010111111"},
        {{VESSEL(MMSI), .mmsi = BEACON_SGB_NO_SHIP, .ais = BEACON_SGB_NO_AIS},
         "001 000000000000011011001000000111 10101010101010"},
        {{VESSEL(CALL_SIGN), .name = "XYZ4"},
         "010 110111 110101 110001 001010 100100 100100 100100 00"},
        {{VESSEL(CALL_SIGN)}, "010 100100 100100 100100 100100 100100 100100 100100 00"},
        {{VESSEL(REGISTRATION), .name = "VH-JK"},
         "011 100100 100100 101111 100101 011000 111010 111110 00"},
        {{VESSEL(ADDRESS), .aircraft_address = 0x800001},
         "100 100000000000000000000001 00000000000000000000"},
        {{VESSEL(ADDRESS), .aircraft_address = 2, .name = "ZGA"},
         "100 000000000000000000000010 10001 01011 11000 00000"},
        {{VESSEL(OPERATOR), .name = "WIK", .operator_serial = 2837},
         "101 11001 01100 11110 101100010101 11111111111111111"},
        {{VESSEL(SYSTEM_TEST), .test = true}, "111 0000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_sent(&cases[i].identity, burst_of(BEACON_SGB_FIELD_STATUS), 91, cases[i].from_91);
    }
}

static unsigned number_at(beacon_sgb_burst burst, unsigned first, unsigned last)
{
    const beacon_sarsat_message message = encoded(&plain, burst);
    unsigned value = 0;
    for (unsigned bit = first - 1; bit < last; bit++) {
        value = 2 * value + ((unsigned)message.bytes[bit / 8] >> (7 - bit % 8) & 1U);
    }
    return value;
}

TEST(a_band_includes_its_top)
{
    static const uint16_t dops[] = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50};
    static const uint8_t levels[] = {5, 10, 25, 50, 75};
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_STATUS);
    for (unsigned i = 0; i < COUNT_OF(dops); i++) {
        burst.hdop_e2 = (uint16_t)(100 * dops[i]);
        burst.vdop_e2 = (uint16_t)(100 * dops[i] + 1);
        assert_int_equal(number_at(burst, 186, 193), 16 * i + i + 1);
    }
    for (unsigned i = 0; i < 2 * COUNT_OF(levels); i++) {
        burst.battery_percent = (uint8_t)(levels[i / 2] + i % 2);
        assert_int_equal(number_at(burst, 196, 198), (i + 1) / 2);
    }
}

TEST(measured_values_round_and_saturate)
{
    static const int16_t altitudes[][2] = {{-32767, 0}, {-393, 0},     {-392, 1},
                                           {0, 25},     {15952, 1022}, {32767, 1022}};
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_STATUS);
    burst.active_s = 7199;
    burst.fix_age_s = 119;
    assert_sent(&plain, burst, 159, "000001 00000000001");
    burst.active_s = burst.fix_age_s = UINT32_MAX - 1;
    assert_sent(&plain, burst, 159, "111111 11111111110");
    burst.quality = BEACON_FIX_3D;
    assert_int_equal(number_at(burst, 176, 185), 1023);
    for (size_t i = 0; i < COUNT_OF(altitudes); i++) {
        burst.altitude_m = altitudes[i][0];
        assert_int_equal(number_at(burst, 176, 185), altitudes[i][1]);
    }
    burst.quality = BEACON_FIX_2D;
    burst.trigger = BEACON_TRIGGER_AUTOMATIC;
    assert_sent(&plain, burst, 176, "1111111111 1111 1111 01 111 01 00");
}

TEST(the_in_flight_and_national_fields)
{
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_IN_FLIGHT);
    assert_sent(&plain, burst, 155, "0001 11111111111111111 1111111111 0001 00 11 000000000");
    burst.fix_time_s = 86399;
    burst.quality = BEACON_FIX_3D;
    burst.altitude_m = 0;
    burst.trigger = BEACON_TRIGGER_EXTERNAL;
    burst.battery_percent = 66;
    assert_sent(&plain, burst, 155, "0001 10101000101111111 0000011001 1000 10 01 000000000");
    burst.field = BEACON_SGB_FIELD_NATIONAL;
    burst.data = 0x80000000001;
    assert_sent(&plain, burst, 155, "0011 1000 00000000 00000000 00000000 00000000 00000001");
}

TEST(the_return_link_fields)
{
    const beacon_sgb_identity glonass = {EPIRB,
                                         .return_link = {BEACON_PROVIDER_GLONASS, false, true}};
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_RLS);
    burst.automatic_received = true;
    burst.feedback = 0x18001;
    assert_sent(&linked, burst, 42, "1");
    assert_sent(&linked, burst, 155, "0010 00 10 0000 001 10 00011000000000000001 00000000000");
    assert_sent(&glonass, burst, 155, "0010 00 01 0000 010 00 00000000000000000000 00000000000");
    burst.field = BEACON_SGB_FIELD_TWO_WAY;
    burst.two_way = (beacon_sgb_two_way){17, {1, 64, 127}, {8, 1, 15}};
    assert_sent(&linked, burst, 155, "0100 001 10001 1 00 0000001 1000 1000000 0001 1111111 1111");
}

TEST(a_cancellation_clears_the_spare_bits)
{
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_CANCEL);
    assert_sent(&plain, burst, 141,
                "00000000000000 1111 111111111111111111111111111111111111111111 10");
    burst.trigger = BEACON_TRIGGER_EXTERNAL;
    assert_sent(&plain, burst, 201, "01");
}

TEST(any_position_comes_back_within_half_a_step)
{
    beacon_random random = seeded(18);
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_STATUS);
    burst.position = position_at(-0.99999, 179.99999);
    assert_sent(&plain, burst, 44, "1 0000001 000000000000000 0 10110100 000000000000000");
    for (unsigned i = 0; i < repeats(20000); i++) {
        beacon_sarsat_message message;
        beacon_sgb_decoded decoded;
        burst.position = any_position(&random, 1.0 / 32768);
        assert_int_equal(beacon_sgb_encode(&plain, &burst, &message), BEACON_OK);
        assert_int_equal(beacon_sgb_decode(&message, &decoded), BEACON_OK);
        assert_near(decoded.burst.position.lat_e7, burst.position.lat_e7, 1e7 / 65536 + 1);
        assert_near(decoded.burst.position.lon_e7, burst.position.lon_e7, 1e7 / 65536 + 1);
    }
}

static void assert_refused(const beacon_sgb_identity *identity, beacon_sgb_burst burst)
{
    beacon_sarsat_message message;
    assert_int_equal(beacon_sgb_encode(identity, &burst, &message), BEACON_E_RANGE);
    assert_int_equal(message.bit_count, 0);
}

TEST(an_identity_out_of_range_is_refused)
{
    static const beacon_sgb_identity cases[] = {
        {0},
        {.country = 201, .type = BEACON_SARSAT_PLB},
        {.tac = 1, .country = 1000, .type = BEACON_SARSAT_PLB},
        {.tac = 1, .serial = 16384, .country = 201, .type = BEACON_SARSAT_PLB},
        {.tac = 1, .country = 201},
        {.tac = 1, .country = 201, .type = (beacon_sarsat_type)9},
        {EPIRB, .return_link = {BEACON_PROVIDER_GALILEO, false, false}},
        {EPIRB, .return_link = {(beacon_provider)4, true, false}},
        {EPIRB, .vessel = (beacon_sgb_vessel)8},
        {VESSEL(NONE), .data = 0x100000000000},
        {VESSEL(MMSI)},
        {VESSEL(MMSI), .mmsi = 1000000000},
        {VESSEL(MMSI), .mmsi = 1, .ais = 10000},
        {VESSEL(CALL_SIGN), .name = "A.B"},
        {VESSEL(ADDRESS), .aircraft_address = 0x1000000},
        {VESSEL(ADDRESS), .name = "ABCD"},
        {VESSEL(OPERATOR), .name = "AB1", .operator_serial = 1},
        {VESSEL(OPERATOR), .name = "ABC"},
        {VESSEL(SPARE)},
        {VESSEL(SYSTEM_TEST)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(&cases[i], burst_of(BEACON_SGB_FIELD_STATUS));
    }
}

TEST(a_burst_out_of_range_is_refused)
{
    assert_refused(&plain, burst_of((beacon_sgb_field)5));
    assert_refused(&plain, burst_of(BEACON_SGB_FIELD_RLS));
    assert_refused(&plain, burst_of(BEACON_SGB_FIELD_TWO_WAY));
    beacon_sgb_burst burst = burst_of(BEACON_SGB_FIELD_RLS);
    burst.feedback = 0x100000;
    assert_refused(&linked, burst);
    burst = burst_of(BEACON_SGB_FIELD_IN_FLIGHT);
    burst.trigger = BEACON_TRIGGER_SPARE;
    assert_refused(&plain, burst);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_message_of_appendix_b),
        cmocka_unit_test(what_is_not_known_has_its_default),
        cmocka_unit_test(each_vessel_identity_has_its_bits),
        cmocka_unit_test(a_band_includes_its_top),
        cmocka_unit_test(measured_values_round_and_saturate),
        cmocka_unit_test(the_in_flight_and_national_fields),
        cmocka_unit_test(the_return_link_fields),
        cmocka_unit_test(a_cancellation_clears_the_spare_bits),
        cmocka_unit_test(any_position_comes_back_within_half_a_step),
        cmocka_unit_test(an_identity_out_of_range_is_refused),
        cmocka_unit_test(a_burst_out_of_range_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
