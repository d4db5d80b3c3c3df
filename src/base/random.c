#include <beacon/random.h>

/* The 32-bit finaliser of MurmurHash3: a bijection in which every bit moves every other. */
static uint32_t scramble(uint32_t x)
{
    x = (x ^ (x >> 16)) * UINT32_C(0x85EBCA6B);
    x = (x ^ (x >> 13)) * UINT32_C(0xC2B2AE35);
    return x ^ (x >> 16);
}

void beacon_random_seed(beacon_random *random, uint32_t entropy, uint32_t identity)
{
    random->counter = scramble(entropy);
    random->key = scramble(identity);
}

uint32_t beacon_random_next(beacon_random *random)
{
    random->counter += UINT32_C(0x9E3779B9); /* odd, so the period is 2^32 */
    return scramble(scramble(random->counter) ^ random->key);
}

uint32_t beacon_random_between(beacon_random *random, uint32_t low, uint32_t high)
{
    const uint32_t span = high - low;
    uint32_t mask = 0;
    while (mask < span) {
        mask = (mask << 1) | 1U;
    }
    for (;;) {
        const uint32_t draw = beacon_random_next(random) & mask;
        if (draw <= span) {
            return low + draw;
        }
    }
}
