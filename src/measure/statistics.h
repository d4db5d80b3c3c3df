/* Extremes that noise does not inflate, and a small least-squares fit. */
#ifndef BEACON_MEASURE_STATISTICS_H
#define BEACON_MEASURE_STATISTICS_H

#include "../dsp/cf32.h"
#include <beacon/measured.h>

#define HIGHEST 1.0
#define LOWEST (-1.0)

static inline beacon_measured beacon_unmeasured(void)
{
    const beacon_measured none = {UNKNOWN, UNKNOWN, UNKNOWN};
    return none;
}

static inline beacon_extremes beacon_no_extremes(void)
{
    const beacon_extremes none = {beacon_unmeasured(), beacon_unmeasured()};
    return none;
}

/* Keeps whichever is more surely the further towards `side`, HIGHEST or LOWEST. */
void beacon_keep_extreme(beacon_measured *kept, beacon_measured next, double side);
void beacon_widen(beacon_extremes *range, beacon_measured next);

/* The extreme of a series in which each value has noise of deviation `sigma`: the mean of the
 * shortest stretch that surely stands out. That is one value on a clean series, and all of them
 * where nothing does. `at_s` is the middle of the stretch, as an index. */
beacon_measured beacon_standout(const float *values, size_t count, double sigma, double side);

/* Fits y = c + a u + b v. Starts zeroed. */
typedef struct {
    double n, u, v, y, uu, uv, vv, uy, vy;
} beacon_fit;

typedef struct {
    double c, a, b;
} beacon_plane;

void beacon_fit_add(beacon_fit *fit, double u, double v, double y);

/* Where v tells nothing that u does not, b is 0. NaN unless u varies. */
beacon_plane beacon_fit_solve(const beacon_fit *fit);

#endif
