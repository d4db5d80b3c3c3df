/* Seeded random numbers for slot and interval choice. Not for cryptography. */
#ifndef BEACON_RANDOM_H
#define BEACON_RANDOM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint32_t counter, key; /**< Private. */
} beacon_random;

/** Two units with the same `entropy` still draw differently if their `identity` differs. */
void beacon_random_seed(beacon_random *random, uint32_t entropy, uint32_t identity);

uint32_t beacon_random_next(beacon_random *random);

/** Uniform from `low` to `high`, both included, without modulo bias. Needs low <= high. */
uint32_t beacon_random_between(beacon_random *random, uint32_t low, uint32_t high);

#ifdef __cplusplus
}
#endif

#endif
