/* UTC from the port's own clock, disciplined by the PPS of a GNSS receiver. */
#ifndef BEACON_CLOCK_H
#define BEACON_CLOCK_H

#include <beacon/fix.h>
#include <beacon/leap.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** All zero is a clock that knows nothing. The fields are private.
 *  Every `_us` argument is on the port's monotonic clock, which may be 300 ppm off. */
typedef struct {
    bool locked, holding;
    int8_t leap_step_s;
    uint8_t rank, rivals, mismatches;
    uint64_t anchor_us, baseline_us, held_us;
    uint32_t edges_us[3], second, baseline_s, rate_span_s, leap_at_s;
    int32_t rate, mismatch_s;
} beacon_clock;

typedef struct {
    uint32_t second; /**< Of the UTC day; 86400 in a leap second. */
    uint32_t microsecond;
} beacon_time_of_day;

/** Takes the captured time of a PPS edge. It counts only once a valid report follows it. */
void beacon_clock_pps(beacon_clock *clock, uint64_t edge_us);

/** Takes a receiver's report, which must arrive before the edge after the instant it names.
 *  A void one is ignored. The first valid one after an edge locks the clock. Once a second edge
 *  has agreed, it takes three in a row that agree with each other to move it, or one that shows a
 *  leap second. `leap` may be NULL; with it the clock follows an announced leap second without a
 * receiver. */
void beacon_clock_report(beacon_clock *clock, uint64_t now_us, const beacon_fix *fix,
                         const beacon_leap *leap);

/** UTC at `at_us`, within 49 days of the last edge. False if the clock has never been locked. */
bool beacon_clock_utc(const beacon_clock *clock, uint64_t at_us, beacon_time_of_day *utc);

/** Whole seconds since the last edge that counted; UINT32_MAX if there was none. */
uint32_t beacon_clock_holdover_s(const beacon_clock *clock, uint64_t at_us);

/** A bound on the error at `at_us`, if the oscillator's rate has stayed within `stability_ppb` of
 *  the one learned and edges are captured to a microsecond. UINT32_MAX if never locked. */
uint32_t beacon_clock_error_us(const beacon_clock *clock, uint64_t at_us, uint16_t stability_ppb);

#ifdef __cplusplus
}
#endif

#endif
