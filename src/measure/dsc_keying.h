/* Finds where a carrier of unknown level is keyed on and steady. Samples are summed into cells of a
 * quarter of a millisecond, which come out an eighth of a second later, when their future is known.
 */
#ifndef BEACON_MEASURE_DSC_KEYING_H
#define BEACON_MEASURE_DSC_KEYING_H

#include "../base/workspace.h"
#include <beacon/samples.h>

#define KEYING_CELLS 512U
#define KEYING_SETTLE_S 0.025 /* t1 and t2 of the transient test */
#define KEYING_FALL_S 0.005   /* t3 */

typedef struct {
    float power;
    float roughness; /* The mean square step of the amplitude, which is the power of white noise. */
    beacon_cf32 turn; /* The sum of each sample against the one before. */
    size_t count;     /* 0 outside the capture. */
    bool level;       /* Within 3 dB from the settling time before it to the fall time after. */
} beacon_dsc_cell;

typedef struct {
    /* For the caller to read. */
    double rate_hz, cell_s;
    double time_s;      /* Of the oldest cell. */
    float power, noise; /* Of the strongest steady carrier so far; 0 until there is one. */

    size_t cell_size, oldest;
    beacon_dsc_cell filling, *cells;
    beacon_cf32 previous, *samples;
} beacon_dsc_keying;

/* `rate_hz` is 8000 or more. */
beacon_dsc_keying beacon_dsc_keying_make(beacon_arena *arena, double rate_hz);

/* True when that fills a cell, and so brings out the next one. */
bool beacon_dsc_keying_push(beacon_dsc_keying *keying, beacon_cf32 sample);

/* Brings out the next cell at once. At the end, KEYING_CELLS calls bring out all that is left. */
void beacon_dsc_keying_advance(beacon_dsc_keying *keying);

/* The oldest cell, or one up to KEYING_CELLS - 2 later; and the samples of the oldest. */
const beacon_dsc_cell *beacon_dsc_keying_cell(const beacon_dsc_keying *keying, size_t ahead);
const beacon_cf32 *beacon_dsc_keying_samples(const beacon_dsc_keying *keying);

/* Whether a cell is level, and within 10 dB of the strongest carrier. */
bool beacon_dsc_keying_steady(const beacon_dsc_keying *keying, const beacon_dsc_cell *cell);

size_t beacon_dsc_keying_cells_in(const beacon_dsc_keying *keying, double seconds);

#endif
