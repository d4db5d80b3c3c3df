/* The second-generation 406 MHz burst: spreading and half-sine OQPSK (C/S T.018 2.2, 2.3). */
#ifndef BEACON_SGB_GENERATOR_H
#define BEACON_SGB_GENERATOR_H

#include <beacon/samples.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_SGB_CHIP_HZ 38400UL
#define BEACON_SGB_CHIPS 38400U /**< On each of I and Q, with the preamble. */
#define BEACON_SGB_CHIPS_PER_BIT 256U
#define BEACON_SGB_PREAMBLE_CHIPS 6400U
#define BEACON_SGB_DURATION_US 1000014UL /**< Q ends half a chip after I. */
#define BEACON_SGB_MIN_RATE_HZ 76800UL
#define BEACON_SGB_MAX_RATE_HZ 100000000UL

/** The two chips in a byte. A set bit is sent as -1 and a clear one as +1. */
#define BEACON_SGB_CHIP_I 1U
#define BEACON_SGB_CHIP_Q 2U

/** Private. Bare chips, for an external modulator or a receiver's replica. */
typedef struct {
    uint32_t i_state, q_state;
    const uint8_t *bits;
    uint16_t chips_left;
} beacon_sgb_spreader;

/** `bits` are 250 from bit 1; they are not copied. All zeros give the PRN itself.
 *  BEACON_E_LENGTH leaves a spreader that writes nothing. */
beacon_status beacon_sgb_spreader_init(beacon_sgb_spreader *spreader, const uint8_t *bits,
                                       uint16_t bit_count, bool self_test);

/** Writes a byte for each pair of chips and returns the count, which is short at the end.
 *  The modulator must send Q half a chip after I. */
size_t beacon_sgb_spreader_chips(beacon_sgb_spreader *spreader, uint8_t *out, size_t capacity);

/** Private. */
typedef struct {
    beacon_sgb_spreader spreader;
    beacon_ticker ticker;
    int8_t i, q, earlier_q;
} beacon_sgb_generator;

/** As for the spreader; also BEACON_E_RANGE for the rate. The main lobe is 115.2 kHz wide, so use
 *  153.6 kS/s or more where the spectrum matters. */
beacon_status beacon_sgb_generator_init(beacon_sgb_generator *generator, const uint8_t *bits,
                                        uint16_t bit_count, bool self_test, uint32_t rate_hz);

/** Writes the next samples and returns their count, which is short at the end of the burst. */
size_t beacon_sgb_generator_iq(beacon_sgb_generator *generator, beacon_iq *out, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
