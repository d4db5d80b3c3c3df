#include "judge/ais_capture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SLOT_S (60.0 / 2250)
#define LEAD_S 0.0005 /* Of the quiet before T0, taken in place of the slot's very end. */
#define WAIT_S 0.35   /* The receiver reports a frame within 0.3 s. */
#define KEPT_S (WAIT_S + 2 * SLOT_S)
#define FRAMING_BITS 72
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
static void judge_slot(ais_capture *capture, const heard_frame *frame)
{
    const double rate_hz = capture->rx.config.info.rate_hz;
    sample_judge *judge = &capture->channels[frame->channel];
    unsigned long *slots = &capture->slots[frame->channel];
    const int64_t first = llround((frame->t0_s - LEAD_S) * rate_hz);
    const int64_t count = llround((double)(*slots + 1) * SLOT_S * rate_hz) - (int64_t)judge->count;
    const bool whole = frame->t0_s > -LEAD_S / 10 && first + count <= (int64_t)capture->stored;
    if (judge->check != NULL && whole) {
        replay(capture, first, count, sample_judge_push, judge);
        ++*slots;
    }
}

static bool is_alone(const ais_capture *capture, const heard_frame *own)
{
    const double from_s = own->t0_s - LEAD_S;
    for (size_t n = 0; n < LENGTH_OF(capture->recent) && n < capture->heard; n++) {
        const heard_frame *other = &capture->recent[n];
        if (other != own && other->t0_s < from_s + SLOT_S && other->end_s > from_s) {
            return false;
        }
    }
    return true;
}

/* Judges the beacon's frames from before `until_s`, by when any other in their slots was heard. */
static void settle_frames(ais_capture *capture, double until_s)
{
    for (size_t n = 0; n < LENGTH_OF(capture->recent); n++) {
        heard_frame *frame = &capture->recent[(capture->heard + n) % LENGTH_OF(capture->recent)];
        if (frame->waiting && frame->t0_s < until_s) {
            frame->waiting = false;
            if (is_alone(capture, frame)) {
                judge_slot(capture, frame);
            } else {
                capture->shared_slots++;
            }
        }
    }
}

/* A repaired frame is no evidence, but it shows that its slot was in use. */
static void take_frame(void *user, const reception *heard)
{
    ais_capture *capture = user;
    const unsigned long own = capture->link.own;
    const beacon_ais_event *ais = &heard->event.as.ais;
    const double t0_s = (double)heard->event.t_us / 1e6;
    beacon_event event = heard->event;
    problem why;
    event.t_us -= capture->activated_us;
    event_judge_push(&capture->link, &event, &why);
    capture->recent[capture->heard++ % LENGTH_OF(capture->recent)] =
        (heard_frame){.t0_s = t0_s,
                      .end_s = t0_s + (ais->bit_count + FRAMING_BITS) / 9600.0,
                      .channel = !ais->channel_unknown && ais->channel == BEACON_AIS_2,
                      .waiting = capture->link.own > own};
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
    signal.t0_known = false;
    sample_judge_open(&capture->channels[channel], &signal, &why);
}

bool ais_capture_open(ais_capture *capture, const sample_info *info, const beacon_capture *signal,
                      problem *why)
{
    const receiver_config config = {.signal = BEACON_SIGNAL_AIS,
                                    .info = *info,
                                    .offset_hz = signal->offset_hz,
                                    .sink = take_frame,
                                    .user = capture};
    capture->link.log.source = BEACON_LOG_CAPTURE;
    const bool timed = info->start_us != 0 && signal->t0_known;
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

void ais_capture_push(void *capture, const beacon_cf32 *samples, size_t count)
{
    ais_capture *to = capture;
    while (count > 0) {
        const size_t at = (size_t)(to->stored % to->ring_size);
        const size_t part = (size_t)fmin(fmin((double)count, BLOCK), (double)(to->ring_size - at));
        memcpy(to->ring + at, samples, part * sizeof *samples);
        receiver_push(&to->rx, samples, part);
        to->stored += part;
        samples += part;
        count -= part;
        settle_frames(to, (double)to->stored / to->rx.config.info.rate_hz - WAIT_S);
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
    receiver_finish(&capture->rx);
    settle_frames(capture, HUGE_VAL);
    event_judge_push(&capture->link, &end, &why);
    for (size_t n = 0; n < LENGTH_OF(names); n++) {
        found->part = info->center_hz != 0 && !info->audio ? names[n] : NULL;
        sample_judge_finish(&capture->channels[n], found);
        findings_withdraw(found, "synchronisation error");
    }
    found->part = NULL;
    event_judge_finish(&capture->link);
    if (capture->shared_slots > 0) {
        explain(findings_fact(found, "Shared slots"),
                "%lu, in which the beacon's signal was not judged", capture->shared_slots);
    }
    free(capture->ring);
}
