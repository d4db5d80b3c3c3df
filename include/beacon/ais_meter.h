/* Lab tier. Measures each AIS burst of a capture: timing, carrier, power and deviation. */
#ifndef BEACON_AIS_METER_H
#define BEACON_AIS_METER_H

#include <beacon/burst_finder.h>
#include <beacon/measured.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_AIS_METER_MIN_RATE_HZ 24000
#define BEACON_AIS_METER_POINTS_PER_BIT 8

/** Bits in a row at one level. */
typedef struct {
    int16_t first_bit; /**< Bit 0 begins the training sequence; the ramp's bits are negative. */
    uint16_t bits;
    float peak_hz; /**< From the burst's own carrier, with its sign. */
} beacon_ais_run;

/** Times count from the capture's first sample. The arrays last only during the call. */
typedef struct {
    const beacon_found_burst *found;

    const float *envelope; /**< The amplitude of each found sample; the steady state is 1. */
    double level_db;       /**< The steady power, against a carrier of amplitude 1. */
    double envelope_noise; /**< The standard deviation that noise gives to `envelope`. */
    double idle_envelope;  /**< What noise and spurs could make `envelope` read between bursts. */

    /* The rest is 0 or NaN unless `run_count` is above 0, which takes two-level modulation. */
    beacon_measured carrier_hz; /**< In the capture. */
    double bit_hz;
    /** When bit 0 begins: 24 bits before the start flag, or without one, where the ramp ends. */
    double bit_0_s;
    bool has_flag;
    uint16_t frame_bits; /**< From bit 0 through the end flag of an NRZI frame, or 0. */
    bool frame_good;     /**< Its check sequence holds. */

    const beacon_ais_run *runs;
    size_t run_count;
    const float *deviation_hz; /**< From the start of the first run to the end of the last. */
    size_t deviation_count;
    double deviation_noise_hz; /**< The standard deviation that noise gives to one peak. */
} beacon_ais_measurement;

typedef struct {
    uint32_t rate_hz;
    double center_hz; /**< In the capture. */
    double span_hz;   /**< Bursts may lie anywhere in it, one at a time. 50 kHz to 1 MHz. */
    /** Receives each burst of 2 ms or more, in pieces of 60 ms. It must not call the meter. */
    void (*sink)(void *user, const beacon_ais_measurement *burst);
    void *user;
} beacon_ais_meter_config;

typedef struct beacon_ais_meter beacon_ais_meter;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. */
size_t beacon_ais_meter_size(const beacon_ais_meter_config *config);

/** Makes `*meter` inside `workspace`. BEACON_E_RANGE or BEACON_E_SPACE leave it NULL. */
beacon_status beacon_ais_meter_init(beacon_ais_meter **meter, const beacon_ais_meter_config *config,
                                    void *workspace, size_t size);

/** Takes the next samples, in blocks of any size; one that is not a number counts as 0. */
void beacon_ais_meter_push(beacon_ais_meter *meter, const beacon_cf32 *samples, size_t count);

/** Ends the capture and reports the bursts still held. Call it once. */
void beacon_ais_meter_finish(beacon_ais_meter *meter);

#ifdef __cplusplus
}
#endif

#endif
