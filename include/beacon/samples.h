/* Sample types, and the drift-free symbol clock inside every generator. */
#ifndef BEACON_SAMPLES_H
#define BEACON_SAMPLES_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The amplitude of a generator's steady carrier. */
#define BEACON_FULL_SCALE 32767

/** What generators write. */
typedef struct {
    int16_t i, q;
} beacon_iq;

/** What the lab tier reads; 1.0 is full scale. Audio is plain `float`. */
typedef struct {
    float i, q;
} beacon_cf32;

/** Private. Counts symbols against samples as an exact fraction. */
typedef struct {
    uint32_t phase, step, remainder, error, rate_hz;
} beacon_ticker;

#ifdef __cplusplus
}
#endif

#endif
