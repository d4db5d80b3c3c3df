#include "support.h"
#include <beacon/sarsat_schedule.h>
#include <math.h>

#define DRAWS 300

typedef struct {
    double low_s, high_s, band_s, least_deviation_s, most_deviation_s, mean_tolerance_s;
} rule;

/* A fifth of all times is taken, in stretches of a quarter second. */
static bool mostly_free(void *user, uint32_t interval_ms)
{
    return (interval_ms / 250 + *(const unsigned *)user) % 5 != 0;
}

static bool never_free(void *user, uint32_t interval_ms)
{
    return user == NULL && interval_ms == 0;
}

static void draw(bool second_generation, unsigned seed, double intervals_s[DRAWS])
{
    static const beacon_interval_test tests[] = {NULL, mostly_free, never_free};
    beacon_sarsat_schedule schedule = {.second_generation = second_generation};
    beacon_random random = seeded(seed);
    for (unsigned i = 0; i < DRAWS; i++) {
        const uint32_t ms = beacon_sarsat_schedule_next_ms(&schedule, &random, tests[seed % 3], &i);
        intervals_s[i] = ms * (seed % 2 ? 1.0003e-3 : 0.9997e-3);
    }
}

static void judge(const double *intervals_s, unsigned count, const rule *limits)
{
    double least = HUGE_VAL;
    double most = 0;
    double sum = 0;
    double squares = 0;
    for (unsigned i = 0; i < count; i++) {
        least = fmin(least, intervals_s[i]);
        most = fmax(most, intervals_s[i]);
        sum += intervals_s[i];
        squares += intervals_s[i] * intervals_s[i];
    }
    const double deviation = sqrt((squares - sum * sum / count) / (count - 1));
    assert_near(least, limits->low_s + limits->band_s / 2, limits->band_s / 2);
    assert_near(most, limits->high_s - limits->band_s / 2, limits->band_s / 2);
    assert_near(sum / count, (limits->low_s + limits->high_s) / 2, limits->mean_tolerance_s);
    assert_true(deviation > limits->least_deviation_s && deviation < limits->most_deviation_s);
}

TEST(any_18_first_generation_intervals_pass)
{
    const rule limits = {47.5, 52.5, 0.5, 0.5, 2.0, 1.5};
    double intervals_s[DRAWS];
    for (unsigned seed = 0; seed < repeats(3000); seed++) {
        draw(false, seed, intervals_s);
        for (unsigned first = 0; first + 18 <= DRAWS; first++) {
            judge(intervals_s + first, 18, &limits);
        }
    }
}

TEST(each_phase_of_the_second_generation_passes)
{
    const rule fast = {25, 35, 0.2, 2.5, 5, 2};
    const rule slow = {115, 125, 0.2, 2.5, 5, 2};
    double intervals_s[DRAWS];
    for (unsigned seed = 0; seed < repeats(3000); seed++) {
        draw(true, seed, intervals_s);
        assert_true(intervals_s[0] < 5);
        for (unsigned i = 1; i < 6; i++) {
            assert_near(intervals_s[i], 4.9, 0.1);
        }
        judge(intervals_s + 6, 59, &fast);
        for (unsigned first = 65; first + 50 <= DRAWS; first += 5) {
            judge(intervals_s + first, 50, &slow);
        }
    }
}

TEST(a_free_time_is_preferred)
{
    beacon_sarsat_schedule schedule = {0};
    beacon_random random = seeded(1);
    for (unsigned i = 0; i < UINT16_MAX + 100U; i++) {
        assert_true(
            mostly_free(&i, beacon_sarsat_schedule_next_ms(&schedule, &random, mostly_free, &i)));
    }
    assert_int_equal(schedule.bursts, UINT16_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_18_first_generation_intervals_pass),
        cmocka_unit_test(each_phase_of_the_second_generation_passes),
        cmocka_unit_test(a_free_time_is_preferred),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
