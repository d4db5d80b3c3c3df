#include "lines.h"
#include "support.h"
#include "vectors.h"
#include <beacon/aivdm.h>

static beacon_aivdm_reader reader;
static beacon_aivdm_message message;

static beacon_status next(const char *line)
{
    return beacon_aivdm_read(&reader, line, strlen(line), &message);
}

static beacon_status first(const char *line)
{
    memset(&reader, 0, sizeof reader);
    return next(line);
}

static beacon_status tagged(const char *tag, const char *sentence)
{
    char line[256];
    const int length = snprintf(line, sizeof line, "%s\\", sealed(tag));
    snprintf(line + length, sizeof line - (size_t)length, "%s", sealed(sentence));
    return next(line);
}

static void assert_is_the_report(beacon_status status, unsigned warnings)
{
    uint8_t expected[21];
    from_hex(REPORT_HEX, expected);
    assert_int_equal(status, BEACON_OK);
    assert_memory_equal(message.bytes, expected, sizeof expected);
    assert_int_equal(message.warnings, warnings);
}

static beacon_ais_report report_in(const char *line)
{
    beacon_ais_report report;
    assert_int_equal(first(line), BEACON_OK);
    assert_int_equal(beacon_ais_report_decode(message.bytes, message.bit_count, &report),
                     BEACON_OK);
    return report;
}

static const char *text_of_message(void)
{
    static char text[BEACON_AIS_TEXT_MAX + 1];
    assert_int_equal(beacon_ais_text_decode(message.bytes, message.bit_count, text, sizeof text),
                     BEACON_OK);
    return text;
}

TEST(a_clean_sentence_however_its_line_ends)
{
    assert_is_the_report(first(REPORT_SENTENCE), 0);
    assert_int_equal(message.bit_count, 168);
    assert_int_equal(message.envelope.channel, 'A');
    assert_int_equal(message.envelope.utc_step_us, 0);
    assert_is_the_report(first("\t" REPORT_SENTENCE " \r\n"), 0);
    assert_is_the_report(first(sealed("!BSVDO,1,1,,," REPORT_PAYLOAD ",0")), 0);
    assert_true(message.envelope.own);
}

TEST(off_the_standard_but_unambiguous)
{
    assert_is_the_report(first(sealed("!AIVDM,1,1,,2," REPORT_PAYLOAD ",0")), BEACON_AIVDM_CHANNEL);
    assert_int_equal(message.envelope.channel, 'B');
    assert_is_the_report(first(sealed("$AIVDM,1,1,,A," REPORT_PAYLOAD ",0")),
                         BEACON_AIVDM_DELIMITER);
    assert_is_the_report(first(sealed("!AIVDM,1,1,,A," REPORT_PAYLOAD ",")), BEACON_AIVDM_FILL);
    assert_is_the_report(first("10:00:41 " REPORT_SENTENCE), BEACON_AIVDM_EXTRA_TEXT);
    assert_is_the_report(first("!AIVDM,1,1,,A,1>N" REPORT_SENTENCE), BEACON_AIVDM_EXTRA_TEXT);
    assert_is_the_report(first(sealed("!AIVDM,1,1,,A," REPORT_PAYLOAD REPORT_PAYLOAD "00000000,0")),
                         BEACON_AIVDM_LONG);
    assert_string_equal(beacon_aivdm_warning_name(BEACON_AIVDM_LONG), "over 82 characters");
    assert_string_equal(beacon_aivdm_warning_name((beacon_aivdm_warning)3), "unknown warning");
}

TEST(texts_that_other_programs_lost)
{
    assert_int_equal(first("!AIVDM,1,1,,A,>>Nv;0@lt:1@E=@,0*3E"), BEACON_OK);
    assert_int_equal(message.warnings, BEACON_AIVDM_ODD_BITS);
    assert_string_equal(text_of_message(), "MOB TEST");
    assert_int_equal(first("!AIVDM,1,1,,,>>Nv;0@lt:1@E=@,2*7d"), BEACON_OK);
    assert_int_equal(message.warnings, BEACON_AIVDM_LOWER_CASE | BEACON_AIVDM_CHANNEL);
    assert_string_equal(text_of_message(), "MOB TEST");
}

TEST(reports_that_other_programs_misread)
{
    uint8_t hour = 0;
    uint8_t minute = 0;
    beacon_ais_report report = report_in("!AIVDM,1,1,,A,1>Nv;0NP0<wcIa0KVut8kgw:073h,0*3D");
    assert_false(beacon_ais_report_utc(&report, &hour, &minute));
    report = report_in("!AIVDM,1,1,,A," REPORT_PAYLOAD "eeeeee,0*32");
    assert_int_equal(message.bit_count, 204);
    assert_int_equal(report.lat, 28950000);
    report = report_in("!AIVDM,1,1,,A,1>Nv;0OP0<wcIa0KVut8kgw:0000,0*60");
    assert_int_equal(beacon_ais_class_of(report.mmsi), BEACON_AIS_CLASS_MOB);
    assert_int_equal(report.status, BEACON_AIS_STATUS_TEST);
    assert_int_equal(report_in(REPORT_SENTENCE).status, BEACON_AIS_STATUS_ACTIVE);
}

TEST(bad_sentences_say_why)
{
    static const char *const malformed[] = {
        "!AIVDM,0,1,,A,1,0",  "!AIVDM,1,0,,A,1,0",  "!AIVDM,1,2,,A,1,0",  "!AIVDM,,,,A,1,0",
        "!AIVDM,x,1,,A,1,0",  "!AIVDM,2,1,x,A,1,0", "!AIVDM,1,1,,A,11,6", "!AIVDM,1,1,,A,1X,0",
        "!AIVDM,1,1,,A,1_,0", "!AIVDM,1,1,,A,1x,0", "!AIVDM,1,1,,A,1/,0", "!AIVDM,1,1,,A,1\xB0,0",
        "!AIVDM,1,1,,A,1,0,0"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        assert_int_equal(first(sealed(malformed[i])), BEACON_E_FORMAT);
    }
    assert_int_equal(first("!AIVDM,1,1,,A," REPORT_PAYLOAD ",0*33"), BEACON_E_CHECK);
    assert_int_equal(first("!AIVDM,1,1,,B,,0*25"), BEACON_E_LENGTH);
    assert_int_equal(first(sealed("$GPZDA,,,,,,")), BEACON_E_UNSUPPORTED);
    char huge[256];
    snprintf(huge, sizeof huge, "!AIVDM,1,1,,A,%0193d,0", 0);
    assert_int_equal(first(sealed(huge)), BEACON_E_LENGTH);
    for (size_t length = 0; length < strlen(REPORT_SENTENCE); length++) {
        assert_int_equal(beacon_aivdm_read(&reader, REPORT_SENTENCE, length, &message),
                         length < 7 ? BEACON_E_UNSUPPORTED : BEACON_E_FORMAT);
    }
}

static void assert_time(const char *tag, int64_t utc_us, uint32_t step_us)
{
    assert_is_the_report(tagged(tag, "!AIVDM,1,1,,A," REPORT_PAYLOAD ",0"), 0);
    assert_int_equal(message.envelope.utc_us, utc_us);
    assert_int_equal(message.envelope.utc_step_us, step_us);
}

TEST(times_come_with_their_resolution)
{
    assert_time("\\s:shore,c:1797847241,T:x", 1797847241000000, 1000000);
    assert_time("\\c:1797847241306", 1797847241306000, 1000);
    assert_time("\\c:1797847241.30", 1797847241300000, 10000);
    assert_time("\\c:1797847241.306666666", 1797847241306666, 1);
    assert_time("\\c:0", 0, 0);
    assert_is_the_report(first(REPORT_SENTENCE ",r003669946,1325394060,1325394001"),
                         BEACON_AIVDM_EXTRA_TEXT);
    assert_int_equal(message.envelope.utc_us, 1325394060000000);
}

TEST(a_damaged_tag_block_costs_only_the_time)
{
    assert_is_the_report(first("\\c:1797847241*00\\" REPORT_SENTENCE), BEACON_AIVDM_BAD_TAG);
    assert_int_equal(message.envelope.utc_step_us, 0);
    static const char *const bad[] = {"\\c:999999999999999", "\\c:.5", "\\c:17x", "\\c:17.x"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_is_the_report(tagged(bad[i], "!AIVDM,1,1,,A," REPORT_PAYLOAD ",0"),
                             BEACON_AIVDM_BAD_TAG);
        assert_int_equal(message.envelope.utc_step_us, 0);
    }
}

#define HEAD "1>Nv;0NP0<wcI"
#define TAIL "a0KVut8kgw:05j<"

TEST(interleaved_parts_find_their_own_message)
{
    assert_int_equal(first(sealed("!AIVDM,2,1,3,A," HEAD ",0")), BEACON_PENDING);
    assert_int_equal(next(sealed("!AIVDM,2,1,3,B,wwww,0")), BEACON_PENDING);
    assert_int_equal(next(sealed("!AIVDM,2,1,4,A,wwww,0")), BEACON_PENDING);
    assert_int_equal(next(sealed("!AIVDO,2,1,3,A,wwww,0")), BEACON_PENDING);
    assert_int_equal(tagged("\\g:1-2-77,c:1797847241", "!AIVDM,2,1,3,A," HEAD ",0"),
                     BEACON_PENDING);
    assert_int_equal(tagged("\\g:1-2-78", "!AIVDM,2,1,3,A,wwww,0"), BEACON_PENDING);
    assert_is_the_report(next(REPORT_SENTENCE), 0);
    assert_is_the_report(next(sealed("!AIVDM,2,2,3,A," TAIL ",0")), 0);
    assert_is_the_report(tagged("\\g:2-2-77", "!AIVDM,2,2,3,A," TAIL ",0"), 0);
    assert_int_equal(message.envelope.utc_us, 1797847241000000);
    assert_int_equal(beacon_aivdm_pending(&reader), 4);
    assert_int_equal(reader.abandoned, 0);
}

TEST(a_missing_part_never_splices_two_messages)
{
    assert_int_equal(first(sealed("!AIVDM,2,2,3,A," TAIL ",0")), BEACON_E_STATE);
    assert_int_equal(next(sealed("!AIVDM,3,1,3,A,wwww,0")), BEACON_PENDING);
    assert_int_equal(next(sealed("!AIVDM,3,3,3,A,wwww,0")), BEACON_E_STATE);
    assert_int_equal(next(sealed("!AIVDM,2,1,3,A,wwww,0")), BEACON_PENDING);
    assert_int_equal(next(sealed("!AIVDM,2,1,3,A," HEAD ",2")), BEACON_PENDING);
    assert_is_the_report(next(sealed("!AIVDM,2,2,3,A," TAIL ",0")), BEACON_AIVDM_FILL);
    assert_int_equal(next(sealed("!AIVDM,2,1,3,A,wwww,0")), BEACON_PENDING);
    for (unsigned i = 0; i < 300; i++) {
        assert_int_equal(next(REPORT_SENTENCE), BEACON_OK);
    }
    assert_int_equal(next(sealed("!AIVDM,2,2,3,A," TAIL ",0")), BEACON_E_STATE);
    assert_int_equal(reader.abandoned, 3);
}

TEST(one_message_too_many_displaces_the_oldest)
{
    char line[64];
    assert_int_equal(first(sealed("!AIVDM,2,1,0,B,wwww,0")), BEACON_PENDING);
    for (int i = 0; i < 2 * BEACON_AIVDM_PENDING; i++) {
        snprintf(line, sizeof line, "!AIVDM,2,%d,%d,A,%s,0", i / 10 + 1, i % 10,
                 i < 10 ? HEAD : TAIL);
        assert_int_equal(next(sealed(line)), i < 10 ? BEACON_PENDING : BEACON_OK);
    }
    assert_int_equal(reader.abandoned, 1);
    assert_int_equal(beacon_aivdm_pending(&reader), 0);
}

static void assert_agrees(const char *json)
{
    beacon_ais_report r;
    if (beacon_ais_report_decode(message.bytes, message.bit_count, &r) != BEACON_OK) {
        char quoted[BEACON_AIS_TEXT_MAX + 3];
        const int length = snprintf(quoted, sizeof quoted, "\"%s\"", text_of_message());
        assert_memory_equal(member_text(json, "text"), quoted, (size_t)length);
        return;
    }
    const struct {
        const char *key;
        double value;
    } members[] = {{"repeat", r.repeat},   {"status", r.status},      {"turn", r.turn},
                   {"speed", r.speed_dkn}, {"accuracy", r.accuracy},  {"lon", r.lon},
                   {"lat", r.lat},         {"course", r.course_ddeg}, {"heading", r.heading_deg},
                   {"second", r.second},   {"maneuver", r.maneuver},  {"raim", r.raim}};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        assert_near(members[i].value, member_number(json, members[i].key), 0);
    }
    /* Of a report that was cut short, gpsd gives what is left of the state, out of place. */
    const unsigned missing = 168U - MIN(message.bit_count, 168U);
    const uint32_t radio = (uint32_t)member_number(json, "radio") << missing;
    assert_int_equal(beacon_ais_report_radio(&r), missing == 0 ? radio : radio & ~0x3FFFU);
}

static bool is_compared(double type)
{
    return type == 1 || type == 2 || type == 3 || type == 14;
}

/* Compares every Message 1, 2, 3 and 14, in order, and returns their count. */
static unsigned compare_with_gpsd(const char *name, const char *ending)
{
    char line[4096];
    FILE *sentences = field_open(name);
    snprintf(line, sizeof line, "%s%s", name, ending);
    FILE *results = field_open(line);
    unsigned count = 0;
    memset(&reader, 0, sizeof reader);
    while (fgets(line, sizeof line, sentences) != NULL) {
        beacon_ais_header header;
        if (line[0] == '#' || next(line) != BEACON_OK ||
            beacon_ais_header_decode(message.bytes, message.bit_count, &header) != BEACON_OK ||
            !is_compared(header.type)) {
            continue;
        }
        do {
            assert_non_null(fgets(line, sizeof line, results));
        } while (!is_compared(member_number(line, "type")));
        assert_near(header.type, member_number(line, "type"), 0);
        assert_near(header.mmsi, member_number(line, "mmsi"), 0);
        assert_agrees(line);
        count++;
    }
    while (fgets(line, sizeof line, results) != NULL) {
        assert_false(is_compared(member_number(line, "type")));
    }
    assert_int_equal(fclose(sentences) | fclose(results), 0);
    return count;
}

TEST(field_data_decodes_as_gpsd_has_it)
{
    const char *json = ".gpsdecode.json";
    assert_int_equal(compare_with_gpsd("ais/beacons/mob-test-972122131.nmea", json), 2);
    assert_int_equal(compare_with_gpsd("ais/beacons/sart-active-970010119.nmea", json), 1);
    assert_int_equal(compare_with_gpsd("ais/beacons/sart-active-burst-970000099.nmea", json), 8);
    assert_int_equal(compare_with_gpsd("ais/beacons/sart-test-970210000.nmea", json), 1);
    assert_int_equal(compare_with_gpsd("ais/aivdm/gpsd-sample.aivdm", ".ju.chk"), 9);
    assert_int_equal(compare_with_gpsd("ais/aivdm/pyais-nmea_data_sample.txt", json), 743);
}

TEST(field_data_decodes_as_libais_has_it)
{
    FILE *sentences = field_open("ais/aivdm/libais-typeexamples.nmea");
    FILE *results = field_open("ais/aivdm/libais-typeexamples.json");
    char line[8192];
    unsigned count = 0;
    memset(&reader, 0, sizeof reader);
    while (fgets(line, sizeof line, sentences) != NULL) {
        beacon_ais_report report;
        if (next(line) != BEACON_OK ||
            beacon_ais_report_decode(message.bytes, message.bit_count, &report) != BEACON_OK) {
            continue;
        }
        do {
            assert_non_null(fgets(line, sizeof line, results));
        } while (member_number(line, "type") != report.type);
        assert_near(report.mmsi, member_number(line, "mmsi"), 0);
        assert_near(report.lat / 600000.0, member_number(line, "lat"), 1e-5);
        assert_near(report.lon / 600000.0, member_number(line, "lon"), 1e-5);
        assert_near(report.second, member_number(line, "second"), 0);
        count++;
    }
    assert_int_equal(fclose(sentences) | fclose(results), 0);
    assert_int_equal(count, 3);
}

TEST(a_satellite_feed_with_tag_blocks)
{
    static const int64_t seconds[] = {0, 1418172113, 1418169601, 1418171722, 1418171561};
    FILE *file = field_open("ais/aivdm/libais-tagblock.nmea");
    char line[256];
    for (size_t i = 0; i < COUNT_OF(seconds); i++) {
        assert_non_null(fgets(line, sizeof line, file));
        assert_int_equal(next(line), i == 0 ? BEACON_PENDING : BEACON_OK);
        assert_true(i == 0 || message.envelope.utc_us == seconds[i] * 1000000);
    }
    assert_int_equal(fclose(file), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_sentence_however_its_line_ends),
        cmocka_unit_test(off_the_standard_but_unambiguous),
        cmocka_unit_test(texts_that_other_programs_lost),
        cmocka_unit_test(reports_that_other_programs_misread),
        cmocka_unit_test(bad_sentences_say_why),
        cmocka_unit_test(times_come_with_their_resolution),
        cmocka_unit_test(a_damaged_tag_block_costs_only_the_time),
        cmocka_unit_test(interleaved_parts_find_their_own_message),
        cmocka_unit_test(a_missing_part_never_splices_two_messages),
        cmocka_unit_test(one_message_too_many_displaces_the_oldest),
        cmocka_unit_test(field_data_decodes_as_gpsd_has_it),
        cmocka_unit_test(field_data_decodes_as_libais_has_it),
        cmocka_unit_test(a_satellite_feed_with_tag_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
