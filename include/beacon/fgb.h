/* First-generation 406 MHz messages: C/S T.001, annex A. */
#ifndef BEACON_FGB_H
#define BEACON_FGB_H

#include <beacon/fix.h>
#include <beacon/sarsat.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Table A2. A location protocol has its code; a user protocol has 16 plus its code. */
typedef enum {
    BEACON_FGB_SPARE_0,
    BEACON_FGB_SPARE_1,
    BEACON_FGB_STANDARD_MMSI,
    BEACON_FGB_STANDARD_ELT_ADDRESS, /**< Decoded only. */
    BEACON_FGB_STANDARD_ELT,
    BEACON_FGB_STANDARD_ELT_OPERATOR, /**< Decoded only. */
    BEACON_FGB_STANDARD_EPIRB,
    BEACON_FGB_STANDARD_PLB,
    BEACON_FGB_NATIONAL_ELT,
    BEACON_FGB_ELT_DT, /**< Decoded only. */
    BEACON_FGB_NATIONAL_EPIRB,
    BEACON_FGB_NATIONAL_PLB,
    BEACON_FGB_SHIP_SECURITY,
    BEACON_FGB_RLS,
    BEACON_FGB_STANDARD_TEST,
    BEACON_FGB_NATIONAL_TEST,
    BEACON_FGB_ORBITOGRAPHY,  /**< Decoded only. */
    BEACON_FGB_USER_AVIATION, /**< Decoded only. */
    BEACON_FGB_USER_MARITIME,
    BEACON_FGB_USER_SERIAL,
    BEACON_FGB_USER_NATIONAL,
    BEACON_FGB_SECOND_GENERATION, /**< Never sent: the mark of a second-generation Hex ID. */
    BEACON_FGB_USER_CALL_SIGN,
    BEACON_FGB_USER_TEST
} beacon_fgb_protocol;

/** Bits 84-85 of a user protocol. A location protocol says only whether it is 121.5 MHz. */
typedef enum {
    BEACON_FGB_HOMER_NONE,
    BEACON_FGB_HOMER_121_5,
    BEACON_FGB_HOMER_SART,
    BEACON_FGB_HOMER_OTHER
} beacon_fgb_homer;

/** What a vendor programs. Zero-initialise, then set `protocol`, `country` and these:
 *
 *  | Protocol                 | Members                                                        |
 *  | STANDARD_MMSI            | mmsi, number 0-15                                              |
 *  | SHIP_SECURITY            | mmsi; no homer                                                 |
 *  | STANDARD_EPIRB, PLB, ELT | tac 1-1023, serial 1-16383                                     |
 *  | STANDARD_TEST            | data, 24 bits                                                  |
 *  | NATIONAL_*               | serial, 18 bits; data, 6 bits (127-132)                        |
 *  | RLS                      | type (EPIRB, PLB, ELT, TEST), return_link, and either mmsi and |
 *  |                          | number 0-1, or serial 1-16383 and tac (EPIRB 1001-1949,        |
 *  |                          | ELT 2001-2949, PLB 3001-3949, TEST 1-949)                      |
 *  | USER_MARITIME            | mmsi or call_sign of up to 6; number 0-35                      |
 *  | USER_CALL_SIGN           | call_sign of up to 7, digits after the fourth; number 0-35     |
 *  | USER_SERIAL              | type (EPIRB, PLB, ELT), float_free, serial of 20 bits, and     |
 *  |                          | tac 1-1023 with 10 bits of data, or tac 0 with 20              |
 *  | USER_TEST, USER_NATIONAL | data, 46 bits                                                  | */
typedef struct {
    uint64_t data; /**< Bits that the protocol leaves free. */
    uint32_t mmsi; /**< Nine digits, of which the first three must be `country`. */
    uint32_t serial;
    uint16_t country; /**< 1 to 999 */
    uint16_t tac;     /**< Type approval certificate. */
    beacon_fgb_protocol protocol;
    beacon_sarsat_type type;
    beacon_fgb_homer homer;
    beacon_return_link_request return_link;
    char call_sign[8];    /**< A-Z, 0-9, space, - and /; terminated. */
    uint8_t number;       /**< Of the beacon on its vessel, from 0. */
    bool user_location;   /**< Sends a user protocol as a long message, with a position. */
    bool external_source; /**< The position comes from outside the beacon. */
    bool automatic;       /**< Short messages: the beacon can also start by itself. */
    bool float_free;      /**< USER_SERIAL EPIRB; implies `automatic`. */
} beacon_fgb_identity;

/** What changes from burst to burst. */
typedef struct {
    beacon_position position; /**< One that is not known is sent as the default pattern. */
    bool self_test;           /**< The inverted frame sync; the position is sent as given. */
    bool automatic_received;  /**< RLS: a type 1 acknowledgement has come. */
    bool manual_received;
    bool emergency_entered; /**< Short messages, bit 107. */
    uint8_t emergency_code; /**< Short messages, bits 109-112: 0 to 15. */
} beacon_fgb_burst;

/** Makes the whole message, with sync and parity. BEACON_E_UNSUPPORTED for a protocol that is spare
 *  or only decoded, or BEACON_E_RANGE; `message->bit_count` is then 0. The position never causes
 *  an error, so an identity that encodes once always does. */
beacon_status beacon_fgb_encode(const beacon_fgb_identity *identity, const beacon_fgb_burst *burst,
                                beacon_sarsat_message *message);

/** The second field of an ELT(DT) message. */
typedef struct {
    beacon_trigger trigger;
    uint8_t altitude_band; /**< Bits 109-112; 15 is unknown. */
    uint8_t freshness;     /**< 3: within 2 s; 2: within 60 s; 1: older; 0: not sent. */
    bool cancellation;
} beacon_fgb_tracking;

typedef struct {
    char hex_id[BEACON_HEX_ID_SIZE];
    beacon_fgb_identity identity;
    beacon_fgb_burst burst; /**< The position is none if it is absent, default or impossible. */
    uint16_t has;           /**< BEACON_HAS_*. A character that is not Baudot reads as '?'. */
    uint32_t aircraft_address;
    char registration[8];
    char aircraft_operator[4];    /**< Its serial number is `identity.serial`. */
    uint16_t resolution_arcsec;   /**< The step of the position: 4 with offsets; 0 if none. */
    bool long_format;             /**< Bit 25. */
    bool second_field;            /**< Bits 107-132 were there, were protected and were used. */
    bool sync_known;              /**< Bits 1-24 are one of the two patterns. */
    beacon_fgb_tracking tracking; /**< With `second_field`, for BEACON_FGB_ELT_DT. */
} beacon_fgb_decoded;

/** Reads the bits as they are: call beacon_sarsat_correct first. The second field is used only if
 *  BCH-2 holds. BEACON_E_CHECK if BCH-1 does not: `decoded` is then filled in for diagnosis, and
 *  must not be trusted. BEACON_E_LENGTH leaves it empty. */
beacon_status beacon_fgb_decode(const beacon_sarsat_message *message, beacon_fgb_decoded *decoded);

/** Reads a 15 Hex ID, written as for beacon_sarsat_from_hex. BEACON_E_FORMAT, BEACON_E_LENGTH.
 *  If the protocol is BEACON_FGB_SECOND_GENERATION, beacon_sgb_decode_id tells more. */
beacon_status beacon_fgb_decode_id(const char *text, size_t length, beacon_fgb_decoded *decoded);

/** "std-epirb-mmsi", "user-serial", "rls" and so on; never NULL. */
const char *beacon_fgb_protocol_name(beacon_fgb_protocol protocol);

#ifdef __cplusplus
}
#endif

#endif
