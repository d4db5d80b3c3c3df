/* AIS messages (ITU-R M.1371). A message is bytes, highest bit first, and a count of bits. */
#ifndef BEACON_AIS_H
#define BEACON_AIS_H

#include <beacon/fix.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_AIS_REPORT_BITS 168
#define BEACON_AIS_REPORT_BYTES 21 /**< Also holds a text of 16 characters: one slot. */
#define BEACON_AIS_MAX_BYTES 144   /**< Room for any message of up to five slots. */
#define BEACON_AIS_TEXT_MAX 161    /**< Characters in a Message 14. */

#define BEACON_AIS_TYPE_REPORT 1
#define BEACON_AIS_TYPE_TEXT 14

#define BEACON_AIS_STATUS_ACTIVE 14
#define BEACON_AIS_STATUS_TEST 15 /**< From a ship: not defined. */

#define BEACON_AIS_TURN_NONE (-128)
#define BEACON_AIS_SPEED_MAX 1022 /**< 102.2 knots or more. */
#define BEACON_AIS_SPEED_NONE 1023
#define BEACON_AIS_LON_NONE 108600000L /**< 181 degrees. */
#define BEACON_AIS_LAT_NONE 54600000L  /**< 91 degrees. */
#define BEACON_AIS_COURSE_NONE 3600
#define BEACON_AIS_HEADING_NONE 511
#define BEACON_AIS_SECOND_NONE 60
#define BEACON_AIS_SECOND_MANUAL 61
#define BEACON_AIS_SECOND_ESTIMATED 62
#define BEACON_AIS_SECOND_INOPERATIVE 63

#define BEACON_AIS_SYNC_UTC 0
#define BEACON_AIS_SYNC_NONE 3 /**< From a ship: synchronised to another station. */

/** The sub-message at time-out 1. */
#define BEACON_AIS_SUB_MESSAGE_UTC(hour, minute) ((uint16_t)((hour)*512U + (minute)*4U))
#define BEACON_AIS_SUB_MESSAGE_NONE UINT16_MAX /**< Decoded only: the report was cut short. */

typedef enum {
    BEACON_AIS_CLASS_OTHER,
    BEACON_AIS_CLASS_SART, /**< 970xxyyyy */
    BEACON_AIS_CLASS_MOB,  /**< 972xxyyyy */
    BEACON_AIS_CLASS_EPIRB /**< 974xxyyyy */
} beacon_ais_class;

beacon_ais_class beacon_ais_class_of(uint32_t mmsi);

/** How every message starts. */
typedef struct {
    uint32_t mmsi;
    uint8_t type;
    uint8_t repeat;
} beacon_ais_header;

/** BEACON_E_LENGTH under 38 bits. */
beacon_status beacon_ais_header_decode(const uint8_t *bytes, uint16_t bit_count,
                                       beacon_ais_header *header);

/** Message 1, 2 or 3, in the units of the air. */
typedef struct {
    uint8_t type;   /**< 1 to 3. */
    uint8_t repeat; /**< 0 to 3. */
    uint8_t status; /**< Navigational status, 0 to 15. */
    int8_t turn;
    uint8_t second;   /**< Of the fix, 0 to 59, or BEACON_AIS_SECOND_*. */
    uint8_t maneuver; /**< 0 to 2. */
    uint8_t spare;    /**< 0 to 7; 0 in a beacon. */
    bool accuracy;    /**< 10 m or better. */
    bool raim;
    /* The SOTDMA communication state. Message 3 has an ITDMA state in the same bits, so there
     * only `sync_state` and beacon_ais_report_radio() have a meaning. */
    uint8_t sync_state; /**< 0 to 3. */
    uint8_t timeout;    /**< Frames left in this slot, 0 to 7. */
    /** By time-out. 3, 5, 7: stations heard. 2, 4, 6: this slot's number, 0 to 2249.
     *  1: BEACON_AIS_SUB_MESSAGE_UTC. 0: slots to the next transmission, or 0 for none. */
    uint16_t sub_message;
    uint16_t speed_dkn;   /**< Over ground, in 0.1 knot. */
    uint16_t course_ddeg; /**< Over ground, in 0.1 degree. */
    uint16_t heading_deg;
    uint32_t mmsi;    /**< Up to 999999999. */
    int32_t lon, lat; /**< In 1/600000 degree; east and north are positive. */
} beacon_ais_report;

/** Makes a Message 1 from `mmsi` with status 15, sync state 3 and every value not available. */
void beacon_ais_report_init(beacon_ais_report *report, uint32_t mmsi);

/** Rounds to the nearest unit. An unknown position gives 181 and 91 degrees. */
void beacon_ais_report_set_position(beacon_ais_report *report, beacon_position position);

/** Unknown unless both coordinates are on Earth. */
beacon_position beacon_ais_report_position(const beacon_ais_report *report);

/** The 19 bits of the communication state as one number; a sub-message cut short is 0. */
uint32_t beacon_ais_report_radio(const beacon_ais_report *report);

/** False, writing nothing, unless this is a Message 1 or 2 at time-out 1 with a real time. */
bool beacon_ais_report_utc(const beacon_ais_report *report, uint8_t *hour, uint8_t *minute);

/** Writes BEACON_AIS_REPORT_BITS. BEACON_E_RANGE, writing nothing, for a field out of range. */
beacon_status beacon_ais_report_encode(const beacon_ais_report *report,
                                       uint8_t bytes[BEACON_AIS_REPORT_BYTES]);

/** Gives the fields as sent, in range or not. Bits after the 168th are ignored. Up to five may
 *  be missing, as a wrong fill count causes; that costs only the sub-message. A checker should
 *  look at `bit_count` itself. BEACON_E_UNSUPPORTED for another type, BEACON_E_LENGTH. */
beacon_status beacon_ais_report_decode(const uint8_t *bytes, uint16_t bit_count,
                                       beacon_ais_report *report);

/** Message 14, no longer than `text` needs, filled with zeros to a whole byte. The text is ASCII
 *  32 to 95 without '@'. BEACON_E_RANGE or BEACON_E_SPACE, and `bytes` then holds no message. */
beacon_status beacon_ais_text_encode(uint32_t mmsi, const char *text, uint8_t *bytes,
                                     size_t capacity, uint16_t *bit_count);

/** The text of a Message 14 up to its first '@', without trailing spaces, and a terminator. It may
 *  hold '"', '\\' and '<'. BEACON_E_UNSUPPORTED for another type; BEACON_E_LENGTH under 40 bits or
 *  over BEACON_AIS_TEXT_MAX characters; BEACON_E_SPACE. After an error the text is empty. */
beacon_status beacon_ais_text_decode(const uint8_t *bytes, uint16_t bit_count, char *text,
                                     size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
