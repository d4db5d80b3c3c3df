#include "messages.h"

#define SHORT_FORM "56E6804002202009655250"
#define LONG_FORM "8F4DCBC01ACD004BB10D4E79C4DD86"
#define SGB_DATA "039823D32618658622811F0000000000003FFF004030680258"
#define SGB_PARITY "492A4FC57A49"

TEST(a_short_message_is_read_and_written_in_every_form)
{
    static const char *const forms[] = {SHORT_FORM, SHORT_FORM "00000000", SHORT_FORM "FFFFFFFF",
                                        ("FFFE2F" SHORT_FORM), " 0x56e68 04002\t20200 9655250\r\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const beacon_sarsat_message message = message_of(forms[i]);
        assert_hex(&message, BEACON_HEX_WHOLE, "FFFE2F" SHORT_FORM);
        assert_hex(&message, BEACON_HEX_GROUND, SHORT_FORM "00000000");
        assert_hex(&message, BEACON_HEX_BARE, SHORT_FORM);
    }
}

TEST(a_long_message_keeps_the_sync_that_it_came_with)
{
    const beacon_sarsat_message message = message_of("FFFED0" LONG_FORM);
    assert_hex(&message, BEACON_HEX_WHOLE, "FFFED0" LONG_FORM);
    assert_hex(&message, BEACON_HEX_GROUND, LONG_FORM);
    assert_int_equal(message_of(SHORT_FORM "12345678").bit_count, 144);
}

TEST(the_pad_bits_in_front_mark_a_self_test)
{
    beacon_sarsat_message message = message_of("8" SGB_DATA SGB_PARITY);
    assert_true(message.self_test);
    assert_hex(&message, BEACON_HEX_WHOLE, "8" SGB_DATA SGB_PARITY);
    message = message_of("0" SGB_DATA);
    assert_false(message.self_test);
    assert_int_equal(message.bit_count, 202);
    assert_hex(&message, BEACON_HEX_WHOLE, "0" SGB_DATA);
}

TEST(padding_behind_is_recognised)
{
    const beacon_sarsat_message message =
        message_of("00E608F4C986196188A047C000000000000FFFC0100C1A00960");
    assert_hex(&message, BEACON_HEX_GROUND, "0" SGB_DATA);
}

TEST(other_text_is_refused_and_leaves_no_message)
{
    static const struct {
        const char *text;
        beacon_status status;
    } cases[] = {
        {"", BEACON_E_LENGTH},
        {SHORT_FORM "00", BEACON_E_LENGTH},
        {LONG_FORM LONG_FORM LONG_FORM, BEACON_E_LENGTH},
        {"x" SHORT_FORM, BEACON_E_FORMAT},
        {"1x" SHORT_FORM, BEACON_E_FORMAT},
        {SHORT_FORM "\x01", BEACON_E_FORMAT},
        {SHORT_FORM "\xC2", BEACON_E_FORMAT},
        {"ADCD00800440401", BEACON_E_UNSUPPORTED},
        {"9934039823D000000000000", BEACON_E_UNSUPPORTED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        beacon_sarsat_message message;
        char text[BEACON_SARSAT_HEX_SIZE] = "?";
        char id[BEACON_HEX_ID_SIZE] = "?";
        assert_int_equal(beacon_sarsat_from_hex(cases[i].text, strlen(cases[i].text), &message),
                         cases[i].status);
        assert_int_equal(beacon_sarsat_to_hex(&message, BEACON_HEX_WHOLE, text), BEACON_E_LENGTH);
        assert_int_equal(beacon_sarsat_hex_id(&message, id), BEACON_E_LENGTH);
        assert_true(text[0] == '\0' && id[0] == '\0');
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_message_is_read_and_written_in_every_form),
        cmocka_unit_test(a_long_message_keeps_the_sync_that_it_came_with),
        cmocka_unit_test(the_pad_bits_in_front_mark_a_self_test),
        cmocka_unit_test(padding_behind_is_recognised),
        cmocka_unit_test(other_text_is_refused_and_leaves_no_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
