/* Measures the modulation of a first-generation burst whose bits are known. */
#ifndef BEACON_MEASURE_FGB_METER_H
#define BEACON_MEASURE_FGB_METER_H

#include "../rx/sarsat_search.h"
#include "bounded.h"
#include <beacon/result.h>

#define FGB_LEAST_BITS 32U
#define FGB_PARTS 4U          /* The deviation is read in each quarter of the message. */
#define FGB_EDGE_POINTS 401U  /* over 1 ms */
#define FGB_REFERENCE_S 0.042 /* of plain carrier, from which the deviation is reckoned */

/* Pairs are rising and then falling, or positive and then negative. */
typedef struct {
    double first_bit_s, power;
    beacon_bounded carrier_hz;
    beacon_bounded change_hz; /* From one 100 ms to the next; NaN with under 80 bits. */
    beacon_bounded bit_hz;
    beacon_bounded deviation_rad[2][FGB_PARTS];
    beacon_bounded edge_s[2];
    beacon_bounded asymmetry[2];             /* In runs of zeros, and of ones. */
    beacon_point edges[2 * FGB_EDGE_POINTS]; /* The mean of each, in us and rad. */
} beacon_fgb_modulation;

/* `tuned` has the burst's carrier near 0 Hz, and holds its first `bits`. */
void beacon_fgb_measure(const beacon_stretch *tuned, const beacon_sarsat_burst *burst, size_t bits,
                        beacon_fgb_modulation *out);

/* The first step of the phase between two times, to 0.5 ms; or `until_s`. */
double beacon_fgb_first_step(const beacon_stretch *tuned, double from_s, double until_s,
                             double cn0_dbhz);

#endif
