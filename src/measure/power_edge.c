#include "power_edge.h"

/* The levels on each side of an edge are taken between these distances from it. */
#define NEAR_S 0.008
#define FAR_S 0.028

#define STEPS_PER_SMOOTH 8
#define MOST_SMOOTH_S 0.0025
#define MOST_SMOOTH_SPREAD 0.11 /* With more, a dip in the noise could be taken for the edge. */
#define MOST_SPREAD 0.6 /* of a sample's power, over its mean: noise 6 dB under the signal */

/* Distances are outwards from `origin_s`. */
typedef struct {
    const beacon_stretch *held;
    double origin_s, direction, smooth_s;
    double blur_s; /* How far the smoothing that noise made necessary can move a crossing. */
    double last_s; /* The last distance that can be read. */
    double off, on;
} walk;

typedef struct {
    double mean, sigma;
} level;

double beacon_mean_power(const beacon_stretch *held, double from_s, double to_s)
{
    const int64_t first = beacon_stretch_index(held, fmin(from_s, to_s));
    const int64_t end = MAX(first + 1, beacon_stretch_index(held, fmax(from_s, to_s)));
    double sum = 0;
    for (int64_t n = first; n < end; n++) {
        sum += (double)beacon_power(beacon_stretch_at(held, n));
    }
    return sum / (double)(end - first);
}

static double power_at(const walk *way, double distance_s, double smooth_s)
{
    const double time_s = way->origin_s + way->direction * distance_s;
    return beacon_mean_power(way->held, time_s - smooth_s / 2, time_s + smooth_s / 2);
}

static level level_between(const walk *way, double from_s, double to_s, double smooth_s)
{
    const int count = (int)((to_s - from_s) / way->smooth_s) + 1;
    double mean = 0;
    double square = 0;
    for (int n = 0; n < count; n++) {
        const double power = power_at(way, from_s + n * way->smooth_s, smooth_s);
        mean += power / count;
        square += power * power / count;
    }
    return (level){mean, sqrt(fmax(0, square - mean * mean))};
}

/* Goes outwards until the power is down to a share of the way from off to on, or inwards until it
 * is up to that. Infinite if it never is. */
static double crossing(const walk *way, double from_s, bool outwards, double share)
{
    const double sign = outwards ? 1 : -1;
    const double step_s = sign * way->smooth_s / STEPS_PER_SMOOTH;
    const double wanted = way->off + share * (way->on - way->off);
    const long steps = (long)((outwards ? way->last_s - from_s : FAR_S) / fabs(step_s));
    double before = 0;
    for (long step = 0; step <= steps; step++) {
        const double distance_s = from_s + (double)step * step_s;
        const double gap = sign * (power_at(way, distance_s, way->smooth_s) - wanted);
        if (gap <= 0) {
            return distance_s + (step > 0 ? step_s * gap / (before - gap) : 0);
        }
        before = gap;
    }
    return sign * HUGE_VAL;
}

static beacon_power_edge measure(walk *way, double half_s)
{
    const level on = level_between(way, half_s - FAR_S, half_s - NEAR_S, way->smooth_s);
    const double quiet_s = fmin(half_s + FAR_S, way->last_s);
    way->on = on.mean;
    const bool sees_floor = quiet_s > half_s + 1.5 * NEAR_S;
    if (sees_floor) {
        /* A steady floor is the transmitter's, and only noise is taken off. */
        const level raw = level_between(way, half_s + NEAR_S, quiet_s, 0);
        const level quiet = level_between(way, half_s + NEAR_S, quiet_s, way->smooth_s);
        way->off = raw.sigma > raw.mean / 2 ? fmin(quiet.mean, on.mean / 2) : 0;
    }
    const double noise = 3 * on.sigma / (way->on - way->off);
    const double slack_s = 1 / way->held->rate_hz + way->blur_s;
    const beacon_bounded top = {crossing(way, half_s, false, 0.9),
                                crossing(way, half_s, false, fmin(1, 0.9 + noise)) - slack_s,
                                crossing(way, half_s, false, 0.9 - noise) + slack_s};
    const beacon_bounded foot = {
        fmin(way->last_s, crossing(way, half_s, true, 0.1)),
        fmin(way->last_s, crossing(way, half_s, true, (sees_floor ? 0.1 : 0.3) + noise / 3)) -
            way->blur_s,
        crossing(way, half_s, true, fmax(0.02, 0.1 - noise / 3)) + way->blur_s,
    };
    /* A step looks like a ramp of 0.8 of the smoothing. */
    const double least_s = foot.low - top.high;
    return (beacon_power_edge){
        top, {foot.value - top.value, least_s < way->smooth_s ? 0 : least_s, foot.high - top.low}};
}

/* Sets the level inside the burst, and smooths until it is steady. False if it never is. */
static bool settle(walk *way)
{
    const level raw = level_between(way, -FAR_S, 0, 0);
    while (raw.sigma < MOST_SPREAD * raw.mean && way->smooth_s < MOST_SMOOTH_S) {
        const level smooth = level_between(way, -FAR_S, 0, way->smooth_s);
        way->on = smooth.mean;
        if (smooth.sigma < MOST_SMOOTH_SPREAD * smooth.mean) {
            return true;
        }
        way->blur_s += way->smooth_s / 2;
        way->smooth_s *= 2;
    }
    return false;
}

beacon_power_edge beacon_find_power_edge(const beacon_stretch *held, double inside_s,
                                         double reach_s, double smooth_s)
{
    const double before_s = inside_s - beacon_stretch_time(held, held->first);
    const double after_s = beacon_stretch_time(held, held->end - 1) - inside_s;
    walk way = {.held = held,
                .origin_s = inside_s,
                .direction = copysign(1, reach_s),
                .smooth_s = fmax(smooth_s, 1 / held->rate_hz)};
    const bool steady = settle(&way);
    way.last_s = fmin(fabs(reach_s), (reach_s < 0 ? before_s : after_s) - way.smooth_s / 2);
    const beacon_power_edge unseen = {{way.last_s, way.last_s - NEAR_S / 4, HUGE_VAL},
                                      {0, 0, HUGE_VAL}};
    if (way.last_s < 0) {
        return unseen;
    }
    if (!steady) {
        return (beacon_power_edge){beacon_about(UNKNOWN, 0), beacon_about(UNKNOWN, 0)};
    }
    const double half_s = crossing(&way, 0, true, 0.4);
    return isinf(half_s) ? unseen : measure(&way, half_s);
}
