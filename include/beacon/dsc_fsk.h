/* The DSC generator: 1300 and 2100 Hz as audio, or as phase modulation of index 2. */
#ifndef BEACON_DSC_FSK_H
#define BEACON_DSC_FSK_H

#include <beacon/profile.h>
#include <beacon/samples.h>
#include <beacon/status.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_DSC_FSK_MIN_RATE_HZ 8000 /**< For audio. I/Q needs 16,000 to hold the signal. */
#define BEACON_DSC_FSK_MAX_RATE_HZ 100000000

/** The power rises for this many bit times before the first bit, and falls for as many after the
 *  last, on the tone of the bit beside it. */
#define BEACON_DSC_RAMP_BITS 2

/** How long the transmission of `bit_count` bits lasts, with its ramps, rounded up. */
#define BEACON_DSC_DURATION_US(bit_count)                                                          \
    ((((uint32_t)(bit_count) + 2 * BEACON_DSC_RAMP_BITS) * 2500 + 2) / 3)

/** All fields are private. */
typedef struct {
    const uint8_t *bits;
    beacon_ticker clock;
    uint32_t period, period_count;
    uint32_t tone_phase, tone_step;
    int32_t step_change;
    uint8_t signal;
} beacon_dsc_fsk;

/** Prepares to send `bits`, from beacon_dsc_frame(), which must outlast the generator.
 *  BEACON_E_RANGE for no bits or a rate out of range; the generator then writes nothing. */
beacon_status beacon_dsc_fsk_init(beacon_dsc_fsk *fsk, const uint8_t *bits, uint16_t bit_count,
                                  uint32_t rate_hz);

/** Prepares a signal of EN 303 132 6.5: BEACON_SIGNAL_CARRIER, _DSC_B, _DSC_Y, _DSC_DOTS or
 *  _DSC_1KHZ. `duration_us`, from 5 ms to a day, includes the ramps and is cut to whole bit times.
 *  BEACON_E_UNSUPPORTED for another signal, BEACON_E_RANGE; the generator then writes nothing. */
beacon_status beacon_dsc_fsk_test_init(beacon_dsc_fsk *fsk, beacon_signal signal,
                                       uint64_t duration_us, uint32_t rate_hz);

/* Each of these writes the next samples and returns their count, which is short at the end.
 * To have two kinds of the same samples, copy the generator. */

/** The modulated carrier. */
size_t beacon_dsc_fsk_iq(beacon_dsc_fsk *fsk, beacon_iq *out, size_t capacity);

/** Both tones at full scale, for a phase modulator or a transmitter with pre-emphasis. */
size_t beacon_dsc_fsk_audio(beacon_dsc_fsk *fsk, int16_t *out, size_t capacity);

/** The carrier's deviation in hertz, for a synthesiser: 2600 at most on Y and 4200 on B. */
size_t beacon_dsc_fsk_frequency(beacon_dsc_fsk *fsk, int16_t *out, size_t capacity);

/** The carrier's phase; 65536 to a turn. */
size_t beacon_dsc_fsk_phase(beacon_dsc_fsk *fsk, int16_t *out, size_t capacity);

/** The carrier's amplitude, from 0 to BEACON_FULL_SCALE. */
size_t beacon_dsc_fsk_amplitude(beacon_dsc_fsk *fsk, uint16_t *out, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
