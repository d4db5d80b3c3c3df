/* The DSC receiver for firmware: calls from a modem's bits, or from audio. Integers only. */
#ifndef BEACON_DSC_DECODER_H
#define BEACON_DSC_DECODER_H

#include <beacon/dsc.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_DSC_AUDIO_MIN_RATE_HZ 8000
#define BEACON_DSC_AUDIO_MAX_RATE_HZ 384000

/** A soft bit of usual strength: positive for Y, which is 1, and negative for B. */
#define BEACON_DSC_SOFT_UNIT 32

/** What was heard after a phasing sequence. */
typedef struct {
    beacon_dsc_symbols symbols; /**< An expansion is here only if its own ECC holds. */
    uint16_t age_bits;          /**< Bits taken since the first of the nominal 20 dots began. */
    uint8_t character_errors;   /**< DX and RX characters that differ from the symbol chosen. */
    uint8_t symbol_errors;      /**< Symbols of which neither copy came whole. */
    bool expansion_lost;        /**< An expansion began but was damaged. */
} beacon_dsc_reception;

typedef struct {
    /* All but `reception` is private. */
    uint8_t head, stage, countdown, phasing_distance, parity, format_cost, rival_cost, tie,
        tie_index;
    int16_t evidence;
    /** Valid from a result other than BEACON_PENDING until the next bit or sample is pushed. */
    beacon_dsc_reception reception;
    uint32_t pairs[8];
    int8_t soft[64];
    uint8_t least_cost[128];
} beacon_dsc_decoder;

/** Also drops a call in progress: use it when the receiver has been deaf. */
void beacon_dsc_decoder_init(beacon_dsc_decoder *decoder);

/** Takes the next bit: +-BEACON_DSC_SOFT_UNIT from a modem that gives hard bits, 0 for no idea.
 *  BEACON_OK: `reception` holds a call whose ECC holds, whose symbols are all assigned, and which
 *  no other call fits nearly as well. BEACON_E_CHECK: it holds the best guess at a damaged call,
 *  for error counting only; never act on it. Otherwise BEACON_PENDING.
 *  A call is reported up to 60 bits after its end, when it is clear that no expansion follows. */
beacon_status beacon_dsc_decoder_push(beacon_dsc_decoder *decoder, int8_t soft);

/** True from a phasing sequence until its call is reported. */
bool beacon_dsc_decoder_busy(const beacon_dsc_decoder *decoder);

/** Says that the bits have stopped, as when a modem loses the carrier, and ends the call in
 *  progress. Returns as beacon_dsc_decoder_push(); BEACON_PENDING if there was none. */
beacon_status beacon_dsc_decoder_flush(beacon_dsc_decoder *decoder);

typedef enum {
    BEACON_DSC_VHF,  /**< 1200 bit/s on 1300 and 2100 Hz. */
    BEACON_DSC_MF_HF /**< 100 bit/s on 1615 and 1785 Hz. */
} beacon_dsc_band;

/** All fields are private. */
typedef struct {
    uint8_t decimation, to_sum, shift, half, swapped, run;
    bool was_y;
    int32_t sum, offset, eye, sizes[2][2];
    int32_t clock, clock_step;
    struct beacon_dsc_tone {
        uint32_t phase, step, sum[2], marks[2][2];
        int32_t level, previous;
    } tones[2];
} beacon_dsc_demodulator;

/** BEACON_E_RANGE for an unknown band or a rate out of range; do not push samples then. */
beacon_status beacon_dsc_demodulator_init(beacon_dsc_demodulator *demodulator, beacon_dsc_band band,
                                          uint32_t rate_hz);

/** Feeds `decoder` from a receiver's audio, of any level and polarity, with or without de-emphasis.
 *  Stops early at the first result other than BEACON_PENDING and returns it, as
 *  beacon_dsc_decoder_push(). `*used` is the number of samples taken: push the rest again. */
beacon_status beacon_dsc_demodulator_push(beacon_dsc_demodulator *demodulator,
                                          beacon_dsc_decoder *decoder, const int16_t *samples,
                                          size_t count, size_t *used);

#ifdef __cplusplus
}
#endif

#endif
