#include "../../src/base/bits.h"
#include "support.h"
#include "vectors.h"
#include <beacon/ais.h>

static beacon_ais_report worked_report(void)
{
    beacon_ais_report report;
    beacon_ais_report_init(&report, MOB_ID);
    beacon_ais_report_set_position(&report, (beacon_position){482500000, -45000000});
    report.status = BEACON_AIS_STATUS_ACTIVE;
    report.speed_dkn = 12;
    report.accuracy = true;
    report.course_ddeg = 2254;
    report.second = 37;
    report.sync_state = BEACON_AIS_SYNC_UTC;
    report.timeout = 1;
    report.sub_message = BEACON_AIS_SUB_MESSAGE_UTC(14, 35);
    return report;
}

TEST(the_worked_report_encodes)
{
    const beacon_ais_report report = worked_report();
    uint8_t expected[21];
    uint8_t bytes[21];
    from_hex(REPORT_HEX, expected);
    assert_int_equal(beacon_ais_report_encode(&report, bytes), BEACON_OK);
    assert_memory_equal(bytes, expected, sizeof bytes);
    assert_int_equal(beacon_ais_report_radio(&report), 23692);
}

TEST(the_worked_report_decodes)
{
    uint8_t bytes[21];
    beacon_ais_report report;
    uint8_t hour = 0;
    uint8_t minute = 0;
    from_hex(REPORT_HEX, bytes);
    assert_int_equal(beacon_ais_report_decode(bytes, 168, &report), BEACON_OK);
    assert_int_equal(report.second, 37); /* a time stamp read from bit 136 would be 50 */
    assert_int_equal(report.turn, BEACON_AIS_TURN_NONE);
    assert_int_equal(beacon_ais_report_position(&report).lat_e7, 482500000);
    assert_int_equal(beacon_ais_report_position(&report).lon_e7, -45000000);
    assert_true(beacon_ais_report_utc(&report, &hour, &minute));
    assert_int_equal(hour * 100 + minute, 1435);
}

TEST(a_fresh_report_claims_nothing)
{
    beacon_ais_report report;
    uint8_t bytes[21];
    beacon_ais_report_init(&report, MOB_ID);
    assert_int_equal(beacon_ais_report_encode(&report, bytes), BEACON_OK);
    assert_int_equal(beacon_bits_get(bytes, 50, 10), 1023);
    assert_int_equal(beacon_bits_get(bytes, 61, 28), 0x6791AC0);
    assert_int_equal(beacon_bits_get(bytes, 89, 27), 0x3412140);
    assert_int_equal(beacon_bits_get(bytes, 116, 12), 3600);
    assert_int_equal(beacon_bits_get(bytes, 137, 6), 60);
    assert_false(beacon_position_known(beacon_ais_report_position(&report)));
}

TEST(only_time_out_1_of_sotdma_has_a_time)
{
    beacon_ais_report report = worked_report();
    uint8_t hour = 99;
    uint8_t minute = 99;
    report.sub_message = BEACON_AIS_SUB_MESSAGE_UTC(24, 60);
    assert_false(beacon_ais_report_utc(&report, &hour, &minute));
    report.sub_message = BEACON_AIS_SUB_MESSAGE_UTC(23, 60);
    assert_false(beacon_ais_report_utc(&report, &hour, &minute));
    report.sub_message = 0;
    report.type = 3;
    assert_false(beacon_ais_report_utc(&report, &hour, &minute));
    assert_int_equal(hour, 99);
    report.type = 2;
    for (report.timeout = 0; report.timeout < 8; report.timeout++) {
        assert_int_equal(beacon_ais_report_utc(&report, &hour, &minute), report.timeout == 1);
    }
}

TEST(positions_round_to_the_nearest_unit)
{
    beacon_random random = seeded(1);
    beacon_ais_report report = worked_report();
    for (unsigned i = 0; i < repeats(20000); i++) {
        const beacon_position place = {(int32_t)((uniform(&random) - 0.5) * 18e8),
                                       (int32_t)((uniform(&random) - 0.5) * 36e8)};
        beacon_ais_report_set_position(&report, place);
        assert_near(report.lat, place.lat_e7 * 0.06, 0.500001);
        assert_near(report.lon, place.lon_e7 * 0.06, 0.500001);
        assert_near(beacon_ais_report_position(&report).lon_e7, report.lon / 0.06, 0.5);
    }
    beacon_ais_report_set_position(&report, (beacon_position){-900000000, 1800000000});
    assert_int_equal(beacon_ais_report_position(&report).lon_e7, 1800000000);
    report.lat--;
    assert_int_equal(beacon_ais_report_position(&report).lon_e7, BEACON_DEGREES_NONE);
    beacon_ais_report_set_position(&report, (beacon_position){900000001, 0});
    assert_int_equal(report.lon, BEACON_AIS_LON_NONE);
}

#define assert_limit(field, legal, illegal)                                                        \
    do {                                                                                           \
        beacon_ais_report report = worked_report();                                                \
        uint8_t bytes[21] = {0};                                                                   \
        report.timeout = 2;                                                                        \
        report.sub_message = 0;                                                                    \
        report.field = (illegal);                                                                  \
        assert_int_equal(beacon_ais_report_encode(&report, bytes), BEACON_E_RANGE);                \
        assert_int_equal(bytes[0], 0);                                                             \
        report.field = (legal);                                                                    \
        assert_int_equal(beacon_ais_report_encode(&report, bytes), BEACON_OK);                     \
    } while (0)

TEST(a_field_out_of_range_is_refused)
{
    assert_limit(type, 1, 0);
    assert_limit(type, 3, 4);
    assert_limit(repeat, 3, 4);
    assert_limit(mmsi, 999999999, 1000000000);
    assert_limit(status, 15, 16);
    assert_limit(speed_dkn, 1023, 1024);
    assert_limit(lon, -108000000, -108000001);
    assert_limit(lat, 54000000, 54000001);
    assert_limit(course_ddeg, 3600, 3601);
    assert_limit(heading_deg, 359, 360);
    assert_limit(second, 63, 64);
    assert_limit(maneuver, 2, 3);
    assert_limit(sync_state, 3, 4);
    assert_limit(timeout, 7, 8);
    assert_limit(sub_message, 2249, 2250);
}

TEST(whatever_decodes_and_is_legal_encodes_to_the_same_bits)
{
    beacon_random random = seeded(2);
    unsigned legal = 0;
    for (unsigned i = 0; i < 5000; i++) {
        uint8_t bytes[21];
        uint8_t again[21];
        beacon_ais_report report;
        for (size_t k = 0; k < sizeof bytes; k++) {
            bytes[k] = (uint8_t)beacon_random_next(&random);
        }
        beacon_bits_put(bytes, 0, 6, 1 + i % 3);
        assert_int_equal(beacon_ais_report_decode(bytes, 168, &report), BEACON_OK);
        if (beacon_ais_report_encode(&report, again) == BEACON_OK) {
            assert_memory_equal(again, bytes, sizeof bytes);
            legal++;
        }
    }
    assert_true(legal > 500);
}

TEST(a_report_of_another_length)
{
    uint8_t bytes[26] = {0};
    beacon_ais_report report;
    from_hex(REPORT_HEX, bytes);
    assert_int_equal(beacon_ais_report_decode(bytes, 204, &report), BEACON_OK);
    assert_int_equal(report.sub_message, 7308);
    assert_int_equal(beacon_ais_report_decode(bytes, 163, &report), BEACON_OK);
    assert_int_equal(report.lat, 28950000);
    assert_int_equal(report.sub_message, BEACON_AIS_SUB_MESSAGE_NONE);
    assert_int_equal(beacon_ais_report_radio(&report), 1 << 14);
    assert_int_equal(beacon_ais_report_decode(bytes, 162, &report), BEACON_E_LENGTH);
    assert_int_equal(beacon_ais_report_decode(NULL, 0, &report), BEACON_E_LENGTH);
    from_hex(MOB_TEST_HEX, bytes);
    assert_int_equal(beacon_ais_report_decode(bytes, 88, &report), BEACON_E_UNSUPPORTED);
}

static void assert_text(const char *text, const char *hex)
{
    uint8_t expected[21];
    uint8_t bytes[21];
    uint16_t bit_count = 0;
    char decoded[17];
    memset(bytes, 0xFF, sizeof bytes);
    assert_int_equal(beacon_ais_text_encode(MOB_ID, text, bytes, sizeof bytes, &bit_count),
                     BEACON_OK);
    assert_int_equal(bit_count, from_hex(hex, expected));
    assert_memory_equal(bytes, expected, bit_count / 8U);
    assert_int_equal(beacon_ais_text_decode(expected, bit_count, decoded, sizeof decoded),
                     BEACON_OK);
    assert_string_equal(decoded, text);
}

TEST(a_text_is_whole_and_no_longer_than_it_needs)
{
    assert_text("MOB TEST", MOB_TEST_HEX);
    assert_text("MOB ACTIVE", MOB_ACTIVE_HEX);
    assert_text("", "38E7BE2C04");
}

TEST(a_text_that_cannot_be_sent_is_refused)
{
    uint8_t bytes[BEACON_AIS_MAX_BYTES];
    uint16_t bits = 0;
    char text[BEACON_AIS_TEXT_MAX + 2] = "";
    assert_int_equal(beacon_ais_text_encode(1, "Mob", bytes, 21, &bits), BEACON_E_RANGE);
    assert_int_equal(beacon_ais_text_encode(1, "A@B", bytes, 21, &bits), BEACON_E_RANGE);
    assert_int_equal(beacon_ais_text_encode(1, "\xC4", bytes, 21, &bits), BEACON_E_RANGE);
    assert_int_equal(beacon_ais_text_encode(1000000000, "A", bytes, 21, &bits), BEACON_E_RANGE);
    assert_int_equal(beacon_ais_text_encode(1, "MOB TEST", bytes, 10, &bits), BEACON_E_SPACE);
    memset(text, '?', BEACON_AIS_TEXT_MAX + 1);
    assert_int_equal(beacon_ais_text_encode(1, text, bytes, sizeof bytes, &bits), BEACON_E_RANGE);
    assert_int_equal(beacon_ais_text_encode(1, text + 1, bytes, sizeof bytes, &bits), BEACON_OK);
    assert_int_equal(bits, 1008);
}

TEST(a_decoded_text_is_trimmed_and_never_cut)
{
    uint8_t bytes[BEACON_AIS_MAX_BYTES];
    uint16_t bits = 0;
    char text[BEACON_AIS_TEXT_MAX + 1];
    assert_int_equal(beacon_ais_text_encode(1, " \"_\\   ", bytes, 21, &bits), BEACON_OK);
    assert_int_equal(beacon_ais_text_decode(bytes, bits, text, 5), BEACON_OK);
    assert_string_equal(text, " \"_\\");
    assert_int_equal(beacon_ais_text_decode(bytes, bits, text, 4), BEACON_E_SPACE);
    assert_string_equal(text, "");
    assert_int_equal(beacon_ais_text_decode(bytes, 39, text, 5), BEACON_E_LENGTH);
    memset(bytes + 5, 0xFF, sizeof bytes - 5);
    assert_int_equal(beacon_ais_text_decode(bytes, 1012, text, sizeof text), BEACON_E_LENGTH);
    from_hex(REPORT_HEX, bytes);
    assert_int_equal(beacon_ais_text_decode(bytes, 168, text, 5), BEACON_E_UNSUPPORTED);
}

TEST(type_sender_and_class)
{
    uint8_t bytes[21];
    beacon_ais_header header;
    from_hex(MOB_TEST_HEX, bytes);
    assert_int_equal(beacon_ais_header_decode(bytes, 37, &header), BEACON_E_LENGTH);
    assert_int_equal(beacon_ais_header_decode(bytes, 38, &header), BEACON_OK);
    assert_int_equal(header.type, 14);
    assert_int_equal(beacon_ais_class_of(header.mmsi), BEACON_AIS_CLASS_MOB);
    assert_int_equal(beacon_ais_class_of(970000000), BEACON_AIS_CLASS_SART);
    assert_int_equal(beacon_ais_class_of(974999999), BEACON_AIS_CLASS_EPIRB);
    assert_int_equal(beacon_ais_class_of(971999999), BEACON_AIS_CLASS_OTHER);
    assert_int_equal(beacon_ais_class_of(97200001), BEACON_AIS_CLASS_OTHER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_report_encodes),
        cmocka_unit_test(the_worked_report_decodes),
        cmocka_unit_test(a_fresh_report_claims_nothing),
        cmocka_unit_test(only_time_out_1_of_sotdma_has_a_time),
        cmocka_unit_test(positions_round_to_the_nearest_unit),
        cmocka_unit_test(a_field_out_of_range_is_refused),
        cmocka_unit_test(whatever_decodes_and_is_legal_encodes_to_the_same_bits),
        cmocka_unit_test(a_report_of_another_length),
        cmocka_unit_test(a_text_is_whole_and_no_longer_than_it_needs),
        cmocka_unit_test(a_text_that_cannot_be_sent_is_refused),
        cmocka_unit_test(a_decoded_text_is_trimmed_and_never_cut),
        cmocka_unit_test(type_sender_and_class),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
