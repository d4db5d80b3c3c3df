/* An activated beacon goes on alerting through every fault, and an inactive one never starts. */
#include "trial.h"

#define RUN_S 1800
#define KINDS 6

static const uint16_t faults[] = {
    BEACON_FAULT_PPS_STOPS,     BEACON_FAULT_PPS_DOUBLES,  BEACON_FAULT_PPS_JITTERS,
    BEACON_FAULT_GARBAGE,       BEACON_FAULT_TIME_JUMPS,   BEACON_FAULT_LATE_STEPS,
    BEACON_FAULT_RADIO_REFUSES, BEACON_FAULT_RADIO_STICKS, BEACON_FAULT_RECORD_CORRUPT,
    BEACON_FAULT_WEEK_ROLLOVER, BEACON_FAULT_BAD_HEALTH,   UINT16_MAX,
};

/* The five profiles, and then the second generation. */
static trial *faulty(unsigned kind, uint16_t fault, uint32_t seed)
{
    beacon_random random = seeded(seed);
    trial *run = kind < 5 ? trial_of((beacon_profile)(kind + 1), seed, RUN_S)
                          : trial_of_epirb(2, seed, RUN_S);
    run->scenario.clock_ppm = 40 * uniform(&random) - 20;
    run->scenario.utc_us += US(60 * uniform(&random));
    trial_faults(run, seed % 2 ? 0 : 600 * uniform(&random), fault);
    if (seed % 3 == 0) {
        trial_faults(run, 900 + 300 * uniform(&random), 0);
    }
    if (fault & BEACON_FAULT_RECORD_CORRUPT) {
        trial_add(run, 600 + 600 * uniform(&random), BEACON_SIM_RESET);
    }
    return run;
}

static double longest_silence_s(const trial *run, beacon_event_kind kind)
{
    int64_t longest_us = 0;
    int64_t last_us = 0;
    bool on = false;
    for (size_t i = 0; i < run->count; i++) {
        const beacon_event *event = &run->events[i];
        if (event->kind == kind || event->kind == BEACON_EVENT_END) {
            longest_us = on ? longest_us : MAX(longest_us, event->t_us - last_us);
            last_us = event->t_us;
            on = kind == BEACON_EVENT_HOMER && event->as.homer.signal != BEACON_SIGNAL_NONE;
        }
    }
    return (double)longest_us / 1e6;
}

static void assert_silence_under(const trial *run, beacon_event_kind kind, double limit_s)
{
    if (longest_silence_s(run, kind) >= limit_s) {
        fail_msg("seed %u, faults %#x: event %d absent for %.1f s", (unsigned)run->scenario.seed,
                 run->actions[0].faults, kind, longest_silence_s(run, kind));
    }
}

static void assert_positions_are_true(const trial *run)
{
    for (size_t i = 0; i < run->count; i++) {
        const beacon_ais_event *ais = &run->events[i].as.ais;
        beacon_ais_report report;
        if (run->events[i].kind == BEACON_EVENT_AIS &&
            beacon_ais_report_decode(ais->bytes, ais->bit_count, &report) == BEACON_OK) {
            assert_true(report.lat == BEACON_AIS_LAT_NONE ||
                        (report.lat == 28950000 && report.lon == -2700000));
        }
    }
}

TEST(an_activated_beacon_goes_on_alerting)
{
    for (unsigned row = 0; row < KINDS * COUNT_OF(faults) * repeats(30); row++) {
        const uint16_t fault = faults[row / KINDS % COUNT_OF(faults)];
        trial *run = faulty(row % KINDS, fault, (uint32_t)(row / KINDS / COUNT_OF(faults)));
        const beacon_device_profile *profile = run->scenario.config.profile;
        const double reset_s = (fault & BEACON_FAULT_RECORD_CORRUPT) ? 60 : 0;
        const bool refused = (fault & BEACON_FAULT_RADIO_REFUSES) != 0; /* a whole burst may be */
        trial_run(run);
        if (profile != &beacon_homer) {
            assert_silence_under(run, BEACON_EVENT_AIS, (refused ? 135 : 75) + reset_s);
            assert_true(trial_count(run, BEACON_EVENT_AIS, 0, RUN_S) > (refused ? 110 : 215));
            assert_positions_are_true(run);
        }
        if (profile == &beacon_homer || profile == &beacon_epirb) {
            assert_silence_under(run, BEACON_EVENT_HOMER, row % KINDS == 5 ? 35 : 5);
        }
        if (profile == &beacon_dsc_mob) {
            assert_silence_under(run, BEACON_EVENT_DSC, 330);
            assert_true(trial_count(run, BEACON_EVENT_DSC, 0, RUN_S) <= 40); /* nor a flood */
            assert_true(beacon_position_known(trial_call(run, 1400).position));
        }
        if (profile == &beacon_epirb) {
            assert_silence_under(run, BEACON_EVENT_SARSAT,
                                 (row % KINDS == 5 ? 125 : 52.5) + (refused ? 20 : 0.2) + reset_s);
        }
        assert_true(run->totals.longest_keyed_us <=
                    ((fault & BEACON_FAULT_LATE_STEPS) ? 120010 : 20010));
    }
}

TEST(faults_of_the_pps_and_the_date_leave_every_clause_passing)
{
    static const uint16_t harmless[] = {BEACON_FAULT_PPS_DOUBLES, BEACON_FAULT_PPS_JITTERS,
                                        BEACON_FAULT_WEEK_ROLLOVER};
    for (uint32_t seed = 0; seed < repeats(300); seed++) {
        trial_pass(faulty(seed / 6 % 2, harmless[seed / 12 % 3], seed));
    }
}

TEST(an_inactive_beacon_never_starts)
{
    for (unsigned row = 0; row < KINDS * COUNT_OF(faults) * 2; row++) {
        trial *run = faulty(row % KINDS, faults[row / KINDS % COUNT_OF(faults)], row);
        run->scenario.mode = BEACON_MODE_OFF;
        trial_add(run, 100, BEACON_SIM_RESET);
        trial_add(run, 200, BEACON_SIM_CANCEL);
        trial_run(run);
        assert_int_equal(run->totals.radio_us + run->totals.gnss_us, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_activated_beacon_goes_on_alerting),
        cmocka_unit_test(faults_of_the_pps_and_the_date_leave_every_clause_passing),
        cmocka_unit_test(an_inactive_beacon_never_starts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
