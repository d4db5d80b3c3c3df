/* Each instrument's layout function, for a checker that holds it in its own workspace.
 * The configuration must be one that the instrument's _size accepts. NULL unless the arena fits. */
#ifndef BEACON_MEASURE_INSTRUMENTS_H
#define BEACON_MEASURE_INSTRUMENTS_H

#include "../base/workspace.h"
#include <beacon/spectrum.h>

/* The part of the sample rate, on each side of 0 Hz, that a receiver's filter is trusted to pass.
 */
#define USABLE_BAND 0.45

beacon_spectrum *beacon_spectrum_make(beacon_arena *arena, const beacon_spectrum_config *config);

#endif
