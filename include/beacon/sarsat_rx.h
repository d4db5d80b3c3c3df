/* Lab tier. Receives the 406 MHz bursts of either generation from samples. */
#ifndef BEACON_SARSAT_RX_H
#define BEACON_SARSAT_RX_H

#include <beacon/profile.h>
#include <beacon/samples.h>
#include <beacon/sarsat.h>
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
#define BEACON_SARSAT_RX_MAX_RATE_HZ 100000000UL

/** A number that is not known is NaN. */
typedef struct {
    /** Corrected if `status` is BEACON_OK. A first-generation frame starts with the synchronisation
     *  pattern that it matched, which `self_test` names; its BCH-2 may still fail, and a long
     *  message has only 112 bits if it stops there or its second field is in doubt. */
    beacon_sarsat_message message;
    beacon_sarsat_message received; /**< Every bit as it was decided. */
    /** BEACON_OK, or why there is no message. BEACON_E_CHECK: too many errors to correct with
     *  confidence. BEACON_E_LENGTH: the capture ends in the burst. BEACON_E_FORMAT, with no bits:
     *  a clear first-generation carrier was phase modulated, but not with a biphase-L frame. */
    beacon_status status;
    /** Start of RF from the first sample: the first chip, or 160 ms before the first bit.
     *  Negative if the burst began before the capture. */
    double start_s;
    double carrier_error_hz; /**< From the nominal carrier, over the burst. NaN from audio. */
    double rate_error_ppm;   /**< Of the bits, roughly: to 1000 ppm, or 10 for the chips. */
    double q_delay_chips;    /**< Second generation, to a quarter of a chip; it should be 0.5. */
    double cn0_dbhz;         /**< Power to noise density, in which distortion counts as noise. */
    uint8_t corrected_bits;  /**< By the BCH codes. */
    bool inverted;           /**< I and Q were swapped, or the audio's polarity was reversed. */
} beacon_sarsat_burst;

/** Zero-initialise, then set what you need. Copied by init. */
typedef struct {
    beacon_signal signal; /**< BEACON_SIGNAL_FGB, or BEACON_SIGNAL_SGB for both its PRNs. */
    uint32_t rate_hz;
    double offset_hz; /**< Where the nominal carrier lies in I/Q samples. */
    bool audio;       /**< An FM receiver's audio, in `i`, and not I/Q; any gain and polarity. */
    /** Called for each burst, good or bad, within 1.4 s of its start. `burst` is valid only during
     *  the call, which must not call the receiver. */
    void (*sink)(void *user, const beacon_sarsat_burst *burst);
    void *user;
} beacon_sarsat_rx_config;

typedef struct beacon_sarsat_rx beacon_sarsat_rx;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. */
size_t beacon_sarsat_rx_size(const beacon_sarsat_rx_config *config);

/** Makes `*rx` inside `workspace`, which needs no alignment and must outlast it.
 *  BEACON_E_UNSUPPORTED for another signal or for second-generation audio; BEACON_E_RANGE for a
 *  rate out of range, an offset outside the sampled band or no sink; BEACON_E_SPACE.
 *  After an error `*rx` is NULL. */
beacon_status beacon_sarsat_rx_init(beacon_sarsat_rx **rx, const beacon_sarsat_rx_config *config,
                                    void *workspace, size_t size);

/** Takes the next samples; the size of the blocks makes no difference to the result. A sample that
 *  is not finite counts as 0. */
void beacon_sarsat_rx_push(beacon_sarsat_rx *rx, const beacon_cf32 *samples, size_t count);

/** Ends the capture and reports the bursts still held. Later samples are ignored. */
void beacon_sarsat_rx_finish(beacon_sarsat_rx *rx);

#ifdef __cplusplus
}
#endif

#endif
