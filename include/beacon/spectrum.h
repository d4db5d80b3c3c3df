/* Lab tier. A spectrum analyser with a Gaussian resolution filter, peak hold and average. */
#ifndef BEACON_SPECTRUM_H
#define BEACON_SPECTRUM_H

#include <beacon/samples.h>
#include <beacon/status.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint32_t rate_hz;
    double center_hz; /**< In the capture. Every other frequency here is an offset from it. */
    double span_hz;   /**< The whole width wanted; 0 for all of the capture. */
    double rbw_hz;    /**< Between the 3 dB points: rate_hz / 8 at most, rate_hz / 1e6 at least. */
} beacon_spectrum_config;

/** Both run all the time. */
typedef enum {
    BEACON_DETECTOR_PEAK,   /**< Peak hold, with no video filter and no blind time. */
    BEACON_DETECTOR_AVERAGE /**< Mean power, over silence too. */
} beacon_detector;

/** A level is in dB against a tone of amplitude 1. It is NaN where nothing was measured. */
typedef struct {
    double offset_hz, level_db;
} beacon_marker;

/** What the analyser has seen. */
typedef struct {
    double low_hz, high_hz; /**< The span, cut to the capture's own band. */
    double step_hz;         /**< Between independent points of the trace. */
    double seconds;         /**< The time analysed; 0 until 2.4 / rbw_hz has been pushed. */
    beacon_spectrum_config config;
} beacon_spectrum_extent;

typedef struct beacon_spectrum beacon_spectrum;

/** The workspace that init needs, in bytes; 0 if init would refuse `config`. */
size_t beacon_spectrum_size(const beacon_spectrum_config *config);

/** Makes `*spectrum` inside `workspace`. BEACON_E_RANGE or BEACON_E_SPACE leave it NULL. */
beacon_status beacon_spectrum_init(beacon_spectrum **spectrum, const beacon_spectrum_config *config,
                                   void *workspace, size_t size);

/** Takes the next samples, in blocks of any size; one that is not a number counts as 0.
 *  The filter never runs over the ends of the input, so cutting a signal off makes no splatter.
 *  To see the first and last 1.2 / rbw_hz in full, push that much silence around them. */
void beacon_spectrum_push(beacon_spectrum *spectrum, const beacon_cf32 *samples, size_t count);

/** Says that the next sample does not follow on from the last, as between gated bursts. */
void beacon_spectrum_gap(beacon_spectrum *spectrum);

/** Empties both traces. The signal runs on. */
void beacon_spectrum_clear(beacon_spectrum *spectrum);

/* The readings may be taken at any time. */

beacon_spectrum_extent beacon_spectrum_covers(const beacon_spectrum *spectrum);

/** The highest point of the trace between two offsets, which may be the same. */
beacon_marker beacon_spectrum_peak(const beacon_spectrum *spectrum, beacon_detector detector,
                                   double low_hz, double high_hz);

/** The mean power between two offsets, in dB. The edges are as soft as the resolution filter. */
double beacon_spectrum_band_db(const beacon_spectrum *spectrum, double low_hz, double high_hz);

/** The level that white noise alone would reach somewhere on the trace, if the quietest
 *  sixteenth of the span holds nothing else. */
double beacon_spectrum_noise_db(const beacon_spectrum *spectrum, beacon_detector detector);

#ifdef __cplusplus
}
#endif

#endif
