#include "../../src/base/bits.h"
#include "messages.h"
#include <beacon/sgb_generator.h>
#include <math.h>

#define HEX "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"
#define CHIPS 38400U

static uint8_t model[2][CHIPS];
static beacon_iq samples[310000];

/* From the first chips of C/S T.018 table 2.2 and the recurrence alone, with no register state. */
static void make_model(const beacon_sarsat_message *message, bool self_test)
{
    static const char *const starts[2][2] = {{"80000108421284A1", "3F8358BAD030F231"},
                                             {"0F934A4D4CF3028D", "14973DC716CDE124"}};
    for (size_t side = 0; side < 2; side++) {
        uint8_t *chips = model[side];
        uint8_t start[8];
        from_hex(starts[self_test][side], start);
        for (size_t n = 0; n < CHIPS; n++) {
            chips[n] = n < 64 ? beacon_bit(start, n) : chips[n - 23] ^ chips[n - 5];
        }
        for (size_t n = 0; n < CHIPS; n++) {
            const size_t sent = 2 * (n / 256) + side; /* The first 50 bits are zeros. */
            chips[n] ^= sent >= 50 && beacon_bit(message->bytes, sent - 50);
        }
    }
}

static double half_sine(const uint8_t *chips, double at)
{
    if (at < 0 || at >= CHIPS) {
        return 0;
    }
    return (chips[(size_t)at] ? -32767 : 32767) * sin(PI * (at - floor(at)));
}

TEST(odd_bits_go_on_i_and_even_bits_on_q_after_the_preamble)
{
    static uint8_t chips[CHIPS + 1];
    const beacon_sarsat_message message = message_of(HEX);
    for (int self_test = 0; self_test < 2; self_test++) {
        beacon_sgb_spreader spreader;
        make_model(&message, self_test);
        assert_int_equal(beacon_sgb_spreader_init(&spreader, message.bytes, 250, self_test),
                         BEACON_OK);
        assert_int_equal(beacon_sgb_spreader_chips(&spreader, chips, 77), 77);
        assert_int_equal(beacon_sgb_spreader_chips(&spreader, chips + 77, CHIPS - 76), CHIPS - 77);
        for (size_t n = 0; n < CHIPS; n++) {
            assert_int_equal(chips[n],
                             model[0][n] * BEACON_SGB_CHIP_I + model[1][n] * BEACON_SGB_CHIP_Q);
        }
    }
}

static size_t generate(const beacon_sarsat_message *message, uint32_t rate_hz)
{
    beacon_sgb_generator generator;
    assert_int_equal(beacon_sgb_generator_init(&generator, message->bytes, 250, false, rate_hz),
                     BEACON_OK);
    const size_t count = beacon_sgb_generator_iq(&generator, samples, COUNT_OF(samples));
    assert_int_equal(beacon_sgb_generator_iq(&generator, samples, 1), 0);
    return count;
}

TEST(every_sample_is_on_the_model_at_any_rate)
{
    static const uint32_t rates_hz[] = {76800, 100003, 192000, 307200};
    const beacon_sarsat_message message = message_of(HEX);
    make_model(&message, false);
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        const size_t count = generate(&message, rates_hz[i]);
        assert_near(count, rates_hz[i] * (CHIPS + 0.5) / CHIPS, 1);
        for (size_t n = 0; n < count; n++) {
            const double at = (double)n * CHIPS / rates_hz[i];
            assert_near(samples[n].i, half_sine(model[0], at), 5);
            assert_near(samples[n].q, half_sine(model[1], at - 0.5), 5);
        }
    }
}

TEST(i_starts_with_a_minus_and_three_plus)
{
    const beacon_sarsat_message message = message_of(HEX);
    generate(&message, 76800);
    for (size_t chip = 0; chip < 4; chip++) {
        assert_int_equal(samples[2 * chip + 1].i, chip == 0 ? -32767 : 32767);
    }
}

TEST(the_block_size_changes_nothing)
{
    const beacon_sarsat_message message = message_of(HEX);
    const size_t count = generate(&message, 96000);
    beacon_random random = seeded(2);
    beacon_sgb_generator generator;
    beacon_sgb_generator_init(&generator, message.bytes, 250, false, 96000);
    for (size_t done = 0; done < count;) {
        beacon_iq block[9];
        const size_t asked = beacon_random_between(&random, 0, COUNT_OF(block));
        const size_t given = beacon_sgb_generator_iq(&generator, block, asked);
        assert_int_equal(given, MIN(asked, count - done));
        assert_memory_equal(block, samples + done, given * sizeof block[0]);
        done += given;
    }
}

TEST(a_refused_generator_is_silent)
{
    static const uint32_t rates_hz[] = {76799, 100000001, 76800};
    const uint8_t bits[32] = {0};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        beacon_sgb_generator generator;
        assert_int_equal(
            beacon_sgb_generator_init(&generator, bits, i < 2 ? 250 : 202, false, rates_hz[i]),
            i < 2 ? BEACON_E_RANGE : BEACON_E_LENGTH);
        assert_int_equal(beacon_sgb_generator_iq(&generator, samples, 9), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(odd_bits_go_on_i_and_even_bits_on_q_after_the_preamble),
        cmocka_unit_test(every_sample_is_on_the_model_at_any_rate),
        cmocka_unit_test(i_starts_with_a_minus_and_three_plus),
        cmocka_unit_test(the_block_size_changes_nothing),
        cmocka_unit_test(a_refused_generator_is_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
