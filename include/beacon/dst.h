/* The 121.5 MHz homer's modulator: down-swept tone, plain carrier and ASK data. */
#ifndef BEACON_DST_H
#define BEACON_DST_H

#include <beacon/profile.h>
#include <beacon/samples.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_DST_MIN_RATE_HZ 8000UL
#define BEACON_DST_MAX_RATE_HZ 20000000UL

/** Zero in a field takes its default; the defaults suit both the homer and the EPIRB. The ranges
 *  are what the generator can make, which is more than beacon_dst_validate() allows. */
typedef struct {
    uint16_t high_hz;     /**< Where a sweep starts; above `low_hz`, up to 4000. Default 1450. */
    uint16_t low_hz;      /**< Where it ends; 100 or more. Default 450. */
    uint16_t sweep_mhz;   /**< Sweeps in 1000 s; 1000 to 10000. Default 3000. */
    uint16_t edge_us;     /**< Of a raised-cosine edge; must fit a mark and a space. Default 200. */
    uint8_t mark_percent; /**< Of a period, between half-amplitude points; to 99. Default 45. */
    uint8_t depth_percent; /**< (A - B) / (A + B); to 100. Default 93. */
} beacon_dst_settings;

/** `settings`, which may be NULL, with each zero replaced by its default. */
beacon_dst_settings beacon_dst_resolve(const beacon_dst_settings *settings);

/** Holds settings to the limits of BEACON_PROFILE_HOMER (EN 302 961-1 8.2.5, 8.2.6.4) or
 *  BEACON_PROFILE_EPIRB (8.2.3, 8.3.3), and edges to 150 us or more for the masks of 8.6.
 *  BEACON_E_RANGE, or BEACON_E_UNSUPPORTED for another profile. Unless `field` is NULL, `*field`
 *  becomes the name of what was refused, such as "low_hz", or NULL. */
beacon_status beacon_dst_validate(const beacon_dst_settings *settings, beacon_profile profile,
                                  const char **field);

/** Private. */
typedef struct beacon_dst {
    uint8_t mark_percent;
    bool in_mark, sweep_starts;
    uint16_t from, to, space_level, high_hz, low_hz, bit;
    beacon_ticker clock;
    uint32_t length, edge, edge_scale, unit, sweep, sweep_time, slope;
    uint32_t (*next)(struct beacon_dst *dst);
    const uint8_t *bits;
    uint64_t elapsed, key_off;
} beacon_dst;

/* Each init makes one transmission, which rises from nothing at its first sample and has fallen
 * to nothing at its end. `settings` may be NULL, and is not kept. A duration is from two edges to
 * 2^50 us. BEACON_E_RANGE for that, a setting or the rate; there are then no samples. */

/** Sweeps linearly, from the top. The first period of each sweep is at `high_hz` and the last at
 *  `low_hz`. Periods are whole, so one sweep may be a period long or short; the mean is exact. */
beacon_status beacon_dst_init(beacon_dst *dst, const beacon_dst_settings *settings,
                              uint64_t duration_us, uint32_t rate_hz);

/** CW, at the tone's peak amplitude (EN 302 961-1 8.5). */
beacon_status beacon_dst_carrier_init(beacon_dst *dst, const beacon_dst_settings *settings,
                                      uint64_t duration_us, uint32_t rate_hz);

/** ASK (8.2.1): a 1 is a mark and a 0 a space. It lasts for the bits and one edge more. `bits` go
 *  highest first and must outlast it. `bit_hz` is 10 or more, and an edge must fit in a bit. */
beacon_status beacon_dst_data_init(beacon_dst *dst, const beacon_dst_settings *settings,
                                   const uint8_t *bits, uint16_t bit_count, uint32_t bit_hz,
                                   uint32_t rate_hz);

/* Each writes what comes next and returns the count, which is short only at the end. They may be
 * called from an interrupt. */

/** The envelope, 0 to BEACON_FULL_SCALE. */
size_t beacon_dst_amplitude(beacon_dst *dst, uint16_t *out, size_t capacity);

/** The envelope in `i`; `q` is 0. */
size_t beacon_dst_iq(beacon_dst *dst, beacon_iq *out, size_t capacity);

typedef struct {
    uint32_t at_us;     /**< When the edge starts, since key-on; wraps after 71 minutes. */
    uint16_t amplitude; /**< Where it leads: BEACON_FULL_SCALE is a mark. The last is 0. */
} beacon_dst_edge;

/** For a timer pin, in place of samples; init with any valid rate. The port must shape these
 *  edges itself: a hard-keyed carrier fails the spectrum mask. */
size_t beacon_dst_edges(beacon_dst *dst, beacon_dst_edge *out, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
