/* Finds and reads a first-generation frame in a demodulated phase waveform. */
#ifndef BEACON_RX_FGB_FRAME_H
#define BEACON_RX_FGB_FRAME_H

#include "sarsat_search.h"

#define FGB_WAVE_RATE_HZ 6400.0 /* or up to twice that */
#define FGB_FRAME_S 0.37        /* the longest, at the slowest bit rate */

typedef struct {
    /* The waveform's integral: sums[n] is over its first n samples, up to sums[count]. */
    const double *sums;
    size_t count;
    double rate_hz;
    double start_s;         /* Of the integral. */
    double captured_s;      /* Where the capture ends. */
    double from_s, until_s; /* The first bit is looked for between these. */
    bool clicks;            /* It came through an FM receiver. */
} beacon_fgb_wave;

typedef struct {
    beacon_sarsat_burst burst;
    double quality; /* 1 for a clean frame, and 0 for none. */
} beacon_fgb_reading;

/* Replaces `best` if the wave holds a better frame. */
void beacon_fgb_read_frame(const beacon_fgb_wave *wave, beacon_fgb_reading *best);

#endif
