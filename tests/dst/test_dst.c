#include "../../src/base/bits.h"
#include "mask.h"
#include "support.h"
#include <beacon/dst.h>
#include <math.h>

#define ROOM 1000000U
#define FULL ((double)BEACON_FULL_SCALE)

static const uint32_t rates[] = {8000, 38400, 44100, 2400000};
static const uint8_t data[] = {0xB1, 0x0F, 0x6A};

static uint16_t words[ROOM];
static beacon_iq iq[ROOM];
static beacon_dst_edge edges[12000];

static beacon_dst tone(const beacon_dst_settings *settings, uint64_t duration_us, uint32_t rate_hz)
{
    beacon_dst dst;
    assert_int_equal(beacon_dst_init(&dst, settings, duration_us, rate_hz), BEACON_OK);
    return dst;
}

static size_t edges_of(beacon_dst dst)
{
    const size_t count = beacon_dst_edges(&dst, edges, COUNT_OF(edges));
    assert_true(count < COUNT_OF(edges));
    return count;
}

static double raised_cosine(double from, double to, double progress)
{
    return from + (to - from) * (1 - cos(PI * fmin(fmax(progress, 0), 1))) / 2;
}

static double tone_hz(size_t rise)
{
    return 1e6 / (edges[rise + 2].at_us - edges[rise].at_us);
}

static beacon_dst_settings random_settings(beacon_random *random)
{
    for (;;) {
        const beacon_dst_settings settings = {(uint16_t)beacon_random_between(random, 1001, 1600),
                                              (uint16_t)beacon_random_between(random, 301, 900),
                                              (uint16_t)beacon_random_between(random, 2000, 4000),
                                              (uint16_t)beacon_random_between(random, 150, 300),
                                              (uint8_t)beacon_random_between(random, 33, 55),
                                              (uint8_t)beacon_random_between(random, 85, 100)};
        if (beacon_dst_validate(&settings, BEACON_PROFILE_HOMER, NULL) == BEACON_OK) {
            return settings;
        }
    }
}

/* Edge times are rounded to 1 us, which is 2.6 Hz at the top of a sweep. */
TEST(every_period_lies_on_a_straight_downward_sweep)
{
    beacon_random random = seeded(9);
    for (unsigned trial = 0; trial < 100; trial++) {
        const beacon_dst_settings all =
            trial == 0 ? beacon_dst_resolve(NULL) : random_settings(&random);
        const size_t count = edges_of(tone(&all, 3000000, 8000));
        const double range = all.high_hz - all.low_hz;
        const double space = edges[1].amplitude;
        assert_near(100 * (FULL - space) / (FULL + space), all.depth_percent + 0.005, 0.005001);
        double sweep = 0;
        for (size_t i = 0; i + 4 < count; i += 2) {
            const double mark_us = edges[i + 1].at_us - edges[i].at_us;
            const double place = edges[i].at_us * 1e-9 * all.sweep_mhz - sweep;
            assert_int_equal(edges[i].amplitude, BEACON_FULL_SCALE);
            assert_near(mark_us, all.mark_percent * 1e4 / tone_hz(i), 1);
            if (i + 6 < count && tone_hz(i + 2) > tone_hz(i) + range / 2) {
                assert_near(tone_hz(i), all.low_hz, 1);
                assert_near(tone_hz(i + 2), all.high_hz, 3);
                assert_near(place, 1, all.sweep_mhz * 1e-3 / all.low_hz);
                sweep++;
                i += 2;
            } else if (i + 6 < count) {
                assert_near(tone_hz(i), all.high_hz - range * place, 4);
            }
        }
        assert_near(sweep, all.sweep_mhz * 3e-3 - 0.5, 0.52);
    }
}

/* The steepest edge moves by 120 counts in the half microsecond that edge times are rounded by. */
TEST(samples_are_raised_cosines_from_the_edge_times)
{
    for (size_t k = 0; k < COUNT_OF(rates); k++) {
        beacon_dst dst = tone(NULL, 400000, rates[k]);
        const size_t edge_count = edges_of(dst);
        const size_t count = beacon_dst_amplitude(&dst, words, ROOM);
        assert_int_equal(count, rates[k] * 4 / 10);
        assert_int_equal(edges[edge_count - 1].at_us, 400000 - 200);
        assert_int_equal(edges[edge_count - 1].amplitude, 0);
        size_t edge = 0;
        for (size_t n = 0; n < count; n++) {
            const double us = (double)n * 1e6 / rates[k];
            edge += edge + 1 < edge_count && edges[edge + 1].at_us <= us;
            const double from = edge > 0 ? edges[edge - 1].amplitude : 0;
            assert_near(words[n],
                        raised_cosine(from, edges[edge].amplitude, (us - edges[edge].at_us) / 200),
                        135);
        }
    }
}

TEST(data_and_carrier_follow_the_closed_form)
{
    const double space = floor(FULL * 7 / 193);
    for (size_t k = 0; k < COUNT_OF(rates); k++) {
        beacon_dst dst;
        assert_int_equal(beacon_dst_data_init(&dst, NULL, data, 23, 1200, rates[k]), BEACON_OK);
        size_t count = beacon_dst_amplitude(&dst, words, ROOM);
        assert_near(count, (23 / 1200.0 + 200e-6) * rates[k] + 0.5, 0.501);
        double level[26] = {0};
        for (size_t i = 0; i < 23; i++) {
            level[i + 1] = beacon_bit(data, i) ? FULL : space;
        }
        for (size_t n = 0; n < count; n++) {
            const double bits = (double)n * 1200 / rates[k];
            const size_t bit = (size_t)bits;
            assert_near(words[n],
                        raised_cosine(level[bit], level[bit + 1], (bits - (double)bit) / 0.24), 10);
        }
        const uint32_t us = rates[k] < ROOM ? 1300000 : 300000;
        assert_int_equal(beacon_dst_carrier_init(&dst, NULL, us, rates[k]), BEACON_OK);
        assert_int_equal(edges_of(dst), 2);
        count = beacon_dst_amplitude(&dst, words, ROOM);
        assert_int_equal(count, (uint64_t)us * rates[k] / 1000000);
        for (size_t n = 0; n < count; n++) {
            assert_near(words[n],
                        raised_cosine(0, FULL, (double)MIN(n, count - n) / rates[k] / 200e-6), 10);
        }
    }
}

TEST(a_tone_cut_anywhere_ends_with_a_whole_edge)
{
    for (uint32_t us = 400; us < 3000; us += 7) {
        beacon_dst dst = tone(NULL, us, 1000000);
        assert_int_equal(beacon_dst_amplitude(&dst, words, ROOM), us);
        assert_true(words[0] == 0 && words[us - 1] < 10);
        for (size_t n = 1; n < us; n++) {
            assert_near(words[n], words[n - 1], FULL * PI / 2 / 200 + 4);
        }
    }
}

TEST(any_block_size_gives_the_same_words)
{
    beacon_random random = seeded(10);
    for (size_t k = 0; k < COUNT_OF(rates); k++) {
        beacon_dst whole = tone(NULL, 20000, rates[k]);
        beacon_dst each[3] = {whole, whole, whole};
        const size_t edge_count = edges_of(whole);
        const size_t count = beacon_dst_amplitude(&whole, words, ROOM);
        for (size_t at = 0; at <= count;) {
            uint16_t part[40];
            const size_t block = beacon_random_between(&random, 0, COUNT_OF(part));
            const size_t due = MIN(block, count - at);
            assert_int_equal(beacon_dst_amplitude(&each[0], part, block), due);
            assert_memory_equal(part, words + at, due * sizeof *part);
            assert_int_equal(beacon_dst_iq(&each[1], iq, block), due);
            for (size_t n = 0; n < due; n++) {
                assert_true(iq[n].i == part[n] && iq[n].q == 0);
            }
            at += block;
        }
        beacon_dst_edge one;
        for (size_t i = 0; i < edge_count; i++) {
            assert_int_equal(beacon_dst_edges(&each[2], &one, 1), 1);
            assert_true(one.at_us == edges[i].at_us && one.amplitude == edges[i].amplitude);
        }
        assert_int_equal(beacon_dst_edges(&each[2], &one, 1), 0);
    }
}

TEST(neither_samples_nor_sweeps_drift)
{
    const uint64_t seconds = repeats(300);
    beacon_dst dst = tone(NULL, seconds * 1000000, 44101);
    uint64_t count = 0;
    for (size_t made = 1; made != 0; count += made) {
        made = beacon_dst_amplitude(&dst, words, ROOM);
    }
    assert_int_equal(count, seconds * 44101);

    /* For 80 minutes, so past the wrap of the edge times. */
    dst = tone(NULL, 4800100000, 8000);
    uint32_t sweeps = 0;
    uint32_t last_mark_us = 0;
    while (beacon_dst_edges(&dst, edges, 2) == 2 && edges[1].amplitude != 0) {
        const uint32_t mark_us = edges[1].at_us - edges[0].at_us;
        if (last_mark_us > 2 * mark_us) {
            const uint32_t due_us = (uint32_t)(++sweeps * UINT64_C(1000000) / 3);
            assert_true(edges[0].at_us - due_us + 2 < 2 + 2224); /* a period at 450 Hz */
        }
        last_mark_us = mark_us;
    }
    assert_int_equal(sweeps, 14400);
}

static double room_of(beacon_dst dst)
{
    /* EN 302 961-1 8.6.2 away from the carrier, without the relief of its floor. */
    static const beacon_point corners[] = {{10000, -16.7F}, {17000, -40}, {75000, -70}};
    const size_t count = beacon_dst_iq(&dst, iq, ROOM);
    return room_under_mask(iq, count, 200000, 3000, (beacon_curve){corners, COUNT_OF(corners)});
}

TEST(shaped_edges_clear_the_mask_and_hard_keying_does_not)
{
    const beacon_dst_settings sharpest = {.edge_us = 150, .depth_percent = 100};
    const beacon_dst_settings keyed = {.edge_us = 1};
    beacon_dst dst;
    assert_int_equal(beacon_dst_data_init(&dst, NULL, data, 24, 1200, 200000), BEACON_OK);
    assert_true(room_of(dst) > 15);
    assert_true(room_of(tone(NULL, 340000, 200000)) > 15);
    assert_true(room_of(tone(&sharpest, 340000, 200000)) > 15);
    assert_true(room_of(tone(&keyed, 340000, 200000)) < 0);
}

static void assert_refused(beacon_status status, beacon_dst *dst)
{
    assert_int_equal(status, BEACON_E_RANGE);
    assert_int_equal(beacon_dst_amplitude(dst, words, 1) + beacon_dst_edges(dst, edges, 1), 0);
}

TEST(a_refused_generator_is_silent)
{
    static const beacon_dst_settings infeasible[] = {
        {.low_hz = 99},         {.high_hz = 450},     {.high_hz = 4001, .edge_us = 1},
        {.sweep_mhz = 999},     {.sweep_mhz = 10001}, {.mark_percent = 100},
        {.depth_percent = 101}, {.edge_us = 311},     {.mark_percent = 72}};
    beacon_dst dst = tone(NULL, 400, 8000);
    for (size_t i = 0; i < COUNT_OF(infeasible); i++) {
        assert_refused(beacon_dst_init(&dst, &infeasible[i], 1000, 48000), &dst);
    }
    assert_refused(beacon_dst_init(&dst, NULL, 399, 48000), &dst);
    assert_refused(beacon_dst_init(&dst, NULL, UINT64_MAX, 48000), &dst);
    assert_refused(beacon_dst_init(&dst, NULL, 1000, 7999), &dst);
    assert_refused(beacon_dst_carrier_init(&dst, NULL, 1000, 20000001), &dst);
    assert_refused(beacon_dst_data_init(&dst, NULL, data, 8, 1200, 0), &dst);
    assert_refused(beacon_dst_data_init(&dst, NULL, NULL, 8, 1200, 48000), &dst);
    assert_refused(beacon_dst_data_init(&dst, NULL, data, 0, 1200, 48000), &dst);
    assert_refused(beacon_dst_data_init(&dst, NULL, data, 8, 9, 48000), &dst);
    assert_refused(beacon_dst_data_init(&dst, NULL, data, 8, 5001, 48000), &dst);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_period_lies_on_a_straight_downward_sweep),
        cmocka_unit_test(samples_are_raised_cosines_from_the_edge_times),
        cmocka_unit_test(data_and_carrier_follow_the_closed_form),
        cmocka_unit_test(a_tone_cut_anywhere_ends_with_a_whole_edge),
        cmocka_unit_test(any_block_size_gives_the_same_words),
        cmocka_unit_test(neither_samples_nor_sweeps_drift),
        cmocka_unit_test(shaped_edges_clear_the_mask_and_hard_keying_does_not),
        cmocka_unit_test(a_refused_generator_is_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
