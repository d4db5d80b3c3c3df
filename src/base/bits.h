/* Bit fields in a byte array. Bit 0 is the highest bit of the first byte. */
#ifndef BEACON_BASE_BITS_H
#define BEACON_BASE_BITS_H

#include "common.h"

/* `width` is 0 to 32, and 1 to 32 for the signed form. */
uint32_t beacon_bits_get(const uint8_t *bytes, size_t offset, unsigned width);
int32_t beacon_bits_get_signed(const uint8_t *bytes, size_t offset, unsigned width);

/* Writes the low `width` bits of `value` and leaves all other bits as they are. */
void beacon_bits_put(uint8_t *bytes, size_t offset, unsigned width, uint32_t value);

static inline bool beacon_bit(const uint8_t *bytes, size_t offset)
{
    return (((unsigned)bytes[offset >> 3] << (offset & 7U)) & 0x80U) != 0;
}

#endif
