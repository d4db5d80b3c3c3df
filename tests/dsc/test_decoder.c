/* The decoder, on the hard bits of a modem chip. */
#include "../../src/base/bits.h"
#include "../../src/dsc/grammar.h"
#include "calls.h"
#include "support.h"

#define ALERT "112 112 97 20 1 23 40 110 15 4 50 1 17 12 34 126 127"
#define FINER "100 12 34 56 78 127"

static size_t dx_slot(size_t symbol)
{
    return 12 + 2 * symbol;
}

static size_t rx_slot(size_t symbol)
{
    return dx_slot(symbol) + 5;
}

static void set_slot(air_bits *bits, size_t slot, unsigned character)
{
    beacon_bits_put(bits->bytes, 20 + 10 * slot, 10, character);
}

static void set_both_copies(air_bits *bits, size_t symbol, unsigned character)
{
    set_slot(bits, dx_slot(symbol), character);
    set_slot(bits, rx_slot(symbol), character);
}

static heard hear_run(const air_bits *frames, size_t count)
{
    heard result = {0};
    beacon_dsc_decoder decoder;
    beacon_dsc_decoder_init(&decoder);
    size_t taken = 0;
    for (const air_bits *bits = frames; bits < frames + count; bits++) {
        for (size_t n = 0; n < bits->count; n++) {
            const int8_t soft =
                beacon_bit(bits->bytes, n) ? BEACON_DSC_SOFT_UNIT : -BEACON_DSC_SOFT_UNIT;
            note_result(&result, beacon_dsc_decoder_push(&decoder, soft), &decoder, ++taken);
        }
    }
    note_result(&result, beacon_dsc_decoder_flush(&decoder), &decoder, taken);
    assert_false(beacon_dsc_decoder_busy(&decoder));
    return result;
}

static bool comes_whole(const air_bits *bits, const beacon_dsc_symbols *sent)
{
    const heard result = hear_run(bits, 1);
    assert_true(result.count == 0 || same_call(&result.calls[0].symbols, sent));
    return result.count == 1 && same_symbols(&result.calls[0].symbols, sent);
}

TEST(an_alert_attempt_gives_five_calls_at_their_times)
{
    const beacon_dsc_symbols plain = symbols_of(ALERT, "");
    const beacon_dsc_symbols last = symbols_of(ALERT, FINER);
    const air_bits frames[5] = {bits_of(&plain), bits_of(&plain), bits_of(&plain), bits_of(&plain),
                                bits_of(&last)};
    const heard result = hear_run(frames, 5);
    assert_int_equal(result.count, 5);
    for (size_t i = 0; i < 5; i++) {
        const beacon_dsc_reception *call = &result.calls[i];
        assert_true(same_symbols(&call->symbols, i < 4 ? &plain : &last));
        assert_int_equal(result.ends[i] - call->age_bits, 540 * i);
        assert_int_equal(call->character_errors + call->symbol_errors + call->expansion_lost, 0);
    }
}

TEST(any_one_character_may_be_lost_to_any_bits)
{
    const beacon_dsc_symbols sent = symbols_of(ALERT, FINER);
    const air_bits clean = bits_of(&sent);
    beacon_random random = seeded(1);
    for (size_t slot = 0; slot < 70; slot++) {
        for (unsigned i = 0; i < repeats(100); i++) {
            air_bits bits = clean;
            const unsigned character = beacon_random_between(&random, 0, 1023);
            bool command = false; /* A second lawful command is a tie that nothing settles. */
            for (unsigned symbol = 0; symbol < 128; symbol++) {
                const unsigned was = beacon_bits_get(clean.bytes, 20 + 10 * slot, 10);
                command |= character == beacon_dsc_character(symbol) &&
                           (symbol >= 100 || was == beacon_dsc_character(126));
            }
            set_slot(&bits, slot, character);
            if (!comes_whole(&bits, &sent) && !command) {
                fail_msg("slot %zu as %#x", slot, character);
            }
        }
    }
}

TEST(errors_are_counted)
{
    const beacon_dsc_symbols sent = symbols_of(ALERT, "");
    air_bits bits = bits_of(&sent);
    set_slot(&bits, dx_slot(2), beacon_dsc_character(97) ^ 0x010);
    set_slot(&bits, dx_slot(3), beacon_dsc_character(20) ^ 0x200);
    set_slot(&bits, rx_slot(3), beacon_dsc_character(20) ^ 0x100);
    const heard result = hear_run(&bits, 1);
    assert_true(result.count == 1 && same_symbols(&result.calls[0].symbols, &sent));
    assert_int_equal(result.calls[0].character_errors, 3);
    assert_int_equal(result.calls[0].symbol_errors, 1);
}

TEST(any_three_phasing_characters_do_if_one_is_rx)
{
    const beacon_dsc_symbols sent = symbols_of(ALERT, "");
    const air_bits clean = bits_of(&sent);
    for (unsigned kept = 0; kept < 0x10000; kept++) {
        const int count = __builtin_popcount(kept);
        if ((kept & 0x5000U) == 0 && count <= 3) {
            air_bits bits = clean;
            for (unsigned slot = 0; slot < 16; slot++) {
                if (((kept | 0x5000U) >> slot & 1U) == 0) {
                    set_slot(&bits, slot, 0);
                }
            }
            assert_int_equal(comes_whole(&bits, &sent), count == 3 && (kept & 0xAAAAU) != 0);
        }
    }
}

TEST(an_alert_needs_its_format_twice_and_other_calls_once)
{
    beacon_random random = seeded(2);
    const beacon_dsc_symbols calls[] = {random_relay(&random, false), symbols_of(ALERT, "")};
    for (size_t i = 0; i < 4; i++) {
        air_bits bits = bits_of(&calls[i / 2]);
        set_both_copies(&bits, i % 2, 0x3FF);
        assert_true(comes_whole(&bits, &calls[i / 2]));
        set_slot(&bits, dx_slot(1 - i % 2), 0x3FF);
        assert_int_equal(comes_whole(&bits, &calls[i / 2]), i < 2);
    }
}

TEST(the_ecc_may_look_like_any_symbol)
{
    for (uint8_t value = 0; value < 128; value++) {
        beacon_dsc_symbols sent = symbols_of(ALERT, "");
        sent.symbols[2] = value & 64U;
        sent.symbols[3] = value & 63U;
        const air_bits bits = bits_of(&sent);
        assert_true(comes_whole(&bits, &sent));
    }
}

TEST(a_wrong_or_unassigned_symbol_is_never_mended)
{
    const beacon_dsc_symbols sent = symbols_of(ALERT, "");
    for (size_t at = 2; at <= sent.symbol_count; at++) {
        air_bits bits = bits_of(&sent);
        set_both_copies(&bits, at, beacon_dsc_character(7));
        const heard result = hear_run(&bits, 1);
        assert_true(result.count == 0 || same_call(&result.calls[0].symbols, &sent));
        assert_true(result.damaged == 1 || sent.symbols[at] >= 100);
    }
    const beacon_dsc_symbols unassigned =
        symbols_of("112 112 97 20 1 23 40 111 15 4 50 1 17 12 34 126 127", "");
    const air_bits bits = bits_of(&unassigned);
    assert_int_equal(hear_run(&bits, 1).count, 0);
}

TEST(two_doubtful_symbols_that_the_ecc_cannot_see_refuse_the_call)
{
    const beacon_dsc_symbols sent = symbols_of(ALERT, "");
    air_bits bits = bits_of(&sent);
    set_slot(&bits, dx_slot(10), beacon_dsc_character(50 ^ 3));
    set_slot(&bits, dx_slot(12), beacon_dsc_character(17 ^ 3));
    const heard result = hear_run(&bits, 1);
    assert_true(result.count == 0 && result.damaged == 1);
}

TEST(a_damaged_or_cut_expansion_leaves_the_call)
{
    const beacon_dsc_symbols sent = symbols_of(ALERT, FINER);
    air_bits bits[2] = {bits_of(&sent), bits_of(&sent)};
    set_both_copies(&bits[0], 21, beacon_dsc_character(13));
    bits[1].count -= 100;
    for (size_t i = 0; i < 2; i++) {
        const heard result = hear_run(&bits[i], 1);
        assert_true(result.count == 1 && result.calls[0].expansion_lost);
        assert_int_equal(result.calls[0].symbols.expansion_count, 0);
    }
    bits[1].count += 60; /* The DX copies are enough. */
    assert_true(comes_whole(&bits[1], &sent));
}

TEST(a_call_that_breaks_off_does_not_hide_the_next)
{
    beacon_random random = seeded(3);
    for (uint16_t cut = 1; cut < 700; cut++) {
        const beacon_dsc_symbols sent[2] = {random_relay(&random, false),
                                            random_relay(&random, true)};
        air_bits frames[2] = {bits_of(&sent[0]), bits_of(&sent[1])};
        frames[0].count = cut;
        const heard result = hear_run(frames, 2);
        assert_true(result.count == 1 && same_symbols(&result.calls[0].symbols, &sent[1]));
    }
}

/* The ECC alone would pass about one in 250 of the calls that a long burst ruins. */
TEST(ruined_calls_are_almost_never_passed_as_good)
{
    beacon_random random = seeded(4);
    unsigned wrong = 0;
    for (unsigned i = 0; i < repeats(10000); i++) {
        const beacon_dsc_symbols sent = random_relay(&random, false);
        air_bits bits = bits_of(&sent);
        const size_t slot = beacon_random_between(&random, 16, 60);
        for (size_t n = 0; n < 6 + i % 8; n++) {
            set_slot(&bits, slot + n, beacon_random_between(&random, 0, 1023));
        }
        const heard result = hear_run(&bits, 1);
        wrong += result.count > 0 && !same_call(&result.calls[0].symbols, &sent);
    }
    print_message("%u wrong calls\n", wrong);
    assert_in_range(wrong, 0, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_alert_attempt_gives_five_calls_at_their_times),
        cmocka_unit_test(any_one_character_may_be_lost_to_any_bits),
        cmocka_unit_test(errors_are_counted),
        cmocka_unit_test(any_three_phasing_characters_do_if_one_is_rx),
        cmocka_unit_test(an_alert_needs_its_format_twice_and_other_calls_once),
        cmocka_unit_test(the_ecc_may_look_like_any_symbol),
        cmocka_unit_test(a_wrong_or_unassigned_symbol_is_never_mended),
        cmocka_unit_test(two_doubtful_symbols_that_the_ecc_cannot_see_refuse_the_call),
        cmocka_unit_test(a_damaged_or_cut_expansion_leaves_the_call),
        cmocka_unit_test(a_call_that_breaks_off_does_not_hide_the_next),
        cmocka_unit_test(ruined_calls_are_almost_never_passed_as_good),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
