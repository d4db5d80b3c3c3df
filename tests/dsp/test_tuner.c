/* The tuner, and the history that is built on it. */
#include "../../src/dsp/history.h"
#include "support.h"

#define RATE_HZ 100000
#define COUNT 4001

static const beacon_tuning tuning = {RATE_HZ, 31000, 4000, 6000, 10};
static uint8_t memory[65536];
static beacon_cf32 in[COUNT];

static beacon_cf32 tone(double hz, double time_s)
{
    return (beacon_cf32){(float)cos(2 * PI * hz * time_s), (float)sin(2 * PI * hz * time_s)};
}

static void fill(double hz)
{
    for (size_t n = 0; n < COUNT; n++) {
        in[n] = tone(hz, (double)n / RATE_HZ);
    }
}

static double distance(beacon_cf32 a, beacon_cf32 b)
{
    return (double)hypotf(a.i - b.i, a.q - b.q);
}

static size_t run(beacon_tuner *tuner, size_t block, beacon_cf32 *out)
{
    size_t count = 0;
    for (size_t done = 0; done < COUNT; done += block) {
        count += beacon_tuner_push(tuner, in + done, MIN(block, COUNT - done), out + count);
    }
    while (beacon_tuner_drain(tuner, out + count)) {
        count++;
    }
    return count;
}

static size_t tune(size_t block, beacon_cf32 *out)
{
    beacon_arena arena = {memory, sizeof memory, 0};
    beacon_tuner tuner = beacon_tuner_make(&arena, &tuning);
    assert_true(beacon_arena_fits(&arena));
    return run(&tuner, block, out);
}

TEST(the_pass_band_keeps_its_level_and_its_time)
{
    beacon_cf32 out[COUNT];
    for (int hz = -4000; hz <= 4000; hz += 250) {
        fill(tuning.center_hz + hz);
        assert_int_equal(tune(COUNT, out), 401);
        for (size_t k = 20; k < 380; k++) {
            assert_near(distance(out[k], tone(hz, (double)k * 10 / RATE_HZ)), 0, 1.15e-4);
        }
    }
}

TEST(the_stop_band_is_85_db_down)
{
    beacon_cf32 out[COUNT];
    for (int hz = 6000; hz <= RATE_HZ - 6000; hz += hz < 8000 ? 50 : 1075) {
        fill(tuning.center_hz + hz);
        tune(COUNT, out);
        assert_true(beacon_db((double)beacon_power(out[200])) < -85);
    }
}

TEST(blocks_restarts_and_bad_samples_change_nothing)
{
    beacon_cf32 whole[COUNT];
    beacon_cf32 out[COUNT];
    fill(32000);
    in[77] = in[99] = (beacon_cf32){0, 0};
    const size_t count = tune(COUNT, whole);
    in[77].q = NAN;
    in[99].i = INFINITY;
    assert_int_equal(tune(7, out), count);
    assert_memory_equal(out, whole, count * sizeof *out);

    beacon_arena arena = {memory, sizeof memory, 0};
    beacon_tuner tuner = beacon_tuner_make(&arena, &tuning);
    beacon_tuner_push(&tuner, in, 1234, out);
    beacon_tuner_restart(&tuner, tuning.center_hz);
    assert_int_equal(run(&tuner, 1, out), count);
    assert_memory_equal(out, whole, count * sizeof *out);
}

TEST(a_history_keeps_its_last_stretch_at_the_right_times)
{
    beacon_arena arena = {memory, sizeof memory, 0};
    beacon_history history = beacon_history_make(&arena, RATE_HZ, 20000, 8000, 0.004);
    assert_true(beacon_arena_fits(&arena));
    fill(23000);
    for (size_t done = 0; done < COUNT; done += HISTORY_BLOCK) {
        beacon_history_push(&history, in + done, MIN(HISTORY_BLOCK, COUNT - done));
    }
    beacon_history_finish(&history);
    const beacon_stretch *held = &history.held;
    assert_int_equal(held->end, 801);
    assert_true(held->first > 0 && held->end - held->first >= 80);
    assert_near(beacon_power(beacon_stretch_at(held, held->first - 1)), 0, 0);
    beacon_cf32 mixed[60];
    beacon_stretch_mix(held, 721, 781, 3000, mixed);
    for (size_t n = 0; n < COUNT_OF(mixed); n++) {
        assert_near(distance(mixed[n], (beacon_cf32){1, 0}), 0, 2e-4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pass_band_keeps_its_level_and_its_time),
        cmocka_unit_test(the_stop_band_is_85_db_down),
        cmocka_unit_test(blocks_restarts_and_bad_samples_change_nothing),
        cmocka_unit_test(a_history_keeps_its_last_stretch_at_the_right_times),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
