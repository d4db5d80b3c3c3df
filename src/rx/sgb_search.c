/* Finds second-generation preambles.
 *
 * A sample times the conjugate of one a few chips earlier has lost the carrier, and kept the
 * product of two chips. So one correlation tries every code phase at every frequency, at a cost in
 * noise that several delays win back. Only the best code phases then get the full coherent test,
 * which also gives the frequency. Samples here are half a chip apart: I, then Q. */
#include "../dsp/fft.h"
#include "sgb_despread.h"

#define SAMPLE_HZ (2 * CHIP_HZ)
#define PREAMBLE ((size_t)2 * BEACON_SGB_PREAMBLE_CHIPS)
#define BLOCK 32768U
#define STARTS (BLOCK - PREAMBLE)
#define DELAYS 12U
#define CANDIDATES 6U

/* Over the mean of the spectrum. Noise passes that once in 1e21 bins; 30 dBHz gives 130. */
#define LEAST_PEAK 48

typedef struct {
    beacon_fft fft;
    beacon_sgb_despreader *despreader;
    uint8_t prn[2][BEACON_SGB_CHIPS]; /* normal, self-test */
    beacon_cf32 block[BLOCK], products[BLOCK], codes[BLOCK], work[BLOCK];
    float scores[2][STARTS];
} code_search;

static void *make(beacon_arena *arena, double rate_hz)
{
    (void)rate_hz;
    code_search *search = beacon_arena_take(arena, 1, sizeof *search);
    const beacon_fft fft = beacon_fft_make(arena, BLOCK);
    beacon_sgb_despreader *despreader = beacon_sgb_despreader_make(arena);
    if (beacon_arena_fits(arena)) {
        search->fft = fft;
        search->despreader = despreader;
        for (size_t mode = 0; mode < 2; mode++) {
            const beacon_sarsat_message zeros = {{0}, BEACON_SGB_BITS, mode != 0};
            beacon_sgb_spread(&zeros, search->prn[mode]);
        }
    }
    return search;
}

static float level(const uint8_t *prn, size_t sample)
{
    return beacon_sgb_level(prn[sample / 2], sample % 2);
}

/* The two PRNs' products are real, so they share one transform as its I and Q. */
static void add_scores(code_search *search, size_t delay)
{
    memset(search->products, 0, sizeof search->products);
    memset(search->codes, 0, sizeof search->codes);
    for (size_t n = 0; n + delay < BLOCK; n++) {
        search->products[n] = beacon_against(search->block[n + delay], search->block[n]);
    }
    for (size_t n = 0; n + delay < PREAMBLE; n++) {
        search->codes[n].i = level(search->prn[0], n) * level(search->prn[0], n + delay);
        search->codes[n].q = level(search->prn[1], n) * level(search->prn[1], n + delay);
    }
    beacon_fft_run(&search->fft, search->products);
    beacon_fft_run(&search->fft, search->codes);
    for (size_t mode = 0; mode < 2; mode++) {
        const float sign = mode == 0 ? 1.0F : -1.0F;
        for (size_t k = 0; k < BLOCK; k++) {
            const beacon_cf32 mirror = search->codes[(BLOCK - k) % BLOCK];
            const beacon_cf32 code = {search->codes[k].i + sign * mirror.i,
                                      search->codes[k].q - sign * mirror.q};
            search->work[k] = beacon_against(code, search->products[k]);
        }
        beacon_fft_run(&search->fft, search->work);
        for (size_t start = 0; start < STARTS; start++) {
            search->scores[mode][start] += beacon_power(search->work[start]);
        }
    }
}

/* The strongest line after despreading, over the mean. With I and Q swapped every second sample
 * has the other sign, which moves the line by half of the spectrum. */
static double find_carrier(code_search *search, size_t mode, size_t start, double *carrier_hz)
{
    double energy = 1e-30;
    memset(search->work, 0, sizeof search->work);
    for (size_t n = 0; n < PREAMBLE; n++) {
        const float chip = level(search->prn[mode], n);
        const beacon_cf32 sent = {n % 2 == 0 ? chip : 0, n % 2 == 0 ? 0 : chip};
        search->work[n] = beacon_against(search->block[start + n], sent);
        energy += (double)beacon_power(search->work[n]);
    }
    beacon_fft_run(&search->fft, search->work);
    const long reach = (long)((BEACON_SARSAT_RX_SEARCH_HZ + 100) * (BLOCK / SAMPLE_HZ));
    float most = 0;
    for (long k = -reach; k <= reach; k++) {
        const float power = fmaxf(beacon_power(search->work[(size_t)k % BLOCK]),
                                  beacon_power(search->work[((size_t)k + BLOCK / 2) % BLOCK]));
        if (power > most) {
            most = power;
            *carrier_hz = (double)k * SAMPLE_HZ / BLOCK;
        }
    }
    return (double)most / energy;
}

/* The best start whose score is under `*ceiling`, which then takes that score. */
static size_t next_best(const float *scores, float *ceiling)
{
    size_t best = 0;
    float most = 0;
    for (size_t start = 0; start < STARTS; start++) {
        if (scores[start] > most && scores[start] < *ceiling) {
            most = scores[start];
            best = start;
        }
    }
    *ceiling = most;
    return best;
}

static bool find_preamble(code_search *search, double time_s, size_t candidates,
                          beacon_sgb_preamble *found)
{
    double most = LEAST_PEAK;
    for (size_t mode = 0; mode < 2; mode++) {
        float ceiling = HUGE_VALF;
        for (size_t n = 0; n < candidates; n++) {
            const size_t start = next_best(search->scores[mode], &ceiling);
            double carrier_hz = 0;
            const double peak = find_carrier(search, mode, start, &carrier_hz);
            if (peak > most) {
                most = peak;
                *found = (beacon_sgb_preamble){time_s + (double)start / SAMPLE_HZ, carrier_hz,
                                               mode != 0, search->prn[mode]};
            }
        }
    }
    return most > LEAST_PEAK;
}

/* Brings the block to a power at which its eighth powers fit a float. False for silence. */
static bool level_block(code_search *search)
{
    double energy = 0;
    for (size_t n = 0; n < BLOCK; n++) {
        energy += (double)beacon_power(search->block[n]);
    }
    if (energy < 1e-30) {
        return false;
    }
    for (size_t n = 0; n < BLOCK; n++) {
        search->block[n] = beacon_scaled(search->block[n], (float)(1 / sqrt(energy)));
    }
    return true;
}

static double step(void *state, const beacon_stretch *held, double time_s,
                   const beacon_sarsat_rx_config *config)
{
    code_search *search = state;
    beacon_sgb_filter(held, time_s, 0, 2, search->block, BLOCK);
    memset(search->scores, 0, sizeof search->scores);
    const size_t delays = level_block(search) ? DELAYS : 0;
    for (size_t chips = 1; chips <= delays; chips++) {
        add_scores(search, 2 * chips);
        /* A strong burst needs only the first delay. */
        const size_t candidates = chips == DELAYS ? CANDIDATES : (size_t)(chips == 1);
        beacon_sgb_preamble preamble;
        beacon_sarsat_burst burst;
        if (find_preamble(search, time_s, candidates, &preamble) &&
            beacon_sgb_despread(search->despreader, held, &preamble, &burst)) {
            config->sink(config->user, &burst);
            return burst.start_s + 0.99;
        }
    }
    return time_s + STARTS / SAMPLE_HZ;
}

/* It starts early enough for a burst that has lost half of its preamble. */
const beacon_sarsat_search beacon_sgb_search = {50000, -0.08, 0.001, 1.35, make, step};
