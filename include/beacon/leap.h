/* Leap seconds: the stored prediction of EN 303 098-1 5.2.3. */
#ifndef BEACON_LEAP_H
#define BEACON_LEAP_H

#include <beacon/fix.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What an almanac says of UTC. Days count from 1970-01-01. All zero: nothing is known. */
typedef struct {
    uint16_t expires_day; /**< The first day for which this no longer holds. */
    uint16_t step_day;    /**< The day that starts just after the announced leap second. */
    int8_t offset_s;      /**< GPS time less UTC, before that leap second. */
    int8_t step_s;        /**< 1 or -1; 0 if none is announced. */
} beacon_leap;

/** Whether `leap` holds on `day`. False for BEACON_DAY_NONE. */
bool beacon_leap_valid(const beacon_leap *leap, uint16_t day);

/** Moves the time and day of `fix`, which a receiver worked out with `assumed_offset_s`, to UTC.
 *  Leaves them alone if `leap` is not valid on that day: the last resort of 5.2.2.1. */
void beacon_leap_correct(const beacon_leap *leap, int8_t assumed_offset_s, beacon_fix *fix);

#ifdef __cplusplus
}
#endif

#endif
