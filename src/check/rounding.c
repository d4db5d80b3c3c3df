#include "rounding.h"
#include <math.h>

static void add_value(beacon_rounding *rounding, float value, float last)
{
    const float change = fabsf(value - last);
    const float size = fabsf(value);
    if (change > 0 && (change < rounding->least_change || rounding->least_change == 0)) {
        rounding->least_change = change;
    }
    if (size > rounding->next && size != rounding->top) {
        rounding->next = MIN(size, rounding->top);
        rounding->top = MAX(size, rounding->top);
    }
}

void beacon_rounding_add(beacon_rounding *rounding, const beacon_cf32 *samples, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        add_value(rounding, samples[n].i, rounding->last.i);
        add_value(rounding, samples[n].q, rounding->last.q);
        rounding->last = samples[n];
    }
}

/* An exact signal can take few values too, but they do not climb to its top in equal steps.
 * Unsigned formats put 0 half way between two steps, so the first change may be half of one. */
double beacon_rounding_step(const beacon_rounding *rounding)
{
    const double step = (double)(rounding->top - rounding->next);
    const double halves = 2 * (double)rounding->top / step;
    const double changes = step / (double)rounding->least_change;
    const bool grid = halves >= 5 && fabs(halves - round(halves)) < 0.02 &&
                      (fabs(changes - 1) < 0.01 || fabs(changes - 2) < 0.01);
    return grid ? step : 0;
}
