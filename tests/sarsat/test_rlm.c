#include "support.h"
#include <beacon/fix.h>
#include <beacon/rlm.h>

#define ID "2DDB2DE78FBFDFF" /* Galileo acknowledged it with 8001. */

static beacon_status read_body(const char *body, beacon_rlm *rlm)
{
    char text[128];
    unsigned checksum = 0;
    for (const char *at = body; *at != '\0'; at++) {
        checksum ^= (unsigned char)*at;
    }
    snprintf(text, sizeof text, "$%s*%02X\r\n", body, checksum);
    return beacon_rlm_from_sentence(text, strlen(text), rlm);
}

TEST(the_sentence_of_the_receiver_manual_goes_both_ways)
{
    /* u-blox UBX-23002975, which prints it with the checksum 57. */
    char sentence[] = "$GNRLM,00000078A9FBAD5,083559.00,3,C45B*06";
    char text[BEACON_RLM_SENTENCE_SIZE];
    beacon_rlm rlm;
    assert_int_equal(beacon_rlm_from_sentence(sentence, strlen(sentence), &rlm), BEACON_OK);
    assert_string_equal(rlm.hex_id, "00000078A9FBAD5");
    assert_int_equal(rlm.time_ms, ((8 * 60 + 35) * 60 + 59) * 1000);
    assert_int_equal(beacon_rlm_feedback(&rlm), 0x3C45B);
    assert_int_equal(beacon_rlm_to_sentence(&rlm, text), BEACON_OK);
    assert_string_equal(text, sentence);
    sentence[strlen(sentence) - 1] = '7';
    assert_int_equal(beacon_rlm_from_sentence(sentence, strlen(sentence), &rlm), BEACON_E_CHECK);
    assert_false(beacon_rlm_is_for(&rlm, "00000078A9FBAD5"));
}

TEST(a_long_message_in_a_leap_second_fits_the_sentence)
{
    char text[BEACON_RLM_SENTENCE_SIZE];
    beacon_rlm rlm;
    assert_int_equal(read_body("GARLM," ID ",235960.50,f,0123456789abcdef01234567", &rlm),
                     BEACON_OK);
    assert_int_equal(beacon_rlm_to_sentence(&rlm, text), BEACON_OK);
    assert_non_null(strstr(text, ID ",235960.50,F,0123456789ABCDEF01234567*"));
}

TEST(only_a_type_1_or_test_reply_for_this_beacon_counts)
{
    static const char *const others[] = {
        "GNRLM,2DDB2DE78FBFDFE,,1,8000", "GNRLM,2DDB2DE78FBFDFE,,F,9002",
        "GNRLM," ID ",,2,8000",          "GNRLM," ID ",,1,4001",
        "GNRLM," ID ",,1,C000",          "GNRLM," ID ",,1,800000000000000000000001"};
    beacon_rlm rlm;
    assert_int_equal(read_body("GNRLM," ID ",,1,8001", &rlm), BEACON_OK);
    assert_true(beacon_rlm_acknowledges(&rlm, "2ddb2de78fbfdff00000000"));
    assert_false(beacon_rlm_acknowledges(&rlm, "2DDB2DE78FBFDF"));
    assert_int_equal(read_body("GNRLM," ID ",,F,0102", &rlm), BEACON_OK);
    assert_true(beacon_rlm_acknowledges(&rlm, ID));
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_int_equal(read_body(others[i], &rlm), BEACON_OK);
        assert_false(beacon_rlm_acknowledges(&rlm, ID));
    }
}

TEST(a_bad_time_does_not_lose_the_message)
{
    static const char *const bodies[] = {"GNRLM," ID ",240000,1,8001", "GNRLM," ID ",006000,1,8001",
                                         "GNRLM," ID ",000061,1,8001", "GNRLM," ID ",noon,1,8001"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        beacon_rlm rlm;
        assert_int_equal(read_body(bodies[i], &rlm), BEACON_OK);
        assert_int_equal(rlm.time_ms, BEACON_TIME_NONE);
        assert_true(beacon_rlm_acknowledges(&rlm, ID));
    }
}

TEST(a_malformed_sentence_is_for_nobody)
{
    static const char *const bodies[] = {"GNRLM,",
                                         "GNRLM," ID "0,,1,8001",
                                         "GNRLM,2DDB2DE78FBFDFG,,1,8001",
                                         "GNRLM," ID ",,,8001",
                                         "GNRLM," ID ",,G,8001",
                                         "GNRLM," ID ",,1,801",
                                         "GNRLM," ID ",,1,80G1",
                                         "GNRLM," ID ",,1,80000000000000000000000000"};
    beacon_rlm rlm;
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        assert_int_equal(read_body(bodies[i], &rlm), BEACON_E_FORMAT);
        assert_false(beacon_rlm_is_for(&rlm, ID));
    }
    assert_int_equal(read_body("GNRMC," ID ",,1,8001", &rlm), BEACON_E_UNSUPPORTED);
}

TEST(bits_need_even_parity_and_a_known_length)
{
    uint8_t bits[20] = {0};
    beacon_rlm rlm;
    from_hex(ID "18001", bits);
    assert_int_equal(beacon_rlm_from_bits(bits, 80, &rlm), BEACON_OK);
    assert_true(beacon_rlm_acknowledges(&rlm, ID));
    assert_int_equal(beacon_rlm_from_bits(bits, 160, &rlm), BEACON_OK);
    assert_int_equal(rlm.parameter_count, 12);
    assert_int_equal(beacon_rlm_from_bits(bits, 88, &rlm), BEACON_E_LENGTH);
    bits[9] ^= 1;
    assert_int_equal(beacon_rlm_from_bits(bits, 80, &rlm), BEACON_E_CHECK);
    assert_false(beacon_rlm_is_for(&rlm, ID));
}

TEST(an_acknowledgement_is_made_as_galileo_makes_it)
{
    char text[BEACON_RLM_SENTENCE_SIZE];
    beacon_rlm rlm;
    assert_int_equal(beacon_rlm_make_acknowledgement("2DDB", &rlm), BEACON_E_FORMAT);
    assert_int_equal(beacon_rlm_to_sentence(&rlm, text), BEACON_E_RANGE);
    assert_int_equal(beacon_rlm_make_acknowledgement(ID, &rlm), BEACON_OK);
    assert_int_equal(beacon_rlm_to_sentence(&rlm, text), BEACON_OK);
    assert_non_null(strstr(text, "$GNRLM," ID ",,1,8001*"));

    beacon_rlm wrong[] = {rlm, rlm, rlm};
    wrong[0].code = 16;
    wrong[1].parameter_count = 13;
    wrong[2].time_ms = 86401000;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_int_equal(beacon_rlm_to_sentence(&wrong[i], text), BEACON_E_RANGE);
        assert_string_equal(text, "");
    }
}

TEST(moffset_matches_the_examples_of_both_specifications)
{
    uint8_t minute = 0;
    assert_int_equal(beacon_rlm_moffset("193BFCE031BFDFF", &minute), BEACON_OK);
    assert_int_equal(minute, 52);
    assert_int_equal(beacon_rlm_moffset("9934039823D8000", &minute), BEACON_OK);
    assert_int_equal(minute, 7);
    assert_int_equal(beacon_rlm_moffset("", &minute), BEACON_E_FORMAT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sentence_of_the_receiver_manual_goes_both_ways),
        cmocka_unit_test(a_long_message_in_a_leap_second_fits_the_sentence),
        cmocka_unit_test(only_a_type_1_or_test_reply_for_this_beacon_counts),
        cmocka_unit_test(a_bad_time_does_not_lose_the_message),
        cmocka_unit_test(a_malformed_sentence_is_for_nobody),
        cmocka_unit_test(bits_need_even_parity_and_a_known_length),
        cmocka_unit_test(an_acknowledgement_is_made_as_galileo_makes_it),
        cmocka_unit_test(moffset_matches_the_examples_of_both_specifications),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
