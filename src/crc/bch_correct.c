/* Syndromes, Berlekamp-Massey without inversion, and a search for the locator's roots. */
#include "../base/bits.h"
#include <beacon/bch.h>

#define MAX_CAPACITY 6U
#define ALPHA 2U

/* A polynomial over the code's field, lowest term first. */
typedef struct {
    uint8_t term[2 * MAX_CAPACITY + 1];
} polynomial;

static uint8_t multiply(const beacon_bch *code, unsigned a, unsigned b)
{
    unsigned product = 0;
    for (; b != 0; b >>= 1) {
        product ^= (b & 1U) ? a : 0;
        a <<= 1;
        a = MIN(a, a ^ code->field_polynomial); /* The smaller lacks the highest term. */
    }
    return (uint8_t)product;
}

static unsigned word_bits(const beacon_bch *code)
{
    return (unsigned)code->data_bits + code->parity_bits;
}

/* Term i is the word's value at alpha^(i + 1). */
static polynomial syndromes(const beacon_bch *code, const uint8_t *bytes, size_t offset)
{
    polynomial values = {{0}};
    uint8_t root = 1;
    for (unsigned i = 0; i < 2U * code->capacity; i++) {
        root = multiply(code, root, ALPHA);
        if (i % 2 == 1) { /* In a binary code, S(2k) is the square of S(k). */
            values.term[i] = multiply(code, values.term[i / 2], values.term[i / 2]);
            continue;
        }
        for (unsigned bit = 0; bit < word_bits(code); bit++) {
            values.term[i] =
                (uint8_t)(multiply(code, values.term[i], root) ^ beacon_bit(bytes, offset + bit));
        }
    }
    return values;
}

/* Returns the count of errors that `locator` stands for. */
static unsigned find_locator(const beacon_bch *code, const polynomial *syndrome,
                             polynomial *locator)
{
    polynomial earlier = {{1}};
    uint8_t earlier_discrepancy = 1;
    unsigned errors = 0;
    *locator = earlier;
    for (unsigned step = 0; step < 2U * code->capacity; step++) {
        uint8_t discrepancy = 0;
        for (unsigned i = 0; i <= errors; i++) {
            discrepancy ^= multiply(code, locator->term[i], syndrome->term[step - i]);
        }
        memmove(earlier.term + 1, earlier.term, sizeof earlier.term - 1);
        earlier.term[0] = 0;
        const polynomial before = *locator;
        for (size_t i = 0; i < sizeof before.term; i++) {
            locator->term[i] = multiply(code, before.term[i], earlier_discrepancy) ^
                               multiply(code, earlier.term[i], discrepancy);
        }
        if (discrepancy != 0 && 2 * errors <= step) {
            errors = step + 1 - errors;
            earlier = before;
            earlier_discrepancy = discrepancy;
        }
    }
    return errors;
}

/* Only the word's own bits are tried, so a root among the shortened ones is missed and counts as
 * a failure. The locator is read backwards, which spares the inverse of alpha. */
static unsigned find_places(const beacon_bch *code, const polynomial *locator, unsigned errors,
                            uint8_t places[MAX_CAPACITY])
{
    unsigned found = 0;
    uint8_t candidate = 1;
    for (unsigned bit = word_bits(code); bit-- > 0 && found < errors;) {
        uint8_t value = 0;
        for (unsigned i = 0; i <= errors; i++) {
            value = multiply(code, value, candidate) ^ locator->term[i];
        }
        if (value == 0) {
            places[found++] = (uint8_t)bit;
        }
        candidate = multiply(code, candidate, ALPHA);
    }
    return found;
}

beacon_status beacon_bch_correct(const beacon_bch *code, uint8_t *bytes, size_t offset,
                                 uint8_t *corrected)
{
    *corrected = 0;
    if (beacon_bch_holds(code, bytes, offset)) {
        return BEACON_OK;
    }
    const polynomial syndrome = syndromes(code, bytes, offset);
    polynomial locator;
    uint8_t places[MAX_CAPACITY] = {0};
    const unsigned errors = find_locator(code, &syndrome, &locator);
    if (errors > code->capacity || find_places(code, &locator, errors, places) != errors) {
        return BEACON_E_CHECK;
    }
    for (unsigned i = 0; i < errors; i++) {
        const size_t at = offset + places[i];
        beacon_bits_put(bytes, at, 1, !beacon_bit(bytes, at));
    }
    *corrected = (uint8_t)errors;
    return BEACON_OK;
}
