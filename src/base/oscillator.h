/* What the generators share. A phase is a uint32_t in which 2^32 is one turn, or one symbol. */
#ifndef BEACON_BASE_OSCILLATOR_H
#define BEACON_BASE_OSCILLATOR_H

#include "common.h"
#include <beacon/samples.h>

#define QUARTER_TURN UINT32_C(0x40000000)

/* One turn in 256 steps, and the first entry again. */
extern const int16_t beacon_sine_table[257];

/* BEACON_FULL_SCALE * sin(phase), within 4 counts. */
static inline int16_t beacon_sine(uint32_t phase)
{
    const int16_t *entry = &beacon_sine_table[phase >> 24];
    const int32_t fraction = (int32_t)((phase >> 8) & 0xFFFFU);
    return (int16_t)(entry[0] + (((entry[1] - entry[0]) * fraction + 0x8000) >> 16));
}

/* A raised-cosine edge: 0 at `progress` 0, rising to BEACON_FULL_SCALE at 2^32. */
static inline int16_t beacon_ramp(uint32_t progress)
{
    return (int16_t)(((int32_t)BEACON_FULL_SCALE - beacon_sine(progress / 2 + QUARTER_TURN)) >> 1);
}

/* The phase that a tone gains in a sample, rounded down. Needs frequency_hz < rate_hz. */
uint32_t beacon_phase_step(uint32_t frequency_hz, uint32_t rate_hz);

/* Starts at phase 0. Needs symbol_hz < rate_hz < 2^31. */
void beacon_ticker_init(beacon_ticker *ticker, uint32_t symbol_hz, uint32_t rate_hz);

/* Moves on by one sample; true when that enters the next symbol. */
static inline bool beacon_ticker_advance(beacon_ticker *ticker)
{
    const uint32_t before = ticker->phase;
    ticker->phase += ticker->step;
    ticker->error += ticker->remainder;
    if (ticker->error >= ticker->rate_hz) {
        ticker->error -= ticker->rate_hz;
        ticker->phase++;
    }
    return ticker->phase < before;
}

#endif
