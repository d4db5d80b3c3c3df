/* Second-generation 406 MHz messages: C/S T.018, section 3. */
#ifndef BEACON_SGB_H
#define BEACON_SGB_H

#include <beacon/fix.h>
#include <beacon/sarsat.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_SGB_NO_SHIP 111111UL /**< The MMSI that goes with an AIS identity and no vessel. */
#define BEACON_SGB_NO_AIS 10922U
#define BEACON_SGB_SECONDS_NONE UINT32_MAX
#define BEACON_BATTERY_NONE UINT8_MAX

/** Bits 91-93, and the members of the identity that each takes. */
typedef enum {
    BEACON_SGB_VESSEL_NONE,         /**< data: 44 bits for national use, normally 0 */
    BEACON_SGB_VESSEL_MMSI,         /**< mmsi, ais */
    BEACON_SGB_VESSEL_CALL_SIGN,    /**< name of up to 7 */
    BEACON_SGB_VESSEL_REGISTRATION, /**< name of up to 7 */
    BEACON_SGB_VESSEL_ADDRESS,    /**< aircraft_address; name: no or three letters, the operator */
    BEACON_SGB_VESSEL_OPERATOR,   /**< name of three letters, operator_serial 1-4095 */
    BEACON_SGB_VESSEL_SPARE,      /**< data; decoded only */
    BEACON_SGB_VESSEL_SYSTEM_TEST /**< data; needs `test` */
} beacon_sgb_vessel;

/** What a vendor programs. Zero-initialise first. */
typedef struct {
    uint64_t data;
    uint32_t mmsi; /**< Up to nine digits, or BEACON_SGB_NO_SHIP. */
    uint32_t aircraft_address;
    uint16_t tac;     /**< Type approval certificate, from 1. */
    uint16_t serial;  /**< 0 to 16383 */
    uint16_t country; /**< 1 to 999 */
    uint16_t ais;     /**< The yyyy of the beacon's own 974xxyyyy, or BEACON_SGB_NO_AIS. */
    uint16_t operator_serial;
    beacon_sarsat_type type; /**< EPIRB, PLB, ELT, ELT_DT or SYSTEM. */
    beacon_sgb_vessel vessel;
    beacon_return_link_request return_link; /**< With a provider, bit 42 is set. */
    char name[8];                           /**< A-Z, 0-9, space, - and /; terminated. */
    bool test;                              /**< The test protocol, bit 43; not the self-test. */
    bool no_receiver;                       /**< The beacon can never have a position. */
} beacon_sgb_identity;

/** The rotating field. 5 to 14 are spare, and decoded into `data`. */
typedef enum {
    BEACON_SGB_FIELD_STATUS = 0,
    BEACON_SGB_FIELD_IN_FLIGHT = 1,
    BEACON_SGB_FIELD_RLS = 2,
    BEACON_SGB_FIELD_NATIONAL = 3,
    BEACON_SGB_FIELD_TWO_WAY = 4,
    BEACON_SGB_FIELD_CANCEL = 15
} beacon_sgb_field;

typedef struct {
    uint8_t version;      /**< Of the set of questions, 0 to 31. */
    uint8_t questions[3]; /**< 0 to 127 */
    uint8_t answers[3];   /**< 0 to 15 */
} beacon_sgb_two_way;

/** What changes from burst to burst. Start from beacon_sgb_burst_clear(). The numbers in brackets
 *  are the rotating fields that send a member. Measured values saturate and are never refused.
 *  A decoded time is rounded down to its step; a DOP or a battery level is the top of its band. */
typedef struct {
    uint64_t data;            /**< [3] 44 bits. */
    beacon_position position; /**< One that is not known is sent as the default pattern. */
    uint32_t active_s;        /**< [0] Since activation; sent in hours, up to 63. */
    uint32_t fix_age_s;       /**< [0] Sent in minutes, up to 2046. SECONDS_NONE: never a fix. */
    uint32_t fix_time_s;      /**< [1] Since UTC midnight, or BEACON_SGB_SECONDS_NONE. */
    uint32_t feedback;        /**< [2] beacon_rlm_feedback() of the reply, else 0. */
    int16_t altitude_m;       /**< [0, 1] Sent only with BEACON_FIX_3D. */
    uint16_t hdop_e2;         /**< [0] Above 50 decodes as 5001. */
    uint16_t vdop_e2;         /**< [0] */
    beacon_sgb_field field;
    beacon_fix_quality quality; /**< [0, 1] Of the receiver's present fix. */
    beacon_trigger trigger;     /**< [0, 1] Of the activation. [15] EXTERNAL, or else manual. */
    beacon_sgb_two_way two_way; /**< [4] */
    uint8_t battery_percent;    /**< [0, 1] Or BEACON_BATTERY_NONE. */
    bool automatic_received;    /**< [2, 4] A type 1 acknowledgement has come. */
    bool manual_received;       /**< [2] */
    bool homer;                 /**< Bit 41: a homer is fitted and, once started, working. */
    bool self_test;             /**< Changes no bit; it is passed on to the message. */
} beacon_sgb_burst;

/** Field 0, with every value not available. */
void beacon_sgb_burst_clear(beacon_sgb_burst *burst);

/** Makes all 250 bits. BEACON_E_RANGE, with `message->bit_count` 0, for a member out of range, a
 *  spare field, or field 2 or 4 without a provider. */
beacon_status beacon_sgb_encode(const beacon_sgb_identity *identity, const beacon_sgb_burst *burst,
                                beacon_sarsat_message *message);

typedef struct {
    char hex_id[BEACON_HEX_ID_SIZE];
    beacon_sgb_identity identity; /**< `return_link` comes with fields 2 and 4 only. */
    beacon_sgb_burst burst;       /**< The position is none if it is default or impossible. */
    uint16_t has;                 /**< BEACON_HAS_*. A character that is not Baudot reads as '?'. */
    bool return_link_enabled;     /**< Bit 42. */
    bool cancellation;            /**< Field 15, with every fixed bit as a cancellation has it. */
} beacon_sgb_decoded;

/** Reads the bits as they are: call beacon_sarsat_correct first. BEACON_E_CHECK if there is a
 *  parity and it does not hold: `decoded` is then filled in for diagnosis, and must not be trusted.
 *  BEACON_E_LENGTH leaves it empty. */
beacon_status beacon_sgb_decode(const beacon_sarsat_message *message, beacon_sgb_decoded *decoded);

/** Reads a 23 Hex ID, or its first 15 digits, which give the kind of vessel identity but not its
 *  value. BEACON_E_FORMAT, also for an ID of the first generation; BEACON_E_LENGTH. */
beacon_status beacon_sgb_decode_id(const char *text, size_t length, beacon_sgb_decoded *decoded);

#ifdef __cplusplus
}
#endif

#endif
