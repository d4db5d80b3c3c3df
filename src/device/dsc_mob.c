/* The class M procedure, beside AIS on one radio: ITU-R M.493-14 section 16, EN 303 132 10. */
#include "internal.h"
#include <beacon/dsc_fsk.h>

#define ARMING_DELAY_US (15 * SECOND)
#define ACTIVATION_SOUND_US (2 * SECOND)
#define WARNING_US (3 * SECOND) /* of sound and of listening, before a call */
#define PROMPT_US SECOND
#define ANSWER_US (13 * SECOND) /* a call, the test house's 10 s, and its answer */
#define LONGEST_CALL_US ((int32_t)BEACON_DSC_DURATION_US(BEACON_DSC_CALL_BYTES * 8))
#define CLOSED_LOOP_US (12 * MINUTE + SECOND)
#define FAST_ALERTS_US (30 * MINUTE)
#define CANCEL_PATIENCE_US (2 * MINUTE)
#define TEST_PATIENCE_US (5 * MINUTE)
#define TRIES 4U /* then it counts as sent: it may be only the report that fails */
#define SHORTEST_WAIT_MS 51
#define TEST_ANSWER_US (2 * MINUTE)

static void remember_alert(beacon_device *device, bool alerted)
{
    if (device->record.alerted != alerted) {
        device->record.alerted = alerted;
        beacon_store_soon(device);
    }
}

/* After a reset the closed loop's time is not known, and resets could prolong it for ever. */
static beacon_dsc_kind next_kind(const beacon_device *device)
{
    const struct beacon_dsc_state *dsc = &device->parts.dsc;
    if (beacon_testing(device)) {
        return BEACON_DSC_TEST;
    }
    if (device->run.switched_off) {
        return BEACON_DSC_SELF_CANCEL;
    }
    const bool open_loop = device->config.dsc.open_loop || device->record.alerted ||
                           device->resumed || !beacon_dsc_mmsi_valid(beacon_dsc_own_mmsi(device)) ||
                           (dsc->called && dsc->due_us >= dsc->open_loop_us);
    return open_loop ? BEACON_DSC_ALERT : BEACON_DSC_RELAY;
}

/* Within 0.1 minute of the period, with room to listen, and between AIS bursts if it can be. */
static uint64_t repeat_time(beacon_device *device, int32_t period_us)
{
    const int32_t soonest_us =
        beacon_until(device, device->parts.dsc.start_us) + period_us - 5500 * MS;
    int32_t due_us = 0;
    for (unsigned tries = 0; tries < 8; tries++) {
        due_us = soonest_us + (int32_t)beacon_random_between(&device->random, 0, 10000) * MS;
        if (beacon_ais_clear(device, due_us, ANSWER_US)) {
            break;
        }
    }
    return beacon_after(device, due_us);
}

/* Puts the call off, if it would come sooner. */
static void delay_call(beacon_device *device, int32_t in_us)
{
    if (beacon_until(device, device->parts.dsc.due_us) < in_us) {
        device->parts.dsc.due_us = beacon_after(device, in_us);
    }
}

static void call_sent(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    const bool first_position = dsc->with_position && !dsc->position_sent;
    int32_t listen_us = first_position ? 30 * MINUTE : 5 * MINUTE;
    if (!dsc->called) {
        dsc->open_loop_us = dsc->start_us + (uint64_t)CLOSED_LOOP_US;
    }
    if (dsc->kind == BEACON_DSC_RELAY) {
        const uint64_t repeat_us = repeat_time(device, 5 * MINUTE);
        dsc->due_us = MIN(repeat_us, dsc->open_loop_us);
    } else if (dsc->kind == BEACON_DSC_ALERT) {
        if (dsc->slow_us == 0) {
            dsc->slow_us = dsc->start_us + (uint64_t)FAST_ALERTS_US;
        }
        dsc->due_us = repeat_time(device, dsc->start_us < dsc->slow_us ? 5 * MINUTE : 10 * MINUTE);
    } else {
        dsc->due_us = UINT64_C(1) << 62; /* never */
        listen_us = TEST_ANSWER_US;
    }
    if (dsc->kind == BEACON_DSC_ALERT || dsc->kind == BEACON_DSC_SELF_CANCEL) {
        remember_alert(device, dsc->kind == BEACON_DSC_ALERT);
    }
    const uint64_t until_us = beacon_after(device, listen_us);
    dsc->listen_until_us = MAX(dsc->listen_until_us, until_us);
    dsc->position_sent |= dsc->with_position;
    dsc->sent_kind = dsc->kind;
    dsc->called = true;
    dsc->waited = false;
}

/* Watches the call that the radio has: withdraws it before its start, or sees it end. */
static void follow_call(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    const bool unwanted = dsc->acknowledged || dsc->kind != next_kind(device);
    if ((dsc->busy || unwanted) && beacon_until(device, dsc->start_us) > 0) {
        beacon_radio_stop(device);
    } else if (!beacon_radio_idle(device) && device->radio.signal == BEACON_SIGNAL_DSC) {
        return;
    } else if (device->radio.failed && ++dsc->failures % TRIES != 0) {
        delay_call(device, 2 * PROMPT_US);
        dsc->waited = false;
        if (dsc->kind == BEACON_DSC_ALERT) { /* someone may have heard it */
            remember_alert(device, true);
        }
    } else {
        call_sent(device);
    }
    dsc->start_us = 0;
}

/* M.493 annex 4 3.1.8. The wait is counted to the start of RF, which must be within 100 ms. */
static void listen_then_talk(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    if (!beacon_radio_due(device, dsc->due_us)) {
        return;
    }
    dsc->waited |= dsc->busy;
    /* A job that is handed over in every short gap, and withdrawn, would shut AIS out. */
    const int32_t notice_us = beacon_radio_notice_us(device);
    if (dsc->busy || !beacon_radio_idle(device) ||
        !beacon_passed(device, SHORTEST_WAIT_MS * MS - notice_us, dsc->free_us)) {
        return;
    }
    const beacon_dsc_kind kind = next_kind(device);
    const uint32_t wait_ms = kind == BEACON_DSC_TEST
                                 ? beacon_random_between(&device->random, 201, 250)
                                 : beacon_random_between(&device->random, SHORTEST_WAIT_MS, 95);
    const int32_t waited_us = beacon_until(device, dsc->free_us) + (int32_t)wait_ms * MS;
    const int32_t in_us = MAX(waited_us, notice_us);
    const bool displaces = dsc->waited && kind != BEACON_DSC_TEST;
    if (!displaces && beacon_ais_next_us(device, 0) < in_us + LONGEST_CALL_US + notice_us + MS) {
        return; /* the end of that message brings the next step */
    }
    dsc->kind = (uint8_t)kind;
    /* The first call never has a position: 10.1.2.2 a). */
    dsc->with_position =
        device->run.has_fix && (dsc->called || device->resumed || device->run.switched_off);
    beacon_job job = {.bits = device->bits, .signal = BEACON_SIGNAL_DSC};
    job.start_us = beacon_after(device, in_us);
    job.bit_count = beacon_dsc_compose(device, kind, dsc->with_position);
    job.duration_us = BEACON_DSC_DURATION_US(job.bit_count);
    const uint32_t alternative_hz = device->config.dsc.frequency_hz;
    job.frequency_hz = alternative_hz != 0 ? alternative_hz : BEACON_DSC_HZ;
    if (beacon_radio_send(device, &job)) {
        dsc->start_us = job.start_us;
    } else {
        delay_call(device, PROMPT_US);
        (void)beacon_radio_due(device, dsc->due_us);
    }
}

/* Returns whether a call is about to go. */
static bool run_calls(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    const bool imminent = !dsc->acknowledged && beacon_passed(device, -WARNING_US, dsc->due_us);
    const bool listen =
        imminent || (!dsc->acknowledged && !beacon_reached(device, dsc->listen_until_us));
    if (listen && !device->listening) {
        dsc->busy = false;
        dsc->free_us = device->now_us;
    }
    beacon_listen(device, listen);
    if (imminent && dsc->start_us == 0) {
        listen_then_talk(device);
    }
    return imminent;
}

static void run_active(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    if (dsc->due_us == 0) {
        dsc->due_us = beacon_after(device, ARMING_DELAY_US);
        device->parts.ais.hold_us = device->resumed ? 0 : dsc->due_us + (uint64_t)PROMPT_US;
    }

    if (device->run.has_fix && dsc->called && dsc->start_us == 0 && !dsc->position_sent &&
        !dsc->position_due) {
        dsc->position_due = true;
        if (beacon_until(device, dsc->due_us) > PROMPT_US) {
            dsc->due_us = beacon_after(device, PROMPT_US);
        }
        device->parts.ais.hold_us = beacon_after(device, PROMPT_US + ANSWER_US);
    }
    if (dsc->acknowledged) {
        remember_alert(device, false);
        if (device->config.dsc.acknowledgement_stops_ais) {
            device->run.ais_stage = AIS_DONE;
        }
    }
    beacon_ais_run(device);
    beacon_sound sound = run_calls(device) ? BEACON_SOUND_ABOUT_TO_SEND : BEACON_SOUND_OFF;
    if (!beacon_has_run(device, ACTIVATION_SOUND_US)) {
        sound = BEACON_SOUND_ACTIVATED;
    }
    beacon_indicate(device, BEACON_OUTPUT_SOUND, (uint8_t)sound);
    const beacon_state state = beacon_gnss_state(device, AIS_FIX_PERIOD_US);
    beacon_indicate(device, BEACON_OUTPUT_STATE,
                    (uint8_t)(dsc->acknowledged ? BEACON_STATE_ACKNOWLEDGED : state));
}

/* An alert that nobody has acknowledged is cancelled at switch-off: M.493-14 16.5. */
static void run_switched_off(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    if (dsc->give_up_us == 0) {
        dsc->give_up_us = beacon_after(device, CANCEL_PATIENCE_US);
        device->run.ais_stage = AIS_DONE;
        beacon_indicate(device, BEACON_OUTPUT_SOUND, BEACON_SOUND_OFF);
        beacon_indicate(device, BEACON_OUTPUT_STATE, BEACON_STATE_OFF);
    }
    if (dsc->start_us == 0 &&
        (!device->record.alerted || dsc->acknowledged || beacon_reached(device, dsc->give_up_us))) {
        remember_alert(device, false);
        beacon_end(device, BEACON_STATE_OFF);
        return;
    }
    if (beacon_until(device, dsc->due_us) > 2 * PROMPT_US) {
        dsc->due_us = device->now_us;
    }
    (void)run_calls(device);
}

static void run_test(beacon_device *device)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    if (!beacon_dsc_mmsi_valid(beacon_dsc_own_mmsi(device))) {
        beacon_end(device, BEACON_STATE_TEST_NO_MMSI);
        return;
    }
    if (device->run.ais_stage == AIS_WAITING && beacon_has_run(device, TEST_PATIENCE_US)) {
        beacon_end(device, BEACON_STATE_TEST_NO_GNSS);
        return;
    }
    beacon_ais_run(device);
    if (device->run.ais_stage != AIS_DONE) {
        return;
    }
    if (dsc->due_us == 0) {
        dsc->due_us = beacon_after(device, PROMPT_US);
    }
    (void)run_calls(device);
    if (!dsc->called) {
        if (dsc->start_us == 0 && beacon_has_run(device, TEST_PATIENCE_US + MINUTE)) {
            beacon_end(device, BEACON_STATE_TEST_FAILED);
        }
    } else if (!beacon_gnss_renewing(device)) {
        const bool answered = dsc->acknowledged && !device->run.test_failed;
        const beacon_state result =
            answered ? BEACON_STATE_ACKNOWLEDGED : beacon_test_result(device);
        beacon_indicate(device, BEACON_OUTPUT_STATE, (uint8_t)result);
        if (!device->listening) {
            beacon_end(device, result);
        }
    }
}

static void run(beacon_device *device)
{
    if (device->parts.dsc.start_us != 0) {
        follow_call(device);
    }
    if (beacon_testing(device)) {
        run_test(device);
    } else if (device->run.switched_off) {
        run_switched_off(device);
    } else {
        run_active(device);
        device->run.lingers = device->record.alerted || device->parts.dsc.start_us != 0;
    }
}

/* An alert that a loss of power ended must not carry over into the next activation. */
static void watch(beacon_device *device)
{
    if (device->mode == BEACON_MODE_OFF && !device->latched) {
        remember_alert(device, false);
    }
}

void beacon_device_channel_busy(beacon_device *device, uint64_t now_us, bool busy)
{
    struct beacon_dsc_state *dsc = &device->parts.dsc;
    if (dsc->busy && !busy) {
        dsc->free_us = now_us;
    }
    dsc->busy = busy;
}

void beacon_device_dsc_heard(beacon_device *device, const beacon_dsc_symbols *symbols)
{
    if (device->listening && beacon_dsc_answers(device, symbols)) {
        device->parts.dsc.acknowledged = true;
    }
}

static const char *refuses(const beacon_device *device)
{
    const beacon_dsc_config *config = &device->config.dsc;
    if (config->frequency_hz != 0 && !beacon_near_hz(config->frequency_hz, BEACON_DSC_HZ)) {
        return "dsc.frequency_hz";
    }
    if (config->own_mmsi != 0 && !beacon_dsc_mmsi_valid(config->own_mmsi)) {
        return "dsc.own_mmsi";
    }
    return beacon_ais_refuses(device);
}

static beacon_status serves(const beacon_device *device, const beacon_service *service)
{
    const bool in_band = beacon_near_hz(service->frequency_hz, BEACON_DSC_HZ);
    return beacon_service_either(
        beacon_service_offered(service, BEACON_SIGNAL_DSC_B, BEACON_SIGNAL_DSC_1KHZ, in_band),
        beacon_ais_serves(device, service));
}

const beacon_device_profile beacon_dsc_mob = {
    .id = BEACON_PROFILE_DSC_MOB,
    .ais_class = BEACON_AIS_CLASS_MOB,
    .triggers = BEACON_CONTROL_ACTIVATE | BEACON_CONTROL_WATER,
    .tests = BEACON_CONTROL_TEST,
    .needs_utc = true,
    .test_patience_us = TEST_PATIENCE_US,
    .longest_service_ms = SHORT_SERVICE_MS,
    .active_text = "MOB ACTIVE",
    .test_text = "MOB TEST",
    .refuses = refuses,
    .run = run,
    .serves = serves,
    .watch = watch,
};
