#include "ais_search.h"

#include "../dsp/cf32.h"

/* At an Eb/N0 of 4 dB a preamble scores about 0.35 at the gate and fits to 0.6. */
#define GATE_SCORE 0.14
#define LEAST_FIT 0.40F
#define LEAST_AUDIO_FIT 0.45F

#define MAX_CARRIER_RAD 0.95F /* 2.9 kHz */
#define HALF (PREAMBLE_SAMPLES / 2)

/* The starts of a hop, and one more on each side to place a peak between samples. */
#define WINDOW (PREAMBLE_SAMPLES + SEARCH_HOP + LANES)

static double hypot_squared(beacon_cf32 value)
{
    return (double)value.i * (double)value.i + (double)value.q * (double)value.q;
}

/* The training sequence repeats after a hop, whatever its timing, polarity or deviation. This
 * costs a few operations a sample, and keeps the correlator idle in noise and data. Gives the
 * carrier too, but only within a turn a hop. */
static bool gate_opens(beacon_ais_gate *gate, planes baseband, size_t at, float *carrier)
{
    const size_t newest = at + (GATE_HOPS + 1) * SEARCH_HOP - LANES;
    lanes i = lanes_of(0);
    lanes q = i;
    lanes power = i;
    for (size_t n = newest; n < newest + SEARCH_HOP; n += LANES) {
        const complex_lanes now = planes_load(baseband, n);
        const complex_lanes then = planes_load(baseband, n - SEARCH_HOP);
        i = lanes_accumulate(lanes_accumulate(i, now.i, then.i), now.q, then.q);
        q = lanes_subtract(lanes_accumulate(q, now.q, then.i), lanes_multiply(now.i, then.q));
        power = lanes_accumulate(lanes_accumulate(power, now.i, now.i), now.q, now.q);
    }
    gate->repeat_i[gate->next] = lanes_total(i);
    gate->repeat_q[gate->next] = lanes_total(q);
    gate->power[gate->next] = lanes_total(power);
    gate->next = gate->next + 1 < GATE_HOPS ? gate->next + 1 : 0;

    beacon_cf32 repeat = {0, 0};
    float total = 0;
    for (size_t hop = 0; hop < GATE_HOPS; hop++) {
        repeat.i += gate->repeat_i[hop];
        repeat.q += gate->repeat_q[hop];
        total += gate->power[hop];
    }
    if (hypot_squared(repeat) <= GATE_SCORE * (double)total * (double)total) {
        return false;
    }
    *carrier = atan2f(repeat.q, repeat.i) / SEARCH_HOP;
    return true;
}

void beacon_ais_turn_back(planes from, beacon_cf32 first, float carrier, planes to, size_t count)
{
    const beacon_cf32 one = {cosf(carrier), -sinf(carrier)};
    const beacon_cf32 two = beacon_times(one, one);
    const beacon_cf32 three = beacon_times(two, one);
    const beacon_cf32 four = beacon_times(two, two);
    const complex_lanes step = {lanes_of(four.i), lanes_of(four.q)};
    const complex_lanes start = {lanes_of(first.i), lanes_of(first.q)};
    complex_lanes phasor = {{{1, one.i, two.i, three.i}}, {{0, one.q, two.q, three.q}}};
    phasor = lanes_times(phasor, start);
    for (size_t n = 0; n < count; n += LANES) {
        planes_store(to, n, lanes_times(planes_load(from, n), phasor));
        phasor = lanes_times(phasor, step);
    }
}

/* Each half of the preamble is correlated alone, since the gate's carrier may be 150 Hz out. */
typedef struct {
    beacon_cf32 halves[2];
} match;

/* For both polarities, which share their four real sums. */
static void correlate(const beacon_ais_preamble *preamble, planes window, match out[2])
{
    for (size_t half = 0; half < 2; half++) {
        complex_lanes by_i = {lanes_of(0), lanes_of(0)};
        complex_lanes by_q = by_i;
        for (size_t n = half * HALF; n < (half + 1) * HALF; n += LANES) {
            const complex_lanes sample = planes_load(window, n);
            const lanes i = lanes_load(preamble->i + n);
            const lanes q = lanes_load(preamble->q + n);
            by_i.i = lanes_accumulate(by_i.i, sample.i, i);
            by_i.q = lanes_accumulate(by_i.q, sample.q, i);
            by_q.i = lanes_accumulate(by_q.i, sample.i, q);
            by_q.q = lanes_accumulate(by_q.q, sample.q, q);
        }
        out[0].halves[half].i = lanes_total(lanes_add(by_i.i, by_q.q));
        out[0].halves[half].q = lanes_total(lanes_subtract(by_i.q, by_q.i));
        out[1].halves[half].i = lanes_total(lanes_subtract(by_i.i, by_q.q));
        out[1].halves[half].q = lanes_total(lanes_add(by_i.q, by_q.i));
    }
}

static float strength(const match *found)
{
    return (sqrtf(beacon_power(found->halves[0])) + sqrtf(beacon_power(found->halves[1]))) /
           PREAMBLE_SAMPLES;
}

/* The baseband holds 1.8 bit rates of noise, and half of that is in phase with a symbol. */
static float noise_from(float fit)
{
    return MAX(0.02F, (1 / fit - 1) / 3.6F);
}

/* Where the parabola through three values has its peak, in samples from the middle one. */
static float peak_offset(float before, float middle, float after)
{
    const float curve = 2 * middle - before - after;
    return curve > 0 ? fmaxf(-1, fminf(1, (after - before) / (2 * curve))) : 0;
}

typedef struct {
    planes samples; /* From sample at - 1. */
    size_t at;
    float carrier, rms;
} window;

static void describe(const window *seen, size_t offset, const beacon_ais_preamble *preamble,
                     size_t side, beacon_ais_burst *burst)
{
    match around[3][2];
    for (size_t n = 0; n < 3; n++) {
        correlate(preamble, planes_from(seen->samples, offset + n), around[n]);
    }
    const match *found = &around[1][side];
    const beacon_cf32 gained = beacon_against(found->halves[1], found->halves[0]);
    const float drift = atan2f(gained.q, gained.i);
    burst->start = seen->at + offset;
    burst->late =
        peak_offset(strength(&around[0][side]), strength(found), strength(&around[2][side]));
    burst->preamble = preamble;
    burst->polarity = side == 0 ? 1 : -1;
    burst->amplitude = strength(found) * seen->rms;
    burst->carrier = seen->carrier + drift / HALF;
}

static void try_starts(const window *seen, const beacon_ais_preamble *preamble,
                       beacon_ais_burst *best)
{
    float top = sqrtf(MAX(best->fit, LEAST_FIT));
    size_t found = SIZE_MAX;
    for (size_t offset = 0; offset < SEARCH_HOP; offset++) {
        match sides[2];
        correlate(preamble, planes_from(seen->samples, offset + 1), sides);
        for (size_t side = 0; side < 2; side++) {
            const float value = strength(&sides[side]);
            if (value > top) {
                top = value;
                found = 2 * offset + side;
            }
        }
    }
    if (found != SIZE_MAX) {
        describe(seen, found / 2, preamble, found % 2, best);
        best->fit = top * top;
        best->noise = noise_from(best->fit);
    }
}

void beacon_ais_search_iq(const beacon_ais_model *model, beacon_ais_gate *gate, planes baseband,
                          size_t at, beacon_ais_burst *best)
{
    float carrier;
    if (!gate_opens(gate, baseband, at, &carrier)) {
        return;
    }
    const planes from = planes_from(baseband, at - 1);
    const float energy = lanes_dot(from.i, from.i, WINDOW) + lanes_dot(from.q, from.q, WINDOW);
    float i[WINDOW];
    float q[WINDOW];
    window seen = {{i, q}, at, 0, sqrtf(energy / WINDOW)};
    for (int turns = -1; turns <= 1 && seen.rms > 0; turns++) {
        seen.carrier = carrier + (float)turns * (float)(TURN_RAD / SEARCH_HOP);
        if (fabsf(seen.carrier) < MAX_CARRIER_RAD) {
            beacon_ais_turn_back(from, (beacon_cf32){1 / seen.rms, 0}, seen.carrier, seen.samples,
                                 WINDOW);
            for (size_t training = 0; training < TRAININGS; training++) {
                try_starts(&seen, &model->preambles[training], best);
            }
        }
    }
}

/* The smoothing's gain at 2400 Hz, where the training sequence lies. */
#define SMOOTHING_GAIN 0.854F

/* A discriminator's noise rises with frequency, so the top of the band is left out. Returns the
 * mean, which is taken out too. */
static float smooth(const float *from, float *to)
{
    float mean = 0;
    for (size_t n = 0; n < WINDOW; n++) {
        to[n] = (from[n] + 2 * from[n + 1] + from[n + 2]) / 4;
        mean += to[n] / WINDOW;
    }
    for (size_t n = 0; n < WINDOW; n++) {
        to[n] -= mean;
    }
    return mean;
}

void beacon_ais_search_audio(const beacon_ais_model *model, const float *baseband, size_t at,
                             beacon_ais_burst *best)
{
    float smoothed[WINDOW];
    float ones[PREAMBLE_SAMPLES];
    const float level = smooth(baseband + at - 2, smoothed);
    for (size_t n = 0; n < PREAMBLE_SAMPLES; n++) {
        ones[n] = 1;
    }
    for (size_t offset = 0; offset < SEARCH_HOP; offset++) {
        const float *seen = smoothed + offset + 1;
        const float mean = lanes_dot(seen, ones, PREAMBLE_SAMPLES) / PREAMBLE_SAMPLES;
        const float energy =
            lanes_dot(seen, seen, PREAMBLE_SAMPLES) - mean * mean * PREAMBLE_SAMPLES;
        for (size_t training = 0; training < TRAININGS; training++) {
            const beacon_ais_preamble *preamble = &model->preambles[training];
            const float sum = lanes_dot(seen, preamble->swing, PREAMBLE_SAMPLES);
            const float gain = sum / preamble->swing_energy;
            if (!(energy > 0 && sum * gain > energy * MAX(best->fit, LEAST_AUDIO_FIT))) {
                continue;
            }
            best->fit = sum * gain / energy;
            best->start = at + offset;
            best->late =
                peak_offset(lanes_dot(seen - 1, preamble->swing, PREAMBLE_SAMPLES) / sum, 1,
                            lanes_dot(seen + 1, preamble->swing, PREAMBLE_SAMPLES) / sum);
            best->preamble = preamble;
            best->polarity = 1;
            best->noise = noise_from(best->fit);
            best->amplitude = gain / SMOOTHING_GAIN;
            best->carrier = level + mean - best->amplitude * preamble->swing_mean;
        }
    }
}
