#include "../../src/base/bits.h"
#include "../../src/dsc/grammar.h"
#include "calls.h"
#include "support.h"
#include <stdlib.h>

TEST(characters_are_those_of_the_standards_table)
{
    static const struct {
        unsigned symbol;
        const char *bits;
    } table[] = {{0, "0000000111"},
                 {1, "1000000110"},
                 {112, "0000111100"},
                 {125, "1011111001"},
                 {127, "1111111000"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        assert_int_equal(beacon_dsc_character(table[i].symbol), strtol(table[i].bits, NULL, 2));
    }
}

/* `air` lists the slots in sending order. */
static void expect_slots(const beacon_dsc_symbols *symbols, const char *air)
{
    const air_bits bits = bits_of(symbols);
    assert_int_equal(beacon_bits_get(bits.bytes, 0, 20), 0x55555);
    for (size_t at = 20; at < bits.count; at += 10) {
        char *end = NULL;
        const unsigned symbol = (unsigned)strtoul(air, &end, 10);
        assert_true(end != air);
        assert_int_equal(beacon_bits_get(bits.bytes, at, 10), beacon_dsc_character(symbol));
        air = end;
    }
    assert_string_equal(air, "");
}

TEST(an_alert_and_its_expansion_in_sending_order)
{
    const beacon_dsc_symbols alert =
        symbols_of("112 112 97 20 1 23 40 110 15 4 50 1 17 12 34 126 127", "100 12 34 56 78 127");
    assert_int_equal(beacon_dsc_bit_count(&alert), 720);
    expect_slots(&alert, "125 111 125 110 125 109 125 108 125 107 125 106 112 105 112 104 "
                         "97 112 20 112 1 97 23 20 40 1 110 23 15 40 4 110 50 15 1 4 17 50 12 1 "
                         "34 17 126 12 127 34 83 126 127 127 127 83 "
                         "100 126 12 126 34 100 56 12 78 34 127 56 67 78 127 127 127 67");
}

TEST(frames_are_slot_for_slot_those_of_real_radios)
{
    FILE *file = field_open("dsc/recordings.tsv");
    char line[1024];
    unsigned compared = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        char *columns[11];
        if (split_columns(line, columns, 11) == 11 && strcmp(columns[4], "clean") == 0) {
            const beacon_dsc_symbols symbols = symbols_of_row(columns[6], columns[8]);
            expect_slots(&symbols, columns[9]);
            compared++;
        }
    }
    assert_int_equal(fclose(file), 0);
    assert_int_equal(compared, 64);
}

TEST(the_buffer_sizes_hold_and_bad_lists_write_nothing)
{
    beacon_random random = seeded(1);
    beacon_dsc_symbols symbols = random_relay(&random, true);
    uint8_t bits[BEACON_DSC_MAX_BYTES] = {0};
    uint16_t count = 1;
    assert_int_equal(beacon_dsc_frame(&symbols, bits, BEACON_DSC_CALL_BYTES - 1, &count),
                     BEACON_E_SPACE);
    symbols.expansion[1] = 128;
    assert_int_equal(beacon_dsc_frame(&symbols, bits, sizeof bits, &count), BEACON_E_RANGE);
    symbols.symbol_count = BEACON_DSC_MAX_SYMBOLS + 1;
    assert_int_equal(beacon_dsc_frame(&symbols, bits, sizeof bits, &count), BEACON_E_LENGTH);
    assert_int_equal(count + bits[0], 0);

    symbols = random_relay(&random, true);
    assert_int_equal(beacon_dsc_frame(&symbols, bits, BEACON_DSC_CALL_BYTES, &count), BEACON_OK);
    symbols.symbol_count = BEACON_DSC_MAX_SYMBOLS;
    symbols.expansion_count = BEACON_DSC_MAX_EXPANSION;
    assert_int_equal(beacon_dsc_frame(&symbols, bits, sizeof bits, &count), BEACON_OK);
    assert_int_equal((count + 7) / 8, BEACON_DSC_MAX_BYTES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(characters_are_those_of_the_standards_table),
        cmocka_unit_test(an_alert_and_its_expansion_in_sending_order),
        cmocka_unit_test(frames_are_slot_for_slot_those_of_real_radios),
        cmocka_unit_test(the_buffer_sizes_hold_and_bad_lists_write_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
