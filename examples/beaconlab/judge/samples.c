#include "judge/samples.h"

#include "logs/names.h"
#include <math.h>
#include <stdlib.h>

bool sample_judge_open(sample_judge *judge, const beacon_capture *capture, problem *why)
{
    const size_t size = beacon_signal_check_size(capture);
    *judge = (sample_judge){.workspace = allocate(size)};
    const beacon_status status =
        beacon_signal_check_init(&judge->check, capture, judge->workspace, size);
    if (status == BEACON_OK) {
        return true;
    }
    free(judge->workspace);
    *judge = (sample_judge){0};
    if (status == BEACON_E_UNSUPPORTED) {
        return refuse(why, "%s has no check of the signal %s%s", profile_names[capture->profile],
                      signal_names[capture->signal], capture->audio ? " as audio" : "");
    }
    if (fabs(capture->offset_hz) >= capture->rate_hz / 2.0) {
        return refuse(
            why,
            "the carrier lies at %.0f Hz, outside a capture of %lu Hz; check --offset and --center",
            capture->offset_hz, (unsigned long)capture->rate_hz);
    }
    return refuse(why, "%s cannot be judged at %lu samples a second with these settings",
                  signal_names[capture->signal], (unsigned long)capture->rate_hz);
}

void sample_judge_push(void *judge, const beacon_cf32 *samples, size_t count)
{
    sample_judge *to = judge;
    beacon_signal_check_push(to->check, samples, count);
    to->count += count;
}

void sample_judge_finish(sample_judge *judge, check_findings *found)
{
    const beacon_report report = findings_report(found);
    if (judge->count > 0) {
        beacon_signal_check_finish(judge->check, &report);
    }
    free(judge->workspace);
    *judge = (sample_judge){0};
}
