/* The EPIRB: its activation (4.3.2), its lights (4.7) and the order of its transmitters (5.5). */
#include "internal.h"

#define SPLASH_US (30 * SECOND) /* a wave may lift the contacts out of the water */
#define STOWED_US (3 * SECOND)  /* or rattle the sensor of the bracket */
#define FLASH_PERIOD_US (2500 * MS)
#define FLASH_US (100 * MS)
#define CANCEL_WINDOW_US (180 * SECOND)
#define CANCEL_BURSTS 10U
#define CANCEL_PATIENCE_US (5 * MINUTE)        /* with a radio that refuses them */
#define FIX_PERIOD_US (7 * MINUTE)             /* without AIS: an update period and a search */
#define SECOND_GENERATION_AIS_US (31 * SECOND) /* C/S T.018 4.5.3 */

static void watch_water(beacon_device *device)
{
    const bool wet = (device->controls & (BEACON_CONTROL_WATER | BEACON_CONTROL_BRACKET)) ==
                     BEACON_CONTROL_WATER;
    if (device->was_wet && !wet) {
        device->dry_us = beacon_after(device, SPLASH_US);
    }
    if ((device->controls & BEACON_CONTROL_BRACKET) &&
        beacon_until(device, device->dry_us) > STOWED_US) {
        device->dry_us = beacon_after(device, STOWED_US);
    }
    if (device->pressed & (BEACON_CONTROL_OFF | BEACON_CONTROL_CANCEL)) {
        device->dry_us = 0;
    }
    device->was_wet = wet;
    device->immersed = wet || !beacon_reached(device, device->dry_us);
}

/* C/S T.018 4.5.7. In the water it is not heeded, as 4.3.2 lets no control stop the beacon. */
static void watch_cancel(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    const bool cancellable = device->mode == BEACON_MODE_ACTIVE ||
                             (device->mode == BEACON_MODE_OFF && device->run.switched_off &&
                              beacon_until(device, device->ended_us) >= -CANCEL_WINDOW_US);
    if ((device->pressed & BEACON_CONTROL_CANCEL) && cancellable && !device->immersed &&
        !device->run.lingers && epirb->schedule.second_generation) {
        if (device->radio.yields) {
            beacon_radio_stop(device);
        }
        device->latched = false;
        device->acted = false;
        device->mode = BEACON_MODE_ACTIVE;
        device->run.lingers = true;
        device->run.ais_stage = AIS_DONE;
        epirb->cancellations = CANCEL_BURSTS;
        epirb->burst_us = beacon_after(device, 2 * SECOND);
        epirb->give_up_us = beacon_after(device, CANCEL_PATIENCE_US);
    }
}

static void watch(beacon_device *device)
{
    watch_water(device);
    watch_cancel(device);
    beacon_epirb_test_watch(device);
}

static void flash(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    if (beacon_reached(device, epirb->flash_us)) {
        const bool on = device->outputs[BEACON_OUTPUT_STROBE] == 0;
        beacon_indicate(device, BEACON_OUTPUT_STROBE, on);
        beacon_indicate(device, BEACON_OUTPUT_INFRARED, on && device->config.epirb.infrared);
        epirb->flash_us = beacon_after(device, on ? FLASH_US : FLASH_PERIOD_US - FLASH_US);
        (void)beacon_reached(device, epirb->flash_us);
    }
}

static void run_active(beacon_device *device)
{
    const bool has_ais = beacon_identity(device) != 0;
    flash(device);
    beacon_indicate(
        device, BEACON_OUTPUT_STATE,
        (uint8_t)beacon_gnss_state(device, has_ais ? AIS_FIX_PERIOD_US : FIX_PERIOD_US));
    beacon_406_run(device);
    if (has_ais) {
        beacon_ais_run(device);
    }
    beacon_epirb_homer_run(device);
    if (beacon_return_link_fitted(device)) {
        beacon_return_link_run(device);
    }
}

static void run_cancellation(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    device->run.gnss_wanted = false; /* all ten carry the same position */
    beacon_indicate(device, BEACON_OUTPUT_STATE, BEACON_STATE_CANCELLING);
    beacon_indicate(device, BEACON_OUTPUT_STROBE, 0);
    beacon_indicate(device, BEACON_OUTPUT_INFRARED, 0);
    if (beacon_reached(device, epirb->give_up_us)) {
        epirb->cancellations = 0;
    }
    if (epirb->cancellations > 0) {
        beacon_406_run(device);
    }
    if (epirb->cancellations == 0 && beacon_radio_idle(device)) {
        beacon_end(device, BEACON_STATE_OFF);
    }
}

static void run(beacon_device *device)
{
    if (device->parts.epirb.id_text[0] == '\0') {
        device->parts.epirb.automatic = device->immersed && !device->latched;
        if (device->config.epirb.sgb != NULL && !beacon_testing(device)) {
            device->parts.ais.hold_us = beacon_after(device, SECOND_GENERATION_AIS_US);
        }
        beacon_406_start(device);
    }
    if (beacon_testing(device)) {
        beacon_epirb_test_run(device);
    } else if (device->run.switched_off) {
        run_cancellation(device);
    } else {
        run_active(device);
    }
}

static const char *refuses(const beacon_device *device)
{
    const char *field = beacon_ais_refuses(device);
    if (field == NULL) {
        field = beacon_406_refuses(device);
    }
    return field != NULL ? field : beacon_epirb_homer_refuses(device);
}

static beacon_status serves(const beacon_device *device, const beacon_service *service)
{
    return beacon_service_either(beacon_homer_serves(device, service),
                                 beacon_identity(device) != 0 ? beacon_ais_serves(device, service)
                                                              : BEACON_E_UNSUPPORTED);
}

/* A 406 MHz burst, once drawn, stays where it is. */
static bool slots_free(const beacon_device *device)
{
    const uint64_t burst_us = device->parts.epirb.burst_us;
    return burst_us == 0 ||
           beacon_ais_clear(device, beacon_until(device, burst_us), SECOND + AIS_SLOT_US);
}

static const char *hex_id_text(const beacon_device *device)
{
    const beacon_sotdma *plan = &device->parts.ais.plan;
    const bool its_turn = plan->test || device->config.epirb.annex_c_texts
                              ? beacon_sotdma_channel(plan) == BEACON_AIS_2
                              : plan->timeout == 3;
    return its_turn ? device->parts.epirb.id_text : NULL;
}

const beacon_device_profile beacon_epirb = {
    .id = BEACON_PROFILE_EPIRB,
    .ais_class = BEACON_AIS_CLASS_EPIRB,
    .triggers = BEACON_CONTROL_ACTIVATE,
    .tests = BEACON_CONTROL_TEST | BEACON_CONTROL_GNSS_TEST,
    .test_patience_us = 5 * MINUTE,
    .longest_service_ms = LONG_SERVICE_MS,
    .active_text = "EPIRB ACTIVE",
    .test_text = "EPIRB TEST",
    .refuses = refuses,
    .run = run,
    .serves = serves,
    .watch = watch,
    .sentence = beacon_return_link_sentence,
    .slots_free = slots_free,
    .other_text = hex_id_text,
};
