#include "ais_modulation.h"
#include "statistics.h"
#include <beacon/ais_frame.h>

#define POINTS BEACON_AIS_METER_POINTS_PER_BIT
#define REACH 4 /* bits on each side of a filter's middle */
#define FINE 64 /* points of a filter's table for each bit */
#define SLACK_BITS 12
#define MOST_BITS 680 /* a piece, with its edges and slack */
#define TRAINING_BITS 24
#define SHARED_BITS 4 /* a longer run's peak is already a long average */
#define CHANNEL_RATE_HZ 48000.0
#define QUIET_HZ 15 /* of noise, below which the wide filter serves */
#define GATE 0.2F   /* of the steady amplitude: below it the phase means nothing */

/* Turns the phase steps between samples into the frequency at any instant. */
typedef struct {
    float taps[REACH * FINE + 2];
    float loss[(REACH + 1) * POINTS]; /* What it takes from an ideal modulator's pulse, in Hz. */
} filter;

struct beacon_ais_modulation {
    beacon_tuner tuner;
    filter narrow, wide;
    size_t capacity, count;
    double first_s;   /* The time of the first step. */
    float *phase_hz;  /* Steps of phase, */
    float *radial_hz; /* and of log amplitude, which noise moves just as much. */

    double start_s, bit_s; /* Of `levels`. */
    long bits;
    int8_t levels[MOST_BITS];
    float trace[(MOST_BITS + 1) * POINTS];
    beacon_ais_run runs[MOST_BITS];
};

static double sinc(double x)
{
    return x == 0 ? 1 : sin(TURN_RAD * x / 2) / (TURN_RAD * x / 2);
}

static void design(filter *made, double rate_hz, double pass_hz, double stop_hz)
{
    const double step_hz = 300;
    for (int k = 0; k < 80; k++) {
        const double hz = (k + 0.5) * step_hz;
        const double along = fmin(1, fmax(0, (hz - pass_hz) / (stop_hz - pass_hz)));
        const double gain = (1 + cos(TURN_RAD * along / 2)) / 2;
        const double cycles = hz * AIS_BIT_S;
        /* A step is the mean frequency between two samples, and droops as a sinc. */
        const double tap = along < 1 ? gain / sinc(hz / rate_hz) : 0;
        const double pulse = 2 * step_hz * AIS_BIT_S * BEACON_GMSK_DEVIATION_HZ * sinc(cycles) *
                             pow(2, -pow(cycles / 0.4, 2) / 2);
        for (size_t n = 0; n < COUNT_OF(made->taps); n++) {
            made->taps[n] += (float)(tap * cos(TURN_RAD * cycles * (double)n / FINE));
        }
        for (size_t n = 0; n < COUNT_OF(made->loss); n++) {
            made->loss[n] +=
                (float)(pulse * (1 - gain) * cos(TURN_RAD * cycles * (double)n / POINTS));
        }
    }
}

beacon_ais_modulation *beacon_ais_modulation_make(beacon_arena *arena, double rate_hz)
{
    beacon_ais_modulation *work = beacon_arena_take(arena, 1, sizeof *work);
    const beacon_tuning tuning = {rate_hz, 0, 19000, 29000,
                                  (size_t)fmax(1, rate_hz / CHANNEL_RATE_HZ)};
    const beacon_tuner tuner = beacon_tuner_make(arena, &tuning);
    const size_t capacity = (size_t)(MOST_BITS * AIS_BIT_S * tuner.rate_hz);
    float *steps = beacon_arena_take(arena, 2 * capacity, sizeof *steps);
    if (!beacon_arena_fits(arena)) {
        return NULL;
    }
    work->tuner = tuner;
    work->capacity = capacity;
    work->phase_hz = steps;
    work->radial_hz = steps + capacity;
    design(&work->narrow, tuner.rate_hz, 6000, 10200);
    if (tuner.rate_hz >= 38400) {
        design(&work->wide, tuner.rate_hz, 13000, 19000);
    } else {
        work->wide = work->narrow;
    }
    return work;
}

static double mean_frequency_hz(const beacon_found_burst *found)
{
    double i = 0;
    double q = 0;
    const size_t end = beacon_found_index(found, found->end_s);
    for (size_t n = beacon_found_index(found, found->start_s); n < end; n++) {
        const beacon_cf32 turn = beacon_against(found->samples[n + 1], found->samples[n]);
        i += (double)turn.i;
        q += (double)turn.q;
    }
    return atan2(q, i) / TURN_RAD * found->rate_hz;
}

static void discriminate(beacon_ais_modulation *work, const beacon_ais_measurement *burst,
                         double center_hz)
{
    const beacon_found_burst *found = burst->found;
    const double rate_hz = work->tuner.rate_hz;
    const float gate = GATE * GATE * (float)beacon_from_db(burst->level_db);
    const size_t from = beacon_found_index(found, found->start_s - SLACK_BITS * AIS_BIT_S);
    const size_t to = beacon_found_index(found, found->end_s + 2 * SLACK_BITS * AIS_BIT_S);
    beacon_tuner_restart(&work->tuner, center_hz);
    work->first_s = found->first_s + (double)from / found->rate_hz - 0.5 / rate_hz;
    work->count = 0;
    beacon_cf32 last = {0, 0};
    for (size_t n = from; work->count < work->capacity; n++) {
        beacon_cf32 next = {0, 0};
        if (n <= to ? beacon_tuner_push(&work->tuner, found->samples + n, 1, &next) > 0
                    : beacon_tuner_drain(&work->tuner, &next)) {
            const bool open = beacon_power(next) > gate && beacon_power(last) > gate;
            const double turns = open ? beacon_turns(beacon_against(next, last)) : 0;
            const float growth = open ? logf(beacon_power(next) / beacon_power(last)) / 2 : 0;
            work->phase_hz[work->count] = (float)(turns * rate_hz);
            work->radial_hz[work->count++] = growth * (float)(rate_hz / TURN_RAD);
            last = next;
        } else if (n > to) {
            break;
        }
    }
}

static double filtered(const beacon_ais_modulation *work, const filter *with, const float *steps,
                       double time_s)
{
    const double per_bit = work->tuner.rate_hz * AIS_BIT_S;
    const double middle = (time_s - work->first_s) * work->tuner.rate_hz;
    const long last = lround(floor(middle + REACH * per_bit));
    double sum = 0;
    double weight = 0;
    for (long n = lround(ceil(middle - REACH * per_bit)); n <= last; n++) {
        const float at = (float)(fabs((double)n - middle) * FINE / per_bit);
        const float *taps = with->taps + (size_t)at;
        const float tap = taps[0] + (at - (float)(size_t)at) * (taps[1] - taps[0]);
        sum += n >= 0 && (size_t)n < work->count ? (double)(tap * steps[n]) : 0;
        weight += (double)tap;
    }
    return sum / weight;
}

static double noise_hz(const beacon_ais_modulation *work, const filter *with, double from_s,
                       double to_s)
{
    const long count = lround((to_s - from_s) / AIS_BIT_S * 2) - 2L * SLACK_BITS;
    double sum = 0;
    for (long n = 0; n < count; n++) {
        const double time_s = from_s + (double)(SLACK_BITS + n) * AIS_BIT_S / 2;
        sum += fabs(filtered(work, with, work->radial_hz, time_s));
    }
    return count > 0 ? 1.2533 * sum / (double)count : UNKNOWN; /* sqrt(pi / 2) */
}

/* Half way between the two levels, and half the distance between them. */
typedef struct {
    double middle_hz, swing_hz;
} slicer;

static slicer find_levels(const float *trace, long count)
{
    slicer found = {0, 0};
    for (int pass = 0; pass < 3; pass++) {
        double sums[2] = {0, 0};
        double counts[2] = {1e-9, 1e-9};
        for (long n = 0; n < count; n++) {
            const bool high = (double)trace[n] > found.middle_hz;
            sums[high] += (double)trace[n];
            counts[high]++;
        }
        found.middle_hz = (sums[1] / counts[1] + sums[0] / counts[0]) / 2;
        found.swing_hz = (sums[1] / counts[1] - sums[0] / counts[0]) / 2;
    }
    return found;
}

/* Fits the crossings of `trace` to a grid. Gives a crossing and the bit period, both in bits. */
static bool find_clock(const float *trace, long count, slicer slice, beacon_plane *clock)
{
    beacon_fit fit = {0};
    double side = 0;
    double crossing = 0;
    double last = 0;
    double index = 0;
    double misfit = 0;
    for (long n = 1; n < count; n++) {
        const double before = (double)trace[n - 1] - slice.middle_hz;
        const double now = (double)trace[n] - slice.middle_hz;
        if ((before < 0) != (now < 0)) {
            crossing = ((double)n - now / (now - before)) / POINTS;
        }
        if (fabs(now) < slice.swing_hz / 3 || now * side > 0) {
            continue;
        }
        if (side != 0) {
            const double gap = fit.n > 0 ? crossing - last : 0;
            index += round(gap);
            misfit += fabs(gap - round(gap));
            beacon_fit_add(&fit, index, 0, crossing);
            last = crossing;
        }
        side = now;
    }
    *clock = beacon_fit_solve(&fit);
    return fit.n >= 8 && misfit < 0.17 * fit.n && fabs(clock->a - 1) < 0.04;
}

/* Sets the levels from the first bit that is modulated to the last. */
static bool slice_bits(beacon_ais_modulation *work, double from_s, double to_s, double tail_bits)
{
    const long count = MIN(lround((to_s - from_s) / AIS_BIT_S), MOST_BITS) * POINTS;
    for (long n = 0; n < count; n++) {
        const double time_s = from_s + (double)n * AIS_BIT_S / POINTS;
        work->trace[n] = (float)filtered(work, &work->narrow, work->phase_hz, time_s);
    }
    const slicer slice = find_levels(work->trace, count);
    beacon_plane clock;
    if (slice.swing_hz < 400 || !find_clock(work->trace, count, slice, &clock)) {
        return false;
    }
    work->bit_s = clock.a * AIS_BIT_S;
    work->start_s = from_s + fmod(clock.c, clock.a) * AIS_BIT_S;
    work->bits = 0;
    const long most = lround(floor((to_s - work->start_s) / work->bit_s + tail_bits));
    for (long seen = 0, n = 0; seen < most && n < MOST_BITS; seen++) {
        const double time_s = work->start_s + ((double)n + 0.5) * work->bit_s;
        const double hz = filtered(work, &work->narrow, work->phase_hz, time_s) - slice.middle_hz;
        const bool modulated = fabs(hz) > 0.45 * slice.swing_hz;
        if (n == 0 && !modulated) {
            work->start_s += work->bit_s;
        } else {
            work->levels[n++] = hz > 0 ? 1 : -1;
            work->bits = modulated ? n : work->bits;
        }
    }
    return work->bits > 2L * REACH;
}

static double level(const beacon_ais_modulation *work, long bit)
{
    return bit >= 0 && bit < work->bits ? work->levels[bit] : 0;
}

/* What the filter takes from an ideal modulator is put back, so it only blurs a fault. */
static void draw(beacon_ais_modulation *work, const filter *with)
{
    for (long n = 0; n <= work->bits * POINTS; n++) {
        const double time_s = work->start_s + (double)n * work->bit_s / POINTS;
        double hz = filtered(work, with, work->phase_hz, time_s);
        for (long bit = n / POINTS - REACH; bit <= n / POINTS + REACH; bit++) {
            const long away = n - bit * POINTS - POINTS / 2;
            hz += level(work, bit) * (double)with->loss[MAX(away, -away)];
        }
        work->trace[n] = (float)hz;
    }
}

static double mean_of(const float *values, long count)
{
    double sum = 0;
    for (long n = 0; n < count; n++) {
        sum += (double)values[n];
    }
    return sum / (double)count;
}

/* Each bit's mean frequency is the carrier's, plus shares of its own level and its neighbours'. */
static double take_out_carrier(beacon_ais_modulation *work, long bits)
{
    beacon_fit fit = {0};
    for (long bit = 2; bit < bits - 2; bit++) {
        const float *points = work->trace + bit * POINTS;
        beacon_fit_add(&fit, level(work, bit), level(work, bit - 1) + level(work, bit + 1),
                       (mean_of(points, POINTS) + mean_of(points + 1, POINTS)) / 2);
    }
    const double carrier_hz = beacon_fit_solve(&fit).c;
    for (long n = 0; n <= work->bits * POINTS; n++) {
        work->trace[n] -= (float)carrier_hz;
    }
    return carrier_hz;
}

/* The middle of a run, unless some other point of it is higher by more than noise explains. */
static float peak_of(const float *points, long bits, double sign, double sigma_hz)
{
    const long half = MAX(0, bits - 2) * POINTS / 4;
    double peak = sign * mean_of(points + bits * POINTS / 2 - half, 2 * half + 1);
    for (long n = 0; n <= bits * POINTS; n++) {
        peak = fmax(peak, sign * (double)points[n] - 3 * sigma_hz);
    }
    return (float)(sign * peak);
}

static size_t find_runs(beacon_ais_modulation *work, double sigma_hz)
{
    size_t count = 0;
    for (long first = 0, end = 1; end <= work->bits; end++) {
        if (level(work, end) != level(work, first)) {
            const float peak_hz =
                peak_of(work->trace + first * POINTS, end - first, level(work, first), sigma_hz);
            work->runs[count++] =
                (beacon_ais_run){(int16_t)first, (uint16_t)(end - first), peak_hz};
            first = end;
        }
    }
    return count;
}

static double run_mean_hz(const beacon_ais_modulation *work, const beacon_ais_run *run)
{
    return mean_of(work->trace + (long)run->first_bit * POINTS, (long)run->bits * POINTS + 1);
}

/* Noise moves the mean of a run far less than its peak. So runs of one length are given the shape
 * that they share, each at its own size, unless one differs by more than noise explains. */
static void share_shapes(beacon_ais_modulation *work, size_t count, double sigma_hz)
{
    for (uint16_t bits = 1; bits <= SHARED_BITS; bits++) {
        double peaks = 0;
        double means = 0;
        for (const beacon_ais_run *run = work->runs + 1; run + 1 < work->runs + count; run++) {
            peaks += run->bits == bits ? fabs((double)run->peak_hz) : 0;
            means += run->bits == bits ? fabs(run_mean_hz(work, run)) : 0;
        }
        for (beacon_ais_run *run = work->runs + 1; run + 1 < work->runs + count; run++) {
            const double shared_hz = run->bits == bits ? peaks / means * run_mean_hz(work, run) : 0;
            if (run->bits == bits && fabs(shared_hz - (double)run->peak_hz) < 3.5 * sigma_hz) {
                run->peak_hz = (float)shared_hz;
            }
        }
    }
}

/* The start flag is seven bits at one level, after the short runs of the training sequence. Data
 * can look like that, so where the burst's start is unseen the runs must be just right. */
static long find_flag(const beacon_ais_run *runs, size_t count, bool cut)
{
    long lead = 0;
    for (size_t n = 0; n < count && runs[n].first_bit < (cut ? 40 : 160); n++) {
        if (runs[n].bits == 7 && lead >= 14) {
            return runs[n].first_bit;
        }
        lead = runs[n].bits == 2 || (runs[n].bits == 1 && !cut) ? lead + runs[n].bits : 0;
    }
    return -1;
}

static void find_end(const beacon_ais_modulation *work, long flag, beacon_ais_measurement *burst)
{
    beacon_ais_deframer deframer = {0};
    for (long bit = flag - 2; bit < work->bits && !burst->frame_good; bit++) {
        const beacon_status status = beacon_ais_deframer_push(&deframer, level(work, bit) > 0);
        const bool at_end = bit + 2L * SLACK_BITS > work->bits && bit > flag + 64;
        if (status == BEACON_OK || (status != BEACON_PENDING && at_end)) {
            burst->frame_bits = (uint16_t)(bit + 1 - flag + TRAINING_BITS);
            burst->frame_good = status == BEACON_OK;
        }
    }
}

static void frame(beacon_ais_modulation *work, beacon_ais_measurement *burst)
{
    const long flag = find_flag(work->runs, burst->run_count, burst->found->cut_start);
    const double ramp_bits = (burst->found->start_s - work->start_s) / work->bit_s + 5;
    const long bit_0 = flag >= 0 ? flag - TRAINING_BITS : MAX(0, lround(ramp_bits));
    burst->has_flag = flag >= 0;
    burst->bit_0_s = work->start_s + (double)bit_0 * work->bit_s;
    for (size_t n = 0; n < burst->run_count; n++) {
        work->runs[n].first_bit = (int16_t)(work->runs[n].first_bit - bit_0);
    }
    if (burst->has_flag) {
        find_end(work, flag, burst);
    }
}

void beacon_ais_modulation_measure(beacon_ais_modulation *work, beacon_ais_measurement *burst)
{
    const beacon_found_burst *found = burst->found;
    const double center_hz = mean_frequency_hz(found);
    const double from_s = found->start_s + (found->cut_start ? REACH * AIS_BIT_S : 0);
    const double to_s = found->end_s - (found->cut_end ? REACH * AIS_BIT_S : 0);
    burst->carrier_hz = beacon_unmeasured();
    burst->bit_hz = burst->bit_0_s = burst->deviation_noise_hz = UNKNOWN;
    discriminate(work, burst, center_hz);
    const double narrow_hz = noise_hz(work, &work->narrow, from_s, to_s);
    /* An end flag may be sent while the power is already falling. */
    if (!(narrow_hz < 600) || !slice_bits(work, from_s, to_s, found->cut_end ? 0 : 3)) {
        return;
    }
    const double wide_hz = noise_hz(work, &work->wide, from_s, to_s);
    const double sigma_hz = wide_hz < QUIET_HZ ? wide_hz : narrow_hz;
    draw(work, wide_hz < QUIET_HZ ? &work->wide : &work->narrow);
    const long strong_bits = MIN(work->bits, lround((to_s - work->start_s) / work->bit_s));
    const double carrier_hz = take_out_carrier(work, strong_bits);
    if (isnan(carrier_hz)) {
        return;
    }
    burst->carrier_hz = (beacon_measured){found->center_hz + center_hz + carrier_hz,
                                          1 + 8 * narrow_hz / (double)strong_bits, found->start_s};
    burst->bit_hz = 1 / work->bit_s;
    burst->runs = work->runs;
    burst->run_count = find_runs(work, sigma_hz);
    share_shapes(work, burst->run_count, sigma_hz);
    burst->deviation_hz = work->trace;
    burst->deviation_count = (size_t)work->bits * POINTS + 1;
    burst->deviation_noise_hz = sigma_hz;
    frame(work, burst);
}
