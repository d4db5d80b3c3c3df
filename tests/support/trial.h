/* A simulated run, with its events and the log checker's verdicts. */
#ifndef BEACON_TEST_TRIAL_H
#define BEACON_TEST_TRIAL_H

#include "support.h"
#include <beacon/ais.h>
#include <beacon/sim.h>

#define US(seconds) ((int64_t)((seconds)*1e6))

typedef struct {
    beacon_scenario scenario;
    beacon_sim_action actions[16];
    unsigned kept; /* a bit for each kind of event to keep; by default all but FIX */
    beacon_event events[60000];
    size_t count;
    beacon_sim_totals totals;
    findings found;
} trial;

/* The one trial, made afresh. */
trial *trial_of(beacon_profile profile, uint32_t seed, double seconds);
trial *trial_of_epirb(unsigned generation, uint32_t seed, double seconds);

beacon_sim_action *trial_add(trial *run, double at_s, beacon_sim_action_kind kind);
void trial_faults(trial *run, double at_s, uint16_t faults);

/* Runs it, and fails the test if the device broke a promise to its port. */
void trial_run(trial *run);

/* Runs it, and fails the test if any clause fails. */
void trial_pass(trial *run);

/* The first event of `kind` from `from_s` on, or NULL; and their count up to `to_s`. */
const beacon_event *trial_next(const trial *run, beacon_event_kind kind, double from_s);
size_t trial_count(const trial *run, beacon_event_kind kind, double from_s, double to_s);

/* The time of that event; fails the test if there is none. */
double trial_time(const trial *run, beacon_event_kind kind, double from_s);

/* The value that an output has at `at_s`. */
unsigned trial_output(const trial *run, beacon_output output, double at_s);

/* The first position report and DSC call from `from_s` on; they fail the test if there is none. */
beacon_ais_report trial_report(const trial *run, double from_s);
beacon_dsc_call trial_call(const trial *run, double from_s);

/* Fails the test unless `clause` has results, and all of them pass. */
void assert_clause_passes(const trial *run, const char *clause);

#endif
