/* 406 MHz messages of either generation: their bits, their hex forms and the Hex ID. */
#ifndef BEACON_SARSAT_H
#define BEACON_SARSAT_H

#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_FGB_SHORT_BITS 112U
#define BEACON_FGB_LONG_BITS 144U
#define BEACON_SGB_BITS 250U
#define BEACON_SGB_DATA_BITS 202U /**< Without the parity, as ground systems pass it on. */

#define BEACON_HEX_ID_DIGITS 15U
#define BEACON_SGB_HEX_ID_DIGITS 23U
#define BEACON_HEX_ID_SIZE 24U     /**< Holds either Hex ID and its terminator. */
#define BEACON_SARSAT_HEX_SIZE 64U /**< Holds any hex form and its terminator. */

typedef struct {
    uint8_t bytes[32];  /**< From bit 1, most significant bit first. */
    uint16_t bit_count; /**< 112 or 144 for the first generation, 250 or 202 for the second. */
    bool self_test;     /**< Second generation: sent with the self-test PRN. */
} beacon_sarsat_message;

typedef enum {
    BEACON_SARSAT_TYPE_NONE, /**< The protocol does not say, or gives a spare code. */
    BEACON_SARSAT_EPIRB,
    BEACON_SARSAT_PLB,
    BEACON_SARSAT_ELT,
    BEACON_SARSAT_ELT_DT,
    BEACON_SARSAT_SHIP_SECURITY,
    BEACON_SARSAT_SYSTEM,
    BEACON_SARSAT_TEST /**< First generation: a test protocol, which names no type. */
} beacon_sarsat_type;

typedef enum {
    BEACON_TRIGGER_MANUAL,
    BEACON_TRIGGER_AUTOMATIC, /**< By the beacon itself, as in water. */
    BEACON_TRIGGER_EXTERNAL,
    BEACON_TRIGGER_SPARE
} beacon_trigger;

typedef enum {
    BEACON_PROVIDER_NONE,
    BEACON_PROVIDER_GALILEO,
    BEACON_PROVIDER_GLONASS,
    BEACON_PROVIDER_BDS
} beacon_provider;

/** What a return-link beacon asks for. It needs a provider and at least one kind of reply. */
typedef struct {
    beacon_provider provider;
    bool automatic; /**< Accepts type 1 acknowledgements. */
    bool manual;    /**< Accepts replies that an operator writes. */
} beacon_return_link_request;

/** The members of a decoded identity that its message holds, as bits of a mask. */
enum {
    BEACON_HAS_TAC = 1,
    BEACON_HAS_SERIAL = 2,
    BEACON_HAS_MMSI = 4,
    BEACON_HAS_NUMBER = 8,
    BEACON_HAS_CALL_SIGN = 16,
    BEACON_HAS_REGISTRATION = 32,
    BEACON_HAS_ADDRESS = 64,
    BEACON_HAS_OPERATOR = 128,
    BEACON_HAS_OPERATOR_SERIAL = 256,
    BEACON_HAS_AIS = 512,
    BEACON_HAS_DATA = 1024,
    BEACON_HAS_HOMER = 2048,
    BEACON_HAS_SOURCE = 4096,
    BEACON_HAS_RETURN_LINK = 8192
};

typedef enum {
    BEACON_CODE_ABSENT, /**< The message has no such code. */
    BEACON_CODE_INTACT,
    BEACON_CODE_CORRECTED,
    BEACON_CODE_FAILED,
    BEACON_CODE_FILLER /**< Bits 113-144 are all 0 or all 1: a ground system's padding. */
} beacon_code_state;

typedef struct {
    beacon_code_state state;
    uint8_t corrected; /**< Bits that were changed. */
} beacon_code_check;

typedef struct {
    beacon_code_check first;  /**< BCH-1, or the second generation's only code. */
    beacon_code_check second; /**< BCH-2 */
} beacon_sarsat_checks;

/** Corrects `message` in place as far as its codes allow, and says what it did. Filler and the
 *  tail of an orbitography frame are never changed. BEACON_E_CHECK, with nothing changed, if the
 *  first code fails; a failed BCH-2 alone is BEACON_OK, as the identity stands. BEACON_E_LENGTH. */
beacon_status beacon_sarsat_correct(beacon_sarsat_message *message, beacon_sarsat_checks *checks);

/** Writes the Hex ID in upper case: 15 digits, or 23 for the second generation, whose first 15
 *  are its 15 Hex ID. BEACON_E_LENGTH, with `id` empty, for a bit count that no message has. */
beacon_status beacon_sarsat_hex_id(const beacon_sarsat_message *message,
                                   char id[BEACON_HEX_ID_SIZE]);

/** Reads 22 or 30 digits (from bit 25; the normal sync is supplied), 28 or 36 (from bit 1), 51 or
 *  63 (second generation). Case, blanks and a leading 0x do not matter. The padding of a short
 *  message to 30 digits is dropped. The second generation's two pad bits are taken to be in front,
 *  unless only the other reading gives a well-formed message. Nothing is corrected.
 *  BEACON_E_FORMAT for another character; BEACON_E_UNSUPPORTED for the 15 or 23 digits of a Hex ID,
 *  which beacon_fgb_decode_id and beacon_sgb_decode_id read; BEACON_E_LENGTH for any other count.
 *  An error leaves `message` zeroed. */
beacon_status beacon_sarsat_from_hex(const char *text, size_t length,
                                     beacon_sarsat_message *message);

typedef enum {
    BEACON_HEX_WHOLE,  /**< 28, 36 or 63 digits, as in an event log. 51 if there is no parity. */
    BEACON_HEX_GROUND, /**< 30 digits from bit 25, padded with zeros; or 51. */
    BEACON_HEX_BARE    /**< 22 or 30 digits from bit 25; or 51. */
} beacon_hex_form;

/** Writes upper case with a terminator. BEACON_E_LENGTH as for the Hex ID. */
beacon_status beacon_sarsat_to_hex(const beacon_sarsat_message *message, beacon_hex_form form,
                                   char text[BEACON_SARSAT_HEX_SIZE]);

/** "epirb", "plb" and so on; never NULL. */
const char *beacon_sarsat_type_name(beacon_sarsat_type type);

#ifdef __cplusplus
}
#endif

#endif
