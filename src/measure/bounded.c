#include "bounded.h"
#include <math.h>

static double from_middle(const beacon_parabola *fit, double index)
{
    return index - (double)(fit->count - 1) / 2;
}

/* Half of the square, less its mean. */
static double bowl(const beacon_parabola *fit, double index)
{
    const double x = from_middle(fit, index);
    return (x * x - ((double)fit->count * (double)fit->count - 1) / 12) / 2;
}

double beacon_parabola_line_at(const beacon_parabola *fit, double index)
{
    return fit->mean + fit->slope * from_middle(fit, index);
}

double beacon_parabola_at(const beacon_parabola *fit, double index)
{
    return beacon_parabola_line_at(fit, index) + fit->bend * bowl(fit, index);
}

beacon_parabola beacon_parabola_fit(const double *values, size_t count)
{
    const double n = (double)count;
    const double slope_weight = n * (n * n - 1) / 12;
    const double bend_weight = slope_weight * (n * n - 4) / 60;
    beacon_parabola fit = {.count = count};
    for (size_t k = 0; k < count; k++) {
        fit.mean += values[k] / n;
        fit.slope += values[k] * from_middle(&fit, (double)k) / slope_weight;
        fit.bend += values[k] * bowl(&fit, (double)k) / bend_weight;
    }
    double squares = 0;
    for (size_t k = 0; k < count; k++) {
        squares += pow(values[k] - beacon_parabola_at(&fit, (double)k), 2);
    }
    fit.scatter = sqrt(squares / (n - 3));
    fit.mean_sigma = fit.scatter / sqrt(n);
    fit.slope_sigma = fit.scatter / sqrt(slope_weight);
    fit.bend_sigma = fit.scatter / sqrt(bend_weight);
    return fit;
}
