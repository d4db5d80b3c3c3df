/* The AIS meter's FM side: bit clock, levels, framing, carrier and the peak of each run. */
#ifndef BEACON_MEASURE_AIS_MODULATION_H
#define BEACON_MEASURE_AIS_MODULATION_H

#include "../dsp/cf32.h"
#include "instruments.h"
#include <beacon/gmsk.h>

#define AIS_BIT_S (1.0 / BEACON_GMSK_BIT_HZ)
#define AIS_PIECE_S 0.06 /* the longest burst that comes whole */

typedef struct beacon_ais_modulation beacon_ais_modulation;

/* `rate_hz` is that of the found bursts. */
beacon_ais_modulation *beacon_ais_modulation_make(beacon_arena *arena, double rate_hz);

/* Given `found` and `level_db`, fills in the fields from `carrier_hz` on. */
void beacon_ais_modulation_measure(beacon_ais_modulation *work, beacon_ais_measurement *burst);

/* The found sample nearest to a time, or the first or the last. */
static inline size_t beacon_found_index(const beacon_found_burst *found, double time_s)
{
    const double index = round((time_s - found->first_s) * found->rate_hz);
    return (size_t)fmax(0, fmin(index, (double)found->count - 1));
}

#endif
