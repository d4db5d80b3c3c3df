#include "../base/bits.h"
#include <beacon/bch.h>

/* A generator is kept without its highest term and moved to the top of the word, so that one
 * shift register serves every degree. */
#define ALIGNED(polynomial, degree) ((uint64_t)(polynomial) << (64 - (degree)))

const beacon_bch beacon_bch_82_61 = {ALIGNED(0x26D9E3, 21), 0x89, 61, 21, 3};
const beacon_bch beacon_bch_38_26 = {ALIGNED(0x1539, 12), 0x43, 26, 12, 2};
const beacon_bch beacon_bch_250_202 = {ALIGNED(0x1C7EB85DF3C97, 48), 0x11D, 202, 48, 6};

static uint64_t divide(const beacon_bch *code, const uint8_t *bytes, size_t offset, size_t count)
{
    uint64_t remainder = 0;
    for (size_t i = 0; i < count; i++) {
        const bool feedback = (remainder >> 63 != 0) != beacon_bit(bytes, offset + i);
        remainder = feedback ? (remainder << 1) ^ code->generator : remainder << 1;
    }
    return remainder;
}

void beacon_bch_encode(const beacon_bch *code, uint8_t *bytes, size_t offset)
{
    uint64_t parity = divide(code, bytes, offset, code->data_bits);
    for (unsigned i = 0; i < code->parity_bits; i++, parity <<= 1) {
        beacon_bits_put(bytes, offset + code->data_bits + i, 1, (uint32_t)(parity >> 63));
    }
}

bool beacon_bch_holds(const beacon_bch *code, const uint8_t *bytes, size_t offset)
{
    return divide(code, bytes, offset, (size_t)code->data_bits + code->parity_bits) == 0;
}
