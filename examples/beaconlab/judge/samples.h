/* Passes samples to the library's signal checker. */
#ifndef BEACONLAB_JUDGE_SAMPLES_H
#define BEACONLAB_JUDGE_SAMPLES_H

#include "report/findings.h"
#include "samples/format.h"
#include <beacon/signal_check.h>

typedef struct {
    beacon_signal_check *check; /* NULL unless it is open. */
    void *workspace;
    uint64_t count;
} sample_judge;

/* Where the tuned frequency is known, finds the channel that it holds, and sets the capture's
 * nominal frequency by it. A signal of NONE becomes that of the channel, or else the
 * profile's usual one. */
void capture_tune(beacon_capture *capture, const sample_info *info);

bool sample_judge_open(sample_judge *judge, const beacon_capture *capture, problem *why);
void sample_judge_push(void *judge, const beacon_cf32 *samples, size_t count);

/* Reports the results, if it had any samples, and frees the checker. */
void sample_judge_finish(sample_judge *judge, check_findings *found);

#endif
