/* The AIS link layer: messages to line levels and back, and the test signals. */
#ifndef BEACON_AIS_FRAME_H
#define BEACON_AIS_FRAME_H

#include <beacon/ais.h>
#include <beacon/profile.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Room for the levels of any message of `bits` bits, however much stuffing it needs. */
#define BEACON_AIS_FRAME_BYTES(bits) (5 + ((((bits) + 7) / 8 + 2) * 6 + 4) / 5)

/** Makes the line levels that a modulator takes, highest bit first: 24 bits of training, flag,
 *  message (filled with zeros to a whole byte), FCS and flag; stuffed, and NRZI-coded from level 0.
 *  BEACON_E_LENGTH for no bits or over BEACON_AIS_MAX_BYTES; BEACON_E_SPACE if `capacity` is
 *  under BEACON_AIS_FRAME_BYTES(bit_count). Nothing is written after an error. */
beacon_status beacon_ais_frame(const uint8_t *bytes, uint16_t bit_count, uint8_t *levels,
                               size_t capacity, uint16_t *level_count);

#define BEACON_AIS_TEST_LEVELS 224
#define BEACON_AIS_TEST_BYTES 28

/** The levels of BEACON_SIGNAL_AIS_TEST_1, _2 or _3 (EN 303 098-1 6.5); else BEACON_E_RANGE.
 *  Training and flags are as in any frame. The 184 levels between them have no NRZI or stuffing:
 *  the pattern throughout, or for signal 3, 168 bits of the O.153 sequence and their FCS.
 *  The sequence runs on from frame to frame in `*prbs`; 0 there, or NULL, starts it afresh. */
beacon_status beacon_ais_test_frame(beacon_signal signal, uint16_t *prbs,
                                    uint8_t levels[BEACON_AIS_TEST_BYTES]);

/** Finds frames in a stream of levels of either polarity. Zero-initialise it. */
typedef struct {
    /* The frame, from a push that returns BEACON_OK until the next push. */
    uint8_t bytes[BEACON_AIS_MAX_BYTES + 3];
    uint16_t bit_count;
    uint16_t level_count; /**< From the start flag to the end flag, both included. */
    /* Private. */
    uint16_t bits_taken, levels_taken;
    uint8_t ones;
    bool level, in_frame;
} beacon_ais_deframer;

/** Takes one level. BEACON_OK when it ends a good frame; BEACON_E_CHECK or BEACON_E_LENGTH when it
 *  ends a bad one, as noise often does; else BEACON_PENDING. No training sequence is needed, and
 *  a frame under 40 bits is not a message. Carry on after any result. */
beacon_status beacon_ais_deframer_push(beacon_ais_deframer *deframer, bool level);

#ifdef __cplusplus
}
#endif

#endif
