/* Return-link messages: Galileo OS SIS ICD 5.3, and the RLM sentence of IEC 61162-1. */
#ifndef BEACON_RLM_H
#define BEACON_RLM_H

#include <beacon/sarsat.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_RLM_SHORT_BITS 80U
#define BEACON_RLM_LONG_BITS 160U
#define BEACON_RLM_SENTENCE_SIZE 64U

enum {
    BEACON_RLM_ACKNOWLEDGEMENT = 1,
    BEACON_RLM_COMMAND = 2,
    BEACON_RLM_MESSAGE = 3,
    BEACON_RLM_TEST = 15
};

typedef struct {
    uint32_t time_ms; /**< Of reception, since UTC midnight; or BEACON_TIME_NONE. */
    char hex_id[BEACON_HEX_ID_DIGITS + 1];
    uint8_t code;            /**< BEACON_RLM_*; the other values up to 15 are reserved. */
    uint8_t parameter_count; /**< 2 bytes, or 12 in a long message. */
    uint8_t parameters[12];  /**< The last bit is Galileo's parity. */
} beacon_rlm;

/* Where these take a `hex_id`, it is terminated text of either case, of which the first 15 digits
 * count. A reader that fails leaves `rlm` addressed to nobody. */

/** Reads 80 or 160 bits, most significant first. BEACON_E_LENGTH; BEACON_E_CHECK for odd parity. */
beacon_status beacon_rlm_from_bits(const uint8_t *bits, uint16_t bit_count, beacon_rlm *rlm);

/** Reads "$--RLM,...*hh". The parity is left to the receiver that wrote the sentence.
 *  BEACON_E_UNSUPPORTED for another sentence, BEACON_E_CHECK, BEACON_E_FORMAT. */
beacon_status beacon_rlm_from_sentence(const char *text, size_t length, beacon_rlm *rlm);

/** Writes "$GNRLM,...*hh" with a terminator and no line end. BEACON_E_RANGE leaves it empty. */
beacon_status beacon_rlm_to_sentence(const beacon_rlm *rlm, char text[BEACON_RLM_SENTENCE_SIZE]);

/** Makes the type 1 acknowledgement that Galileo would send, with no time. BEACON_E_FORMAT. */
beacon_status beacon_rlm_make_acknowledgement(const char *hex_id, beacon_rlm *rlm);

bool beacon_rlm_is_for(const beacon_rlm *rlm, const char *hex_id);

/** True for a type 1 acknowledgement that names `hex_id`, and for a short test message that does:
 *  C/S T.001 4.5.7.4 and T.018 4.5.9.4 treat the two alike. */
bool beacon_rlm_acknowledges(const beacon_rlm *rlm, const char *hex_id);

/** Bits 61-80, which a second-generation beacon sends back. */
uint32_t beacon_rlm_feedback(const beacon_rlm *rlm);

/** Moffset (C/S T.001 4.5.7): the minute of each UTC hour, 0 to 59, at which the beacon starts to
 *  listen. BEACON_E_FORMAT. */
beacon_status beacon_rlm_moffset(const char *hex_id, uint8_t *minute);

#ifdef __cplusplus
}
#endif

#endif
