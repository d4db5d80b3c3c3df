#include "history.h"

#define RATE_PER_HALF_WIDTH 2.5

void beacon_stretch_mix(const beacon_stretch *stretch, int64_t first, int64_t end,
                        double carrier_hz, beacon_cf32 *out)
{
    const double step_turns = -carrier_hz / stretch->rate_hz;
    const beacon_cf32 step = beacon_phasor(step_turns);
    /* Short runs keep the rounding of the recurrence under -110 dB. */
    for (int64_t run = first; run < end; run += 32) {
        beacon_cf32 phasor = beacon_phasor(fmod(step_turns * (double)run, 1));
        for (int64_t n = run; n < MIN(end, run + 32); n++) {
            out[n - first] = beacon_times(beacon_stretch_at(stretch, n), phasor);
            phasor = beacon_times(phasor, step);
        }
    }
}

beacon_history beacon_history_make(beacon_arena *arena, double rate_hz, double center_hz,
                                   double half_width_hz, double seconds)
{
    const double factor = fmax(1, floor(rate_hz / (RATE_PER_HALF_WIDTH * half_width_hz)));
    const double pass_hz = rate_hz / factor / RATE_PER_HALF_WIDTH;
    const beacon_tuning tuning = {rate_hz, center_hz, pass_hz, rate_hz / factor - pass_hz,
                                  (size_t)factor};
    beacon_history history = {.tuner = beacon_tuner_make(arena, &tuning)};
    history.held.rate_hz = history.tuner.rate_hz;
    history.keep = (size_t)(seconds * history.held.rate_hz) + HISTORY_BLOCK;
    history.capacity = history.keep + history.keep / 8 + HISTORY_BLOCK;
    history.held.samples = beacon_arena_take(arena, history.capacity, sizeof(beacon_cf32));
    return history;
}

/* Where the next block goes. */
static beacon_cf32 *make_room(beacon_history *history)
{
    beacon_stretch *held = &history->held;
    const size_t count = (size_t)(held->end - held->first);
    if (count + HISTORY_BLOCK > history->capacity) {
        memmove(held->samples, held->samples + (count - history->keep),
                history->keep * sizeof *held->samples);
        held->first = held->end - (int64_t)history->keep;
    }
    return held->samples + (held->end - held->first);
}

void beacon_history_push(beacon_history *history, const beacon_cf32 *samples, size_t count)
{
    beacon_cf32 *room = make_room(history);
    history->held.end += (int64_t)beacon_tuner_push(&history->tuner, samples, count, room);
}

void beacon_history_finish(beacon_history *history)
{
    while (beacon_tuner_drain(&history->tuner, make_room(history))) {
        history->held.end++;
    }
}
