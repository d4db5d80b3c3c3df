#include "../../src/base/bits.h"
#include "mask.h"
#include "support.h"
#include <beacon/ais_frame.h>
#include <beacon/gmsk.h>
#include <math.h>

#define LEVELS 224U
#define BITS (8 + LEVELS + 6)
#define ROOM 65000U /* a burst at 2.4 MS/s */

static const uint32_t rates[] = {38400, 44100, 65536, 96000, 2400000};

static uint8_t levels[LEVELS / 8];
static beacon_iq iq[ROOM];
static int16_t frequency[ROOM];
static uint16_t amplitude[ROOM];

static void draw_levels(uint32_t seed)
{
    beacon_random random = seeded(seed);
    for (size_t i = 0; i < sizeof levels; i++) {
        levels[i] = (uint8_t)beacon_random_next(&random);
    }
}

static beacon_gmsk started(uint32_t rate_hz)
{
    beacon_gmsk gmsk;
    assert_int_equal(beacon_gmsk_init(&gmsk, levels, LEVELS, rate_hz), BEACON_OK);
    return gmsk;
}

static size_t samples_in(uint64_t bits, uint32_t rate_hz)
{
    return (size_t)((bits * rate_hz + 9599) / 9600);
}

/* Fills all three arrays. */
static size_t generate(beacon_gmsk gmsk)
{
    beacon_gmsk second = gmsk;
    beacon_gmsk third = gmsk;
    const size_t count = beacon_gmsk_iq(&gmsk, iq, ROOM);
    assert_int_equal(beacon_gmsk_frequency(&second, frequency, ROOM), count);
    assert_int_equal(beacon_gmsk_amplitude(&third, amplitude, ROOM), count);
    return count;
}

/* The model: rectangular pulses through a Gaussian filter of BT 0.4. Time is in bits. */

static double spread(void)
{
    return sqrt(log(2)) / (2 * PI * 0.4);
}

static double filtered_step(double t)
{
    return 0.5 * erfc(-t / spread() / sqrt(2));
}

static double integrated_step(double t)
{
    const double x = t / spread();
    return t * filtered_step(t) + spread() * exp(-x * x / 2) / sqrt(2 * PI);
}

/* Outside the frame the levels alternate. */
static double level_at(int k)
{
    const int nearest = MAX(0, MIN(k, (int)LEVELS - 1));
    return beacon_bit(levels, (size_t)nearest) == ((k - nearest) % 2 == 0) ? 1 : -1;
}

static double superposed(double (*step)(double), double t)
{
    double sum = 0;
    for (int k = -4; k < (int)t + 5; k++) {
        const bool settled = k < (int)t - 4;
        sum += level_at(k) * (settled ? step == integrated_step : step(t - k) - step(t - k - 1));
    }
    return sum;
}

static double model_hz(double since_t0)
{
    const double t = since_t0 - 8;
    return t < 0 || t >= LEVELS ? 0 : 2400 * superposed(filtered_step, t);
}

static double model_phase(double since_t0)
{
    return PI / 2 * superposed(integrated_step, fmin(fmax(since_t0 - 8, 0), LEVELS));
}

static double model_amplitude(double t, double bits)
{
    const double progress = fmin(1, fmin(t / 8, (bits - t) / 6));
    return BEACON_FULL_SCALE * (1 - cos(PI * progress)) / 2;
}

static double phase_of(beacon_iq sample)
{
    return atan2(sample.q, sample.i);
}

TEST(every_word_follows_the_closed_form)
{
    for (uint32_t trial = 0; trial < 2 * COUNT_OF(rates); trial++) {
        const uint32_t rate = rates[trial / 2];
        draw_levels(trial);
        beacon_bits_put(levels, 0, 1, trial);
        const size_t count = generate(started(rate));
        assert_int_equal(count, samples_in(BITS, rate));
        const double offset = phase_of(iq[samples_in(7, rate)]) - model_phase(0);
        for (size_t n = 0; n<count; n += rate> 100000 ? 13 : 1) {
            const double t = (double)n * 9600 / rate;
            const double level = model_amplitude(t, BITS);
            assert_near(frequency[n], model_hz(t), 35);
            assert_near(amplitude[n], level, 10);
            assert_near(hypot(iq[n].i, iq[n].q), level, 12);
            if (level > 3000) {
                assert_near(remainder(phase_of(iq[n]) - offset - model_phase(t), 2 * PI), 0, 0.004);
            }
        }
    }
}

static double peak_hz(size_t first_bit, size_t end_bit, int sign)
{
    double peak = 0;
    for (size_t n = samples_in(8 + first_bit, 2400000); n < samples_in(8 + end_bit, 2400000); n++) {
        peak = fmax(peak, sign * frequency[n]);
    }
    return peak;
}

TEST(the_test_signals_peak_as_an_ideal_modulator_does)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_1, NULL, levels), BEACON_OK);
        (void)generate(started(2400000));
        assert_near(peak_hz(4, 24, sign), 2388, 15);
        assert_near(peak_hz(34, 200, sign), 1770, 15);
        assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_2, NULL, levels), BEACON_OK);
        (void)generate(started(2400000));
        assert_near(peak_hz(34, 200, sign), 2400, 15);
    }
}

TEST(power_and_modulation_keep_to_table_8)
{
    draw_levels(1);
    const size_t count = generate(started(96000));
    assert_true(count <= samples_in(8 + LEVELS + 8, 96000));
    assert_true(amplitude[0] < 0.003 * BEACON_FULL_SCALE);
    assert_true(amplitude[60] > 0.71 * BEACON_FULL_SCALE);
    assert_true(amplitude[count - 1] < 0.003 * BEACON_FULL_SCALE);
    for (size_t n = 80; n < count; n++) {
        if (n < samples_in(8 + LEVELS, 96000)) {
            assert_int_equal(amplitude[n], BEACON_FULL_SCALE);
        } else {
            assert_int_equal(frequency[n], 0);
        }
    }
}

TEST(the_spectrum_clears_the_mask_by_15_db)
{
    static const beacon_point corners[] = {{10000, -20}, {20000, -40}, {62500, -40}, {75000, -65}};
    uint16_t prbs = 0;
    size_t count = 0;
    for (unsigned burst = 0; burst < 10; burst++) {
        assert_int_equal(beacon_ais_test_frame(BEACON_SIGNAL_AIS_TEST_3, &prbs, levels), BEACON_OK);
        beacon_gmsk gmsk = started(200000);
        count += beacon_gmsk_iq(&gmsk, iq + count, ROOM - count);
    }
    const double room =
        room_under_mask(iq, count, 200000, 1000, (beacon_curve){corners, COUNT_OF(corners)});
    assert_true(room > 15);
}

TEST(any_block_size_gives_the_same_words_with_or_without_a_table)
{
    static beacon_iq storage[BEACON_GMSK_TABLE_SAMPLES(2400000)];
    beacon_random random = seeded(6);
    for (uint32_t trial = 0; trial < 4 * COUNT_OF(rates); trial++) {
        const uint32_t rate = rates[trial / 4];
        beacon_gmsk_table table;
        assert_int_equal(beacon_gmsk_table_init(&table, storage, COUNT_OF(storage), rate),
                         rate % 9600 == 0 ? BEACON_OK : BEACON_E_UNSUPPORTED);
        draw_levels(trial);
        const beacon_gmsk fresh = started(rate);
        beacon_gmsk each[4] = {fresh, fresh, fresh, fresh};
        const size_t count = generate(fresh);
        for (size_t at = 0; at <= count;) {
            beacon_iq samples[1024];
            int16_t offsets[COUNT_OF(samples)];
            uint16_t gains[COUNT_OF(samples)];
            const size_t block = beacon_random_between(&random, 0, 1U << (trial % 4 * 3 + 1));
            const size_t due = MIN(block, count - at);
            assert_int_equal(beacon_gmsk_iq(&each[0], samples, block), due);
            assert_memory_equal(samples, iq + at, due * sizeof *iq);
            memset(samples, 0, due * sizeof *iq);
            assert_int_equal(beacon_gmsk_table_iq(&each[1], &table, samples, block), due);
            assert_memory_equal(samples, iq + at, due * sizeof *iq);
            assert_int_equal(beacon_gmsk_frequency(&each[2], offsets, block), due);
            assert_memory_equal(offsets, frequency + at, due * sizeof *offsets);
            assert_int_equal(beacon_gmsk_amplitude(&each[3], gains, block), due);
            assert_memory_equal(gains, amplitude + at, due * sizeof *gains);
            at += block;
        }
    }
}

/* Each level turns the phase by a quarter, so after whole cycles of a pattern it is back. */
TEST(neither_clock_nor_phase_drifts_over_65000_bits)
{
    static uint8_t pattern[8125];
    memset(pattern, 0xED, sizeof pattern); /* six 1s and two 0s: a whole turn */
    beacon_random random = seeded(7);
    for (unsigned trial = 0; trial < 4; trial++) {
        /* These rates put a sample at the same point of every 64th bit. */
        const uint32_t rate = trial == 0 ? 44100 : 150 * beacon_random_between(&random, 256, 700);
        const size_t cycle = samples_in(64, rate);
        beacon_gmsk gmsk;
        assert_int_equal(beacon_gmsk_init(&gmsk, pattern, 65000, rate), BEACON_OK);
        size_t count = beacon_gmsk_iq(&gmsk, iq, 2 * cycle);
        for (unsigned i = 2; i < 65000 / 64; i++) {
            count += beacon_gmsk_iq(&gmsk, iq, cycle);
            assert_memory_equal(iq, iq + cycle, cycle * sizeof *iq);
        }
        assert_int_equal(count + beacon_gmsk_iq(&gmsk, iq, ROOM), samples_in(65014, rate));
    }
}

TEST(any_rate_gives_a_burst_of_the_exact_length)
{
    beacon_random random = seeded(8);
    for (unsigned trial = 0; trial < 100; trial++) {
        const uint32_t rate =
            trial == 0 ? BEACON_GMSK_MAX_RATE_HZ
                       : beacon_random_between(&random, BEACON_GMSK_MIN_RATE_HZ, 2400000);
        const uint16_t count = (uint16_t)(1 + trial % 20);
        beacon_gmsk gmsk;
        assert_int_equal(beacon_gmsk_init(&gmsk, levels, count, rate), BEACON_OK);
        assert_int_equal(beacon_gmsk_frequency(&gmsk, frequency, ROOM),
                         samples_in(14U + count, rate));
    }
}

TEST(a_plain_carrier_is_unmodulated_between_the_same_ramps)
{
    beacon_gmsk gmsk;
    assert_int_equal(beacon_gmsk_carrier_init(&gmsk, 1000100, 44100), BEACON_OK);
    assert_int_equal(generate(gmsk), 44100);
    for (size_t n = 0; n < 44100; n++) {
        assert_near(iq[n].i, model_amplitude((double)n * 9600 / 44100, 9600), 10);
        assert_int_equal(iq[n].i, amplitude[n]);
        assert_int_equal(iq[n].q, 0);
        assert_int_equal(frequency[n], 0);
    }
}

TEST(a_refused_generator_is_silent)
{
    beacon_gmsk gmsk;
    assert_int_equal(beacon_gmsk_init(&gmsk, levels, LEVELS, 38399), BEACON_E_RANGE);
    assert_int_equal(generate(gmsk), 0);
    assert_int_equal(beacon_gmsk_init(&gmsk, levels, LEVELS, 10000001), BEACON_E_RANGE);
    assert_int_equal(beacon_gmsk_init(&gmsk, levels, 0, 48000), BEACON_E_RANGE);
    assert_int_equal(beacon_gmsk_init(&gmsk, NULL, LEVELS, 48000), BEACON_E_RANGE);
    assert_int_equal(beacon_gmsk_carrier_init(&gmsk, 1563, 48000), BEACON_OK);
    assert_int_equal(beacon_gmsk_carrier_init(&gmsk, 1562, 48000), BEACON_E_RANGE);
    assert_int_equal(generate(gmsk), 0);

    beacon_gmsk_table table;
    assert_int_equal(beacon_gmsk_table_init(&table, iq, ROOM, 9600), BEACON_E_RANGE);
    assert_int_equal(beacon_gmsk_table_init(&table, iq, 319, 96000), BEACON_E_SPACE);
    assert_int_equal(beacon_gmsk_table_iq(&gmsk, &table, iq, ROOM), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_word_follows_the_closed_form),
        cmocka_unit_test(the_test_signals_peak_as_an_ideal_modulator_does),
        cmocka_unit_test(power_and_modulation_keep_to_table_8),
        cmocka_unit_test(the_spectrum_clears_the_mask_by_15_db),
        cmocka_unit_test(any_block_size_gives_the_same_words_with_or_without_a_table),
        cmocka_unit_test(neither_clock_nor_phase_drifts_over_65000_bits),
        cmocka_unit_test(any_rate_gives_a_burst_of_the_exact_length),
        cmocka_unit_test(a_plain_carrier_is_unmodulated_between_the_same_ramps),
        cmocka_unit_test(a_refused_generator_is_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
