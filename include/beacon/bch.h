/* The shortened binary BCH codes of 406 MHz messages. One codec without tables serves all three. */
#ifndef BEACON_BCH_H
#define BEACON_BCH_H

#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Private. Use the three constants below. */
typedef struct {
    uint64_t generator;
    uint16_t field_polynomial;
    uint8_t data_bits, parity_bits, capacity;
} beacon_bch;

extern const beacon_bch beacon_bch_82_61;   /**< C/S T.001 BCH-1; corrects 3 bits. */
extern const beacon_bch beacon_bch_38_26;   /**< C/S T.001 BCH-2; corrects 2. */
extern const beacon_bch beacon_bch_250_202; /**< C/S T.018; corrects 6. */

/* A word is its data and then its parity, and starts `offset` bits into `bytes`, counting from
 * the highest bit of the first byte. No bit outside the word is changed. */

/** Writes the parity after the data. */
void beacon_bch_encode(const beacon_bch *code, uint8_t *bytes, size_t offset);

bool beacon_bch_holds(const beacon_bch *code, const uint8_t *bytes, size_t offset);

/** Mends the word in place and counts the bits that it changed. BEACON_E_CHECK, with nothing
 *  changed, if no codeword is within the code's capacity. More errors than that can lead to a
 *  wrong codeword: one random word in 5, 23 and 900 "corrects" in (38,26), (82,61), (250,202). */
beacon_status beacon_bch_correct(const beacon_bch *code, uint8_t *bytes, size_t offset,
                                 uint8_t *corrected);

#ifdef __cplusplus
}
#endif

#endif
