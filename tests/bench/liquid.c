/* The nearest things in liquid-dsp, where it is installed. */
#include "bench.h"

#ifdef HAVE_LIQUID
#include <beacon/ais_frame.h>
#include <complex.h>
#include <liquid/liquid.h>

#define SAMPLES_PER_BIT 10U
#define DELAY_BITS 3U
#define BT 0.4F
#define FRAME_BITS 256U
#define FILTER_DELAY 40U
#define CUTOFF_HZ 5500
#define BEST_LAG 6U /* Samples, from a bit's start to the block that gives it best. */

typedef struct {
    gmskmod modulator;
    unsigned bits[FRAME_BITS];
    liquid_float_complex out[FRAME_BITS][SAMPLES_PER_BIT];
} modulation;

static void modulate(void *user)
{
    modulation *job = user;
    for (size_t n = 0; n < FRAME_BITS; n++) {
        gmskmod_modulate(job->modulator, job->bits[n], job->out[n]);
    }
}

double liquid_modulator_rate(void)
{
    static modulation job;
    beacon_random random = seeded(1);
    for (size_t n = 0; n < FRAME_BITS; n++) {
        job.bits[n] = uniform(&random) < 0.5;
    }
    job.modulator = gmskmod_create(SAMPLES_PER_BIT, DELAY_BITS, BT);
    const double seconds = time_call(modulate, &job);
    gmskmod_destroy(job.modulator);
    return FRAME_BITS * SAMPLES_PER_BIT / seconds;
}

typedef struct {
    spgramcf analyser;
    liquid_float_complex *samples;
    unsigned count;
} analysis;

static void analyse(void *user)
{
    const analysis *job = user;
    spgramcf_write(job->analyser, job->samples, job->count);
}

double liquid_spectrum_s(const beacon_cf32 *samples, size_t count)
{
    /* The sizes that our analyser takes for 300 Hz at 192 kS/s: transform, window and hop. */
    analysis job = {spgramcf_create(2048, LIQUID_WINDOW_KAISER, 1536, 115),
                    malloc(count * sizeof(liquid_float_complex)), (unsigned)count};
    require(job.samples != NULL, "memory");
    memcpy(job.samples, samples, count * sizeof *samples);
    const double seconds = time_call(analyse, &job);
    spgramcf_destroy(job.analyser);
    free(job.samples);
    return seconds;
}

/* Its demodulator neither searches nor filters, so it is told the carrier and the timing, and is
 * given the channel filter that suited it best. */
static bool demodulate(const ais_scene *scene, const ais_burst *burst, firfilt_crcf filter,
                       gmskdem demodulator)
{
    const double rate_hz = scene->traffic.rate_hz;
    size_t at = (size_t)(burst->t0_s * rate_hz) + BEST_LAG;
    beacon_ais_deframer deframer = {0};
    for (size_t bit = 0; bit < FRAME_BITS + FILTER_DELAY / SAMPLES_PER_BIT + DELAY_BITS; bit++) {
        liquid_float_complex filtered[SAMPLES_PER_BIT];
        for (size_t n = 0; n < SAMPLES_PER_BIT; n++, at++) {
            const float angle =
                (float)(-2 * PI * fmod(burst->carrier_hz * (double)at / rate_hz, 1));
            liquid_float_complex sample;
            memcpy(&sample, &scene->samples[at], sizeof sample);
            firfilt_crcf_push(filter, sample * cexpf(angle * I));
            firfilt_crcf_execute(filter, &filtered[n]);
        }
        unsigned level;
        gmskdem_demodulate(demodulator, filtered, &level);
        if (beacon_ais_deframer_push(&deframer, level != 0) == BEACON_OK) {
            return memcmp(deframer.bytes, burst->message.bytes, burst->message.bit_count / 8U) == 0;
        }
    }
    return false;
}

bool liquid_score(const ais_scene *scene, ais_score *score)
{
    const float cutoff = CUTOFF_HZ / (float)scene->traffic.rate_hz;
    firfilt_crcf filter = firfilt_crcf_create_kaiser(2 * FILTER_DELAY + 1, cutoff, 60, 0);
    gmskdem demodulator = gmskdem_create(SAMPLES_PER_BIT, DELAY_BITS, BT);
    require(scene->traffic.rate_hz == 9600 * SAMPLES_PER_BIT, "liquid-dsp's rate");
    for (size_t n = 0; n < scene->traffic.frames; n++) {
        score->sent++;
        score->right += demodulate(scene, &scene->bursts[n], filter, demodulator);
    }
    gmskdem_destroy(demodulator);
    firfilt_crcf_destroy(filter);
    return true;
}
#else
double liquid_modulator_rate(void)
{
    return NOT_MEASURED;
}

double liquid_spectrum_s(const beacon_cf32 *samples, size_t count)
{
    (void)samples;
    (void)count;
    return NOT_MEASURED;
}

bool liquid_score(const ais_scene *scene, ais_score *score)
{
    (void)scene;
    (void)score;
    return false;
}
#endif
