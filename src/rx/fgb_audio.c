/* The first generation from an FM receiver's audio. A discriminator gives a pulse at each phase
 * edge, so its integral is the phase; de-emphasis may already have done that integration. */
#include "fgb_frame.h"

#define HOP_S 0.25
#define OVERLAP_S 0.02
#define BEHIND_S 0.02
#define AHEAD_S 0.75
#define LEVEL_S (4 * FGB_BIT_S) /* The span of the mean that stands for the carrier's phase. */

typedef struct {
    size_t count;
    double *level, *sums;
} audio_search;

static void *make(beacon_arena *arena, double rate_hz)
{
    audio_search *search = beacon_arena_take(arena, 1, sizeof *search);
    audio_search made = {(size_t)((BEHIND_S + AHEAD_S) * rate_hz) - 2, NULL, NULL};
    made.level = beacon_arena_take(arena, made.count + 1, sizeof *made.level);
    made.sums = beacon_arena_take(arena, made.count + 1, sizeof *made.sums);
    if (beacon_arena_fits(arena)) {
        *search = made;
    }
    return search;
}

static void recover_phase(audio_search *search, const beacon_stretch *held, int64_t first,
                          size_t count, bool integrate)
{
    double *level = search->level;
    double phase = 0;
    for (size_t n = 0; n < count; n++) {
        const double sample = (double)beacon_stretch_at(held, first + (int64_t)n).i;
        level[n + 1] = level[n] + (integrate ? phase + sample / 2 : sample);
        phase += sample;
    }
    const size_t reach = (size_t)(LEVEL_S / 2 * held->rate_hz);
    for (size_t n = 0; n < count; n++) {
        const size_t side = MIN(reach, MIN(n, count - 1 - n));
        const double mean = (level[n + side + 1] - level[n - side]) / (double)(2 * side + 1);
        search->sums[n + 1] = search->sums[n] + (level[n + 1] - level[n] - mean);
    }
}

/* The best frame in the audio up to `end_s`. */
static beacon_fgb_reading receive(audio_search *search, const beacon_stretch *held, double time_s,
                                  double end_s)
{
    const int64_t first = beacon_stretch_index(held, time_s - BEHIND_S);
    const size_t count = (size_t)(beacon_stretch_index(held, end_s) - first);
    const beacon_fgb_wave wave = {search->sums,
                                  MIN(count, search->count),
                                  held->rate_hz,
                                  ((double)first - 0.5) / held->rate_hz,
                                  beacon_stretch_time(held, held->end),
                                  time_s,
                                  time_s + HOP_S + OVERLAP_S,
                                  true};
    beacon_fgb_reading best = {0};
    for (int integrate = 1; integrate >= 0; integrate--) {
        recover_phase(search, held, first, wave.count, integrate != 0);
        beacon_fgb_read_frame(&wave, &best);
    }
    return best;
}

static double step(void *state, const beacon_stretch *held, double time_s,
                   const beacon_sarsat_rx_config *config)
{
    const beacon_fgb_reading best = receive(state, held, time_s, time_s + AHEAD_S);
    beacon_sarsat_burst burst = best.burst;
    const double first_bit_s = burst.start_s + FGB_CARRIER_S;
    /* One in the overlap may be the slope up to a better fit, which the next step will see. */
    if (best.quality == 0 || first_bit_s > time_s + HOP_S + OVERLAP_S / 2) {
        return time_s + HOP_S;
    }
    const double end_s =
        first_bit_s + burst.received.bit_count * FGB_BIT_S / (1 + 1e-6 * burst.rate_error_ppm);
    /* The click as the carrier drops can reach back through the mean and turn the last bits. */
    if (burst.corrected_bits > 0) {
        const beacon_fgb_reading again = receive(state, held, time_s, end_s);
        if (again.burst.status == BEACON_OK && again.burst.corrected_bits < burst.corrected_bits &&
            again.burst.message.bit_count == burst.message.bit_count &&
            memcmp(again.burst.message.bytes, burst.message.bytes, sizeof burst.message.bytes) ==
                0) {
            burst = again.burst;
        }
    }
    config->sink(config->user, &burst);
    return end_s;
}

const beacon_sarsat_search beacon_fgb_audio_search = {3000,    -FGB_BIT_S, BEHIND_S,
                                                      AHEAD_S, make,       step};
