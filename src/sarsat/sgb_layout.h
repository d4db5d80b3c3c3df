/* What the second generation's encoder, decoder and Hex ID agree on. C/S T.018 section 3. */
#ifndef BEACON_SARSAT_SGB_LAYOUT_H
#define BEACON_SARSAT_SGB_LAYOUT_H

#include "fields.h"
#include <beacon/sgb.h>

#define SGB_STEPS_PER_DEGREE UINT32_C(32768)
#define SGB_DEFAULT_LAT UINT32_C(0x3F83E0) /* Without the flag, which says "no receiver". */
#define SGB_DEFAULT_LON UINT32_C(0x7FFC1F)
#define SGB_NO_AGE 2047U
#define SGB_NO_ALTITUDE 1023U
#define SGB_LOWEST_M (-400)
#define SGB_ALTITUDE_STEP_M 16
#define SGB_NO_DOP 15U
#define SGB_SECONDS_PER_DAY UINT32_C(86400) /* The leap second has this number. */
#define SGB_CANCELLED_BY_HAND 2U
#define SGB_CANCELLED_EXTERNALLY 1U
#define SGB_ID_MARK 5U /* Bits 12-14 of the Hex ID. */

/* The tops of the bands; a value above them all takes the next code. */
extern const uint8_t beacon_sgb_dop_bands[14], beacon_sgb_battery_bands[5],
    beacon_sgb_flight_battery_bands[2];

/* By beacon_sarsat_type, with 8 for none; and by beacon_trigger, for field 1. */
extern const uint8_t beacon_sgb_type_codes[8], beacon_sgb_flight_triggers[3];

/* Where the 23 Hex ID takes its bits from (3.6). */
typedef struct {
    uint8_t id_bit, message_bit, count;
} beacon_sgb_id_part;
extern const beacon_sgb_id_part beacon_sgb_id_parts[4];

#endif
