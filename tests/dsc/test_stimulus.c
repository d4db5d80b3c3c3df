/* The signals of clause 9, and the lab receiver under them. */
#include "support.h"
#include <beacon/dsc_meter.h>
#include <beacon/dsc_rx.h>
#include <beacon/dsc_stimulus.h>
#include <math.h>
#include <stdlib.h>

#define ROOM 400000

static beacon_cf32 samples[ROOM];
static beacon_dsc_stimulus stimulus;

static beacon_dsc_stimulus_config preset(beacon_dsc_rx_test test, double shift_hz)
{
    beacon_dsc_stimulus_config config;
    assert_int_equal(beacon_dsc_stimulus_preset(&config, test, BEACON_CONDITIONS_NORMAL, shift_hz),
                     BEACON_OK);
    return config;
}

static size_t start(const beacon_dsc_stimulus_config *config)
{
    assert_int_equal(beacon_dsc_stimulus_init(&stimulus, config), BEACON_OK);
    const size_t count = beacon_dsc_stimulus_iq(&stimulus, samples, ROOM);
    for (size_t n = 0; n < count; n++) {
        assert_true(hypotf(samples[n].i, samples[n].q) <= 1);
    }
    return count;
}

static double dbuv(double power)
{
    return beacon_dsc_stimulus_full_scale_dbuv(&stimulus) + 10 * log10(power);
}

/* Over 50 ms from `from_s`. */
static double mean_dbuv(uint32_t rate_hz, double from_s)
{
    const beacon_cf32 *first = samples + (size_t)(from_s * rate_hz);
    double sum = 0;
    for (const beacon_cf32 *at = first; at < first + rate_hz / 20; at++) {
        sum += (double)(at->i * at->i + at->q * at->q);
    }
    return dbuv(20 * sum / rate_hz);
}

/* Of one spectral line, in the first 50 ms. */
static double line_dbuv(uint32_t rate_hz, double hz)
{
    double re = 0;
    double im = 0;
    for (size_t n = 0; n < rate_hz / 20; n++) {
        const double angle = 2 * PI * hz * (double)n / rate_hz;
        re += (double)samples[n].i * cos(angle) + (double)samples[n].q * sin(angle);
        im += (double)samples[n].q * cos(angle) - (double)samples[n].i * sin(angle);
    }
    return dbuv(pow(20 * hypot(re, im) / rate_hz, 2));
}

TEST(interferers_have_their_places_levels_and_modulation)
{
    /* 400 Hz at 3 kHz has index 7.5, and J0(7.5) = 0.2663, J6(7.5) = 0.3541. */
    static const struct {
        beacon_dsc_rx_test test;
        double shift_hz, line_hz, line_dbuv;
    } lines[] = {{BEACON_DSC_CO_CHANNEL, 3000, 3000, -5 - 11.49},
                 {BEACON_DSC_ADJACENT_CHANNEL, -25e3, -22600, 73 - 9.02},
                 {BEACON_DSC_SPURIOUS_RESPONSE, 90e3, 90e3, 73},
                 {BEACON_DSC_BLOCKING, 0, 1e6, 93},
                 {BEACON_DSC_INTERMODULATION, 0, 50e3, 68},
                 {BEACON_DSC_INTERMODULATION, -50e3, -100e3, 68 - 11.49}};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const beacon_dsc_stimulus_config config = preset(lines[i].test, lines[i].shift_hz);
        start(&config);
        assert_near(line_dbuv(config.rate_hz, lines[i].line_hz), lines[i].line_dbuv, 0.02);
    }
}

TEST(calls_alternate_in_level_over_thermal_noise_and_then_end)
{
    beacon_dsc_stimulus_config config = preset(BEACON_DSC_DYNAMIC_RANGE, 0);
    config.call_count = 3;
    config.noise_figure_db = 1;
    config.level_dbuv[1] += 20;
    assert_int_equal(start(&config), 3 * 644 * 40 + 4 * 4800);
    assert_int_equal(beacon_dsc_stimulus_iq(&stimulus, samples, ROOM), 0);
    assert_near(mean_dbuv(48000, 0), -174 + 1 + 46.81 + 113, 0.3);
    assert_near(mean_dbuv(48000, 0.3), 100, 0.01);
    assert_near(mean_dbuv(48000, 0.9), 20, 0.02);
    assert_near(mean_dbuv(48000, 1.5), 100, 0.01);

    assert_int_equal(beacon_dsc_stimulus_preset(&config, BEACON_DSC_ADJACENT_CHANNEL,
                                                BEACON_CONDITIONS_EXTREME, 0),
                     BEACON_OK);
    assert_true(config.level_dbuv[0] == 9 && config.interferers[0].level_dbuv == 63);
}

static void count_errors(void *meter, const beacon_dsc_rx_call *call)
{
    beacon_dsc_meter_add(meter, &call->reception.symbols);
}

static beacon_result lab_receiver_under(beacon_dsc_rx_test test, double shift_hz,
                                        double noise_figure_db)
{
    beacon_dsc_stimulus_config config = preset(test, shift_hz);
    config.call_count = 48;
    config.noise_figure_db = noise_figure_db;
    beacon_dsc_meter meter;
    assert_int_equal(beacon_dsc_meter_init(&meter, &config.call, config.call_count), BEACON_OK);
    const beacon_dsc_rx_config listening = {
        .rate_hz = config.rate_hz, .report_damaged = true, .sink = count_errors, .user = &meter};
    const size_t size = beacon_dsc_rx_size(&listening);
    void *workspace = malloc(size);
    beacon_dsc_rx *rx = NULL;
    assert_int_equal(beacon_dsc_rx_init(&rx, &listening, workspace, size), BEACON_OK);
    for (size_t count = start(&config); count > 0;
         count = beacon_dsc_stimulus_iq(&stimulus, samples, 999)) {
        beacon_dsc_rx_push(rx, samples, count);
    }
    beacon_dsc_rx_finish(rx);
    free(workspace);
    return beacon_dsc_meter_result(&meter, test);
}

TEST(the_lab_receiver_passes_behind_a_fair_front_end_and_fails_behind_a_deaf_one)
{
    assert_int_equal(lab_receiver_under(BEACON_DSC_SENSITIVITY, -1500, 10).verdict, BEACON_PASS);
    assert_int_equal(lab_receiver_under(BEACON_DSC_CO_CHANNEL, 3000, 10).verdict, BEACON_PASS);
    assert_int_equal(lab_receiver_under(BEACON_DSC_ADJACENT_CHANNEL, 0, 10).verdict, BEACON_PASS);
    assert_int_equal(lab_receiver_under(BEACON_DSC_DYNAMIC_RANGE, 0, 10).verdict, BEACON_PASS);
    assert_int_equal(lab_receiver_under(BEACON_DSC_SENSITIVITY, 0, 24).verdict, BEACON_FAIL);
}

TEST(bad_settings_are_refused_and_give_no_samples)
{
    beacon_dsc_stimulus_config configs[11];
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        configs[i] = preset(BEACON_DSC_ADJACENT_CHANNEL, 0);
    }
    configs[0].call_count = 0;
    configs[1].rate_hz = 48000;
    configs[2].interferer_count = 3;
    configs[3].level_dbuv[1] = (double)NAN;
    configs[4].call.symbol_count = 0;
    configs[5].noise_figure_db = -1;
    configs[6].carrier_error_hz = -45000;
    const beacon_conditions normal = BEACON_CONDITIONS_NORMAL;
    assert_int_equal(beacon_dsc_stimulus_preset(&configs[7], BEACON_DSC_SENSITIVITY, normal, 1501),
                     BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_stimulus_preset(&configs[8], BEACON_DSC_BLOCKING, normal, 1e5),
                     BEACON_E_RANGE);
    assert_int_equal(
        beacon_dsc_stimulus_preset(&configs[9], BEACON_DSC_CO_CHANNEL, normal, (double)NAN),
        BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_stimulus_preset(&configs[10], (beacon_dsc_rx_test)7, normal, 0),
                     BEACON_E_RANGE);
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        assert_int_equal(beacon_dsc_stimulus_init(&stimulus, &configs[i]), BEACON_E_RANGE);
        assert_int_equal(beacon_dsc_stimulus_iq(&stimulus, samples, ROOM), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interferers_have_their_places_levels_and_modulation),
        cmocka_unit_test(calls_alternate_in_level_over_thermal_noise_and_then_end),
        cmocka_unit_test(
            the_lab_receiver_passes_behind_a_fair_front_end_and_fails_behind_a_deaf_one),
        cmocka_unit_test(bad_settings_are_refused_and_give_no_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
