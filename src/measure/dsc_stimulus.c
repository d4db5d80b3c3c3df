#include "../dsp/cf32.h"
#include <beacon/dsc_stimulus.h>

#define HALF_CHANNEL_HZ 8000.0
#define LEAST_PRESET_RATE_HZ 48000U
#define GAPS_A_SECOND 10U
#define MOST_DB 200.0
#define THERMAL_DBUV_PER_HZ (-61.0) /* -174 dBm */
#define NOISE_CREST 4.8             /* The Rayleigh draw below cannot pass it. */
#define INTERFERER_TONE_HZ 400.0
#define INTERFERER_DEVIATION_HZ 3000.0

/* EN 301 025 clause 10. Levels are for normal, then extreme conditions. */
static const struct {
    double least_shift_hz, most_shift_hz;
    double wanted_dbuv[2], unwanted_dbuv[2];
    uint8_t interferer_count;
    bool modulated; /* the last interferer */
} presets[] = {
    [BEACON_DSC_SENSITIVITY] = {0, 1500, {0, 6}, {0, 0}, 0, false},
    [BEACON_DSC_CO_CHANNEL] = {0, 3000, {3, 3}, {-5, -5}, 1, true},
    [BEACON_DSC_ADJACENT_CHANNEL] = {25e3, 25e3, {3, 9}, {73, 63}, 1, true},
    [BEACON_DSC_SPURIOUS_RESPONSE] = {50e3, 40e6, {3, 3}, {73, 73}, 1, false},
    [BEACON_DSC_BLOCKING] = {1e6, 10e6, {3, 3}, {93, 93}, 1, false},
    [BEACON_DSC_INTERMODULATION] = {50e3, 50e3, {3, 3}, {68, 68}, 2, true},
    [BEACON_DSC_DYNAMIC_RANGE] = {0, 0, {0, 0}, {0, 0}, 0, false},
};

beacon_status beacon_dsc_stimulus_preset(beacon_dsc_stimulus_config *config,
                                         beacon_dsc_rx_test test, beacon_conditions conditions,
                                         double shift_hz)
{
    memset(config, 0, sizeof *config);
    if ((unsigned)test >= COUNT_OF(presets) || (unsigned)conditions > BEACON_CONDITIONS_EXTREME) {
        return BEACON_E_RANGE;
    }
    shift_hz = shift_hz == 0 ? presets[test].least_shift_hz : shift_hz;
    if (!(fabs(shift_hz) >= presets[test].least_shift_hz &&
          fabs(shift_hz) <= presets[test].most_shift_hz)) {
        return BEACON_E_RANGE;
    }
    config->call_count = 100;
    config->carrier_error_hz = test == BEACON_DSC_SENSITIVITY ? shift_hz : 0;
    config->level_dbuv[1] = presets[test].wanted_dbuv[conditions];
    config->level_dbuv[0] = test == BEACON_DSC_DYNAMIC_RANGE ? 100 : config->level_dbuv[1];
    config->interferer_count = presets[test].interferer_count;
    for (size_t n = 0; n < config->interferer_count; n++) {
        config->interferers[n] = (beacon_dsc_interferer){
            (double)(n + 1) * shift_hz, presets[test].unwanted_dbuv[conditions],
            presets[test].modulated && n + 1 == config->interferer_count};
    }
    const double reach_hz = fabs(shift_hz) * (double)config->interferer_count + 2 * HALF_CHANNEL_HZ;
    config->rate_hz = LEAST_PRESET_RATE_HZ * (uint32_t)ceil(2.2 * reach_hz / LEAST_PRESET_RATE_HZ);

    beacon_dsc_call call;
    beacon_dsc_call_init(&call, BEACON_DSC_TEST, BEACON_DSC_FORMAT_INDIVIDUAL);
    call.from = 972000001;
    call.to = 972000002;
    return beacon_dsc_encode(&call, &config->call);
}

static bool fits(const beacon_dsc_stimulus_config *config, double offset_hz, double level_dbuv)
{
    return fabs(config->offset_hz + offset_hz) + HALF_CHANNEL_HZ <= config->rate_hz / 2.0 &&
           fabs(level_dbuv) <= MOST_DB;
}

static bool usable(const beacon_dsc_stimulus_config *config)
{
    bool good = config->call_count > 0 && config->rate_hz <= BEACON_DSC_FSK_MAX_RATE_HZ &&
                config->interferer_count <= COUNT_OF(config->interferers) &&
                config->noise_figure_db >= 0 && config->noise_figure_db <= MOST_DB;
    for (size_t n = 0; n < 2; n++) {
        const beacon_dsc_interferer *other = &config->interferers[n];
        good = good && fits(config, config->carrier_error_hz, config->level_dbuv[n]) &&
               (n >= config->interferer_count || fits(config, other->offset_hz, other->level_dbuv));
    }
    return good;
}

static double microvolts(double level_dbuv)
{
    return beacon_from_db(level_dbuv / 2);
}

static void set_levels(beacon_dsc_stimulus *stimulus)
{
    const beacon_dsc_stimulus_config *config = &stimulus->config;
    const double noise_dbuv =
        THERMAL_DBUV_PER_HZ + config->noise_figure_db + beacon_db(config->rate_hz);
    const double noise_uv = config->noise_figure_db > 0 ? microvolts(noise_dbuv) : 0;
    double peak_uv =
        microvolts(fmax(config->level_dbuv[0], config->level_dbuv[1])) + NOISE_CREST * noise_uv;
    for (size_t n = 0; n < config->interferer_count; n++) {
        stimulus->unwanted_amplitudes[n] = microvolts(config->interferers[n].level_dbuv);
        peak_uv += stimulus->unwanted_amplitudes[n];
    }
    /* A whole number, for the dial, with room for rounding. */
    stimulus->full_scale_dbuv = ceil(2 * beacon_db(peak_uv) + 0.01);
    const double full_scale_uv = microvolts(stimulus->full_scale_dbuv);
    stimulus->noise_rms = noise_uv / full_scale_uv;
    for (size_t n = 0; n < 2; n++) {
        stimulus->wanted_amplitudes[n] = microvolts(config->level_dbuv[n]) / full_scale_uv;
        stimulus->unwanted_amplitudes[n] /= full_scale_uv;
    }
}

beacon_status beacon_dsc_stimulus_init(beacon_dsc_stimulus *stimulus,
                                       const beacon_dsc_stimulus_config *config)
{
    memset(stimulus, 0, sizeof *stimulus);
    if (!usable(config) || beacon_dsc_frame(&config->call, stimulus->bits, sizeof stimulus->bits,
                                            &stimulus->bit_count) != BEACON_OK) {
        return BEACON_E_RANGE;
    }
    stimulus->config = *config;
    stimulus->gap_left = config->rate_hz / GAPS_A_SECOND;
    beacon_random_seed(&stimulus->random, config->seed, 0);
    set_levels(stimulus);
    return BEACON_OK;
}

double beacon_dsc_stimulus_full_scale_dbuv(const beacon_dsc_stimulus *stimulus)
{
    return stimulus->full_scale_dbuv;
}

/* The next sample of the run of calls, at 0 Hz and at its level; false after the last gap. */
static bool next_wanted(beacon_dsc_stimulus *stimulus, beacon_cf32 *sample)
{
    beacon_iq iq = {0, 0};
    while (beacon_dsc_fsk_iq(&stimulus->fsk, &iq, 1) == 0) {
        if (stimulus->gap_left > 0) {
            stimulus->gap_left--;
            break;
        }
        if (stimulus->calls_begun == stimulus->config.call_count) {
            return false;
        }
        stimulus->calls_begun++;
        stimulus->gap_left = stimulus->config.rate_hz / GAPS_A_SECOND;
        beacon_dsc_fsk_init(&stimulus->fsk, stimulus->bits, stimulus->bit_count,
                            stimulus->config.rate_hz);
    }
    const double scale =
        stimulus->wanted_amplitudes[1 - stimulus->calls_begun % 2] / BEACON_FULL_SCALE;
    *sample = (beacon_cf32){(float)(scale * iq.i), (float)(scale * iq.q)};
    return true;
}

static void add(beacon_cf32 *sum, double amplitude, double turns)
{
    const beacon_cf32 phasor = beacon_phasor(turns - floor(turns));
    sum->i += (float)amplitude * phasor.i;
    sum->q += (float)amplitude * phasor.q;
}

static double draw(beacon_random *random)
{
    return (beacon_random_next(random) + 0.5) / 4294967296.0;
}

size_t beacon_dsc_stimulus_iq(beacon_dsc_stimulus *stimulus, beacon_cf32 *out, size_t capacity)
{
    const beacon_dsc_stimulus_config *config = &stimulus->config;
    size_t count = 0;
    for (beacon_cf32 sum; count < capacity && next_wanted(stimulus, &sum); count++) {
        const double time_s = (double)stimulus->sample++ / config->rate_hz;
        const double wanted_turns = (config->offset_hz + config->carrier_error_hz) * time_s;
        sum = beacon_times(sum, beacon_phasor(wanted_turns - floor(wanted_turns)));
        for (size_t n = 0; n < config->interferer_count; n++) {
            double turns = (config->offset_hz + config->interferers[n].offset_hz) * time_s;
            if (config->interferers[n].modulated) {
                turns += INTERFERER_DEVIATION_HZ / INTERFERER_TONE_HZ / TURN_RAD *
                         sin(TURN_RAD * INTERFERER_TONE_HZ * time_s);
            }
            add(&sum, stimulus->unwanted_amplitudes[n], turns);
        }
        if (stimulus->noise_rms > 0) {
            const double size = stimulus->noise_rms * sqrt(-log(draw(&stimulus->random)));
            add(&sum, size, draw(&stimulus->random));
        }
        out[count] = sum;
    }
    return count;
}
