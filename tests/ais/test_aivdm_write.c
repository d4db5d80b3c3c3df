#include "../../src/base/bits.h"
#include "lines.h"
#include "support.h"
#include "vectors.h"
#include <beacon/aivdm.h>

static const char *written(const char *hex, beacon_aivdm_envelope envelope)
{
    static char text[BEACON_AIVDM_TEXT_SIZE];
    uint8_t bytes[21];
    const uint16_t bits = (uint16_t)from_hex(hex, bytes);
    assert_int_equal(beacon_aivdm_write(bytes, bits, &envelope, text, sizeof text), BEACON_OK);
    return text;
}

TEST(the_worked_sentences_have_their_fill_counts)
{
    const beacon_aivdm_envelope on_a = {.channel = 'A', .sequence = 7};
    assert_string_equal(written(REPORT_HEX, on_a), REPORT_SENTENCE);
    assert_string_equal(written(MOB_TEST_HEX, on_a), "!AIVDM,1,1,,A,>>Nv;0@lt:1@E=@,2*3C");
    assert_string_equal(written(MOB_ACTIVE_HEX, on_a), "!AIVDM,1,1,,A,>>Nv;0@lt:04=@UHD0,4*63");
    assert_string_equal(written(REPORT_HEX, (beacon_aivdm_envelope){.own = true}),
                        sealed("!AIVDO,1,1,,," REPORT_PAYLOAD ",0"));
}

TEST(a_time_goes_in_a_tag_block)
{
    beacon_aivdm_envelope timed = {
        .utc_us = 1797847241306667, .utc_step_us = 1000000, .channel = 'A'};
    assert_memory_equal(written(REPORT_HEX, timed), sealed("\\c:1797847241"), 16);
    assert_string_equal(written(REPORT_HEX, timed) + 16, "\\" REPORT_SENTENCE);
    timed.utc_step_us = 1;
    assert_memory_equal(written(REPORT_HEX, timed), sealed("\\c:1797847241306"), 19);
}

TEST(every_length_reads_back_from_legal_sentences)
{
    beacon_random random = seeded(4);
    beacon_aivdm_reader reader = {0};
    for (size_t bits = 1; bits <= BEACON_AIS_MAX_BYTES * (size_t)8; bits++) {
        const beacon_aivdm_envelope sent = {99999999999999000, 1000, 'B', (uint8_t)(bits % 10),
                                            bits % 2 != 0};
        uint8_t bytes[BEACON_AIS_MAX_BYTES];
        char text[BEACON_AIVDM_TEXT_SIZE];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t)beacon_random_next(&random);
        }
        assert_int_equal(beacon_aivdm_write(bytes, (uint16_t)bits, &sent, text, sizeof text),
                         BEACON_OK);
        beacon_aivdm_message message = {.bit_count = 0};
        beacon_status status = BEACON_PENDING;
        for (const char *line = strtok(text, "\n"); line != NULL; line = strtok(NULL, "\n")) {
            assert_int_equal(status, BEACON_PENDING);
            status = beacon_aivdm_read(&reader, line, strlen(line), &message);
        }
        assert_int_equal(status, BEACON_OK);
        assert_int_equal(message.bit_count, bits);
        assert_int_equal(message.warnings, bits % 8 != 0 ? BEACON_AIVDM_ODD_BITS : 0);
        assert_int_equal(message.envelope.utc_us, sent.utc_us);
        assert_int_equal(message.envelope.own, sent.own);
        beacon_bits_put(bytes, bits, (unsigned)(0 - bits) % 8, 0);
        assert_memory_equal(message.bytes, bytes, (bits + 7) / 8);
    }
}

TEST(a_short_buffer_is_left_empty)
{
    const beacon_aivdm_envelope timed = {.utc_us = 1797847241000000, .utc_step_us = 1};
    const uint8_t bytes[60] = {0};
    char text[BEACON_AIVDM_TEXT_SIZE];
    assert_int_equal(beacon_aivdm_write(bytes, 480, &timed, text, sizeof text), BEACON_OK);
    const size_t length = strlen(text);
    assert_int_equal(beacon_aivdm_write(bytes, 480, &timed, text, length + 1), BEACON_OK);
    for (size_t capacity = 0; capacity <= length; capacity++) {
        memset(text, '#', sizeof text);
        assert_int_equal(beacon_aivdm_write(bytes, 480, &timed, text, capacity), BEACON_E_SPACE);
        assert_int_equal(text[0], capacity > 0 ? '\0' : '#');
        assert_int_equal(text[capacity], '#');
    }
}

TEST(a_bad_envelope_or_length_is_refused)
{
    static const beacon_aivdm_envelope bad[] = {{.channel = 'C'},
                                                {.sequence = 10},
                                                {.utc_us = -1, .utc_step_us = 1},
                                                {.utc_us = INT64_MAX, .utc_step_us = 1}};
    const uint8_t bytes[21] = {0};
    char text[BEACON_AIVDM_TEXT_SIZE];
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(beacon_aivdm_write(bytes, 168, &bad[i], text, sizeof text),
                         BEACON_E_RANGE);
    }
    assert_int_equal(beacon_aivdm_write(bytes, 0, bad, text, sizeof text), BEACON_E_LENGTH);
    assert_int_equal(beacon_aivdm_write(bytes, 1153, bad, text, sizeof text), BEACON_E_LENGTH);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_sentences_have_their_fill_counts),
        cmocka_unit_test(a_time_goes_in_a_tag_block),
        cmocka_unit_test(every_length_reads_back_from_legal_sentences),
        cmocka_unit_test(a_short_buffer_is_left_empty),
        cmocka_unit_test(a_bad_envelope_or_length_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
