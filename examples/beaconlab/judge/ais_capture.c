#include "judge/ais_capture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SLOT_S (60.0 / 2250)
#define LEAD_S 0.0005 /* Of the quiet before T0, taken in place of the slot's very end. */
#define KEPT_S 0.4    /* The receiver reports a frame within 0.3 s. */
#define BLOCK 1024

/* Passes on the samples from `first`, as silence where the capture had not begun. */
static void replay(const ais_capture *capture, int64_t first, int64_t count,
                   void (*sink)(void *, const beacon_cf32 *, size_t), void *user)
{
    static const beacon_cf32 silence = {0, 0};
    for (; first < 0 && count > 0; first++, count--) {
        sink(user, &silence, 1);
    }
    while (count > 0) {
        const size_t at = (size_t)((uint64_t)first % capture->ring_size);
        const size_t part = (size_t)fmin((double)count, (double)(capture->ring_size - at));
        sink(user, capture->ring + at, part);
        first += (int64_t)part;
        count -= (int64_t)part;
    }
}

/* A channel's check sees the beacon's slots one after another. They are cut by each frame's own
 * T0, so only the link layer can tell how well the beacon keeps time. */
static void judge_slot(ais_capture *capture, const beacon_event *frame)
{
    const double rate_hz = capture->rx.config.info.rate_hz;
    const size_t channel = !frame->as.ais.channel_unknown && frame->as.ais.channel == BEACON_AIS_2;
    sample_judge *judge = &capture->channels[channel];
    const int64_t first = llround(((double)frame->t_us / 1e6 - LEAD_S) * rate_hz);
    const int64_t count =
        llround((double)(capture->slots[channel] + 1) * SLOT_S * rate_hz) - (int64_t)judge->count;
    const bool whole =
        (double)frame->t_us / 1e6 > -LEAD_S / 10 && first + count <= (int64_t)capture->stored;
    if (judge->check != NULL && whole) {
        replay(capture, first, count, sample_judge_push, judge);
        capture->slots[channel]++;
    }
}

static void take_frame(void *user, const reception *heard)
{
    ais_capture *capture = user;
    const unsigned long own = capture->link.own;
    beacon_event event = heard->event;
    problem why;
    event.t_us -= capture->activated_us;
    event_judge_push(&capture->link, &event, &why);
    if (capture->link.own > own) {
        judge_slot(capture, &heard->event);
    }
}

/* A channel that the capture does not hold, or holds as audio, has no signal check. */
static void open_channel(ais_capture *capture, const sample_info *info, beacon_capture signal,
                         size_t channel)
{
    const uint32_t nominal_hz = channel == 0 ? BEACON_AIS_1_HZ : BEACON_AIS_2_HZ;
    problem why;
    signal.signal = BEACON_SIGNAL_AIS;
    signal.offset_hz = carrier_offset_hz(info, nominal_hz, signal.offset_hz);
    signal.nominal_hz = 0; /* This channel alone. */
    signal.t0_s = (double)NAN;
    sample_judge_open(&capture->channels[channel], &signal, &why);
}

bool ais_capture_open(ais_capture *capture, const sample_info *info, const beacon_capture *signal,
                      problem *why)
{
    const receiver_config config = {.signal = BEACON_SIGNAL_AIS,
                                    .info = *info,
                                    .offset_hz = signal->offset_hz,
                                    .no_repair = true,
                                    .sink = take_frame,
                                    .user = capture};
    capture->link.log.source = BEACON_LOG_CAPTURE;
    const bool timed = info->start_us != 0 && !isnan(signal->t0_s);
    capture->link.log.utc_us = timed ? info->start_us + capture->activated_us : 0;
    if (!event_judge_open(&capture->link, why) || !receiver_open(&capture->rx, &config, why)) {
        free(capture->link.workspace);
        return false;
    }
    open_channel(capture, info, *signal, 0);
    if (info->center_hz != 0 && !info->audio) {
        open_channel(capture, info, *signal, 1);
    }
    capture->ring_size = (size_t)(KEPT_S * info->rate_hz) + 2 * (size_t)BLOCK;
    capture->ring = allocate(capture->ring_size * sizeof *capture->ring);
    return true;
}

static void receive_until(ais_capture *capture, int64_t end)
{
    const int64_t count = end - (int64_t)capture->received;
    if (count > 0) {
        replay(capture, (int64_t)capture->received, count, receiver_push, &capture->rx);
        capture->received = (uint64_t)end;
    }
}

/* The receiver runs a slot behind, so that the whole slot is at hand when it reports a frame. */
void ais_capture_push(void *capture, const beacon_cf32 *samples, size_t count)
{
    ais_capture *to = capture;
    const int64_t lag = llround(SLOT_S * to->rx.config.info.rate_hz);
    while (count > 0) {
        const size_t at = (size_t)(to->stored % to->ring_size);
        const size_t part = (size_t)fmin(fmin((double)count, BLOCK), (double)(to->ring_size - at));
        memcpy(to->ring + at, samples, part * sizeof *samples);
        to->stored += part;
        samples += part;
        count -= part;
        receive_until(to, (int64_t)to->stored - lag);
    }
}

void ais_capture_finish(ais_capture *capture)
{
    static const char *const names[] = {"AIS 1", "AIS 2"};
    const sample_info *info = &capture->rx.config.info;
    const beacon_event end = {.kind = BEACON_EVENT_END,
                              .t_us = llround((double)capture->stored * 1e6 / info->rate_hz) -
                                      capture->activated_us};
    check_findings *found = capture->link.found;
    problem why;
    receive_until(capture, (int64_t)capture->stored);
    receiver_finish(&capture->rx);
    event_judge_push(&capture->link, &end, &why);
    for (size_t n = 0; n < LENGTH_OF(names); n++) {
        found->part = info->center_hz != 0 && !info->audio ? names[n] : NULL;
        sample_judge_finish(&capture->channels[n], found);
        findings_withdraw(found, "synchronisation error");
    }
    found->part = NULL;
    event_judge_finish(&capture->link);
    free(capture->ring);
}
