/* The burst machine of every AIS profile: when to start, when each message goes, and when the
 * GNSS receiver may sleep. EN 303 098-1 5.2.2 and 5.2.6. */
#include "../gnss/day.h"
#include "internal.h"

#define FIRST_MESSAGE_US (59700 * MS) /* 9.1.2 a), less a slot and the oscillator's error */
#define PATIENCE_US (50 * SECOND)     /* for GNSS, so as still to meet that */
#define SETTLE_US (3 * SECOND)        /* lets a wrong first PPS edge be voted out */
#define FIRST_WINDOW_SLOTS 150U
#define SET_WINDOW_SLOTS 450U
#define CLOCK_STEP_US (1500 * MS) /* more than a leap second */
#define WARM_UP_US (8 * SECOND)
#define CLEARANCE_US (60 * MS) /* for the oscillator's error over two minutes */
#define MAX_TIMING_ERROR_US 312U

const char *beacon_ais_refuses(const beacon_device *device)
{
    const uint32_t ais_1_hz = device->config.ais.frequency_hz;
    const uint32_t id = device->config.id; /* which must serve if the record is lost */
    if (beacon_ais_class_of(id) != device->profile->ais_class &&
        (id != 0 || device->profile->id != BEACON_PROFILE_EPIRB)) {
        return "id";
    }
    const bool in_band = ais_1_hz >= BEACON_AIS_CENTER_HZ / 100 * 99 &&
                         ais_1_hz <= BEACON_AIS_CENTER_HZ / 100 * 101 - 50000;
    return ais_1_hz == 0 || in_band ? NULL : "ais.frequency_hz";
}

beacon_status beacon_ais_serves(const beacon_device *device, const beacon_service *service)
{
    (void)device;
    return beacon_service_offered(service, BEACON_SIGNAL_AIS_TEST_1, BEACON_SIGNAL_AIS_TEST_3,
                                  beacon_near_hz(service->frequency_hz, BEACON_AIS_CENTER_HZ));
}

int32_t beacon_ais_next_us(const beacon_device *device, int32_t in_us)
{
    const struct beacon_ais_state *ais = &device->parts.ais;
    const int32_t due_us = beacon_until(device, ais->due_us);
    if (device->run.ais_stage != AIS_SENDING || in_us > due_us + 8 * MINUTE) {
        return INT32_MAX;
    }
    const uint32_t ahead_us = in_us > due_us ? (uint32_t)(in_us - due_us) : 0;
    const uint16_t slots = beacon_sotdma_first_from(&ais->plan, (uint16_t)(ahead_us * 3 / 80000));
    return slots == UINT16_MAX ? INT32_MAX : due_us + SLOTS_US(slots);
}

bool beacon_ais_clear(const beacon_device *device, int32_t in_us, int32_t duration_us)
{
    const int32_t margin_us = CLEARANCE_US + beacon_radio_notice_us(device);
    return beacon_ais_next_us(device, in_us - margin_us) > in_us + duration_us + margin_us;
}

/* Starts a set in one of the `slots` that follow that time. */
static void start_set(beacon_device *device, int32_t in_us, uint32_t slots)
{
    struct beacon_ais_state *ais = &device->parts.ais;
    bool (*const slots_free)(const beacon_device *) = device->profile->slots_free;
    beacon_time_of_day utc;
    device->run.synchronised = beacon_gnss_utc(device, in_us, &utc);
    device->run.ais_stage = AIS_SENDING;
    const uint16_t present = beacon_slot_of(utc);
    unsigned tries = 48;
    do {
        const uint32_t ahead = beacon_random_between(&device->random, 1, slots);
        beacon_sotdma_start(&ais->plan, (uint16_t)(present + ahead), beacon_testing(device),
                            &device->random);
        ais->due_us = beacon_after(device, in_us + SLOTS_US(ahead));
    } while (slots_free != NULL && !slots_free(device) && --tries > 0);
}

static void start_first_set(beacon_device *device)
{
    const int32_t deadline_us = FIRST_MESSAGE_US - device->run.age_us;
    const int32_t room_us = deadline_us - beacon_radio_notice_us(device) - AIS_SLOT_US;
    const int32_t hold_us = beacon_until(device, device->parts.ais.hold_us);
    int32_t from_us = MAX(SETTLE_US, hold_us);
    uint32_t slots = FIRST_WINDOW_SLOTS;
    if (room_us > AIS_SLOT_US && from_us + SLOTS_US(slots) > deadline_us) {
        slots = MIN(slots, (uint32_t)room_us / AIS_SLOT_US);
        from_us = deadline_us - SLOTS_US(slots);
    }
    start_set(device, from_us, slots);
}

static void wait_for_gnss(beacon_device *device)
{
    const beacon_device_profile *profile = device->profile;
    const struct beacon_gnss_state *gnss = &device->parts.gnss;
    const bool test = beacon_testing(device);
    bool start = device->run.has_fix && gnss->clock.locked;
    if (!start && beacon_has_run(device, test ? profile->test_patience_us : PATIENCE_US)) {
        start = gnss->clock.locked || !profile->needs_utc;
        if (test) {
            device->run.ais_stage = AIS_DONE;
        } else if (!start) { /* a receiver whose PPS is dead must not keep a MOB silent */
            start = device->config.ais.later_edition || device->resumed || device->run.has_fix;
        }
    }
    if (start) {
        start_first_set(device);
    }
}

/* Puts the next message on the slot grid. False if a leap second has removed its slot. */
static bool follow_clock(beacon_device *device)
{
    struct beacon_ais_state *ais = &device->parts.ais;
    const beacon_clock *clock = &device->parts.gnss.clock;
    if (!device->run.synchronised && clock->locked && ais->plan.index == 0 && !ais->plan.test) {
        const int32_t due_us = beacon_until(device, ais->due_us);
        int32_t from_us = due_us - SLOTS_US(SET_WINDOW_SLOTS / 2);
        uint32_t slots = SET_WINDOW_SLOTS - 1;
        if (from_us < CLOCK_STEP_US) { /* an unsynchronised first message keeps its deadline */
            const int32_t notice_us = beacon_radio_notice_us(device);
            from_us = MAX(due_us - 2 * SECOND, notice_us);
            slots = (uint32_t)MAX(due_us - from_us, AIS_SLOT_US) / AIS_SLOT_US;
        }
        start_set(device, from_us, slots);
    }
    uint64_t t0_us = ais->due_us;
    if (device->run.synchronised && !beacon_slot_start(clock, ais->plan.slot, &t0_us)) {
        return false;
    }
    if ((uint32_t)(t0_us - ais->due_us) + CLOCK_STEP_US > 2 * CLOCK_STEP_US) {
        device->run.synchronised =
            false; /* the time has jumped: a new set starts at the next burst */
    } else {
        ais->due_us = t0_us;
    }
    return true;
}

static const char *planned_text(const beacon_device *device)
{
    const beacon_device_profile *profile = device->profile;
    if (!beacon_sotdma_is_text(&device->parts.ais.plan)) {
        return NULL;
    }
    const char *text = profile->other_text != NULL ? profile->other_text(device) : NULL;
    if (text != NULL) {
        return text;
    }
    return device->mode == BEACON_MODE_ACTIVE ? profile->active_text : profile->test_text;
}

static bool timing_promised(const beacon_device *device)
{
    const uint16_t stability_ppb = device->config.ais.holdover_ppb;
    return stability_ppb == 0 || !device->run.synchronised ||
           beacon_clock_error_us(&device->parts.gnss.clock, device->parts.ais.due_us,
                                 stability_ppb) < MAX_TIMING_ERROR_US;
}

static void send_what_is_due(beacon_device *device)
{
    struct beacon_ais_state *ais = &device->parts.ais;
    while (device->run.ais_stage == AIS_SENDING) {
        const bool slot_exists = follow_clock(device);
        if (!beacon_radio_due(device, ais->due_us)) {
            return;
        }
        const int32_t due_us = beacon_until(device, ais->due_us);
        if (slot_exists && timing_promised(device)) {
            beacon_ais_send(device, due_us, beacon_sotdma_channel(&ais->plan),
                            planned_text(device));
        }
        const uint16_t slots = beacon_sotdma_advance(&ais->plan, &device->random);
        const int32_t next_us = due_us + SLOTS_US(slots);
        ais->due_us = beacon_after(device, next_us);
        if (slots == 0) {
            device->run.ais_stage = AIS_DONE;
        } else if (next_us < -MINUTE) { /* the port has stalled */
            start_set(device, SECOND, FIRST_WINDOW_SLOTS);
        }
    }
}

/* A leap second can be seen only by a receiver that is on, and the date may be wrong. */
static bool near_midnight(beacon_device *device)
{
    beacon_time_of_day utc;
    (void)beacon_gnss_utc(device, 10 * SECOND, &utc);
    const int32_t left_s = DAY_S - (int32_t)utc.second;
    return utc.second < 25 || beacon_due(device, MIN(left_s, 600) * SECOND);
}

static bool needs_gnss(beacon_device *device)
{
    const struct beacon_ais_state *ais = &device->parts.ais;
    const bool lacks_almanac = !device->run.utc_confirmed;
    if (device->run.ais_stage == AIS_WAITING ||
        !beacon_has_run(device, (lacks_almanac ? 20 : 5) * MINUTE)) {
        return true;
    }
    const bool in_burst = ais->plan.index > 0;
    const int32_t max_age_s = in_burst ? AIS_FRESH_S - 3 : 60;
    return near_midnight(device) || !beacon_gnss_fresh(device, max_age_s * SECOND) ||
           beacon_clock_holdover_s(&device->parts.gnss.clock, device->now_us) >=
               (uint32_t)max_age_s ||
           ((!in_burst || device->config.ais.holdover_ppb != 0) &&
            beacon_passed(device, -WARM_UP_US, ais->due_us));
}

void beacon_ais_run(beacon_device *device)
{
    if (device->run.ais_stage == AIS_WAITING) {
        wait_for_gnss(device);
    }
    send_what_is_due(device);
    if (device->run.ais_stage != AIS_DONE) {
        device->run.gnss_wanted |= needs_gnss(device);
    }
}
