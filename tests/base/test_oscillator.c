#include "../../src/base/oscillator.h"
#include "support.h"
#include <math.h>

#define TURN 4294967296.0

TEST(sine_and_ramp_follow_the_closed_form)
{
    for (size_t i = 0; i < COUNT_OF(beacon_sine_table); i++) {
        assert_near(beacon_sine_table[i], BEACON_FULL_SCALE * sin(2 * PI * (double)i / 256), 0.5);
    }
    for (uint32_t i = 0; i <= UINT16_MAX; i++) {
        const uint32_t phase = i * 65537;
        assert_near(beacon_sine(phase), BEACON_FULL_SCALE * sin(2 * PI * phase / TURN), 4);
        assert_near(beacon_ramp(phase), BEACON_FULL_SCALE * (1 - cos(PI * phase / TURN)) / 2, 2.5);
    }
    assert_int_equal(beacon_ramp(0), 0);
    assert_int_equal(beacon_ramp(UINT32_MAX), BEACON_FULL_SCALE);
}

TEST(a_ticker_is_an_exact_fraction_at_any_rate)
{
    beacon_random random = seeded(12);
    assert_int_equal(beacon_phase_step(1200, 4800), QUARTER_TURN);
    for (unsigned trial = 0; trial < 120; trial++) {
        const uint32_t rate = beacon_random_between(&random, 2, (uint32_t)INT32_MAX >> trial % 30);
        const uint32_t symbol_hz = beacon_random_between(&random, 1, rate - 1);
        beacon_ticker ticker;
        uint64_t symbols = 0;
        beacon_ticker_init(&ticker, symbol_hz, rate);
        for (uint64_t n = 1; n <= 2000; n++) {
            symbols += beacon_ticker_advance(&ticker);
            assert_int_equal(symbols, n * symbol_hz / rate);
            assert_int_equal(ticker.phase, (n * symbol_hz % rate << 32) / rate);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sine_and_ramp_follow_the_closed_form),
        cmocka_unit_test(a_ticker_is_an_exact_fraction_at_any_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
