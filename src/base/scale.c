#include "scale.h"

uint32_t beacon_divide(uint64_t *value, uint32_t divisor)
{
#if SIZE_MAX > UINT32_MAX
    const uint32_t remainder = (uint32_t)(*value % divisor);
    *value /= divisor;
#else
    const uint32_t high = (uint32_t)(*value >> 32);
    uint32_t low = (uint32_t)*value;
    uint32_t remainder = high % divisor;
    for (unsigned i = 0; i < 32; i++) {
        const uint32_t carry = remainder >> 31;
        remainder = (remainder << 1) | (low >> 31);
        low <<= 1;
        if (carry != 0 || remainder >= divisor) {
            remainder -= divisor;
            low++;
        }
    }
    *value = (uint64_t)(high / divisor) << 32 | low;
#endif
    return remainder;
}

/* Smaller than the compiler's 64 by 64 bits, where the processor has no long multiplication. */
static uint64_t multiply(uint32_t a, uint32_t b)
{
#if SIZE_MAX > UINT32_MAX
    return (uint64_t)a * b;
#else
    uint64_t product = 0;
    for (uint64_t addend = b; a != 0; a >>= 1, addend <<= 1) {
        if (a & 1U) {
            product += addend;
        }
    }
    return product;
#endif
}

int32_t beacon_scale(int32_t value, uint32_t numerator, uint32_t denominator)
{
    const uint32_t magnitude = value < 0 ? 0U - (uint32_t)value : (uint32_t)value;
    uint64_t product = multiply(magnitude, numerator) + denominator / 2;
    (void)beacon_divide(&product, denominator);
    return (int32_t)(value < 0 ? -(int64_t)product : (int64_t)product);
}
