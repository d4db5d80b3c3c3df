/* Lab tier. The signals of the DSC receiver tests (EN 303 132 6.6 and clause 9): a run of identical
 * calls among interferers. Levels are e.m.f. in dB over 1 uV, of which 0 is -113 dBm in 50 ohm.
 * Those of the presets are unconfirmed: see docs/dsc.md. */
#ifndef BEACON_DSC_STIMULUS_H
#define BEACON_DSC_STIMULUS_H

#include <beacon/dsc.h>
#include <beacon/dsc_fsk.h>
#include <beacon/random.h>
#include <beacon/result.h>
#include <beacon/samples.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** With what the `shift_hz` of a preset moves. */
typedef enum {
    BEACON_DSC_SENSITIVITY,       /**< 9.1: the wanted carrier, up to 1.5 kHz. */
    BEACON_DSC_CO_CHANNEL,        /**< 9.2: the interferer, up to 3 kHz. */
    BEACON_DSC_ADJACENT_CHANNEL,  /**< 9.3: the interferer, to +25 or -25 kHz. */
    BEACON_DSC_SPURIOUS_RESPONSE, /**< 9.4: the interferer, 50 kHz or more. */
    BEACON_DSC_BLOCKING,          /**< 9.4: the interferer, 1 to 10 MHz. */
    BEACON_DSC_INTERMODULATION,   /**< 9.5: the nearer interferer, to +50 or -50 kHz. */
    BEACON_DSC_DYNAMIC_RANGE      /**< 9.6: nothing. */
} beacon_dsc_rx_test;

typedef struct {
    double offset_hz; /**< From channel 70. */
    double level_dbuv;
    bool modulated; /**< By 400 Hz, at 3 kHz deviation. */
} beacon_dsc_interferer;

/** Start from beacon_dsc_stimulus_preset(), then change what you need. Copied by init. */
typedef struct {
    beacon_dsc_symbols call;
    uint32_t call_count;
    uint32_t rate_hz;
    uint32_t seed;           /**< Of any noise. */
    double offset_hz;        /**< Where channel 70 lies in the samples. */
    double carrier_error_hz; /**< Of the wanted signal. */
    double level_dbuv[2];    /**< Of the first call and the second, and so on by turns. */
    beacon_dsc_interferer interferers[2];
    size_t interferer_count;
    /** Above 0, adds the thermal noise of a front end, for a receiver that is only software. */
    double noise_figure_db;
} beacon_dsc_stimulus_config;

/** All fields are private. It must not be copied or moved after init. */
typedef struct {
    beacon_dsc_stimulus_config config;
    beacon_dsc_fsk fsk;
    beacon_random random;
    uint64_t sample;
    uint32_t calls_begun, gap_left;
    double full_scale_dbuv, wanted_amplitudes[2], unwanted_amplitudes[2], noise_rms;
    uint16_t bit_count;
    uint8_t bits[BEACON_DSC_MAX_BYTES];
} beacon_dsc_stimulus;

/** Sets up `test` with 100 test calls from 972000001 to 972000002, at a rate that holds all its
 *  signals. A `shift_hz` of 0 takes the least that the test allows, above the channel.
 *  BEACON_E_RANGE for an unknown test or a shift that is not the test's; `*config` is then zero. */
beacon_status beacon_dsc_stimulus_preset(beacon_dsc_stimulus_config *config,
                                         beacon_dsc_rx_test test, beacon_conditions conditions,
                                         double shift_hz);

/** BEACON_E_RANGE for no calls, a call that beacon_dsc_frame() refuses, a level beyond 200 dB, or a
 *  signal that does not fit the rate with 8 kHz on each side; the generator then writes nothing. */
beacon_status beacon_dsc_stimulus_init(beacon_dsc_stimulus *stimulus,
                                       const beacon_dsc_stimulus_config *config);

/** The level that a carrier of amplitude 1 stands for: set the RF generator to it. All the signals
 *  together stay within that amplitude. */
double beacon_dsc_stimulus_full_scale_dbuv(const beacon_dsc_stimulus *stimulus);

/** Writes the next samples and returns their count, which is short at the end. The wanted carrier
 *  is off for 0.1 s before each call and after the last; the interferers never stop. */
size_t beacon_dsc_stimulus_iq(beacon_dsc_stimulus *stimulus, beacon_cf32 *out, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
