/* Lab tier. A DSC receiver: I/Q or audio in, calls and their times out. */
#ifndef BEACON_DSC_RX_H
#define BEACON_DSC_RX_H

#include <beacon/dsc_decoder.h>
#include <beacon/samples.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_DSC_RX_MIN_RATE_HZ 16000 /**< For I/Q. Audio has the demodulator's range. */
#define BEACON_DSC_RX_MAX_RATE_HZ 20000000

typedef struct {
    beacon_dsc_reception reception;
    /** When the first of the nominal 20 dots began, in seconds from the first sample. */
    double start_s;
    beacon_dsc_band band;
    bool damaged; /**< Only a best guess, for error counting. Never show it as a call. */
} beacon_dsc_rx_call;

/** Zero-initialise, then set the rate, the sink and what else you need. Copied by init. */
typedef struct {
    /** Where channel 70 lies in the capture; it needs 8 kHz on each side. A carrier may be
     *  1.5 kHz away from it. */
    double offset_hz;
    uint32_t rate_hz;
    /** A receiver's audio, in `i`, and not I/Q; `offset_hz` must be zero. MF/HF calls, which are
     *  centred on 1700 Hz, are then received too. */
    bool audio;
    bool report_damaged; /**< The sink also gets calls that fail their checks. */
    /** Receives each call, which is valid only until it returns. It must not call the receiver. */
    void (*sink)(void *user, const beacon_dsc_rx_call *call);
    void *user;
} beacon_dsc_rx_config;

typedef struct beacon_dsc_rx beacon_dsc_rx;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. */
size_t beacon_dsc_rx_size(const beacon_dsc_rx_config *config);

/** Makes `*rx` inside `workspace`, which needs no alignment and must outlast it. BEACON_E_RANGE
 *  for a rate out of range, a channel outside the capture or no sink; BEACON_E_SPACE.
 *  After an error `*rx` is NULL. */
beacon_status beacon_dsc_rx_init(beacon_dsc_rx **rx, const beacon_dsc_rx_config *config,
                                 void *workspace, size_t size);

/** Takes the next samples; the size of the blocks makes no difference to the result. A sample that
 *  is not finite counts as 0. */
void beacon_dsc_rx_push(beacon_dsc_rx *rx, const beacon_cf32 *samples, size_t count);

/** Ends the capture and reports the call still held. Later samples are ignored. */
void beacon_dsc_rx_finish(beacon_dsc_rx *rx);

#ifdef __cplusplus
}
#endif

#endif
