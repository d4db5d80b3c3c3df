/* Demodulates one burst from its frequency alone: a discriminator's audio, or I/Q too unsteady for
 * the coherent tracker. Audio has been through unknown filters and has coloured noise, so a linear
 * prediction of each sample, from the levels around it and the samples before it, is fitted to the
 * burst itself, and a Viterbi search finds the levels that it predicts best. */
#ifndef BEACON_RX_AIS_TRELLIS_H
#define BEACON_RX_AIS_TRELLIS_H

#include "ais_search.h"
#include "ais_soft.h"

#define TRELLIS_MEMORY 4
#define TRELLIS_STATES ((size_t)1 << TRELLIS_MEMORY)

typedef struct {
    bool audio;
    float swing[2 * MAX_BITS]; /* Radians a sample, from instant 0. */
    /* By level and state: the oldest level of the better way in, and its lead. */
    uint8_t choices[MAX_BITS][TRELLIS_STATES];
} beacon_ais_trellis;

/* Needs `audio` set; reads from the sample before the burst's start to 2 * MAX_BITS after it.
 * True if a frame's check holds; else `soft` is ready for repair. Corrects the burst's start. */
bool beacon_ais_trellis_receive(beacon_ais_trellis *trellis, planes baseband,
                                beacon_ais_burst *burst, beacon_ais_soft *soft,
                                beacon_ais_rx_frame *frame);

#endif
