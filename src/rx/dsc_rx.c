/* A channel filter and an FM discriminator before the firmware's own demodulator. */
#include "../base/workspace.h"
#include "../dsp/cf32.h"
#include "../dsp/tuner.h"
#include <beacon/dsc_rx.h>

#define BLOCK 256U
#define HALF_CHANNEL_HZ 8000.0
#define PASS_HZ 5000.0
#define STOP_HZ 9500.0
/* Below both tones, so it undoes the pre-emphasis, yet high enough to forget a click quickly. */
#define DE_EMPHASIS_HZ 700.0

typedef struct {
    beacon_dsc_demodulator demodulator;
    beacon_dsc_decoder decoder;
    uint64_t taken;
} listener;

struct beacon_dsc_rx {
    beacon_dsc_rx_config config;
    beacon_tuner tuner;
    beacon_cf32 previous;
    double audio_rate_hz, smoothing, deviation_hz;
    listener bands[2];
    size_t band_count;
};

static bool usable(const beacon_dsc_rx_config *config)
{
    if (config->audio) {
        return config->offset_hz == 0 && config->rate_hz >= BEACON_DSC_AUDIO_MIN_RATE_HZ &&
               config->rate_hz <= BEACON_DSC_AUDIO_MAX_RATE_HZ;
    }
    return config->rate_hz <= BEACON_DSC_RX_MAX_RATE_HZ &&
           fabs(config->offset_hz) + HALF_CHANNEL_HZ <= config->rate_hz / 2.0;
}

static beacon_status lay_out(beacon_dsc_rx **rx, const beacon_dsc_rx_config *config,
                             beacon_arena *arena)
{
    *rx = NULL;
    if (config->sink == NULL || !usable(config)) {
        return BEACON_E_RANGE;
    }
    beacon_dsc_rx *made = beacon_arena_take(arena, 1, sizeof *made);
    beacon_tuner tuner = {.rate_hz = config->rate_hz};
    if (!config->audio) {
        const beacon_tuning tuning = {config->rate_hz, config->offset_hz, PASS_HZ,
                                      fmin(STOP_HZ, 0.49 * config->rate_hz),
                                      config->rate_hz / BEACON_DSC_RX_MIN_RATE_HZ};
        tuner = beacon_tuner_make(arena, &tuning);
    }
    if (!beacon_arena_fits(arena)) {
        return BEACON_E_SPACE;
    }
    made->config = *config;
    made->tuner = tuner;
    made->audio_rate_hz = tuner.rate_hz;
    made->smoothing = 1 - exp(-TURN_RAD * DE_EMPHASIS_HZ / tuner.rate_hz);
    made->band_count = config->audio ? 2 : 1;
    for (size_t band = 0; band < made->band_count; band++) {
        beacon_dsc_decoder_init(&made->bands[band].decoder);
        beacon_dsc_demodulator_init(&made->bands[band].demodulator, (beacon_dsc_band)band,
                                    (uint32_t)lround(tuner.rate_hz));
    }
    *rx = made;
    return BEACON_OK;
}

size_t beacon_dsc_rx_size(const beacon_dsc_rx_config *config)
{
    beacon_arena counter = {NULL, 0, 0};
    beacon_dsc_rx *none = NULL;
    return lay_out(&none, config, &counter) == BEACON_E_RANGE ? 0 : counter.used;
}

beacon_status beacon_dsc_rx_init(beacon_dsc_rx **rx, const beacon_dsc_rx_config *config,
                                 void *workspace, size_t size)
{
    beacon_arena arena = {workspace, size, 0};
    return lay_out(rx, config, &arena);
}

static void listen_on(beacon_dsc_rx *rx, beacon_dsc_band band, const int16_t *audio, size_t count)
{
    listener *to = &rx->bands[band];
    for (size_t done = 0, used = 0; done < count; done += used) {
        const beacon_status status = beacon_dsc_demodulator_push(&to->demodulator, &to->decoder,
                                                                 audio + done, count - done, &used);
        to->taken += used;
        if (status == BEACON_OK || (status == BEACON_E_CHECK && rx->config.report_damaged)) {
            const double bit_rate_hz = band == BEACON_DSC_VHF ? BEACON_DSC_BIT_HZ : 100;
            const double age_s = to->decoder.reception.age_bits / bit_rate_hz;
            const beacon_dsc_rx_call call = {to->decoder.reception,
                                             (double)to->taken / rx->audio_rate_hz - age_s, band,
                                             status != BEACON_OK};
            rx->config.sink(rx->config.user, &call);
        }
    }
}

static double discriminate(beacon_dsc_rx *rx, beacon_cf32 sample)
{
    const beacon_cf32 turn = beacon_against(sample, rx->previous);
    const bool silent = turn.i == 0 && turn.q == 0; /* whose angle depends on the sign of zero */
    const double hz = silent ? 0 : beacon_turns(turn) * rx->audio_rate_hz;
    rx->previous = sample;
    rx->deviation_hz += rx->smoothing * (hz - rx->deviation_hz);
    return rx->deviation_hz;
}

/* Takes up to BLOCK samples of audio, or of the tuned channel. */
static void take(beacon_dsc_rx *rx, const beacon_cf32 *samples, size_t count)
{
    int16_t audio[BLOCK];
    for (size_t n = 0; n < count; n++) {
        const double value = rx->config.audio ? (double)samples[n].i * BEACON_FULL_SCALE
                                              : discriminate(rx, samples[n]);
        audio[n] = (int16_t)(isfinite(value) ? lrint(MAX(MIN(value, INT16_MAX), INT16_MIN)) : 0);
    }
    for (size_t band = 0; band < rx->band_count; band++) {
        listen_on(rx, (beacon_dsc_band)band, audio, count);
    }
}

void beacon_dsc_rx_push(beacon_dsc_rx *rx, const beacon_cf32 *samples, size_t count)
{
    beacon_cf32 tuned[BLOCK];
    for (size_t done = 0; done < count && rx->band_count > 0; done += BLOCK) {
        const size_t length = MIN(BLOCK, count - done);
        if (rx->config.audio) {
            take(rx, samples + done, length);
        } else {
            take(rx, tuned, beacon_tuner_push(&rx->tuner, samples + done, length, tuned));
        }
    }
}

void beacon_dsc_rx_finish(beacon_dsc_rx *rx)
{
    static const int16_t silence[BLOCK];
    beacon_cf32 last;
    while (!rx->config.audio && rx->band_count > 0 && beacon_tuner_drain(&rx->tuner, &last)) {
        take(rx, &last, 1);
    }
    /* Silence ends any call, and unlike a flush it keeps the count of time. */
    for (size_t band = 0; band < rx->band_count; band++) {
        while (beacon_dsc_decoder_busy(&rx->bands[band].decoder)) {
            listen_on(rx, (beacon_dsc_band)band, silence, BLOCK);
        }
    }
    rx->band_count = 0;
}
