#include "../../src/base/bits.h"
#include "support.h"
#include "vectors.h"
#include <beacon/ais_frame.h>
#include <beacon/crc.h>

#define ROOM BEACON_AIS_FRAME_BYTES(BEACON_AIS_MAX_BYTES * 8)

static uint16_t framed(const uint8_t *bytes, size_t bits, uint8_t levels[ROOM])
{
    uint16_t count = 0;
    assert_int_equal(
        beacon_ais_frame(bytes, (uint16_t)bits, levels, BEACON_AIS_FRAME_BYTES(bits), &count),
        BEACON_OK);
    return count;
}

/* The result of the last level; no earlier one may end a good frame. */
static beacon_status deframe(beacon_ais_deframer *deframer, const uint8_t *levels, size_t count,
                             bool inverted)
{
    beacon_status status = BEACON_PENDING;
    for (size_t i = 0; i < count; i++) {
        assert_int_not_equal(status, BEACON_OK);
        status = beacon_ais_deframer_push(deframer, beacon_bit(levels, i) != inverted);
    }
    return status;
}

TEST(the_worked_report_level_for_level)
{
    uint8_t bytes[21];
    uint8_t expected[ROOM];
    uint8_t levels[ROOM];
    from_binary("11001100 11001100 11001100 11111110 10010101 11101111 00000010 01000110"
                "11110101 01010110 01010101 00000100 00011000 01110111 01010010 00011101"
                "00011101 11111001 11010010 10111101 11111000 00010011 01110101 01010111"
                "10010111 01000101 11001011 01101111 1110",
                expected);
    assert_int_equal(framed(bytes, from_hex(REPORT_HEX, bytes), levels), 228);
    assert_memory_equal(levels, expected, 29);
    assert_int_equal(framed(bytes, from_hex(MOB_ACTIVE_HEX, bytes), levels), 161);
    assert_int_equal(framed(bytes, from_hex(MOB_TEST_HEX, bytes), levels), 145);
}

TEST(a_ships_burst_off_ouessant_level_for_level)
{
    FILE *file = field_open("ais/recordings/ouessant-burst34.bits.txt");
    char rows[8][1024];
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_non_null(fgets(rows[i], sizeof rows[i], file));
    }
    assert_int_equal(fclose(file), 0);
    uint8_t heard[ROOM];
    uint8_t message[ROOM];
    uint8_t levels[ROOM];
    from_binary(rows[1], heard);
    from_binary(rows[7], message);
    assert_int_equal(framed(message, 168, levels), 232);
    assert_memory_equal(levels, heard, 29);

    beacon_ais_deframer deframer = {0};
    beacon_ais_report report;
    assert_int_equal(deframe(&deframer, heard, 232, false), BEACON_OK);
    assert_int_equal(beacon_ais_report_decode(deframer.bytes, deframer.bit_count, &report),
                     BEACON_OK);
    assert_int_equal(report.mmsi, 305323000);
    assert_int_equal(report.sub_message, 2239);
    assert_int_equal(beacon_ais_report_encode(&report, levels), BEACON_OK);
    assert_memory_equal(levels, message, 21);
}

TEST(every_length_survives_in_either_polarity_after_noise)
{
    beacon_random random = seeded(3);
    beacon_ais_deframer deframer = {0};
    for (size_t bits = 40; bits <= BEACON_AIS_MAX_BYTES * (size_t)8; bits++) {
        uint8_t bytes[BEACON_AIS_MAX_BYTES];
        uint8_t levels[ROOM + 1];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = bits % 3 == 0 ? 0xFF : (uint8_t)beacon_random_next(&random);
            (void)beacon_ais_deframer_push(&deframer, uniform(&random) < 0.5);
        }
        levels[BEACON_AIS_FRAME_BYTES(bits)] = 0x5A;
        const size_t count = framed(bytes, bits, levels);
        assert_int_equal(levels[BEACON_AIS_FRAME_BYTES(bits)], 0x5A);
        assert_int_equal(deframe(&deframer, levels, count, bits % 2 != 0), BEACON_OK);
        assert_int_equal(deframer.bit_count, (bits + 7) / 8 * 8);
        assert_int_equal(deframer.level_count, count - 24);
        beacon_bits_put(bytes, bits, (unsigned)(deframer.bit_count - bits), 0);
        assert_memory_equal(deframer.bytes, bytes, deframer.bit_count / 8U);
    }
}

TEST(no_wrong_level_gives_a_message)
{
    uint8_t bytes[21];
    uint8_t levels[ROOM];
    const size_t count = framed(bytes, from_hex(REPORT_HEX, bytes), levels);
    unsigned failed_checks = 0;
    for (size_t i = 24; i < count; i++) {
        beacon_ais_deframer deframer = {0};
        levels[i / 8] ^= (uint8_t)(0x80U >> i % 8);
        const beacon_status status = deframe(&deframer, levels, count, false);
        levels[i / 8] ^= (uint8_t)(0x80U >> i % 8);
        assert_int_not_equal(status, BEACON_OK);
        failed_checks += status == BEACON_E_CHECK;
        assert_int_equal(deframe(&deframer, levels, count, false), BEACON_OK);
    }
    assert_true(failed_checks > 100);
}

TEST(an_endless_frame_is_dropped_once)
{
    static const uint8_t opening[] = {0xCC, 0xFE};
    beacon_ais_deframer deframer = {0};
    unsigned dropped = 0;
    (void)deframe(&deframer, opening, 16, false);
    for (unsigned i = 0; i < 70000; i++) {
        dropped += beacon_ais_deframer_push(&deframer, i % 2 == 0) == BEACON_E_LENGTH;
    }
    assert_int_equal(dropped, 1);
}

TEST(bad_arguments_are_refused)
{
    uint8_t bytes[BEACON_AIS_MAX_BYTES + 1] = {0};
    uint8_t levels[ROOM + 2];
    uint16_t count = 0;
    assert_int_equal(beacon_ais_frame(bytes, 0, levels, ROOM, &count), BEACON_E_LENGTH);
    assert_int_equal(beacon_ais_frame(bytes, 1153, levels, ROOM + 2, &count), BEACON_E_LENGTH);
    assert_int_equal(beacon_ais_frame(bytes, 168, levels, 32, &count), BEACON_E_SPACE);
    assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS, NULL, levels), BEACON_E_RANGE);
}

TEST(signals_1_and_2_are_patterns_between_the_flags)
{
    uint8_t levels[BEACON_AIS_TEST_BYTES];
    uint8_t expected[BEACON_AIS_TEST_BYTES] = {0xCC, 0xCC, 0xCC, 0xFE, [27] = 0x01};
    memset(expected + 4, 0x55, 23);
    assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_1, NULL, levels), BEACON_OK);
    assert_memory_equal(levels, expected, sizeof levels);
    memset(expected + 4, 0x0F, 23);
    assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_2, NULL, levels), BEACON_OK);
    assert_memory_equal(levels, expected, sizeof levels);
}

TEST(signal_3_is_the_o153_sequence_running_on)
{
    uint8_t stream[8 * 21];
    uint8_t levels[BEACON_AIS_TEST_BYTES];
    uint16_t prbs = 0;
    for (size_t frame = 0; frame < 8; frame++) {
        uint8_t bytes[23] = {0};
        assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_3, &prbs, levels), BEACON_OK);
        memcpy(stream + frame * 21, levels + 4, 21);
        for (size_t i = 0; i < sizeof bytes * 8; i++) {
            bytes[i / 8] |= (uint8_t)(beacon_bit(levels + 4, i) << i % 8);
        }
        assert_int_equal(beacon_crc16_x25(bytes, sizeof bytes), 0xFFFF ^ 0xF0B8);
    }
    assert_memory_equal(stream, "\xFF\x83\xDF\x17\x32\x09\x4E\xD1", 8);
    for (size_t n = 9; n < sizeof stream * 8; n++) {
        assert_int_equal(beacon_bit(stream, n),
                         beacon_bit(stream, n - 5) != beacon_bit(stream, n - 9));
    }
    assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_3, NULL, levels), BEACON_OK);
    assert_memory_equal(levels + 4, stream, 21);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_report_level_for_level),
        cmocka_unit_test(a_ships_burst_off_ouessant_level_for_level),
        cmocka_unit_test(every_length_survives_in_either_polarity_after_noise),
        cmocka_unit_test(no_wrong_level_gives_a_message),
        cmocka_unit_test(an_endless_frame_is_dropped_once),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(signals_1_and_2_are_patterns_between_the_flags),
        cmocka_unit_test(signal_3_is_the_o153_sequence_running_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
