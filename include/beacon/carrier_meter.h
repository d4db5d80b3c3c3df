/* Lab tier. The frequency of a carrier, plain, keyed or amplitude-modulated, and its share of the
 * power. It takes a reading each second, and drops those 10 dB weaker than the strongest. */
#ifndef BEACON_CARRIER_METER_H
#define BEACON_CARRIER_METER_H

#include <beacon/measured.h>
#include <beacon/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    beacon_extremes error_hz; /**< From `center_hz`. */
    /** The spectral carrier ratio: all the power in the span, less the noise, over the power that
     *  the resolution filter passes at the carrier (EN 302 961-1 8.3.1). */
    beacon_measured ratio_db;
    double seconds; /**< The time analysed, with or without a carrier. */
} beacon_carrier_measurement;

typedef struct beacon_carrier_meter beacon_carrier_meter;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. The carrier is the
 *  strongest line in the span. `rbw_hz` must be 10 or more. */
size_t beacon_carrier_meter_size(const beacon_spectrum_config *config);

/** Makes `*meter` inside `workspace`. BEACON_E_RANGE or BEACON_E_SPACE leave it NULL. */
beacon_status beacon_carrier_meter_init(beacon_carrier_meter **meter,
                                        const beacon_spectrum_config *config, void *workspace,
                                        size_t size);

/** Takes the next samples, in blocks of any size. NULL lets `count` samples go by unseen. */
void beacon_carrier_meter_push(beacon_carrier_meter *meter, const beacon_cf32 *samples,
                               size_t count);

/** May be called at any time. */
beacon_carrier_measurement beacon_carrier_meter_read(const beacon_carrier_meter *meter);

#ifdef __cplusplus
}
#endif

#endif
