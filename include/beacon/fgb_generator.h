/* The first-generation 406 MHz burst: plain carrier, then biphase-L (C/S T.001 2.2, 2.3). */
#ifndef BEACON_FGB_GENERATOR_H
#define BEACON_FGB_GENERATOR_H

#include <beacon/samples.h>
#include <beacon/status.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_FGB_MIN_RATE_HZ 8000UL
#define BEACON_FGB_MAX_RATE_HZ 100000000UL

/** From the first sample to the last: a ramp of 1.25 ms, 160 ms of carrier, the bits, a ramp. */
#define BEACON_FGB_DURATION_US(bit_count) (162500UL + 2500UL * (bit_count))

/** Private. */
typedef struct {
    beacon_ticker ticker;
    const uint8_t *bits;
    uint16_t half_bit, end;
} beacon_fgb_generator;

/** `bits` are 112 or 144 from bit 1; they are not copied. The phase moves between -1.1 and +1.1 rad
 *  on raised-cosine edges with a rise time of 150 us, which show from about 20 kS/s up.
 *  BEACON_E_LENGTH or BEACON_E_RANGE leave a generator that writes nothing. */
beacon_status beacon_fgb_generator_init(beacon_fgb_generator *generator, const uint8_t *bits,
                                        uint16_t bit_count, uint32_t rate_hz);

/* Each writes the next samples and returns their count, which is short at the end of the burst. */

size_t beacon_fgb_generator_iq(beacon_fgb_generator *generator, beacon_iq *out, size_t capacity);

/** The phase alone, 65536 to a turn, positive for an advance. The port ramps the power. */
size_t beacon_fgb_generator_phase(beacon_fgb_generator *generator, int16_t *out, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
