/* An EPIRB's two self-tests, each in ascending order of frequency: its 4.8, 11.2 and 11.3. */
#include "internal.h"

#define HOMER_US (700 * MS) /* under three sweeps at the fastest rate, 8.7.1 */
#define PAUSE_US (500 * MS)
#define DEFAULT_GNSS_TESTS 60U

enum {
    HOMER,
    FIRST_TEXT,
    SECOND_TEXT,
    BURST,
    READINGS,
    RESULT
};

/* Past the limit, a GNSS self-test must not even switch the receiver on: C/S T.001 4.5.4. */
void beacon_epirb_test_watch(beacon_device *device)
{
    const uint8_t limit = device->config.epirb.gnss_test_limit;
    if ((device->pressed & BEACON_CONTROL_GNSS_TEST) && device->mode == BEACON_MODE_OFF &&
        device->record.gnss_tests >= (limit != 0 ? limit : DEFAULT_GNSS_TESTS)) {
        device->pressed &= (uint8_t)~BEACON_CONTROL_GNSS_TEST;
        beacon_end(device, BEACON_STATE_TEST_LIMIT);
    }
}

/* The part of the GNSS self-test that comes before its 406 MHz burst. */
static void run_gnss_part(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    const bool has_ais = beacon_identity(device) != 0;
    const bool waiting = has_ais ? device->run.ais_stage == AIS_WAITING : !device->run.has_fix;
    if (epirb->stage == HOMER) {
        device->record.gnss_tests++;
        beacon_store_soon(device);
    }
    if (waiting && beacon_has_run(device, device->profile->test_patience_us)) {
        beacon_end(device, BEACON_STATE_TEST_FAILED);
        return;
    }
    epirb->stage = FIRST_TEXT;
    device->run.gnss_wanted = true;
    if (has_ais) {
        beacon_ais_run(device);
    }
    if (has_ais ? device->run.ais_stage == AIS_DONE : !waiting) {
        epirb->stage = BURST;
    }
}

static void send_part(beacon_device *device, uint8_t stage)
{
    if (stage == HOMER) {
        beacon_job job = {.start_us = beacon_after(device, PAUSE_US), .duration_us = HOMER_US};
        job.signal = BEACON_SIGNAL_HOMER;
        device->parts.epirb.homer_failed = !beacon_homer_send(device, &job);
    } else if (stage == BURST) {
        device->parts.epirb.readings_good = false;
        (void)beacon_406_send(device, PAUSE_US);
    } else if (beacon_identity(device) == 0) {
        return;
    } else if (stage == FIRST_TEXT) {
        beacon_ais_send(device, PAUSE_US, BEACON_AIS_1, device->profile->test_text);
    } else {
        beacon_ais_send(device, PAUSE_US, BEACON_AIS_2, device->parts.epirb.id_text);
    }
}

void beacon_epirb_test_run(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    if (device->mode == BEACON_MODE_GNSS_TEST && epirb->stage < BURST) {
        run_gnss_part(device);
        if (epirb->stage < BURST) {
            return;
        }
    }
    while (epirb->stage < RESULT && beacon_radio_idle(device)) {
        const uint8_t stage = epirb->stage++;
        if (stage == READINGS) {
            epirb->search_us = beacon_after(device, PAUSE_US);
        } else {
            send_part(device, stage);
        }
    }
    /* C/S T.018 4.5.4.1 b) and e) */
    if (beacon_radio_idle(device)) {
        beacon_indicate(device, BEACON_OUTPUT_SENDING, 0);
    }
    if (beacon_return_link_fitted(device)) {
        beacon_indicate(device, BEACON_OUTPUT_RETURN_LINK, BEACON_RETURN_LINK_REQUESTED);
    }
    if (epirb->stage == RESULT && beacon_reached(device, epirb->search_us)) {
        device->run.test_failed |= !epirb->readings_good;
        beacon_end(device, beacon_test_result(device));
    }
}

void beacon_device_health(beacon_device *device, const beacon_health *health)
{
    device->battery_percent = health->battery_percent;
    device->parts.epirb.readings_good =
        health->battery_good && health->rf_good && health->pll_locked;
}
