#include "rig.h"
#include <beacon/burst_finder.h>

#define RATE_HZ 200000
#define CARRIER_HZ 41000

typedef struct {
    double start_s, end_s, db; /* The ramps take 0.4 ms, and are half way at these times. */
} keying;

static beacon_found_burst bursts[16];
static size_t burst_count;

static phasor keyed_at(const void *source, double time_s)
{
    double amplitude = 0;
    for (const keying *key = source; key->end_s != 0; key++) {
        amplitude += from_db(key->db) * raised_cosine(0.5 + (time_s - key->start_s) / 0.0004) *
                     raised_cosine(0.5 + (key->end_s - time_s) / 0.0004);
    }
    return polar(amplitude, CARRIER_HZ * time_s);
}

static void keep_burst(void *user, const beacon_found_burst *burst)
{
    (void)user;
    assert_true(burst_count < COUNT_OF(bursts));
    assert_true(burst->first_s <= burst->start_s);
    assert_true(burst->first_s + (double)burst->count / burst->rate_hz >= burst->end_s);
    bursts[burst_count++] = *burst;
}

static const beacon_burst_finder_config config = {RATE_HZ, 40000, 30000,      0.002,
                                                  0.05,    0.004, keep_burst, NULL};

static size_t find(const keying *keys, receiver through, size_t block)
{
    const beacon_capture capture = {.rate_hz = RATE_HZ};
    const take taken = capture_of(&capture, (waveform){keyed_at, keys, 0.3}, through);
    const size_t size = beacon_burst_finder_size(&config);
    beacon_burst_finder *finder = NULL;
    assert_int_equal(beacon_burst_finder_init(&finder, &config, workspace_of(size), size),
                     BEACON_OK);
    burst_count = 0;
    for (size_t done = 0; done < taken.count; done += block) {
        beacon_burst_finder_push(finder, taken.samples + done, MIN(block, taken.count - done));
    }
    beacon_burst_finder_finish(finder);
    return burst_count;
}

TEST(bursts_of_very_different_power_are_each_timed)
{
    static const keying keys[] = {
        {0.01, 0.035, 0}, {0.0612, 0.07, -30}, {0.2, 0.2405, -10}, {0.242, 0.27, 3}, {0, 0, 0}};
    for (uint32_t seed = 0; seed < repeats(20); seed++) {
        assert_int_equal(find(keys, (receiver){.snr_db = 45, .seed = seed}, 1 + 97 * seed), 4);
        for (size_t n = 0; n < 4; n++) {
            assert_near(bursts[n].start_s, keys[n].start_s, 40e-6);
            assert_near(bursts[n].end_s, keys[n].end_s, 40e-6);
            assert_near(bursts[n].level_db, keys[n].db + 20 * log10(RIG_AMPLITUDE), 0.4);
            assert_false(bursts[n].cut_start || bursts[n].cut_end);
        }
    }
}

TEST(a_click_is_ignored_and_a_brief_dip_is_part_of_a_burst)
{
    static const keying keys[] = {{0.01, 0.011, 0}, {0.05, 0.06, 0}, {0.0605, 0.07, 0}, {0, 0, 0}};
    assert_int_equal(find(keys, (receiver){0}, 4096), 1);
    assert_near(bursts[0].start_s, 0.05, 20e-6);
    assert_near(bursts[0].end_s, 0.07, 20e-6);
}

TEST(cuts_are_marked_and_a_long_burst_comes_in_pieces)
{
    static const keying keys[] = {{-1, 0.02, 0}, {0.1, 0.17, 0}, {0.28, 1, 0}, {0, 0, 0}};
    static const bool cuts[][2] = {{true, false}, {false, true}, {true, false}, {false, true}};
    assert_int_equal(find(keys, (receiver){0}, 4096), 4);
    for (size_t n = 0; n < 4; n++) {
        assert_int_equal(bursts[n].cut_start, cuts[n][0]);
        assert_int_equal(bursts[n].cut_end, cuts[n][1]);
    }
    assert_near(bursts[1].end_s, bursts[2].start_s, 50e-6);
}

TEST(noise_never_makes_a_burst_with_both_edges)
{
    static const keying none[] = {{0, 0, 0}};
    assert_int_equal(find(none, (receiver){0}, 4096), 0);
    for (uint32_t seed = 0; seed < repeats(30); seed++) {
        for (size_t n = find(none, (receiver){.snr_db = 20, .seed = seed}, 4096); n > 0; n--) {
            assert_true(bursts[n - 1].cut_start || bursts[n - 1].cut_end);
        }
    }
}

TEST(bad_settings_and_a_small_workspace_are_refused)
{
    beacon_burst_finder_config bad[] = {config, config, config, config, config, config};
    beacon_burst_finder *finder = NULL;
    bad[0].rate_hz = 0;
    bad[1].center_hz = RATE_HZ;
    bad[2].least_s = (double)NAN;
    bad[3].most_s = 11;
    bad[4].margin_s = 0.001;
    bad[5].sink = NULL;
    for (size_t n = 0; n < COUNT_OF(bad); n++) {
        assert_int_equal(beacon_burst_finder_size(&bad[n]), 0);
        assert_int_equal(beacon_burst_finder_init(&finder, &bad[n], NULL, 0), BEACON_E_RANGE);
    }
    const size_t size = beacon_burst_finder_size(&config) - 1;
    assert_int_equal(beacon_burst_finder_init(&finder, &config, workspace_of(size), size),
                     BEACON_E_SPACE);
    assert_null(finder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bursts_of_very_different_power_are_each_timed),
        cmocka_unit_test(a_click_is_ignored_and_a_brief_dip_is_part_of_a_burst),
        cmocka_unit_test(cuts_are_marked_and_a_long_burst_comes_in_pieces),
        cmocka_unit_test(noise_never_makes_a_burst_with_both_edges),
        cmocka_unit_test(bad_settings_and_a_small_workspace_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
