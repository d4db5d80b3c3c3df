/* Measures the modulation of a second-generation burst whose bits are known. */
#ifndef BEACON_MEASURE_SGB_METER_H
#define BEACON_MEASURE_SGB_METER_H

#include "../rx/sarsat_search.h"
#include "bounded.h"
#include <beacon/result.h>

#define SGB_LEAST_SYMBOLS 27U

/* Pairs are over the burst, and then over the preamble: NaN if the capture lacks some of that. */
typedef struct {
    beacon_bounded carrier_hz;
    beacon_bounded change_hz; /* The most, within 166.7 ms. */
    beacon_bounded chip_error_hz[2], chip_drift_hz_s[2];
    beacon_bounded q_delay_chips;
    beacon_bounded imbalance; /* The larger of I and Q over the smaller, less 1. */
    beacon_bounded evm;       /* A fraction. */
    double noise_per_hz;      /* Against the signal's power. */
    size_t symbols;
    beacon_point lateness[SGB_SYMBOLS]; /* ms and chips */
    beacon_point errors[SGB_SYMBOLS];   /* ms and % */
} beacon_sgb_modulation;

/* `tuned` has the burst's carrier near 0 Hz, and is left with it nearer. It holds the symbols from
 * `first` to before `end`. `chips` is room for BEACON_SGB_CHIPS. */
void beacon_sgb_measure(beacon_stretch *tuned, const beacon_sarsat_burst *burst, size_t first,
                        size_t end, uint8_t *chips, beacon_sgb_modulation *out);

#endif
