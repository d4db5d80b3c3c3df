/* The spectrum analyser and the carrier meter, against closed forms. */
#include "rig.h"
#include <beacon/carrier_meter.h>

#define PEAK BEACON_DETECTOR_PEAK
#define AVERAGE BEACON_DETECTOR_AVERAGE
#define LEVEL_DB (20 * log10(RIG_AMPLITUDE))
#define GAUSSIAN_NOISE_WIDTH 1.06447

static take record(uint32_t rate_hz, waveform wave, receiver through)
{
    const beacon_capture capture = {.rate_hz = rate_hz};
    return capture_of(&capture, wave, through);
}

static beacon_spectrum *analyse(beacon_spectrum_config config, take taken, size_t block)
{
    const size_t size = beacon_spectrum_size(&config);
    beacon_spectrum *spectrum = NULL;
    assert_int_equal(beacon_spectrum_init(&spectrum, &config, workspace_of(size), size), BEACON_OK);
    for (size_t done = 0; done < taken.count; done += block) {
        beacon_spectrum_push(spectrum, taken.samples + done, MIN(block, taken.count - done));
    }
    return spectrum;
}

static double level_at(const beacon_spectrum *spectrum, beacon_detector detector, double hz)
{
    return beacon_spectrum_peak(spectrum, detector, hz, hz).level_db;
}

TEST(a_tone_shows_the_resolution_filter_at_any_rate)
{
    beacon_random random = seeded(1);
    for (unsigned n = 0; n < repeats(60); n++) {
        const uint32_t rate_hz = (uint32_t)(20000 * pow(100, uniform(&random)));
        const double rbw_hz = 100 * pow(10, uniform(&random));
        const beacon_spectrum_config config = {rate_hz, (uniform(&random) - 0.5) * 0.2 * rate_hz,
                                               n % 2 == 0 ? 14000 : 0, rbw_hz};
        const double offset_hz = (uniform(&random) - 0.5) * 2000;
        const double hz = config.center_hz + offset_hz;
        const beacon_spectrum *spectrum = analyse(
            config, record(rate_hz, carrier_wave(&hz, 0.005 + 3 / rbw_hz), (receiver){0}), 999);
        for (beacon_detector detector = PEAK; detector <= AVERAGE; detector++) {
            const beacon_marker top = beacon_spectrum_peak(spectrum, detector, -7000, 7000);
            assert_near(top.offset_hz, offset_hz, rbw_hz / 1000);
            assert_near(top.level_db, LEVEL_DB, 0.005);
            assert_near(level_at(spectrum, detector, offset_hz + rbw_hz / 2), LEVEL_DB - 3.01,
                        0.01);
            assert_near(level_at(spectrum, detector, offset_hz - 2 * rbw_hz), LEVEL_DB - 48.16,
                        0.05);
            assert_true(level_at(spectrum, detector, offset_hz + 4 * rbw_hz) < LEVEL_DB - 99);
        }
        assert_near(beacon_spectrum_band_db(spectrum, -7000, 7000), LEVEL_DB, 0.005);
    }
}

TEST(noise_reads_its_density_and_stays_under_the_stated_floor)
{
    const double hz = -20000;
    int over = 0;
    const beacon_spectrum_config config = {48000, 0, 0, 500};
    for (uint32_t seed = 0; seed < repeats(20); seed++) {
        const receiver noisy = {.snr_db = 10, .seed = seed};
        const beacon_spectrum *spectrum =
            analyse(config, record(48000, carrier_wave(&hz, 0.5), noisy), 4096);
        const double in_rbw_db = LEVEL_DB - 10 + 10 * log10(GAUSSIAN_NOISE_WIDTH * 500 / 48000);
        assert_near(beacon_spectrum_band_db(spectrum, -12000, 12000), LEVEL_DB - 13.01, 0.15);
        assert_near(level_at(spectrum, AVERAGE, 3000), in_rbw_db, 0.9);
        for (beacon_detector detector = PEAK; detector <= AVERAGE; detector++) {
            const double top_db = beacon_spectrum_peak(spectrum, detector, -17000, 21000).level_db;
            const double room_db = beacon_spectrum_noise_db(spectrum, detector) - top_db;
            assert_near(room_db, 1.8, 2.2);
            over += room_db < 0;
        }
    }
    assert_true(over <= 1); /* The floor is one that about one trace in 1000 reaches. */
}

/* An impulse of area a reads a times the filter's impulse bandwidth, 1.505 RBW. */
TEST(peak_hold_has_no_blind_time)
{
    static beacon_cf32 samples[2000];
    for (size_t at = 1000; at < 1040; at++) {
        memset(samples, 0, sizeof samples);
        samples[at].i = 1;
        const beacon_spectrum *spectrum = analyse((beacon_spectrum_config){100000, 0, 0, 1000},
                                                  (take){samples, COUNT_OF(samples)}, 64);
        assert_near(level_at(spectrum, PEAK, 12345), 20 * log10(0.01505) - 0.25, 0.26);
    }
}

TEST(gaps_make_no_splatter_and_clearing_forgets)
{
    const double hz = 1010;
    const take taken = record(96000, carrier_wave(&hz, 0.0203), (receiver){0});
    beacon_spectrum *spectrum = analyse((beacon_spectrum_config){96000, 0, 20000, 1000}, taken, 1);
    beacon_spectrum_gap(spectrum);
    beacon_spectrum_push(spectrum, taken.samples, taken.count);
    assert_true(level_at(spectrum, PEAK, 8000) < LEVEL_DB - 90);
    beacon_spectrum_push(spectrum, taken.samples, taken.count);
    assert_true(level_at(spectrum, PEAK, 8000) > LEVEL_DB - 40);
    assert_true(isnan(level_at(spectrum, PEAK, 10001)));
    assert_true(isnan(beacon_spectrum_band_db(spectrum, 100, -100)));
    beacon_spectrum_clear(spectrum);
    assert_true(isnan(level_at(spectrum, PEAK, hz)));
    assert_near(beacon_spectrum_covers(spectrum).seconds, 0, 0);
}

static beacon_carrier_meter *meter_of(take taken)
{
    const beacon_spectrum_config config = {16000, 1000, 8000, 100};
    const size_t size = beacon_carrier_meter_size(&config);
    beacon_carrier_meter *meter = NULL;
    assert_int_equal(beacon_carrier_meter_init(&meter, &config, workspace_of(size), size),
                     BEACON_OK);
    beacon_carrier_meter_push(meter, taken.samples, taken.count);
    return meter;
}

/* Full AM, on a carrier that moves up by 200 Hz after a second and stops after two. */
static phasor moving_at(const void *source, double time_s)
{
    (void)source;
    const double envelope = time_s < 2 ? (1 + cos(2 * PI * 900 * time_s)) / 2 : 0;
    return polar(envelope, (time_s < 1 ? 700 : 900) * time_s);
}

TEST(the_carrier_meter_gives_both_ends_of_a_drift_and_ignores_silence)
{
    const receiver noisy = {.snr_db = 30};
    const beacon_carrier_measurement reading =
        beacon_carrier_meter_read(meter_of(record(16000, (waveform){moving_at, NULL, 4}, noisy)));
    assert_near(reading.error_hz.least.value, -300, 0.5);
    assert_near(reading.error_hz.most.value, -100, 0.5);
    assert_near(reading.error_hz.most.at_s, 1.5, 0.03);
    assert_near(reading.ratio_db.value, 10 * log10(1.5), 0.05);
    assert_near(reading.seconds, 4, 0.03);
}

TEST(the_carrier_meter_finds_nothing_in_noise)
{
    for (uint32_t seed = 0; seed < repeats(20); seed++) {
        const receiver noisy = {
            .from_s = 2, .seconds = 0.03 * (seed + 1), .snr_db = 9, .seed = seed};
        const beacon_carrier_meter *meter =
            meter_of(record(16000, (waveform){moving_at, NULL, 4}, noisy));
        assert_true(isnan(beacon_carrier_meter_read(meter).error_hz.most.value));
    }
}

TEST(bad_settings_and_small_workspaces_are_refused)
{
    const beacon_spectrum_config bad[] = {{0, 0, 0, 100},
                                          {8000, 4001, 0, 100},
                                          {8000, 0, -1, 100},
                                          {8000, 0, 0, 1001},
                                          {8000, 0, 0, 0.001},
                                          {8000, (double)NAN, 0, 100},
                                          {8000, 0, (double)NAN, 100},
                                          {8000, 0, 0, (double)NAN}};
    const beacon_spectrum_config good = {8000, 0, 0, 100};
    beacon_spectrum *spectrum = NULL;
    beacon_carrier_meter *meter = NULL;
    for (size_t n = 0; n < COUNT_OF(bad); n++) {
        assert_int_equal(beacon_spectrum_size(&bad[n]) + beacon_carrier_meter_size(&bad[n]), 0);
        assert_int_equal(beacon_spectrum_init(&spectrum, &bad[n], NULL, 0), BEACON_E_RANGE);
        assert_int_equal(beacon_carrier_meter_init(&meter, &bad[n], NULL, 0), BEACON_E_RANGE);
    }
    size_t size = beacon_spectrum_size(&good) - 1;
    assert_int_equal(beacon_spectrum_init(&spectrum, &good, workspace_of(size), size),
                     BEACON_E_SPACE);
    size = beacon_carrier_meter_size(&good) - 1;
    assert_int_equal(beacon_carrier_meter_init(&meter, &good, workspace_of(size), size),
                     BEACON_E_SPACE);
    assert_true(spectrum == NULL && meter == NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_shows_the_resolution_filter_at_any_rate),
        cmocka_unit_test(noise_reads_its_density_and_stays_under_the_stated_floor),
        cmocka_unit_test(peak_hold_has_no_blind_time),
        cmocka_unit_test(gaps_make_no_splatter_and_clearing_forgets),
        cmocka_unit_test(the_carrier_meter_gives_both_ends_of_a_drift_and_ignores_silence),
        cmocka_unit_test(the_carrier_meter_finds_nothing_in_noise),
        cmocka_unit_test(bad_settings_and_small_workspaces_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
