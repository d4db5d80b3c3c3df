/* Lab tier. Receives the 406 MHz bursts of either generation from samples. */
#ifndef BEACON_SARSAT_RX_H
#define BEACON_SARSAT_RX_H

#include <beacon/event.h>
#include <beacon/profile.h>
#include <beacon/samples.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A carrier is found this far either side of where the configuration puts it. */
#define BEACON_SARSAT_RX_SEARCH_HZ 10000

/** Sample rates. The first generation takes I/Q or audio, the second only I/Q. */
#define BEACON_FGB_RX_MIN_RATE_HZ 4000UL
#define BEACON_SGB_RX_MIN_RATE_HZ 76800UL
#define BEACON_SARSAT_RX_MAX_RATE_HZ 20000000UL

typedef struct {
    /** The bits, after correction if `status` is BEACON_OK. A first-generation frame starts with
     *  the synchronisation pattern that it matched, and `self_test` tells which one that was. */
    beacon_sarsat_event message;
    /** BEACON_OK, or why the bits are no message: BEACON_E_CHECK if BCH-1 or the second
     *  generation's code cannot correct them, BEACON_E_LENGTH if the capture ends in the burst. */
    beacon_status status;
    /** Start of RF from the first sample: the first chip, or 160 ms before the first bit.
     *  Negative if the burst began before the capture. */
    double start_s;
    double carrier_error_hz; /**< From the nominal carrier; NaN from audio. */
    double cn0_dbhz;         /**< Carrier power to noise density; NaN from audio. */
    uint8_t corrected_bits;  /**< By the BCH codes. */
    bool inverted;           /**< I and Q were swapped, or the audio's polarity was reversed. */
} beacon_sarsat_burst;

/** Zero-initialise, then set what you need. */
typedef struct {
    beacon_signal signal; /**< BEACON_SIGNAL_FGB, or BEACON_SIGNAL_SGB for both its PRNs. */
    uint32_t rate_hz;
    double offset_hz; /**< Where the nominal carrier lies in I/Q samples. */
    bool audio;       /**< An FM receiver's audio, in `i`, and not I/Q. */
    /** Called for each burst whose synchronisation was found, in order of time, within two
     *  seconds' samples of its start. `burst` is valid only during the call. */
    void (*burst)(void *user, const beacon_sarsat_burst *burst);
    void *user;
} beacon_sarsat_rx_config;

typedef struct beacon_sarsat_rx beacon_sarsat_rx;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. */
size_t beacon_sarsat_rx_size(const beacon_sarsat_rx_config *config);

/** Makes `*rx` inside `workspace`, which needs no alignment and must outlast it.
 *  BEACON_E_UNSUPPORTED for another signal or for second-generation audio; BEACON_E_RANGE for a
 *  rate out of range, an offset outside the sampled band or no callback; BEACON_E_SPACE. */
beacon_status beacon_sarsat_rx_init(beacon_sarsat_rx **rx, const beacon_sarsat_rx_config *config,
                                    void *workspace, size_t size);

/** Takes the next samples, in blocks of any size. One that is not finite counts as zero. */
void beacon_sarsat_rx_push(beacon_sarsat_rx *rx, const beacon_cf32 *samples, size_t count);

/** Ends the capture and reports the bursts that are still held. Call it once. */
void beacon_sarsat_rx_finish(beacon_sarsat_rx *rx);

#ifdef __cplusplus
}
#endif

#endif
