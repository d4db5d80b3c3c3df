/* Demodulates one burst coherently. A Kalman filter, fed by the decisions, follows the carrier's
 * phase and frequency, the bit timing and the error in the modulation index, which real
 * transmitters have to several percent and which would otherwise turn the phase at random. */
#ifndef BEACON_RX_AIS_TRACK_H
#define BEACON_RX_AIS_TRACK_H

#include "ais_search.h"
#include "ais_soft.h"

/* How far a pass reads from a burst's start, in samples. */
#define TRACK_BEHIND ((size_t)16)
#define TRACK_AHEAD (2 * MAX_BITS + 64 - TRACK_BEHIND)

/* Radians, radians a bit, radians a bit of level +1, and bits. */
enum {
    STATE_PHASE,
    STATE_CARRIER,
    STATE_INDEX,
    STATE_LATE,
    STATES
};

/* Standard deviations: at the start of a pass, and added by each bit. */
typedef struct {
    float start[STATES], growth[STATES];
} beacon_ais_agility;

/* What a pass has learned, as of one instant. */
typedef struct {
    float state[STATES];
    float amplitude, noise; /* The variance of a symbol. */
    float late;             /* The timing at the end of the first slot, or earlier. */
    float carrier_phase;    /* Gained since the pass began, without the index error's part. */
    size_t instant;
} beacon_ais_estimate;

typedef struct {
    const beacon_ais_model *model;
    const beacon_ais_agility *agility;
    beacon_ais_burst burst;
    planes source;
    beacon_ais_soft *soft;

    float i[TRACK_BEHIND + TRACK_AHEAD], q[TRACK_BEHIND + TRACK_AHEAD]; /* Without the carrier. */
    size_t prepared;

    beacon_ais_estimate now;
    beacon_ais_estimate sure; /* As it was when the signal was last plainly there. */
    lanes covariance[STATES];
    float first_phase, net_levels, fading;
    float across,
        across_late;  /* The last instant's imaginary part, and the timing it was taken at. */
    float decided[2]; /* The last symbol, and the one before. */
    bool sign;        /* Of the last symbol. */
    unsigned ones;
} beacon_ais_tracker;

/* Needs `model` set. Starts a pass that writes to `soft`. */
void beacon_ais_track_start(beacon_ais_tracker *tracker, planes baseband,
                            const beacon_ais_burst *burst, const beacon_ais_agility *agility,
                            beacon_ais_soft *soft);

/* Goes on to the end of the next flag or abort. False if the signal fades or five slots pass. */
bool beacon_ais_track_to_flag(beacon_ais_tracker *tracker);

/* The burst as the pass so far knows it: a better start for another. */
beacon_ais_burst beacon_ais_track_refined(const beacon_ais_tracker *tracker);

#endif
