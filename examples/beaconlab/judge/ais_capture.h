/* Receives an AIS capture, and judges the beacon's signal and link layer together. Only the slots
 * in which the beacon alone was heard reach the signal checks, so that ships are not judged in its
 * place. */
#ifndef BEACONLAB_JUDGE_AIS_CAPTURE_H
#define BEACONLAB_JUDGE_AIS_CAPTURE_H

#include "judge/events.h"
#include "judge/samples.h"
#include "signals/receiver.h"

typedef struct {
    double t0_s, end_s;
    size_t channel;
    bool waiting; /* The beacon's own, and not yet judged. */
} heard_frame;

/* Zero-initialise, then set `link.log` and `link.found`. It must stay where it is. */
typedef struct {
    event_judge link;
    int64_t activated_us; /* From the first sample; event time 0. */

    receiver rx;
    sample_judge channels[2];
    unsigned long slots[2], shared_slots;
    heard_frame recent[64]; /* More than both channels carry while one of them waits. */
    size_t heard;
    beacon_cf32 *ring;
    size_t ring_size;
    uint64_t stored;
} ais_capture;

/* `signal` gives the profile, the conditions and the offset, as for a receiver. */
bool ais_capture_open(ais_capture *capture, const sample_info *info, const beacon_capture *signal,
                      problem *why);

void ais_capture_push(void *capture, const beacon_cf32 *samples, size_t count);

/* Reports the results and frees all. */
void ais_capture_finish(ais_capture *capture);

#endif
