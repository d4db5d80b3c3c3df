/* Receives an AIS capture, and judges the beacon's signal and link layer together. Only the slots
 * of the beacon's own frames reach the signal checks, so that ships are not judged in its place. */
#ifndef BEACONLAB_JUDGE_AIS_CAPTURE_H
#define BEACONLAB_JUDGE_AIS_CAPTURE_H

#include "judge/events.h"
#include "judge/samples.h"
#include "signals/receiver.h"

/* Zero-initialise, then set `link.log` and `link.found`. It must stay where it is. */
typedef struct {
    event_judge link;
    int64_t activated_us; /* From the first sample; event time 0. */

    receiver rx;
    sample_judge channels[2];
    unsigned long slots[2];
    beacon_cf32 *ring;
    size_t ring_size;
    uint64_t stored, received;
} ais_capture;

/* `signal` gives the profile, the conditions and the offset, as for a receiver. */
bool ais_capture_open(ais_capture *capture, const sample_info *info, const beacon_capture *signal,
                      problem *why);

void ais_capture_push(void *capture, const beacon_cf32 *samples, size_t count);

/* Reports the results and frees all. */
void ais_capture_finish(ais_capture *capture);

#endif
