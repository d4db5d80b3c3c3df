/* Lab tier. Cuts bursts of steady power out of a capture, with no threshold to set. */
#ifndef BEACON_BURST_FINDER_H
#define BEACON_BURST_FINDER_H

#include <beacon/samples.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A stretch that stands 6 dB above what lies on each side. Where an edge is missing there is
 *  nothing to compare it with, and it may be noise. Times count from the capture's first sample. */
typedef struct {
    const beacon_cf32 *samples; /**< The burst and its margins, as far as the capture has them. */
    size_t count;
    double rate_hz;        /**< Of `samples`; 45 % of it is flat on each side of `center_hz`. */
    double center_hz;      /**< The frequency of the capture that is 0 Hz in `samples`. */
    double first_s;        /**< The time of samples[0]. */
    double start_s, end_s; /**< At half amplitude. */
    double level_db;       /**< Mean power, against a carrier of amplitude 1. */
    bool cut_start;        /**< It began before the capture did, or continues the last piece. */
    bool cut_end;          /**< It outlasts the capture or `most_s`. */
} beacon_found_burst;

typedef struct {
    uint32_t rate_hz;
    double center_hz; /**< In the capture. */
    double span_hz;   /**< The least width to keep, up to twice that is kept; 0 for all. */
    double least_s;   /**< A shorter burst is ignored; a dip under 0.4 of this is part of one. */
    double most_s;    /**< A longer burst comes in pieces. Up to 10 s. */
    double margin_s;  /**< Kept on each side; from `least_s` to 10 s. */
    /** Receives each burst, `margin_s` after its end. It must not call the finder. */
    void (*sink)(void *user, const beacon_found_burst *burst);
    void *user;
} beacon_burst_finder_config;

typedef struct beacon_burst_finder beacon_burst_finder;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. */
size_t beacon_burst_finder_size(const beacon_burst_finder_config *config);

/** Makes `*finder` inside `workspace`. BEACON_E_RANGE or BEACON_E_SPACE leave it NULL. */
beacon_status beacon_burst_finder_init(beacon_burst_finder **finder,
                                       const beacon_burst_finder_config *config, void *workspace,
                                       size_t size);

/** Takes the next samples, in blocks of any size; one that is not a number counts as 0. */
void beacon_burst_finder_push(beacon_burst_finder *finder, const beacon_cf32 *samples,
                              size_t count);

/** Ends the capture and reports the bursts still held. Call it once. */
void beacon_burst_finder_finish(beacon_burst_finder *finder);

#ifdef __cplusplus
}
#endif

#endif
