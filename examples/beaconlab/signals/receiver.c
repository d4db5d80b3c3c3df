#include "signals/receiver.h"

#include "logs/names.h"
#include <beacon/signal_check.h>
#include <math.h>
#include <stdlib.h>

double carrier_offset_hz(const sample_info *info, double nominal_hz, double offset_hz)
{
    const bool placed = info->center_hz != 0 && nominal_hz != 0 && !info->audio;
    return offset_hz + (placed ? nominal_hz - info->center_hz : 0);
}

static double usual_frequency_hz(beacon_signal signal)
{
    if (signal >= BEACON_SIGNAL_DSC && signal <= BEACON_SIGNAL_DSC_1KHZ) {
        return BEACON_DSC_HZ;
    }
    return signal == BEACON_SIGNAL_SGB || signal == BEACON_SIGNAL_SGB_SELF_TEST ? BEACON_SGB_HZ : 0;
}

static reception reception_at(beacon_event_kind kind, double t_s)
{
    return (reception){.event = {.t_us = llround(t_s * 1e6), .kind = kind},
                       .carrier_error_hz = (double)NAN,
                       .level_db = (double)NAN,
                       .ebn0_db = (double)NAN,
                       .cn0_dbhz = (double)NAN};
}

static void deliver(const receiver *rx, const reception *heard)
{
    if (!heard->repaired || heard->damage != NULL || !rx->config.no_repair) {
        rx->config.sink(rx->config.user, heard);
    }
}

static void on_frame(void *user, const beacon_ais_rx_frame *frame)
{
    reception heard = reception_at(BEACON_EVENT_AIS, frame->t0_s);
    heard.event.as.ais = frame->message;
    heard.carrier_error_hz = frame->carrier_error_hz;
    heard.level_db = frame->level_db;
    heard.ebn0_db = frame->ebn0_db;
    heard.repaired = frame->message.repaired;
    deliver(user, &heard);
}

static beacon_status ais_init(receiver *rx, double offset_hz)
{
    const sample_info *info = &rx->config.info;
    const beacon_ais_rx_config config = {.rate_hz = info->rate_hz,
                                         .offset_hz = offset_hz,
                                         .both_channels = info->center_hz != 0 && !info->audio,
                                         .audio = info->audio,
                                         .no_repair = rx->config.no_repair,
                                         .sink = on_frame,
                                         .user = rx};
    const size_t size = beacon_ais_rx_size(&config);
    rx->workspace = allocate(size);
    return beacon_ais_rx_init(&rx->as.ais, &config, rx->workspace, size);
}

static void ais_push(receiver *rx, const beacon_cf32 *samples, size_t count)
{
    beacon_ais_rx_push(rx->as.ais, samples, count);
}

static void ais_finish(receiver *rx)
{
    beacon_ais_rx_finish(rx->as.ais);
}

static void on_call(void *user, const beacon_dsc_rx_call *call)
{
    reception heard = reception_at(BEACON_EVENT_DSC, call->start_s);
    heard.event.as.dsc = call->reception.symbols;
    heard.dsc = &call->reception;
    heard.repaired = call->reception.symbol_errors > 0;
    heard.damage = call->damaged ? "a call that fails its error check" : NULL;
    deliver(user, &heard);
}

static beacon_status dsc_init(receiver *rx, double offset_hz)
{
    const beacon_dsc_rx_config config = {.rate_hz = rx->config.info.rate_hz,
                                         .offset_hz = offset_hz,
                                         .audio = rx->config.info.audio,
                                         .report_damaged = true,
                                         .sink = on_call,
                                         .user = rx};
    const size_t size = beacon_dsc_rx_size(&config);
    rx->workspace = allocate(size);
    return beacon_dsc_rx_init(&rx->as.dsc, &config, rx->workspace, size);
}

static void dsc_push(receiver *rx, const beacon_cf32 *samples, size_t count)
{
    beacon_dsc_rx_push(rx->as.dsc, samples, count);
}

static void dsc_finish(receiver *rx)
{
    beacon_dsc_rx_finish(rx->as.dsc);
}

static void on_burst(void *user, const beacon_sarsat_burst *burst)
{
    reception heard = reception_at(BEACON_EVENT_SARSAT, burst->start_s);
    heard.event.as.sarsat = burst->message;
    heard.carrier_error_hz = burst->carrier_error_hz;
    heard.cn0_dbhz = burst->cn0_dbhz;
    heard.repaired = burst->corrected_bits > 0;
    if (burst->status != BEACON_OK) {
        heard.damage = burst->status == BEACON_E_LENGTH ? "a burst that the capture cuts off"
                       : burst->status == BEACON_E_FORMAT
                           ? "a modulated carrier without a biphase-L frame"
                           : "a burst with more errors than its BCH code can correct";
    }
    deliver(user, &heard);
}

static beacon_status sarsat_init(receiver *rx, double offset_hz)
{
    const beacon_sarsat_rx_config config = {.signal = rx->config.signal,
                                            .rate_hz = rx->config.info.rate_hz,
                                            .offset_hz = offset_hz,
                                            .audio = rx->config.info.audio,
                                            .sink = on_burst,
                                            .user = rx};
    const size_t size = beacon_sarsat_rx_size(&config);
    rx->workspace = allocate(size);
    return beacon_sarsat_rx_init(&rx->as.sarsat, &config, rx->workspace, size);
}

static void sarsat_push(receiver *rx, const beacon_cf32 *samples, size_t count)
{
    beacon_sarsat_rx_push(rx->as.sarsat, samples, count);
}

static void sarsat_finish(receiver *rx)
{
    beacon_sarsat_rx_finish(rx->as.sarsat);
}

typedef struct receiver_family {
    unsigned long rates_hz[2][2]; /* The least and the most, for I/Q and for audio. */
    beacon_status (*init)(receiver *rx, double offset_hz);
    void (*push)(receiver *rx, const beacon_cf32 *samples, size_t count);
    void (*finish)(receiver *rx);
} receiver_family;

static const receiver_family families[] = {
    [BEACON_SIGNAL_AIS] = {{{BEACON_AIS_RX_MIN_RATE_HZ, BEACON_AIS_RX_MAX_RATE_HZ},
                            {BEACON_AIS_RX_MIN_RATE_HZ, BEACON_AIS_RX_MAX_RATE_HZ}},
                           ais_init,
                           ais_push,
                           ais_finish},
    [BEACON_SIGNAL_DSC] = {{{BEACON_DSC_RX_MIN_RATE_HZ, BEACON_DSC_RX_MAX_RATE_HZ},
                            {BEACON_DSC_AUDIO_MIN_RATE_HZ, BEACON_DSC_AUDIO_MAX_RATE_HZ}},
                           dsc_init,
                           dsc_push,
                           dsc_finish},
    [BEACON_SIGNAL_FGB] = {{{BEACON_FGB_RX_MIN_RATE_HZ, BEACON_SARSAT_RX_MAX_RATE_HZ},
                            {BEACON_FGB_RX_MIN_RATE_HZ, BEACON_SARSAT_RX_MAX_RATE_HZ}},
                           sarsat_init,
                           sarsat_push,
                           sarsat_finish},
    [BEACON_SIGNAL_SGB] = {{{BEACON_SGB_RX_MIN_RATE_HZ, BEACON_SARSAT_RX_MAX_RATE_HZ}, {0, 0}},
                           sarsat_init,
                           sarsat_push,
                           sarsat_finish},
};

bool receiver_open(receiver *rx, const receiver_config *config, problem *why)
{
    const sample_info *info = &config->info;
    const char *name = signal_names[config->signal];
    const unsigned long *rates_hz = families[config->signal].rates_hz[info->audio];
    const double nominal_hz = config->signal == BEACON_SIGNAL_AIS ? BEACON_AIS_CENTER_HZ
                              : config->nominal_hz != 0           ? config->nominal_hz
                                                        : usual_frequency_hz(config->signal);
    const double offset_hz = carrier_offset_hz(info, nominal_hz, config->offset_hz);
    *rx = (receiver){.config = *config, .family = &families[config->signal]};
    if (rates_hz[1] == 0) {
        return refuse(why, "%s cannot be received from audio; it needs I/Q", name);
    }
    if (info->rate_hz < rates_hz[0] || info->rate_hz > rates_hz[1]) {
        return refuse(why, "the sample rate is %lu Hz, and the %s receiver needs %lu to %lu Hz",
                      (unsigned long)info->rate_hz, name, rates_hz[0], rates_hz[1]);
    }
    if (info->audio && offset_hz != 0) {
        return refuse(why, "audio has no carrier; leave out --offset");
    }
    if (rx->family->init(rx, offset_hz) != BEACON_OK) {
        free(rx->workspace);
        return refuse(
            why,
            "the channel lies at %.0f Hz, outside a capture of %lu Hz; check --offset and --center",
            offset_hz, (unsigned long)info->rate_hz);
    }
    return true;
}

void receiver_push(void *rx, const beacon_cf32 *samples, size_t count)
{
    ((receiver *)rx)->family->push(rx, samples, count);
}

void receiver_finish(receiver *rx)
{
    rx->family->finish(rx);
    free(rx->workspace);
}
