#include "../../src/base/sentence.h"
#include "support.h"

static beacon_span span(const char *text)
{
    return (beacon_span){text, strlen(text)};
}

static beacon_status opened(const char *text, beacon_span *body)
{
    return beacon_sentence_open(text, strlen(text), body);
}

TEST(a_sentence_needs_its_checksum)
{
    beacon_span body;
    assert_int_equal(opened("$GNVTG,,,,,,,,,N*2e\r\n", &body), BEACON_OK);
    assert_int_equal(body.length, 15);
    assert_int_equal(opened("$GNVTG,,,,,,,,,N*2F", &body), BEACON_E_CHECK);
    static const char *const malformed[] = {"", "$", "$A", "$A*", "$A*4", "$A*4G", "$A*G1"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        assert_int_equal(opened(malformed[i], &body), BEACON_E_FORMAT);
    }
}

TEST(only_hexadecimal_digits_have_a_value)
{
    static const char digits[] = "0123456789ABCDEF0123456789abcdef";
    for (int code = 1; code < 256; code++) {
        const char *found = strchr(digits, code);
        assert_int_equal(beacon_hex_value((char)code), found != NULL ? (found - digits) % 16 : -1);
    }
}

TEST(type_and_fields)
{
    assert_true(beacon_sentence_is(span("BDRMC,"), "RMC"));
    assert_false(beacon_sentence_is(span("PGRMC,"), "RMC"));
    assert_false(beacon_sentence_is(span("GPRMCX,"), "RMC"));
    assert_false(beacon_sentence_is(span("GPRMB,"), "RMC"));
    assert_false(beacon_sentence_is(span("GPRMC"), "RMC"));
    static const char *const fields[] = {"GPXYZ", "12", "", "A", "", ""};
    for (unsigned i = 0; i < COUNT_OF(fields); i++) {
        const beacon_span field = beacon_sentence_field(span("GPXYZ,12,,A"), i);
        assert_int_equal(field.length, strlen(fields[i]));
        assert_memory_equal(field.text, fields[i], field.length);
    }
}

TEST(numbers_are_scaled_or_refused)
{
    static const struct {
        const char *text;
        uint32_t hundredths;
    } good[] = {
        {"12", 1200}, {"12.", 1200}, {".5", 50}, {"0012.349", 1234}, {"42949672.95", UINT32_MAX}};
    static const char *const bad[] = {"",   ".",           "-1",       "1.2.3",      "1.234x",
                                      " 1", "42949672.96", "42949673", "99999999999"};
    uint32_t value = 0;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(beacon_span_number(span(good[i].text), 2, &value));
        assert_int_equal(value, good[i].hundredths);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        value = 7;
        assert_false(beacon_span_number(span(bad[i]), 2, &value));
        assert_int_equal(value, 7);
    }
}

TEST(a_written_sentence_is_whole_or_empty)
{
    static const char expected[] = "$A,034BEEF*5E";
    for (size_t capacity = 0; capacity <= sizeof expected; capacity++) {
        char text[sizeof expected + 1];
        beacon_writer writer = {text, capacity, 0};
        memset(text, '#', sizeof text);
        beacon_write_text(&writer, "$A,");
        beacon_write_number(&writer, 1034, 3, 10);
        beacon_write_number(&writer, 0xBEEF, 4, 16);
        const bool fits = capacity == sizeof expected;
        assert_int_equal(beacon_write_checksum(&writer, 0), fits ? BEACON_OK : BEACON_E_SPACE);
        assert_int_equal(text[capacity], '#');
        if (capacity > 0) {
            assert_string_equal(text, fits ? expected : "");
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sentence_needs_its_checksum),
        cmocka_unit_test(only_hexadecimal_digits_have_a_value),
        cmocka_unit_test(type_and_fields),
        cmocka_unit_test(numbers_are_scaled_or_refused),
        cmocka_unit_test(a_written_sentence_is_whole_or_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
