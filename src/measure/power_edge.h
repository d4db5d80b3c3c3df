/* Where the power of a burst rises or falls, and how fast. */
#ifndef BEACON_MEASURE_POWER_EDGE_H
#define BEACON_MEASURE_POWER_EDGE_H

#include "../dsp/history.h"
#include "bounded.h"

/* Both are NaN if there is too much noise to tell. */
typedef struct {
    beacon_bounded distance_s; /* Outwards, to 90 % of the power. */
    beacon_bounded ramp_s;     /* From there to 10 %. */
} beacon_power_edge;

/* The mean between two times, which are in either order. */
double beacon_mean_power(const beacon_stretch *held, double from_s, double to_s);

/* Goes outwards from `inside_s` for up to `reach_s`, which is negative for a rise, and averages the
 * power over `smooth_s`. The burst must go on for 30 ms inwards. */
beacon_power_edge beacon_find_power_edge(const beacon_stretch *held, double inside_s,
                                         double reach_s, double smooth_s);

#endif
