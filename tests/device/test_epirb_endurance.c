#include "trial.h"

#define HOURS 3600.0

static void run_for_48_hours(unsigned generation)
{
    for (uint32_t seed = 0; seed < repeats(10) * repeats(10); seed++) {
        beacon_random random = seeded(seed);
        trial *run = trial_of_epirb(generation, seed, 48 * HOURS);
        const double lost_s = 40 * HOURS * uniform(&random) * uniform(&random);
        run->scenario.clock_ppm = 40 * uniform(&random) - 20;
        run->scenario.utc_us += US(24 * HOURS * uniform(&random));
        run->scenario.speed_dkn = (uint16_t)(seed % 30);
        run->kept = 1U << BEACON_EVENT_AIS;
        trial_add(run, lost_s, BEACON_SIM_GNSS_LOST);
        trial_add(run, lost_s + 6 * HOURS * uniform(&random), BEACON_SIM_GNSS_BACK);
        trial_pass(run);
        assert_near(run->count, 48 * 60 * 8, 48);
        for (size_t i = 1; i < run->count; i++) { /* none is missing from a burst */
            const int64_t step_us = run->events[i].t_us - run->events[i - 1].t_us;
            assert_int_equal(step_us < US(2.1), i % 8 != 0);
        }
    }
}

TEST(the_first_generation_passes_with_gnss_lost_and_regained)
{
    run_for_48_hours(1);
}

TEST(the_second_generation_passes_with_gnss_lost_and_regained)
{
    run_for_48_hours(2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_generation_passes_with_gnss_lost_and_regained),
        cmocka_unit_test(the_second_generation_passes_with_gnss_lost_and_regained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
