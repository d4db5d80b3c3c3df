#include "../dsp/cf32.h"
#include "../dsp/fft.h"
#include "../dsp/tuner.h"
#include "instruments.h"

/* Times, as multiples of 1 / RBW. */
#define SIGMA 0.26501 /* sqrt(ln 2) / pi puts the 3 dB points one RBW apart */
#define WINDOW 2.4    /* 4.5 sigma each way: leakage stays under -100 dB */
#define HOP 0.18      /* a single impulse reads at most 0.5 dB low */

#define NOISE_BANDWIDTH 1.06447 /* of a Gaussian filter, over its RBW */
#define FLOOR_PARTS 16
#define BLOCK 128U

struct beacon_spectrum {
    beacon_spectrum_extent extent;
    beacon_tuner tuner;
    beacon_fft fft;
    size_t length, hop, filled, settling;
    double frames;
    float *window, *peak;
    double *sum;
    beacon_cf32 *recent, *work;
};

static bool valid(const beacon_spectrum_config *config)
{
    const double rate_hz = config->rate_hz;
    return rate_hz > 0 && fabs(config->center_hz) <= rate_hz / 2 && config->span_hz >= 0 &&
           config->rbw_hz <= rate_hz / 8 && config->rbw_hz >= rate_hz / 1e6;
}

static beacon_tuner make_tuner(beacon_arena *arena, const beacon_spectrum_config *config,
                               double half_span_hz)
{
    const double pass_hz = half_span_hz + 3 * config->rbw_hz;
    const double factor = fmax(1, floor(config->rate_hz / (2.5 * pass_hz)));
    const beacon_tuning tuning = {config->rate_hz, config->center_hz, pass_hz,
                                  factor > 1 ? config->rate_hz / factor - pass_hz : HUGE_VAL,
                                  (size_t)factor};
    return beacon_tuner_make(arena, &tuning);
}

static void shape_window(float *window, size_t length, double sigma)
{
    for (size_t n = 0; n < length; n++) {
        const double x = ((double)n - (double)(length - 1) / 2) / sigma;
        window[n] = (float)(exp(-x * x / 2) / (sigma * sqrt(TURN_RAD)));
    }
}

beacon_spectrum *beacon_spectrum_make(beacon_arena *arena, const beacon_spectrum_config *config)
{
    beacon_spectrum *spectrum = beacon_arena_take(arena, 1, sizeof *spectrum);
    beacon_spectrum made = {0};
    const double nyquist_hz = config->rate_hz / 2.0;
    const double half_span_hz =
        config->span_hz > 0 ? fmin(config->span_hz / 2, nyquist_hz) : nyquist_hz;
    made.tuner = make_tuner(arena, config, half_span_hz);
    const double per_rbw = made.tuner.rate_hz / config->rbw_hz;
    made.length = (size_t)ceil(WINDOW * per_rbw);
    made.hop = (size_t)(HOP * per_rbw);
    made.fft = beacon_fft_make(arena, made.length);
    made.window = beacon_arena_take(arena, made.length, sizeof *made.window);
    made.recent = beacon_arena_take(arena, made.length, sizeof *made.recent);
    made.work = beacon_arena_take(arena, made.fft.size, sizeof *made.work);
    made.peak = beacon_arena_take(arena, made.fft.size, sizeof *made.peak);
    made.sum = beacon_arena_take(arena, made.fft.size, sizeof *made.sum);
    if (!beacon_arena_fits(arena)) {
        return NULL;
    }
    made.extent.config = *config;
    made.extent.low_hz = fmax(-half_span_hz, -nyquist_hz - config->center_hz);
    made.extent.high_hz = fmin(half_span_hz, nyquist_hz - config->center_hz);
    made.extent.step_hz = made.tuner.rate_hz / (double)made.fft.size;
    shape_window(made.window, made.length, SIGMA * per_rbw);
    *spectrum = made;
    beacon_spectrum_gap(spectrum);
    return spectrum;
}

size_t beacon_spectrum_size(const beacon_spectrum_config *config)
{
    beacon_arena arena = {NULL, 0, 0};
    if (valid(config)) {
        beacon_spectrum_make(&arena, config);
    }
    return arena.used;
}

beacon_status beacon_spectrum_init(beacon_spectrum **spectrum, const beacon_spectrum_config *config,
                                   void *workspace, size_t size)
{
    beacon_arena arena = {workspace, size, 0};
    *spectrum = NULL;
    if (!valid(config)) {
        return BEACON_E_RANGE;
    }
    *spectrum = beacon_spectrum_make(&arena, config);
    return *spectrum != NULL ? BEACON_OK : BEACON_E_SPACE;
}

void beacon_spectrum_gap(beacon_spectrum *spectrum)
{
    const beacon_tuner *tuner = &spectrum->tuner;
    spectrum->filled = 0;
    spectrum->settling = (2 * tuner->reach + tuner->factor - 1) / tuner->factor;
}

void beacon_spectrum_clear(beacon_spectrum *spectrum)
{
    memset(spectrum->peak, 0, spectrum->fft.size * sizeof *spectrum->peak);
    memset(spectrum->sum, 0, spectrum->fft.size * sizeof *spectrum->sum);
    spectrum->frames = spectrum->extent.seconds = 0;
}

static void analyse_frame(beacon_spectrum *spectrum)
{
    beacon_cf32 *work = spectrum->work;
    for (size_t n = 0; n < spectrum->length; n++) {
        work[n].i = spectrum->recent[n].i * spectrum->window[n];
        work[n].q = spectrum->recent[n].q * spectrum->window[n];
    }
    memset(work + spectrum->length, 0, (spectrum->fft.size - spectrum->length) * sizeof *work);
    beacon_fft_run(&spectrum->fft, work);
    for (size_t k = 0; k < spectrum->fft.size; k++) {
        const float power = beacon_power(work[k]);
        spectrum->peak[k] = MAX(spectrum->peak[k], power);
        spectrum->sum[k] += (double)power;
    }
    spectrum->frames++;
    spectrum->extent.seconds = spectrum->frames * (double)spectrum->hop / spectrum->tuner.rate_hz;
    spectrum->filled -= spectrum->hop;
    memmove(spectrum->recent, spectrum->recent + spectrum->hop, spectrum->filled * sizeof *work);
}

void beacon_spectrum_push(beacon_spectrum *spectrum, const beacon_cf32 *samples, size_t count)
{
    beacon_cf32 tuned[BLOCK];
    for (size_t done = 0; done < count; done += BLOCK) {
        const size_t made =
            beacon_tuner_push(&spectrum->tuner, samples + done, MIN(BLOCK, count - done), tuned);
        const size_t skipped = MIN(made, spectrum->settling);
        spectrum->settling -= skipped;
        for (size_t n = skipped; n < made; n++) {
            spectrum->recent[spectrum->filled++] = tuned[n];
            if (spectrum->filled == spectrum->length) {
                analyse_frame(spectrum);
            }
        }
    }
}

beacon_spectrum_extent beacon_spectrum_covers(const beacon_spectrum *spectrum)
{
    return spectrum->extent;
}

static double bin_power(const beacon_spectrum *spectrum, beacon_detector detector, long bin)
{
    const size_t k = (size_t)bin & (spectrum->fft.size - 1);
    return detector == BEACON_DETECTOR_PEAK ? (double)spectrum->peak[k]
                                            : spectrum->sum[k] / spectrum->frames;
}

/* In dB a Gaussian filter's response is a parabola, so three bins give a tone exactly. This finds
 * the top of that parabola between two positions, in bins, within half a bin of `bin`. */
static beacon_marker top_near(const beacon_spectrum *spectrum, beacon_detector detector, long bin,
                              double low, double high)
{
    const double step_hz = spectrum->extent.step_hz;
    const double middle = beacon_db(bin_power(spectrum, detector, bin));
    const double left = beacon_db(bin_power(spectrum, detector, bin - 1));
    const double right = beacon_db(bin_power(spectrum, detector, bin + 1));
    const double slope = (right - left) / 2;
    /* Beside a null the bins bend more sharply than any tone can, and would overshoot. */
    const double sharpest = -24.083 * pow(step_hz / spectrum->extent.config.rbw_hz, 2);
    const double bend = fmax(left + right - 2 * middle, sharpest);
    const double best = bend < 0 ? -slope / bend : copysign(1, slope);
    const double x = fmin(fmax(best, fmax(low - (double)bin, -0.5)), fmin(high - (double)bin, 0.5));
    const double ceiling = fmax(middle, fmax(left, right)) - sharpest / 8;
    const beacon_marker top = {((double)bin + x) * step_hz,
                               fmin(middle + slope * x + bend * x * x / 2, ceiling)};
    return top;
}

/* Cuts a range of offsets to the extent and turns it into bins. False if nothing is left. */
static bool to_bins(const beacon_spectrum *spectrum, double *low, double *high)
{
    const beacon_spectrum_extent *extent = &spectrum->extent;
    if (!(*low <= *high) || spectrum->frames == 0) {
        return false;
    }
    *low = fmax(*low, extent->low_hz) / extent->step_hz;
    *high = fmin(*high, extent->high_hz) / extent->step_hz;
    return *low <= *high;
}

beacon_marker beacon_spectrum_peak(const beacon_spectrum *spectrum, beacon_detector detector,
                                   double low_hz, double high_hz)
{
    beacon_marker peak = {UNKNOWN, UNKNOWN};
    double low = low_hz;
    double high = high_hz;
    if (!to_bins(spectrum, &low, &high)) {
        return peak;
    }
    for (long bin = lround(low); bin <= lround(high); bin++) {
        const beacon_marker top = top_near(spectrum, detector, bin, low, high);
        if (!(top.level_db <= peak.level_db)) {
            peak = top;
        }
    }
    return peak;
}

double beacon_spectrum_band_db(const beacon_spectrum *spectrum, double low_hz, double high_hz)
{
    double low = low_hz;
    double high = high_hz;
    if (!to_bins(spectrum, &low, &high)) {
        return UNKNOWN;
    }
    double power = 0;
    for (long bin = lround(low); bin <= lround(high); bin++) {
        const double share = fmin(high, (double)bin + 0.5) - fmax(low, (double)bin - 0.5);
        power += share * bin_power(spectrum, BEACON_DETECTOR_AVERAGE, bin);
    }
    const beacon_spectrum_extent *extent = &spectrum->extent;
    return beacon_db(power * extent->step_hz / (NOISE_BANDWIDTH * extent->config.rbw_hz));
}

/* The part of the span that a receiver passes: its lower edge, and its width. */
static double usable_width_hz(const beacon_spectrum_extent *extent, double *low_hz)
{
    const double edge_hz = USABLE_BAND * extent->config.rate_hz;
    *low_hz = fmax(extent->low_hz, -edge_hz - extent->config.center_hz);
    return fmin(extent->high_hz, edge_hz - extent->config.center_hz) - *low_hz;
}

double beacon_spectrum_density_db(const beacon_spectrum *spectrum)
{
    double low_hz = 0;
    const double part_hz = usable_width_hz(&spectrum->extent, &low_hz) / FLOOR_PARTS;
    double quietest_db = UNKNOWN;
    for (int part = 0; part < FLOOR_PARTS; part++) {
        const double from_hz = low_hz + part * part_hz;
        quietest_db =
            fmin(quietest_db, beacon_spectrum_band_db(spectrum, from_hz, from_hz + part_hz));
    }
    return quietest_db - beacon_db(part_hz);
}

double beacon_spectrum_noise_db(const beacon_spectrum *spectrum, beacon_detector detector)
{
    double low_hz = 0;
    const double rbw_hz = spectrum->extent.config.rbw_hz;
    const double points = usable_width_hz(&spectrum->extent, &low_hz) / rbw_hz;
    /* Noise power is exponential. Of n looks at it, one passes ln n + 9 times the mean in about
     * one trace in 1000; the quietest part reads low by about two of its standard deviations. */
    const double looks = 1 + spectrum->extent.seconds * rbw_hz;
    const double rare = log(looks * (1 + points)) + 9;
    const double crest =
        detector == BEACON_DETECTOR_PEAK ? rare : 1 + sqrt(2 * rare / looks) + rare / looks;
    const double low_reading = 1 + 3 / sqrt(looks * (1 + points / FLOOR_PARTS));
    return beacon_spectrum_density_db(spectrum) +
           beacon_db(crest * low_reading * NOISE_BANDWIDTH * rbw_hz);
}
