/* The last second or so of one channel, for code that looks at a whole burst at once. */
#ifndef BEACON_DSP_HISTORY_H
#define BEACON_DSP_HISTORY_H

#include "cf32.h"
#include "tuner.h"

#define HISTORY_BLOCK 256U

static inline beacon_cf32 beacon_plus(beacon_cf32 a, beacon_cf32 b)
{
    const beacon_cf32 sum = {a.i + b.i, a.q + b.q};
    return sum;
}

static inline beacon_cf32 beacon_scaled(beacon_cf32 sample, float gain)
{
    const beacon_cf32 scaled = {sample.i * gain, sample.q * gain};
    return scaled;
}

/* Consecutive samples of a capture. Sample n belongs to the time n / rate_hz. */
typedef struct {
    beacon_cf32 *samples;
    int64_t first, end; /* `samples` holds those from `first` to before `end`. */
    double rate_hz;
} beacon_stretch;

/* Zero outside the stretch. */
static inline beacon_cf32 beacon_stretch_at(const beacon_stretch *stretch, int64_t n)
{
    const beacon_cf32 zero = {0, 0};
    return n >= stretch->first && n < stretch->end ? stretch->samples[n - stretch->first] : zero;
}

/* The first sample at or after a time. */
static inline int64_t beacon_stretch_index(const beacon_stretch *stretch, double time_s)
{
    return (int64_t)ceil(time_s * stretch->rate_hz);
}

static inline double beacon_stretch_time(const beacon_stretch *stretch, int64_t n)
{
    return (double)n / stretch->rate_hz;
}

/* Fills `out` with samples `first` to before `end`, with `carrier_hz` moved to 0 Hz. */
void beacon_stretch_mix(const beacon_stretch *stretch, int64_t first, int64_t end,
                        double carrier_hz, beacon_cf32 *out);

typedef struct {
    beacon_stretch held; /* Its rate is set even when the arena only counts. */
    beacon_tuner tuner;
    size_t keep, capacity;
} beacon_history;

/* Keeps at least `seconds` of the `half_width_hz` on each side of `center_hz`. The rate is divided
 * by a whole number as far as that allows; if by 1, nothing is filtered. */
beacon_history beacon_history_make(beacon_arena *arena, double rate_hz, double center_hz,
                                   double half_width_hz, double seconds);

/* Takes up to HISTORY_BLOCK samples. */
void beacon_history_push(beacon_history *history, const beacon_cf32 *samples, size_t count);

/* After the last push, brings in what is still inside the filter. */
void beacon_history_finish(beacon_history *history);

#endif
