#include "../../src/base/sentence.h"
#include "calls.h"
#include "support.h"
#include <beacon/dsc_sentence.h>

/* Two radios' own output, as Signal K's nmea0183-signalk quotes it from continuouswave.com. */
#define ADRIFT "$CDDSC,12,3380400790,12,06,00,1423108312,2019,,,S,E*6A"
#define ADRIFT_FINER "$CDDSE,1,1,A,3380400790,00,45894494*1B"
#define POSITION_REPLY "$CDDSC,20,3381581370,00,21,26,1423108312,1902,,,B,E*7B"

static beacon_dsc_call read_as(const char *text, beacon_status status)
{
    beacon_dsc_call call = {0};
    bool continued = false;
    assert_int_equal(beacon_dsc_read(text, strlen(text), &call, &continued), status);
    assert_int_equal(continued, status == BEACON_OK && strstr(text, ",E*") != NULL);
    return call;
}

static const char *with_checksum(const char *start)
{
    static char text[128];
    beacon_writer writer = {text, sizeof text, 0};
    beacon_write_text(&writer, start);
    assert_int_equal(beacon_write_checksum(&writer, 0), BEACON_OK);
    return text;
}

static beacon_status refine(const char *text, beacon_dsc_call *call)
{
    return beacon_dse_read(text, strlen(text), call);
}

TEST(published_sentences)
{
    beacon_dsc_call call = read_as(ADRIFT, BEACON_OK);
    assert_true(call.kind == BEACON_DSC_ALERT && call.casualty == 338040079 && call.nature == 106);
    assert_int_equal(call.time_min, 20 * 60 + 19);
    assert_near(call.position.lon_e7, -83.2e7, 0);
    for (unsigned again = 0; again < 2; again++) {
        assert_int_equal(refine(ADRIFT_FINER, &call), BEACON_OK);
        assert_near(call.position.lat_e7, (42 + 31.4589 / 60) * 1e7, 1);
        assert_near(call.position.lon_e7, -(83 + 12.4494 / 60) * 1e7, 1);
    }
    call = read_as(POSITION_REPLY, BEACON_OK);
    assert_true(call.kind == BEACON_DSC_POSITION_REPLY && call.to == BEACON_DSC_ID_NONE);
    assert_near(call.position.lat_e7, (42 + 31.0 / 60) * 1e7, 1);
    assert_int_equal(call.time_min, 19 * 60 + 2);
}

TEST(sentences_that_other_programs_misread)
{
    beacon_dsc_call call =
        read_as("$CDDSC,12,2350000010,,05,00,1504500117,1234,,,S,E*6C", BEACON_OK);
    assert_true(call.kind == BEACON_DSC_ALERT && call.from == VESSEL && call.nature == 105);
    call = read_as("$CDDSC,16,0023200010,12,12,00,1504500117,1234,2350000010,05,S,*2F", BEACON_OK);
    assert_true(call.kind == BEACON_DSC_RELAY && call.from == 2320001);
    assert_true(call.casualty == VESSEL && call.nature == 105);
    call = read_as("$CDDSC,12,9720012340,,10,26,9999999999,8888,,,S,*22", BEACON_OK);
    assert_true(call.casualty == DEVICE && call.nature == BEACON_DSC_NATURE_MAN_OVERBOARD);
    assert_true(!beacon_position_known(call.position) && call.time_min == BEACON_DSC_TIME_NONE);
}

TEST(an_alert_with_fields_left_out_is_kept)
{
    const beacon_dsc_call call = read_as(with_checksum("$CVDSC,12,972001234,,,,,"), BEACON_OK);
    assert_true(call.casualty == DEVICE && call.nature == BEACON_DSC_NATURE_UNDESIGNATED);
    /* Perhaps a cancel, but an alert must never be silenced on a guess. */
    assert_int_equal(
        read_as("$CDDSC,12,3381581370,12,06,00,1423108312,0236,3381581370,,S,*20", BEACON_OK).kind,
        BEACON_DSC_ALERT);
}

TEST(what_is_read_is_written_alike)
{
    static const char *const sentences[] = {
        "$CDDSC,20,9720012340,12,12,26,1504500117,1234,9720012340,10,R,E",
        "$CDDSC,12,9720012340,,10,26,1504500117,1234,,,S,E",
        "$CDDSC,16,9720012340,12,10,26,1504500117,1234,9720012340,10,S,E",
        "$CDDSC,20,9720012340,08,21,26,1504500117,1234,,,B,E",
        "$CDDSC,16,0023200010,12,12,00,9999999999,8888,,07,S,",
        "$CDDSC,20,9720012340,08,18,26,,,,,R,",
        "$CDDSC,20,2350000020,00,00,26,900008,,,,R,",
        "$CDDSC,02,0021910000,08,09,26,017340020780,,,,S,",
        "$CDDSC,20,2320197150,08,09,26,550585300134,,,,R,"};
    const char *const finer = "$CDDSE,1,1,A,9720012340,00,12345678*14";
    for (size_t i = 0; i < COUNT_OF(sentences); i++) {
        const char *const sentence = with_checksum(sentences[i]);
        beacon_dsc_call call = read_as(sentence, BEACON_OK);
        char text[BEACON_DSC_SENTENCE_SIZE];
        assert_int_equal(refine(finer, &call), i < 4 ? BEACON_OK : BEACON_E_STATE);
        assert_int_equal(beacon_dsc_write(&call, text, sizeof text), BEACON_OK);
        assert_string_equal(text, sentence);
        assert_int_equal(beacon_dse_write(&call, text, sizeof text),
                         i < 4 ? BEACON_OK : BEACON_E_STATE);
        assert_string_equal(text, i < 4 ? finer : "");
        assert_int_equal(beacon_dsc_write(&call, text, strlen(sentence)), BEACON_E_SPACE);
        assert_string_equal(text, "");
    }
}

TEST(bad_sentences_change_nothing)
{
    static const char *const malformed[] = {
        "$CDDSC,12,,,10,26,1504500117,1234,,,S,",
        "$CDDSC,13,9720012340,,10,26,1504500117,1234,,,S,",
        "$CDDSC,12,9720012340,,10,26,150450011,1234,,,S,",
        "$CDDSC,12,97200123x0,,10,26,1504500117,1234,,,S,",
        "$CDDSC,20,9720012340,08,18,26,,,,,X,",
        "$CDDSC,20,9720012340,00,00,26,90000890000890000890,,,,R,"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        assert_int_equal(read_as(with_checksum(malformed[i]), BEACON_E_FORMAT).format, 0);
    }
    read_as("$CDDSC,12,3380400790,12,06,00,1423108313,2019,,,S,E*6A", BEACON_E_CHECK);
    read_as(ADRIFT_FINER, BEACON_E_UNSUPPORTED);

    beacon_dsc_call call = read_as(ADRIFT, BEACON_OK);
    assert_int_equal(refine(with_checksum("$CDDSE,1,1,A,3380400780,00,45894494"), &call),
                     BEACON_E_STATE);
    assert_int_equal(refine(with_checksum("$CDDSE,1,1,A,3380400790,00,458944"), &call),
                     BEACON_E_FORMAT);
    assert_int_equal(refine(with_checksum("$CDDSE,1,1,A,3380400790,02,0123"), &call),
                     BEACON_E_UNSUPPORTED);
    assert_false(call.refined);
    assert_int_equal(refine(with_checksum("$CDDSE,1,1,A,3380400790,02,0123,00,45894494"), &call),
                     BEACON_OK);
}

TEST(whatever_is_read_from_a_garbled_sentence_is_written_and_read_alike)
{
    static const char *const sentences[] = {
        "$CDDSC,20,9720012340,12,12,26,1504500117,1234,9720012340,10,R,E",
        "$CDDSC,12,9720012340,,10,26,1504500117,1234,,,S,",
        "$CDDSC,20,9720012340,08,21,26,1504500117,1234,,,B,",
        "$CDDSC,02,0021910000,08,09,26,4082910540829105,,,,S,",
        "$CDDSE,1,1,A,3380400790,02,0123,00,45894494"};
    static const char letters[] = "0123456789,,,-RBSEAx";
    beacon_random random = seeded(1);
    unsigned lawful = 0;
    for (unsigned i = 0; i < repeats(50000); i++) {
        char text[BEACON_DSC_SENTENCE_SIZE];
        const size_t length =
            (size_t)snprintf(text, sizeof text, "%s", sentences[i % COUNT_OF(sentences)]);
        for (unsigned n = 0; n <= i % 3; n++) {
            text[beacon_random_between(&random, 1, (uint32_t)length - 1)] =
                letters[beacon_random_between(&random, 0, sizeof letters - 1)];
        }
        const char *const garbled = with_checksum(text);
        const beacon_dsc_call before = read_as(ADRIFT, BEACON_OK);
        beacon_dsc_call call = before;
        if (refine(garbled, &call) == BEACON_OK) {
            assert_near(call.position.lat_e7, before.position.lat_e7, 166667);
        } else if (beacon_dsc_read(garbled, strlen(garbled), &call, NULL) != BEACON_OK) {
            assert_memory_equal(&call, &before, offsetof(beacon_dsc_call, area));
        } else {
            assert_int_equal(beacon_dsc_write(&call, text, sizeof text), BEACON_OK);
            const beacon_dsc_call back = read_as(text, BEACON_OK);
            if (call.kind == BEACON_DSC_POSITION_REPLY && !beacon_position_known(call.position)) {
                call.time_min = BEACON_DSC_TIME_NONE; /* A refusal has no place for a time. */
            }
            if (call.frequency[0] == BEACON_DSC_FREQUENCY_NONE) {
                call.frequency[1] = BEACON_DSC_FREQUENCY_NONE; /* It would be read as the first. */
            }
            assert_memory_equal(&call, &back, offsetof(beacon_dsc_call, area));
            lawful++;
        }
    }
    assert_true(lawful > repeats(5000));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_sentences),
        cmocka_unit_test(sentences_that_other_programs_misread),
        cmocka_unit_test(an_alert_with_fields_left_out_is_kept),
        cmocka_unit_test(what_is_read_is_written_alike),
        cmocka_unit_test(bad_sentences_change_nothing),
        cmocka_unit_test(whatever_is_read_from_a_garbled_sentence_is_written_and_read_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
