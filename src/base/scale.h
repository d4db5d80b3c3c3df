/* Changes of unit that do not overflow. */
#ifndef BEACON_BASE_SCALE_H
#define BEACON_BASE_SCALE_H

#include <stdint.h>

/* value * numerator / denominator, to the nearest, halves away from zero. The result must fit. */
int32_t beacon_scale(int32_t value, uint32_t numerator, uint32_t denominator);

/* Divides *value in place and returns the remainder. On a small processor this is a tenth of
 * the compiler's 64-bit division, so the core tier uses no other. */
uint32_t beacon_divide(uint64_t *value, uint32_t divisor);

#endif
