/* Complex arithmetic and decibels, for the lab tier. */
#ifndef BEACON_DSP_CF32_H
#define BEACON_DSP_CF32_H

#include "../base/common.h"
#include <beacon/samples.h>
#include <math.h>

#define TURN_RAD 6.283185307179586
#define UNKNOWN ((double)NAN)

static inline beacon_cf32 beacon_times(beacon_cf32 a, beacon_cf32 b)
{
    const beacon_cf32 product = {a.i * b.i - a.q * b.q, a.i * b.q + a.q * b.i};
    return product;
}

/* `a` times the conjugate of `b`. */
static inline beacon_cf32 beacon_against(beacon_cf32 a, beacon_cf32 b)
{
    b.q = -b.q;
    return beacon_times(a, b);
}

static inline float beacon_power(beacon_cf32 sample)
{
    return sample.i * sample.i + sample.q * sample.q;
}

static inline beacon_cf32 beacon_phasor(double turns)
{
    const beacon_cf32 phasor = {(float)cos(TURN_RAD * turns), (float)sin(TURN_RAD * turns)};
    return phasor;
}

/* The angle, from -1/2 to 1/2 turn. */
static inline double beacon_turns(beacon_cf32 sample)
{
    return (double)atan2f(sample.q, sample.i) / TURN_RAD;
}

/* False for NaN, and for a size whose sums of squares could overflow. */
static inline bool beacon_sample_usable(beacon_cf32 sample)
{
    return fabsf(sample.i) + fabsf(sample.q) < 1e12F;
}

static inline beacon_cf32 beacon_sample_or_zero(beacon_cf32 sample)
{
    const beacon_cf32 zero = {0, 0};
    return beacon_sample_usable(sample) ? sample : zero;
}

/* Silence reads -300 dB. */
static inline double beacon_db(double power)
{
    return power < 1e-30 ? -300 : 10 * log10(power);
}

static inline double beacon_from_db(double db)
{
    return pow(10, db / 10);
}

#endif
