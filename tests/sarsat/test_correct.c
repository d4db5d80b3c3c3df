#include "messages.h"

#define LONG_FORM "8F4DCBC01ACD004BB10D4E79C4DD86"
#define SGB "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"

static beacon_sarsat_message damaged(const char *hex, const unsigned *bits)
{
    beacon_sarsat_message message = message_of(hex);
    for (; *bits != 0; bits++) {
        flip(message.bytes, *bits);
    }
    return message;
}

TEST(both_fields_are_mended_and_counted_even_with_the_format_flag_hit)
{
    beacon_sarsat_message message = damaged(LONG_FORM, (unsigned[]){25, 26, 106, 107, 144, 0});
    beacon_sarsat_checks checks;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_OK);
    assert_hex(&message, BEACON_HEX_BARE, LONG_FORM);
    assert_int_equal(checks.first.state, BEACON_CODE_CORRECTED);
    assert_int_equal(checks.first.corrected, 3);
    assert_int_equal(checks.second.state, BEACON_CODE_CORRECTED);
    assert_int_equal(checks.second.corrected, 2);
}

TEST(a_lost_second_field_leaves_the_identity_and_the_coarse_position)
{
    beacon_sarsat_message message = damaged(LONG_FORM, (unsigned[]){115, 116, 117, 0});
    beacon_sarsat_checks checks;
    beacon_fgb_decoded decoded;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_OK);
    assert_int_equal(checks.second.state, BEACON_CODE_FAILED);
    assert_int_equal(beacon_fgb_decode(&message, &decoded), BEACON_OK);
    assert_position(decoded.burst.position, 52, 4.5);
}

TEST(nothing_is_changed_when_the_first_code_fails)
{
    const beacon_sarsat_message before = damaged(LONG_FORM, (unsigned[]){30, 40, 50, 61, 120, 0});
    beacon_sarsat_message message = before;
    beacon_sarsat_checks checks;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_E_CHECK);
    assert_memory_equal(message.bytes, before.bytes, sizeof before.bytes);
}

TEST(the_second_generation_mends_six_bits)
{
    beacon_sarsat_message message = damaged(SGB, (unsigned[]){1, 44, 45, 202, 203, 250, 0});
    beacon_sarsat_checks checks;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_OK);
    assert_hex(&message, BEACON_HEX_WHOLE, SGB);
    assert_int_equal(checks.first.corrected, 6);
    message.bit_count = BEACON_SGB_DATA_BITS;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_OK);
    assert_int_equal(checks.first.state, BEACON_CODE_ABSENT);
    message.bit_count = 249;
    assert_int_equal(beacon_sarsat_correct(&message, &checks), BEACON_E_LENGTH);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_fields_are_mended_and_counted_even_with_the_format_flag_hit),
        cmocka_unit_test(a_lost_second_field_leaves_the_identity_and_the_coarse_position),
        cmocka_unit_test(nothing_is_changed_when_the_first_code_fails),
        cmocka_unit_test(the_second_generation_mends_six_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
