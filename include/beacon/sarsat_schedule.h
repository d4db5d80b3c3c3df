/* When an EPIRB sends its 406 MHz bursts: C/S T.001 2.2.1 and T.018 2.2.1. */
#ifndef BEACON_SARSAT_SCHEDULE_H
#define BEACON_SARSAT_SCHEDULE_H

#include <beacon/random.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Zero-initialise at activation, and set the generation. */
typedef struct {
    bool second_generation;
    uint16_t bursts;      /**< Drawn so far; stops at UINT16_MAX. */
    uint8_t strata_used;  /**< Private. */
    uint8_t since_end[2]; /**< Private. */
} beacon_sarsat_schedule;

/** Whether a burst that starts `interval_ms` after the last would have the radio to itself. */
typedef bool (*beacon_interval_test)(void *user, uint32_t interval_ms);

/** Draws the time from the last burst's start, or from the activation, to the next burst's start.
 *
 *  Intervals are spread evenly over their range, and both ends of it come up in every run that
 *  type approval judges. They keep the limits on a clock that is 300 ppm off. Among such intervals
 *  one that `is_free` (which may be NULL) is preferred; the limits never give way to it. */
uint32_t beacon_sarsat_schedule_next_ms(beacon_sarsat_schedule *schedule, beacon_random *random,
                                        beacon_interval_test is_free, void *user);

#ifdef __cplusplus
}
#endif

#endif
