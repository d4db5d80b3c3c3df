/* Finds the step of the converter that made a capture, at any scale. Without noise to dither it,
 * rounding makes spurs, and hides what lies under half a step. */
#ifndef BEACON_CHECK_ROUNDING_H
#define BEACON_CHECK_ROUNDING_H

#include "../base/common.h"
#include <beacon/samples.h>

/* Starts zeroed. */
typedef struct {
    beacon_cf32 last;
    float least_change, top, next; /* The last two are the greatest sizes of I or Q. */
} beacon_rounding;

void beacon_rounding_add(beacon_rounding *rounding, const beacon_cf32 *samples, size_t count);

/* 0 unless the values lie on a grid. */
double beacon_rounding_step(const beacon_rounding *rounding);

#endif
