#include "signals/modulator.h"

#include "logs/names.h"
#include <string.h>

#define SCALE (1.0F / BEACON_FULL_SCALE)

void transmission_of(const beacon_job *job, const beacon_homer_config *homer, transmission *sent)
{
    *sent = (transmission){.signal = job->signal,
                           .bit_count = job->bit_count,
                           .duration_us = job->duration_us,
                           .tone = homer->tone,
                           .data_bit_hz = homer->data_bit_hz};
    if (job->bits != NULL) {
        memcpy(sent->bits, job->bits, (job->bit_count + 7U) / 8);
    }
}

static beacon_status gmsk_init(modulator *m, const transmission *sent, uint32_t rate_hz)
{
    return beacon_gmsk_init(&m->as.gmsk, sent->bits, sent->bit_count, rate_hz);
}

static size_t gmsk_iq(modulator *m, beacon_iq *out, size_t capacity)
{
    return beacon_gmsk_iq(&m->as.gmsk, out, capacity);
}

static size_t gmsk_audio(modulator *m, int16_t *out, size_t capacity)
{
    const size_t count = beacon_gmsk_frequency(&m->as.gmsk, out, capacity);
    for (size_t n = 0; n < count; n++) {
        out[n] = (int16_t)(out[n] * (BEACON_FULL_SCALE / BEACON_GMSK_DEVIATION_HZ));
    }
    return count;
}

static beacon_status fsk_init(modulator *m, const transmission *sent, uint32_t rate_hz)
{
    if (sent->signal == BEACON_SIGNAL_DSC) {
        return beacon_dsc_fsk_init(&m->as.fsk, sent->bits, sent->bit_count, rate_hz);
    }
    return beacon_dsc_fsk_test_init(&m->as.fsk, sent->signal, sent->duration_us, rate_hz);
}

static size_t fsk_iq(modulator *m, beacon_iq *out, size_t capacity)
{
    return beacon_dsc_fsk_iq(&m->as.fsk, out, capacity);
}

static size_t fsk_audio(modulator *m, int16_t *out, size_t capacity)
{
    return beacon_dsc_fsk_audio(&m->as.fsk, out, capacity);
}

static beacon_status dst_init(modulator *m, const transmission *sent, uint32_t rate_hz)
{
    const beacon_dst_settings tone = beacon_dst_resolve(&sent->tone);
    const float space = (float)(100 - tone.depth_percent) / (float)(100 + tone.depth_percent);
    if (sent->signal == BEACON_SIGNAL_CARRIER) {
        m->previous = 1;
        return beacon_dst_carrier_init(&m->as.dst, &tone, sent->duration_us, rate_hz);
    }
    m->previous = space + (1 - space) * (float)tone.mark_percent / 100;
    if (sent->signal == BEACON_SIGNAL_HOMER_DATA) {
        return beacon_dst_data_init(&m->as.dst, &tone, sent->bits, sent->bit_count,
                                    sent->data_bit_hz, rate_hz);
    }
    return beacon_dst_init(&m->as.dst, &tone, sent->duration_us, rate_hz);
}

static size_t dst_iq(modulator *m, beacon_iq *out, size_t capacity)
{
    return beacon_dst_iq(&m->as.dst, out, capacity);
}

static size_t dst_audio(modulator *m, int16_t *out, size_t capacity)
{
    uint16_t envelope[MODULATOR_BLOCK];
    const size_t count = beacon_dst_amplitude(&m->as.dst, envelope, capacity);
    for (size_t n = 0; n < count; n++) {
        out[n] = (int16_t)(envelope[n] - (int)(m->previous * BEACON_FULL_SCALE));
    }
    return count;
}

static beacon_status fgb_init(modulator *m, const transmission *sent, uint32_t rate_hz)
{
    return beacon_fgb_generator_init(&m->as.fgb, sent->bits, sent->bit_count, rate_hz);
}

static size_t fgb_iq(modulator *m, beacon_iq *out, size_t capacity)
{
    return beacon_fgb_generator_iq(&m->as.fgb, out, capacity);
}

/* A discriminator gives the change of phase. The largest, a step of 2.2 rad, just fits. */
static size_t fgb_audio(modulator *m, int16_t *out, size_t capacity)
{
    const size_t count = beacon_fgb_generator_phase(&m->as.fgb, out, capacity);
    for (size_t n = 0; n < count; n++) {
        const float phase = out[n];
        out[n] = (int16_t)((phase - m->previous) * 1.4F);
        m->previous = phase;
    }
    return count;
}

static beacon_status sgb_init(modulator *m, const transmission *sent, uint32_t rate_hz)
{
    return beacon_sgb_generator_init(&m->as.sgb, sent->bits, sent->bit_count,
                                     sent->signal == BEACON_SIGNAL_SGB_SELF_TEST, rate_hz);
}

static size_t sgb_iq(modulator *m, beacon_iq *out, size_t capacity)
{
    return beacon_sgb_generator_iq(&m->as.sgb, out, capacity);
}

typedef struct modulation {
    unsigned long least_hz, usual_hz, most_hz;
    double half_width_hz;
    beacon_status (*init)(modulator *m, const transmission *sent, uint32_t rate_hz);
    size_t (*iq)(modulator *m, beacon_iq *out, size_t capacity);
    size_t (*audio)(modulator *m, int16_t *out, size_t capacity);
} modulation;

static const modulation gmsk = {
    BEACON_GMSK_MIN_RATE_HZ, 192000, BEACON_GMSK_MAX_RATE_HZ, 8000, gmsk_init, gmsk_iq, gmsk_audio};
static const modulation fsk = {BEACON_DSC_FSK_MIN_RATE_HZ,
                               96000,
                               BEACON_DSC_FSK_MAX_RATE_HZ,
                               8000,
                               fsk_init,
                               fsk_iq,
                               fsk_audio};
static const modulation dst = {
    BEACON_DST_MIN_RATE_HZ, 192000, BEACON_DST_MAX_RATE_HZ, 4000, dst_init, dst_iq, dst_audio};
static const modulation fgb = {
    BEACON_FGB_MIN_RATE_HZ, 192000, BEACON_FGB_MAX_RATE_HZ, 4000, fgb_init, fgb_iq, fgb_audio};
static const modulation sgb = {
    BEACON_SGB_MIN_RATE_HZ, 307200, BEACON_SGB_MAX_RATE_HZ, 38400, sgb_init, sgb_iq, NULL};

static const modulation *const modulations[] = {
    [BEACON_SIGNAL_CARRIER] = &dst,       [BEACON_SIGNAL_AIS] = &gmsk,
    [BEACON_SIGNAL_AIS_TEST_1] = &gmsk,   [BEACON_SIGNAL_AIS_TEST_2] = &gmsk,
    [BEACON_SIGNAL_AIS_TEST_3] = &gmsk,   [BEACON_SIGNAL_DSC] = &fsk,
    [BEACON_SIGNAL_DSC_B] = &fsk,         [BEACON_SIGNAL_DSC_Y] = &fsk,
    [BEACON_SIGNAL_DSC_DOTS] = &fsk,      [BEACON_SIGNAL_DSC_1KHZ] = &fsk,
    [BEACON_SIGNAL_HOMER] = &dst,         [BEACON_SIGNAL_HOMER_DATA] = &dst,
    [BEACON_SIGNAL_FGB] = &fgb,           [BEACON_SIGNAL_SGB] = &sgb,
    [BEACON_SIGNAL_SGB_SELF_TEST] = &sgb,
};

uint32_t usual_rate_hz(beacon_signal signal, bool audio)
{
    return audio ? 48000 : (uint32_t)modulations[signal]->usual_hz;
}

double half_width_hz(beacon_signal signal)
{
    return modulations[signal]->half_width_hz;
}

bool modulator_init(modulator *m, const transmission *sent, uint32_t rate_hz, bool audio,
                    problem *why)
{
    const modulation *kind = modulations[sent->signal];
    const char *name = signal_names[sent->signal];
    *m = (modulator){.modulation = kind, .audio = audio};
    if (audio && kind->audio == NULL) {
        return refuse(why, "%s has no audio form; write it as I/Q", name);
    }
    if (rate_hz < kind->least_hz || rate_hz > kind->most_hz) {
        return refuse(why, "--rate %lu: %s needs %lu to %lu Hz", (unsigned long)rate_hz, name,
                      kind->least_hz, kind->most_hz);
    }
    const beacon_status status = kind->init(m, sent, rate_hz);
    return status == BEACON_OK || refuse(why, "%s cannot be made with these settings: %s", name,
                                         beacon_status_name(status));
}

static size_t read_audio(modulator *m, beacon_cf32 *samples, size_t capacity)
{
    int16_t audio[MODULATOR_BLOCK];
    const size_t count = m->modulation->audio(m, audio, capacity);
    for (size_t n = 0; n < count; n++) {
        samples[n] = (beacon_cf32){(float)audio[n] * SCALE, 0};
    }
    return count;
}

static size_t read_iq(modulator *m, beacon_cf32 *samples, size_t capacity)
{
    beacon_iq iq[MODULATOR_BLOCK];
    const size_t count = m->modulation->iq(m, iq, capacity);
    for (size_t n = 0; n < count; n++) {
        samples[n] = (beacon_cf32){(float)iq[n].i * SCALE, (float)iq[n].q * SCALE};
    }
    return count;
}

size_t modulator_read(modulator *m, beacon_cf32 *samples, size_t capacity)
{
    return m->audio ? read_audio(m, samples, capacity) : read_iq(m, samples, capacity);
}
