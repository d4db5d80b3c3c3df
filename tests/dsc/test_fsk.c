#include "calls.h"
#include "support.h"
#include <beacon/dsc_fsk.h>
#include <math.h>

#define ROOM 100000

static beacon_iq iq[ROOM];
static int16_t values[ROOM];

static beacon_dsc_fsk relay_generator(uint32_t rate_hz)
{
    static air_bits bits;
    beacon_random random = seeded(1);
    const beacon_dsc_symbols symbols = random_relay(&random, true);
    beacon_dsc_fsk fsk;
    bits = bits_of(&symbols);
    assert_int_equal(beacon_dsc_fsk_init(&fsk, bits.bytes, bits.count, rate_hz), BEACON_OK);
    return fsk;
}

TEST(steady_signals_follow_their_formula)
{
    static const struct {
        beacon_signal signal;
        double tone_hz, index;
    } signals[] = {{BEACON_SIGNAL_CARRIER, 0, 0},
                   {BEACON_SIGNAL_DSC_Y, 1300, 2},
                   {BEACON_SIGNAL_DSC_B, 2100, 2},
                   {BEACON_SIGNAL_DSC_1KHZ, 1000, 3}};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        beacon_dsc_fsk fsk;
        assert_int_equal(beacon_dsc_fsk_test_init(&fsk, signals[i].signal, 100000, 44100),
                         BEACON_OK);
        beacon_dsc_fsk copy = fsk;
        assert_int_equal(beacon_dsc_fsk_iq(&fsk, iq, ROOM), 4410);
        assert_int_equal(beacon_dsc_fsk_audio(&copy, values, ROOM), 4410);
        for (size_t n = 74; n < 4410 - 74; n++) {
            const double tone = sin(2 * PI * signals[i].tone_hz * (double)n / 44100);
            assert_near(values[n] / 32767.0, tone, 0.005);
            assert_near(iq[n].i / 32767.0, cos(signals[i].index * tone), 0.015);
            assert_near(iq[n].q / 32767.0, sin(signals[i].index * tone), 0.015);
        }
    }
}

TEST(the_bit_clock_does_not_drift_at_any_rate)
{
    static const uint32_t rates[] = {8000, 11025, 48000, 99991};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        beacon_dsc_fsk fsk = relay_generator(rates[i]);
        const size_t count = beacon_dsc_fsk_audio(&fsk, values, ROOM);
        assert_int_equal(count, (964 * rates[i] + 1199) / 1200);
        assert_int_equal(hear_audio(values, count, BEACON_DSC_VHF, rates[i], count).count, 1);
        assert_int_equal(beacon_dsc_fsk_audio(&fsk, values, ROOM), 0);
    }
    assert_int_equal(BEACON_DSC_DURATION_US(960), 803334);
}

TEST(every_output_describes_the_same_carrier_in_blocks_of_any_size)
{
    const beacon_dsc_fsk start = relay_generator(96000);
    beacon_dsc_fsk copies[4] = {start, start, start, start};
    const size_t count = beacon_dsc_fsk_iq(&copies[0], iq, ROOM);
    assert_int_equal(beacon_dsc_fsk_frequency(&copies[1], values, ROOM), count);
    int16_t before = 0;
    for (size_t n = 0; n < count; n++) {
        int16_t phase = 0;
        uint16_t amplitude = 0;
        assert_int_equal(beacon_dsc_fsk_phase(&copies[2], &phase, 1), 1);
        assert_int_equal(beacon_dsc_fsk_amplitude(&copies[3], &amplitude, 1), 1);
        assert_near(iq[n].i, amplitude * cos(phase * PI / 0x8000), 6);
        assert_near(iq[n].q, amplitude * sin(phase * PI / 0x8000), 6);
        if (n > 0) {
            const double hz = (phase - before) * 48000.0 / 0x8000;
            assert_near((values[n] + values[n - 1]) / 2.0, hz, 20);
        }
        before = phase;
        assert_true(n < 160 || n >= count - 160 || amplitude == BEACON_FULL_SCALE);
        assert_true((n > 0 && n < count - 1) || amplitude < 8);
    }
}

TEST(a_refused_generator_is_silent)
{
    const uint8_t bits[1] = {0};
    beacon_dsc_fsk fsk[7];
    assert_int_equal(beacon_dsc_fsk_init(&fsk[0], bits, 0, 48000), BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_fsk_init(&fsk[1], NULL, 8, 48000), BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_fsk_init(&fsk[2], bits, 8, 7999), BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_fsk_test_init(&fsk[3], BEACON_SIGNAL_DSC, 100000, 48000),
                     BEACON_E_UNSUPPORTED);
    assert_int_equal(beacon_dsc_fsk_test_init(&fsk[4], BEACON_SIGNAL_HOMER, 100000, 48000),
                     BEACON_E_UNSUPPORTED);
    assert_int_equal(beacon_dsc_fsk_test_init(&fsk[5], BEACON_SIGNAL_DSC_B, 4000, 48000),
                     BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_fsk_test_init(&fsk[6], BEACON_SIGNAL_DSC_B, UINT64_MAX, 48000),
                     BEACON_E_RANGE);
    for (size_t i = 0; i < COUNT_OF(fsk); i++) {
        assert_int_equal(beacon_dsc_fsk_iq(&fsk[i], iq, ROOM), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steady_signals_follow_their_formula),
        cmocka_unit_test(the_bit_clock_does_not_drift_at_any_rate),
        cmocka_unit_test(every_output_describes_the_same_carrier_in_blocks_of_any_size),
        cmocka_unit_test(a_refused_generator_is_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
