#include "sgb_despread.h"

/* Code phases are tried in quarters of a chip. */
#define PER_CHIP 4
#define REACH 30      /* on each side of the preamble's code phase */
#define START_REACH 9 /* of that, for where each channel starts */
#define MOST_SLIP 20  /* over a burst: 130 ppm */
#define LAGS (2 * REACH + 1)
#define FILTERED (PER_CHIP * BEACON_SGB_CHIPS + LAGS + PER_CHIP)
#define ANCHOR 12U /* the preamble's middle symbol */

/* A symbol's energy over that of a wrong code: 2.6 at 27 dBHz, where nothing decodes. */
#define LEAST_ENERGY 1.8

/* A second-order loop, 16 Hz wide. */
#define PHASE_GAIN 0.28
#define FREQUENCY_GAIN 0.04

#define KERNEL_POINTS 256U

struct beacon_sgb_despreader {
    beacon_cf32 filtered[FILTERED];
    beacon_cf32 symbols[2][SGB_SYMBOLS][LAGS];
};

/* Where the chips lie: a straight line through the lags, for each channel. */
typedef struct {
    int start[2];
    double slip;
    double energy;
} track;

beacon_sgb_despreader *beacon_sgb_despreader_make(beacon_arena *arena)
{
    return beacon_arena_take(arena, 1, sizeof(beacon_sgb_despreader));
}

void beacon_sgb_spread(const beacon_sarsat_message *message, uint8_t *chips)
{
    beacon_sgb_spreader spreader;
    beacon_sgb_spreader_init(&spreader, message->bytes, BEACON_SGB_BITS, message->self_test);
    beacon_sgb_spreader_chips(&spreader, chips, BEACON_SGB_CHIPS);
}

void beacon_sgb_filter(const beacon_stretch *held, double start_s, double carrier_hz,
                       unsigned per_chip, beacon_cf32 *out, size_t count)
{
    const double chip = held->rate_hz / CHIP_HZ;
    const double turns_per_chip = -carrier_hz / CHIP_HZ;
    beacon_cf32 kernel[KERNEL_POINTS + 1];
    for (size_t k = 0; k <= KERNEL_POINTS; k++) {
        const double along = (double)k / KERNEL_POINTS;
        kernel[k] =
            beacon_scaled(beacon_phasor(turns_per_chip * along), (float)sin(TURN_RAD / 2 * along));
    }
    const double points_per_sample = KERNEL_POINTS / chip;
    for (size_t k = 0; k < count; k++) {
        const double chips = (double)k / per_chip;
        const double from = start_s * held->rate_hz + chips * chip;
        beacon_cf32 sum = {0, 0};
        for (int64_t n = (int64_t)ceil(from); (double)n < from + chip; n++) {
            const size_t point = (size_t)(((double)n - from) * points_per_sample + 0.5);
            sum = beacon_plus(
                sum, beacon_times(beacon_stretch_at(held, n), kernel[MIN(point, KERNEL_POINTS)]));
        }
        out[k] = carrier_hz == 0 ? sum : beacon_times(sum, beacon_phasor(turns_per_chip * chips));
    }
}

static void correlate(beacon_sgb_despreader *work, const uint8_t *prn)
{
    memset(work->symbols, 0, sizeof work->symbols);
    for (size_t chip = 0; chip < BEACON_SGB_CHIPS; chip++) {
        for (size_t channel = 0; channel < 2; channel++) {
            const float level = beacon_sgb_level(prn[chip], channel);
            const beacon_cf32 *in = work->filtered + PER_CHIP * chip + PER_CHIP / 2 * channel;
            beacon_cf32 *sums = work->symbols[channel][chip / BEACON_SGB_CHIPS_PER_BIT];
            for (size_t lag = 0; lag < LAGS; lag++) {
                sums[lag].i += level * in[lag].i;
                sums[lag].q += level * in[lag].q;
            }
        }
    }
}

static double slipped(double slip, size_t symbol)
{
    return slip * ((double)symbol - ANCHOR) / SGB_SYMBOLS;
}

static beacon_cf32 symbol_at(const beacon_sgb_despreader *work, size_t channel, size_t symbol,
                             int start, double slip)
{
    return work->symbols[channel][symbol][(size_t)(REACH + start + slipped(slip, symbol) + 0.5)];
}

static double energy_along(const beacon_sgb_despreader *work, size_t channel, int start,
                           double slip)
{
    double energy = 0;
    for (size_t symbol = 0; symbol < SGB_SYMBOLS; symbol++) {
        energy += (double)beacon_power(symbol_at(work, channel, symbol, start, slip));
    }
    return energy;
}

/* Each channel has its own start, so that a beacon with the wrong offset is still read. */
static track follow_chips(const beacon_sgb_despreader *work)
{
    track best = {0};
    for (int step = 0; step <= 4 * MOST_SLIP; step++) {
        /* Outwards from none, which so wins a tie. */
        track tried = {.slip = step % 2 == 0 ? step / 4.0 : -(step + 1) / 4.0};
        for (size_t channel = 0; channel < 2; channel++) {
            double most = 0;
            for (int start = -START_REACH; start <= START_REACH; start++) {
                const double energy = energy_along(work, channel, start, tried.slip);
                tried.start[channel] = energy > most ? start : tried.start[channel];
                most = fmax(most, energy);
            }
            tried.energy += most;
        }
        best = tried.energy > best.energy ? tried : best;
    }
    return best;
}

static double wrong_code_energy(const beacon_sgb_despreader *work)
{
    double power = 0;
    for (size_t n = 0; n < FILTERED; n++) {
        power += (double)beacon_power(work->filtered[n]);
    }
    return 2 * power / PER_CHIP;
}

/* A beacon whose PRN goes round again as its power falls sends the first chips of a preamble. */
static bool preamble_lasts(const beacon_sgb_despreader *work, const track *chips)
{
    float halves[2] = {0, 0};
    for (size_t symbol = 0; symbol < SGB_PREAMBLE_SYMBOLS; symbol++) {
        halves[symbol >= ANCHOR] +=
            beacon_power(symbol_at(work, 0, symbol, chips->start[0], chips->slip));
    }
    return halves[1] > halves[0] / 4;
}

/* Locks to the preamble and goes on by its own decisions. Returns the mean frequency. */
static double follow_carrier(const beacon_sgb_despreader *work, const track *chips, float *soft,
                             bool *inverted)
{
    beacon_cf32 preamble[2] = {{0, 0}, {0, 0}};
    for (size_t n = 0; n < (size_t)2 * SGB_PREAMBLE_SYMBOLS; n++) {
        const beacon_cf32 symbol = symbol_at(work, n % 2, n / 2, chips->start[n % 2], chips->slip);
        preamble[n % 2] = beacon_plus(preamble[n % 2], symbol);
    }
    *inverted = beacon_against(preamble[1], preamble[0]).q < 0;
    const beacon_cf32 axes[2] = {{1, 0}, {0, *inverted ? -1.0F : 1.0F}};
    const beacon_cf32 both = beacon_plus(preamble[0], beacon_against(preamble[1], axes[1]));
    const double size = sqrt((double)beacon_power(both)) / SGB_PREAMBLE_SYMBOLS + 1e-30;
    const double first_turns = beacon_turns(both);
    double turns = first_turns;
    double step_turns = 0;
    for (size_t symbol = ANCHOR; symbol < SGB_SYMBOLS; symbol++) {
        const beacon_cf32 carrier = beacon_phasor(turns);
        double error = 0;
        for (size_t channel = 0; channel < 2; channel++) {
            const beacon_cf32 value =
                beacon_against(symbol_at(work, channel, symbol, chips->start[channel], chips->slip),
                               beacon_times(carrier, axes[channel]));
            const bool data = symbol >= SGB_PREAMBLE_SYMBOLS;
            if (data) {
                soft[2 * (symbol - SGB_PREAMBLE_SYMBOLS) + channel] = -value.i;
            }
            error += (double)(data && value.i < 0 ? -value.q : value.q) / size;
        }
        error = fmax(-1, fmin(1, error)) / TURN_RAD;
        step_turns += FREQUENCY_GAIN * error;
        turns += step_turns + PHASE_GAIN * error;
    }
    return (turns - first_turns) * SGB_SYMBOLS / (SGB_SYMBOLS - ANCHOR);
}

bool beacon_sgb_despread(beacon_sgb_despreader *work, const beacon_stretch *held,
                         const beacon_sgb_preamble *preamble, beacon_sarsat_burst *burst)
{
    const double lag_s = 1 / (PER_CHIP * CHIP_HZ);
    beacon_sgb_filter(held, preamble->start_s - REACH * lag_s, preamble->carrier_hz, PER_CHIP,
                      work->filtered, FILTERED);
    correlate(work, preamble->prn);
    const track chips = follow_chips(work);
    if (!(chips.energy > LEAST_ENERGY * wrong_code_energy(work)) || !preamble_lasts(work, &chips)) {
        return false;
    }
    float soft[BEACON_SGB_BITS];
    *burst = beacon_sarsat_no_burst();
    burst->start_s = preamble->start_s + (chips.start[0] + slipped(chips.slip, 0)) * lag_s;
    burst->rate_error_ppm = -1e6 * chips.slip * lag_s;
    burst->q_delay_chips = 0.5 + (double)(chips.start[1] - chips.start[0]) / PER_CHIP;
    burst->carrier_error_hz =
        preamble->carrier_hz + follow_carrier(work, &chips, soft, &burst->inverted);
    burst->message.self_test = preamble->self_test;
    beacon_sarsat_decide(burst, soft, BEACON_SGB_BITS, false);
    const double held_symbols =
        (beacon_stretch_time(held, held->end) - burst->start_s) * SGB_SYMBOLS;
    if (held_symbols < SGB_SYMBOLS - 0.5) {
        beacon_sarsat_cut_off(burst, soft, 2 * (floor(held_symbols) - SGB_PREAMBLE_SYMBOLS));
    }
    return true;
}
