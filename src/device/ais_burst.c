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
    if (beacon_ais_class_of(beacon_identity(device)) != device->config.profile->ais_class) {
        return "id";
    }
    const bool in_band =
        beacon_near_hz(ais_1_hz, AIS_CENTRE_HZ) && beacon_near_hz(ais_1_hz + 50000, AIS_CENTRE_HZ);
    return ais_1_hz == 0 || in_band ? NULL : "ais.frequency_hz";
}

uint64_t beacon_ais_next_us(const beacon_device *device, uint64_t from_us)
{
    const struct beacon_ais_state *ais = &device->run.ais;
    if (ais->stage != AIS_SENDING || from_us > ais->due_us + 8 * MINUTE) {
        return BEACON_NEVER;
    }
    const uint32_t ahead_us = from_us > ais->due_us ? (uint32_t)(from_us - ais->due_us) : 0;
    const uint16_t slots = beacon_sotdma_first_from(&ais->plan, (uint16_t)(ahead_us * 3 / 80000));
    return slots == UINT16_MAX ? BEACON_NEVER : ais->due_us + BEACON_SLOTS_US(slots);
}

bool beacon_ais_clear(const beacon_device *device, uint64_t from_us, uint32_t duration_us)
{
    const uint32_t margin_us = CLEARANCE_US + beacon_radio_notice_us(device);
    return beacon_ais_next_us(device, from_us - margin_us) > from_us + duration_us + margin_us;
}

/* Starts a set in one of the `slots` that follow `from_us`, around any 406 MHz burst now drawn. */
static void start_set(beacon_device *device, uint64_t from_us, uint32_t slots)
{
    struct beacon_ais_state *ais = &device->run.ais;
    const uint64_t reserved_us = device->run.epirb.burst_us;
    beacon_time_of_day utc;
    ais->synchronised = beacon_clock_utc(&device->run.gnss.clock, from_us, &utc);
    ais->stage = AIS_SENDING;
    const uint16_t present = beacon_slot_of(utc);
    for (unsigned tries = 0; tries < 48; tries++) {
        const uint32_t ahead = beacon_random_between(&device->random, 1, slots);
        beacon_sotdma_start(&ais->plan, (uint16_t)(present + ahead), beacon_testing(device),
                            &device->random);
        ais->due_us = from_us + BEACON_SLOTS_US(ahead);
        if (reserved_us == 0 || beacon_ais_clear(device, reserved_us, SECOND + AIS_SLOT_US)) {
            break;
        }
    }
}

static void start_first_set(beacon_device *device)
{
    const uint64_t deadline_us = device->run.start_us + FIRST_MESSAGE_US;
    const uint64_t soonest_us = device->now_us + beacon_radio_notice_us(device) + AIS_SLOT_US;
    uint64_t from_us = MAX(device->now_us + SETTLE_US, device->run.ais.hold_us);
    uint32_t slots = FIRST_WINDOW_SLOTS;
    if (soonest_us + AIS_SLOT_US < deadline_us && from_us + BEACON_SLOTS_US(slots) > deadline_us) {
        slots = MIN(slots, (uint32_t)(deadline_us - soonest_us) / AIS_SLOT_US);
        from_us = deadline_us - BEACON_SLOTS_US(slots);
    }
    start_set(device, from_us, slots);
}

static void wait_for_gnss(beacon_device *device)
{
    const beacon_device_profile *profile = device->config.profile;
    const struct beacon_gnss_state *gnss = &device->run.gnss;
    const bool test = beacon_testing(device);
    bool start = gnss->has_fix && gnss->clock.locked;
    if (!start && beacon_has_run(device, test ? profile->test_patience_s * SECOND : PATIENCE_US)) {
        start = gnss->clock.locked || !profile->needs_utc;
        if (test) {
            device->run.ais.stage = AIS_DONE;
        } else if (!start) { /* a receiver whose PPS is dead must not keep a MOB silent */
            start = device->config.ais.later_edition ||
                    (gnss->has_fix && beacon_reached(device, gnss->first_fix_us + SETTLE_US));
        }
    }
    if (start) {
        start_first_set(device);
    }
}

/* Puts the next message on the slot grid. False if a leap second has removed its slot. */
static bool follow_clock(beacon_device *device)
{
    struct beacon_ais_state *ais = &device->run.ais;
    const beacon_clock *clock = &device->run.gnss.clock;
    if (!ais->synchronised && clock->locked && ais->plan.index == 0 && !ais->plan.test) {
        const uint64_t from_us = ais->due_us - BEACON_SLOTS_US(SET_WINDOW_SLOTS / 2);
        const uint64_t soonest_us = device->now_us + CLOCK_STEP_US;
        if (from_us >= soonest_us) {
            start_set(device, from_us, SET_WINDOW_SLOTS - 1);
        } else { /* an unsynchronised first message keeps its deadline */
            start_set(device, MAX(soonest_us, ais->due_us - 2 * SECOND),
                      BEACON_BURST_SPACING_SLOTS);
        }
    }
    uint64_t t0_us = ais->due_us;
    if (ais->synchronised && !beacon_slot_start(clock, ais->plan.slot, &t0_us)) {
        return false;
    }
    if (t0_us - ais->due_us + CLOCK_STEP_US > 2 * CLOCK_STEP_US) {
        ais->synchronised = false; /* the time has jumped: a new set starts at the next burst */
    } else {
        ais->due_us = t0_us;
    }
    return true;
}

static const char *planned_text(const beacon_device *device)
{
    const beacon_sotdma *plan = &device->run.ais.plan;
    if (!beacon_sotdma_is_text(plan)) {
        return NULL;
    }
    const bool by_channel = plan->test || device->config.epirb.annex_c_texts;
    if (device->run.epirb.id_text[0] != '\0' &&
        (by_channel ? beacon_sotdma_channel(plan) == BEACON_AIS_2 : plan->timeout == 3)) {
        return device->run.epirb.id_text;
    }
    const beacon_device_profile *profile = device->config.profile;
    return device->mode == BEACON_MODE_ACTIVE ? profile->active_text : profile->test_text;
}

static bool timing_promised(const beacon_device *device)
{
    const uint16_t stability_ppb = device->config.ais.holdover_ppb;
    return stability_ppb == 0 || !device->run.ais.synchronised ||
           beacon_clock_error_us(&device->run.gnss.clock, device->run.ais.due_us, stability_ppb) <
               MAX_TIMING_ERROR_US;
}

static void send_what_is_due(beacon_device *device)
{
    struct beacon_ais_state *ais = &device->run.ais;
    while (ais->stage == AIS_SENDING) {
        const bool slot_exists = follow_clock(device);
        if (!beacon_reached(device, ais->due_us - beacon_radio_notice_us(device))) {
            return;
        }
        if (slot_exists && timing_promised(device)) {
            beacon_ais_send(device, ais->due_us, beacon_sotdma_channel(&ais->plan),
                            planned_text(device));
        }
        const uint16_t slots = beacon_sotdma_advance(&ais->plan, &device->random);
        ais->due_us += BEACON_SLOTS_US(slots);
        ais->stage = slots == 0 ? AIS_DONE : AIS_SENDING;
        if (device->now_us > ais->due_us + MINUTE && slots != 0) { /* the port has stalled */
            start_set(device, device->now_us + SECOND, FIRST_WINDOW_SLOTS);
        }
    }
}

/* A leap second can be seen only by a receiver that is on, and the date may be wrong. */
static bool near_midnight(beacon_device *device)
{
    beacon_time_of_day utc;
    (void)beacon_clock_utc(&device->run.gnss.clock, device->now_us + 10 * SECOND, &utc);
    const uint32_t left_s = utc.second < 25 ? 25 - utc.second : DAY_S + 1 - utc.second;
    (void)beacon_reached(device, device->now_us + MIN(left_s, 600U) * SECOND);
    return utc.second < 25 || utc.second == DAY_S;
}

static bool needs_gnss(beacon_device *device)
{
    const struct beacon_ais_state *ais = &device->run.ais;
    const bool lacks_almanac = device->config.gnss.utc_unconfirmed && !device->run.gnss.confirmed;
    if (ais->stage == AIS_WAITING || !beacon_has_run(device, (lacks_almanac ? 20 : 5) * MINUTE)) {
        return true;
    }
    const bool in_burst = ais->plan.index > 0;
    const uint32_t max_age_s = in_burst ? AIS_FRESH_S - 3 : 60;
    return near_midnight(device) || !beacon_gnss_fresh(device, max_age_s * SECOND) ||
           beacon_clock_holdover_s(&device->run.gnss.clock, device->now_us) >= max_age_s ||
           (!in_burst && beacon_reached(device, ais->due_us - WARM_UP_US));
}

void beacon_ais_run(beacon_device *device)
{
    if (device->run.ais.stage == AIS_WAITING) {
        wait_for_gnss(device);
    }
    send_what_is_due(device);
    if (device->run.ais.stage != AIS_DONE) {
        device->run.gnss.wanted |= needs_gnss(device);
    }
}
