#include "statistics.h"

#define SURE 2.5 /* uncertainties, or five standard deviations */

void beacon_keep_extreme(beacon_measured *kept, beacon_measured next, double side)
{
    const double next_bound = side * next.value - SURE * next.uncertainty;
    const double kept_bound = side * kept->value - SURE * kept->uncertainty;
    if (!isnan(next_bound) && !(next_bound <= kept_bound)) {
        *kept = next;
    }
}

void beacon_widen(beacon_extremes *range, beacon_measured next)
{
    beacon_keep_extreme(&range->least, next, LOWEST);
    beacon_keep_extreme(&range->most, next, HIGHEST);
}

static beacon_measured extreme_of_width(const float *values, size_t count, size_t width,
                                        double side)
{
    double sum = 0;
    double best = -HUGE_VAL;
    size_t best_end = 0;
    for (size_t n = 0; n < count; n++) {
        sum += (double)values[n] - (n >= width ? (double)values[n - width] : 0);
        if (n + 1 >= width && side * sum > best) {
            best = side * sum;
            best_end = n;
        }
    }
    const beacon_measured found = {side * best / (double)width, 0,
                                   (double)best_end - (double)(width - 1) / 2};
    return found;
}

beacon_measured beacon_standout(const float *values, size_t count, double sigma, double side)
{
    beacon_measured kept = beacon_unmeasured();
    for (size_t width = count; width > 0; width /= 2) {
        beacon_measured next = extreme_of_width(values, count, width, side);
        next.uncertainty = 2 * sigma / sqrt((double)width);
        if (!(side * (next.value - kept.value) <= SURE * next.uncertainty)) {
            kept = next;
        }
    }
    return kept;
}

void beacon_fit_add(beacon_fit *fit, double u, double v, double y)
{
    fit->n++;
    fit->u += u;
    fit->v += v;
    fit->y += y;
    fit->uu += u * u;
    fit->uv += u * v;
    fit->vv += v * v;
    fit->uy += u * y;
    fit->vy += v * y;
}

beacon_plane beacon_fit_solve(const beacon_fit *fit)
{
    beacon_plane plane = {UNKNOWN, UNKNOWN, UNKNOWN};
    const double n = fmax(fit->n, 1);
    const double uu = fit->uu - fit->u * fit->u / n;
    const double uv = fit->uv - fit->u * fit->v / n;
    const double vv = fit->vv - fit->v * fit->v / n;
    const double uy = fit->uy - fit->u * fit->y / n;
    const double vy = fit->vy - fit->v * fit->y / n;
    if (uu > 0) {
        const double determinant = uu * vv - uv * uv;
        plane.b = determinant > 1e-9 * uu * vv ? (uu * vy - uv * uy) / determinant : 0;
        plane.a = (uy - plane.b * uv) / uu;
        plane.c = (fit->y - plane.a * fit->u - plane.b * fit->v) / n;
    }
    return plane;
}
