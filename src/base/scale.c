#include "scale.h"

uint32_t beacon_divide(uint64_t *value, uint32_t divisor)
{
#if SIZE_MAX > UINT32_MAX
    const uint32_t remainder = (uint32_t)(*value % divisor);
    *value /= divisor;
#else
    uint64_t bits = *value;
    uint32_t remainder = 0;
    for (unsigned i = 0; i < 64; i++) {
        const uint32_t carry = remainder >> 31;
        remainder = (remainder << 1) | (uint32_t)(bits >> 63);
        bits <<= 1;
        if (carry != 0 || remainder >= divisor) {
            remainder -= divisor;
            bits |= 1U;
        }
    }
    *value = bits;
#endif
    return remainder;
}

int32_t beacon_scale(int32_t value, uint32_t numerator, uint32_t denominator)
{
    const uint32_t magnitude = value < 0 ? 0U - (uint32_t)value : (uint32_t)value;
    uint64_t product = (uint64_t)magnitude * numerator + denominator / 2;
    (void)beacon_divide(&product, denominator);
    return (int32_t)(value < 0 ? -(int64_t)product : (int64_t)product);
}
