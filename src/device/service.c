/* Signals for the test house. */
#include "internal.h"
#include <beacon/ais_frame.h>

static bool is_ais_frame(beacon_signal signal)
{
    return signal >= BEACON_SIGNAL_AIS_TEST_1 && signal <= BEACON_SIGNAL_AIS_TEST_3;
}

static beacon_status check_signal(const beacon_device *device, const beacon_service *service)
{
    const beacon_profile profile = device->config.profile->id;
    const beacon_signal signal = service->signal;
    const uint32_t hz = service->frequency_hz;
    const bool carrier = signal == BEACON_SIGNAL_CARRIER;
    const bool has_homer = profile == BEACON_PROFILE_HOMER || profile == BEACON_PROFILE_EPIRB;
    const bool ais = (carrier || is_ais_frame(signal)) && profile != BEACON_PROFILE_HOMER &&
                     beacon_identity(device) != 0;
    const bool dsc =
        (carrier || (signal >= BEACON_SIGNAL_DSC_B && signal <= BEACON_SIGNAL_DSC_1KHZ)) &&
        profile == BEACON_PROFILE_DSC_MOB;
    const bool homer = (carrier || signal == BEACON_SIGNAL_HOMER) && has_homer;
    if (!ais && !dsc && !homer) {
        return BEACON_E_UNSUPPORTED;
    }
    const bool in_band = (ais && beacon_near_hz(hz, AIS_CENTRE_HZ)) ||
                         (dsc && beacon_near_hz(hz, BEACON_DSC_HZ)) ||
                         (homer && beacon_homer_frequency_valid(device, hz));
    /* A MOB's hardware cuts in after 2 s: EN 303 098-1 5.2. */
    const uint32_t longest_ms = has_homer ? UINT32_C(1800000) : 2000;
    const bool timed =
        is_ais_frame(signal) || (service->duration_ms >= 5 && service->duration_ms <= longest_ms);
    return in_band && timed && service->period_ms <= UINT32_MAX / MS ? BEACON_OK : BEACON_E_RANGE;
}

beacon_status beacon_device_service(beacon_device *device, const beacon_service *service)
{
    if (device->config.profile == NULL || device->latched ||
        (device->mode != BEACON_MODE_OFF && device->mode != BEACON_MODE_SERVICE)) {
        return BEACON_E_STATE;
    }
    const beacon_status status =
        service->signal == BEACON_SIGNAL_NONE ? BEACON_OK : check_signal(device, service);
    if (status == BEACON_OK) {
        const struct beacon_service_state state = {
            .frequency_hz = service->frequency_hz,
            .duration_us = service->duration_ms * MS,
            .period_us = service->period_ms * MS,
            .signal = service->signal,
            .requested = true,
        };
        device->service = state;
    }
    return status;
}

void beacon_service_run(beacon_device *device)
{
    struct beacon_service_state *service = &device->service;
    if (service->signal == BEACON_SIGNAL_NONE) {
        device->run.gnss.wanted = true;
        return;
    }
    const uint32_t notice_us = beacon_radio_notice_us(device);
    const uint64_t start_us = MAX(service->next_us, device->now_us + notice_us);
    if (!beacon_radio_idle(device)) {
        return;
    }
    if (service->next_us == BEACON_NEVER) {
        beacon_end(device, beacon_test_result(device));
    } else if (beacon_reached(device, start_us - notice_us)) {
        beacon_job job = {.start_us = start_us, .signal = service->signal};
        job.frequency_hz = service->frequency_hz;
        job.duration_us = service->duration_us;
        if (beacon_ais_test_frame(job.signal, &service->prbs, device->bits) == BEACON_OK) {
            job.bits = device->bits;
            job.bit_count = BEACON_AIS_TEST_LEVELS;
            job.duration_us = beacon_ais_duration_us(job.bit_count);
        }
        service->next_us = service->period_us != 0 ? start_us + service->period_us : BEACON_NEVER;
        if (!beacon_radio_send(device, &job)) {
            beacon_end(device, BEACON_STATE_TEST_FAILED);
        }
    }
}
