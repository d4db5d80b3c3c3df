/* An EPIRB's 406 MHz bursts, and the position that they carry: C/S T.001 and T.018, 4.5. */
#include "../base/scale.h"
#include "internal.h"
#include <beacon/crc.h>
#include <beacon/fgb_generator.h>
#include <beacon/sgb_generator.h>

#define CHANNEL_A_HZ UINT32_C(406022000)
#define CHANNEL_S_HZ UINT32_C(406076000)
#define CHANNEL_STEP_HZ 3000U
#define BEST_FIX_US (10 * SECOND)
#define UPDATE_US (5 * MINUTE)
#define SEARCH_US (90 * SECOND)
#define FIRST_SEARCH_US (13 * MINUTE) /* EPIRB 12.3.3 */
#define POSITION_LIFE_US (UINT64_C(240) * MINUTE)
#define RETRY_MS 1000U
#define CANCEL_PERIOD_US (10 * SECOND)

static uint32_t seconds_since(const beacon_device *device, uint64_t then_us)
{
    uint64_t elapsed = device->now_us - MIN(then_us, device->now_us);
    (void)beacon_divide(&elapsed, SECOND);
    return (uint32_t)elapsed;
}

static bool has_position(const beacon_device *device)
{
    const uint64_t position_us = device->parts.epirb.position_us;
    return position_us != 0 && device->now_us < position_us + POSITION_LIFE_US;
}

static beacon_status encode_fgb(const beacon_device *device, beacon_sarsat_message *message)
{
    const struct beacon_epirb_state *epirb = &device->parts.epirb;
    beacon_fgb_burst burst = {.position = {BEACON_DEGREES_NONE, BEACON_DEGREES_NONE}};
    burst.self_test = beacon_testing(device);
    burst.automatic_received = epirb->acknowledged;
    if (device->mode == BEACON_MODE_GNSS_TEST) {
        burst.position = device->parts.gnss.last.fix.position;
    } else if (has_position(device)) {
        burst.position = epirb->position;
    }
    return beacon_fgb_encode(device->config.epirb.fgb, &burst, message);
}

static beacon_status encode_sgb(const beacon_device *device, beacon_sarsat_message *message)
{
    const struct beacon_epirb_state *epirb = &device->parts.epirb;
    const struct beacon_gnss_state *gnss = &device->parts.gnss;
    beacon_sgb_burst burst;
    beacon_sgb_burst_clear(&burst);
    burst.self_test = beacon_testing(device);
    burst.homer = !epirb->homer_failed;
    burst.battery_percent = device->battery_percent;
    burst.active_s = seconds_since(device, device->parts.start_us);
    burst.trigger = epirb->automatic ? BEACON_TRIGGER_AUTOMATIC : BEACON_TRIGGER_MANUAL;
    burst.automatic_received = epirb->acknowledged;
    burst.feedback = epirb->feedback;
    if (device->run.has_fix && device->mode != BEACON_MODE_TEST) {
        burst.position = gnss->last.fix.position;
        burst.fix_age_s = seconds_since(device, gnss->last.at_us);
        if (device->outputs[BEACON_OUTPUT_STATE] != BEACON_STATE_NO_FIX) {
            burst.quality = gnss->last.fix.quality;
            burst.altitude_m = gnss->last.fix.altitude_m;
            burst.hdop_e2 = gnss->last.fix.hdop_e2;
            burst.vdop_e2 = gnss->last.fix.vdop_e2;
        }
    }
    if (epirb->cancellations > 0) { /* all ten are the same */
        burst.field = BEACON_SGB_FIELD_CANCEL;
        burst.trigger = BEACON_TRIGGER_MANUAL;
    } else if (beacon_return_link_fitted(device) &&
               (burst.self_test || epirb->schedule.bursts % 2 == 1)) {
        burst.field = BEACON_SGB_FIELD_RLS;
    }
    beacon_sgb_identity identity = *device->config.epirb.sgb;
    const uint32_t id = beacon_identity(device);
    identity.ais = id != 0 ? (uint16_t)(id % 10000) : BEACON_SGB_NO_AIS; /* T.018 table 3.1 */
    return beacon_sgb_encode(&identity, &burst, message);
}

static beacon_status encode(const beacon_device *device, beacon_sarsat_message *message)
{
    return device->config.epirb.sgb != NULL ? encode_sgb(device, message)
                                            : encode_fgb(device, message);
}

/* Whether the identity would tell rescuers of a beacon that this is not. */
static bool misleads(const beacon_epirb_config *config)
{
    const beacon_fgb_identity *fgb = config->fgb;
    const beacon_sgb_identity *sgb = config->sgb;
    if (sgb != NULL) {
        return sgb->type == BEACON_SARSAT_ELT_DT || sgb->no_receiver || sgb->return_link.manual;
    }
    return fgb->homer != BEACON_FGB_HOMER_121_5 || fgb->external_source ||
           fgb->return_link.manual || fgb->protocol == BEACON_FGB_SHIP_SECURITY;
}

const char *beacon_406_refuses(const beacon_device *device)
{
    const beacon_epirb_config *config = &device->config.epirb;
    const uint32_t hz = config->frequency_hz;
    beacon_sarsat_message message;
    if ((config->fgb == NULL) == (config->sgb == NULL) || misleads(config) ||
        encode(device, &message) != BEACON_OK) {
        return config->sgb != NULL ? "epirb.sgb" : "epirb.fgb";
    }
    const bool channel = config->fgb != NULL && hz >= CHANNEL_A_HZ && hz <= CHANNEL_S_HZ &&
                         (hz - CHANNEL_A_HZ) % CHANNEL_STEP_HZ == 0;
    return hz == 0 || channel ? NULL : "epirb.frequency_hz";
}

bool beacon_406_send(beacon_device *device, int32_t in_us)
{
    const beacon_epirb_config *config = &device->config.epirb;
    beacon_sarsat_message message;
    (void)encode(device, &message); /* an identity that encodes once always does */
    beacon_radio_stop(device);
    memcpy(device->bits, message.bytes, sizeof message.bytes);
    beacon_job job = {.bits = device->bits, .bit_count = message.bit_count};
    job.start_us = beacon_after(device, in_us);
    if (config->sgb != NULL) {
        job.signal = message.self_test ? BEACON_SIGNAL_SGB_SELF_TEST : BEACON_SIGNAL_SGB;
        job.frequency_hz = BEACON_SGB_HZ;
        job.duration_us = BEACON_SGB_DURATION_US;
    } else {
        job.signal = BEACON_SIGNAL_FGB;
        job.frequency_hz = config->frequency_hz != 0 ? config->frequency_hz : CHANNEL_S_HZ;
        job.duration_us = (uint32_t)BEACON_FGB_DURATION_US(message.bit_count);
    }
    return beacon_radio_send(device, &job);
}

static bool clear_of_ais(void *user, uint32_t interval_ms)
{
    const beacon_device *device = user;
    const uint32_t duration_us = device->config.epirb.sgb != NULL
                                     ? BEACON_SGB_DURATION_US
                                     : BEACON_FGB_DURATION_US(BEACON_FGB_LONG_BITS);
    const int32_t in_us =
        beacon_until(device, device->parts.epirb.burst_us) + (int32_t)interval_ms * MS;
    return beacon_ais_clear(device, in_us, (int32_t)duration_us);
}

static void draw_next_burst(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    const uint32_t interval_ms =
        beacon_sarsat_schedule_next_ms(&epirb->schedule, &device->random, clear_of_ais, device);
    epirb->burst_us += (uint32_t)(interval_ms * MS);
}

void beacon_406_start(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    beacon_sarsat_message message;
    char hex_id[BEACON_HEX_ID_SIZE];
    (void)encode(device, &message);
    (void)beacon_sarsat_hex_id(&message, hex_id);
    epirb->id_text[0] = beacon_testing(device) ? 'T' : 'O'; /* 11.1.5, 11.2.2 m) */
    memcpy(epirb->id_text + 1, hex_id, BEACON_HEX_ID_DIGITS);
    if (!beacon_testing(device)) {
        /* Units without AIS share identity 0; their Hex IDs keep them out of step. */
        beacon_random_seed(&device->random, beacon_random_next(&device->random),
                           beacon_crc16_x25((const uint8_t *)hex_id, BEACON_HEX_ID_DIGITS));
        epirb->schedule.second_generation = device->config.epirb.sgb != NULL;
        epirb->burst_us = device->parts.start_us;
        draw_next_burst(device);
    }
}

static void take_position(beacon_device *device, uint64_t dated_us)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    const struct beacon_fix_state *last = &device->parts.gnss.last;
    epirb->position = last->fix.position;
    epirb->hdop_e2 = last->fix.hdop_e2;
    epirb->taken_us = last->at_us;
    epirb->position_us = dated_us;
}

/* T.001 4.5.5: of the fixes in the 10 s after an attempt's first, the one with the lowest HDOP;
 * then none for five minutes. The receiver may be on in between, for AIS or the return link: a fix
 * from then is taken at once if the message has none, and otherwise if the next attempt fails. */
static void update_position(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    const struct beacon_gnss_state *gnss = &device->parts.gnss;
    if (epirb->taken_us > gnss->last.at_us) { /* the receiver has withdrawn it */
        take_position(device, gnss->last.at_us);
    }
    const bool newer = gnss->last.at_us > epirb->position_us;
    if (newer && !has_position(device)) {
        epirb->search_us = MIN(epirb->search_us, gnss->last.at_us - 1);
    }
    if (!beacon_reached(device, epirb->search_us)) {
        return;
    }
    const bool found = epirb->position_us > epirb->search_us;
    const bool over = found ? beacon_passed(device, BEST_FIX_US, epirb->position_us)
                            : beacon_passed(device, SEARCH_US, epirb->search_us) &&
                                  beacon_has_run(device, FIRST_SEARCH_US);
    if (newer && (found ? gnss->last.fix.hdop_e2 < epirb->hdop_e2
                        : gnss->last.at_us > epirb->search_us || over)) {
        take_position(device, found ? epirb->position_us : gnss->last.at_us);
    }
    if (over) {
        epirb->search_us = beacon_after(device, UPDATE_US);
        (void)beacon_reached(device, epirb->search_us);
    } else {
        device->run.gnss_wanted = true;
    }
}

void beacon_406_run(beacon_device *device)
{
    struct beacon_epirb_state *epirb = &device->parts.epirb;
    if (epirb->cancellations == 0) {
        update_position(device);
        device->run.gnss_wanted |=
            epirb->schedule.second_generation && !beacon_has_run(device, 30 * MINUTE);
    }
    if (!beacon_radio_due(device, epirb->burst_us)) {
        return;
    }
    const int32_t planned_us = beacon_until(device, epirb->burst_us);
    const int32_t in_us = MAX(planned_us, (int32_t)device->config.lead_us);
    const bool taken = beacon_406_send(device, in_us);
    epirb->burst_us = beacon_after(device, in_us);
    if (epirb->cancellations > 0) {
        epirb->cancellations = (uint8_t)(epirb->cancellations - taken);
        epirb->burst_us += (uint64_t)CANCEL_PERIOD_US;
    } else if (taken) {
        draw_next_burst(device);
    } else {
        uint32_t retry_ms = RETRY_MS;
        while (!clear_of_ais(device, retry_ms)) {
            retry_ms += RETRY_MS / 4;
        }
        epirb->burst_us += (uint32_t)(retry_ms * MS);
    }
    (void)beacon_radio_due(device, epirb->burst_us);
}
