#include "board.h"

#include <beacon/ais_frame.h>
#include <beacon/dsc_decoder.h>

#define OVERRUN_US 20000
#define SPLASH_US (30 * SECOND_US)

bool flash_read(void *user, uint8_t copy, uint8_t bytes[BEACON_RECORD_SIZE])
{
    REQUIRE(copy < 2);
    memcpy(bytes, ((flash *)user)->copies[copy], BEACON_RECORD_SIZE);
    return true;
}

/* Erases the page, and writes what it can. */
bool flash_write(void *user, uint8_t copy, const uint8_t bytes[BEACON_RECORD_SIZE])
{
    flash *storage = user;
    const uint32_t steps = LESSER(storage->bytes_until_power_fails, BEACON_RECORD_SIZE + 1);
    REQUIRE(copy < 2);
    if (steps > 0) {
        memset(storage->copies[copy], 0xFF, BEACON_RECORD_SIZE);
        memcpy(storage->copies[copy], bytes, steps - 1);
    }
    storage->bytes_until_power_fails -= steps;
    return steps > BEACON_RECORD_SIZE;
}

static bool is_wet(const board *port)
{
    const unsigned sensed = port->controls & (BEACON_CONTROL_WATER | BEACON_CONTROL_BRACKET);
    return port->profile == BEACON_PROFILE_EPIRB && sensed == BEACON_CONTROL_WATER;
}

/* Each of these requires that the bits decode, and says whether they call for help. */

static bool ais_alerts(const beacon_job *job)
{
    beacon_ais_deframer frame = {0};
    beacon_status status = BEACON_PENDING;
    beacon_ais_report report;
    char text[BEACON_AIS_TEXT_MAX + 1];
    for (size_t n = 0; n < job->bit_count; n++) {
        status = beacon_ais_deframer_push(&frame, bit_at(job->bits, n));
    }
    REQUIRE(status == BEACON_OK);
    if (beacon_ais_report_decode(frame.bytes, frame.bit_count, &report) == BEACON_OK) {
        REQUIRE(beacon_ais_class_of(report.mmsi) != BEACON_AIS_CLASS_OTHER);
        return report.status == BEACON_AIS_STATUS_ACTIVE;
    }
    REQUIRE(beacon_ais_text_decode(frame.bytes, frame.bit_count, text, sizeof text) == BEACON_OK);
    return strstr(text, "ACTIVE") != NULL || text[0] == 'O';
}

static bool dsc_alerts(board *port, const beacon_job *job)
{
    beacon_dsc_decoder decoder;
    beacon_status status = BEACON_PENDING;
    beacon_dsc_decoder_init(&decoder);
    for (size_t n = 0; n < job->bit_count && status == BEACON_PENDING; n++) {
        status = beacon_dsc_decoder_push(&decoder, bit_at(job->bits, n) ? 32 : -32);
    }
    REQUIRE(status == BEACON_OK || beacon_dsc_decoder_flush(&decoder) == BEACON_OK);
    REQUIRE(beacon_dsc_decode(&decoder.reception.symbols, &port->last_call) == BEACON_OK);
    REQUIRE(port->last_call.kind != BEACON_DSC_SELF_CANCEL || port->ever_activated);
    return port->last_call.kind != BEACON_DSC_TEST &&
           port->last_call.kind != BEACON_DSC_SELF_CANCEL;
}

static bool sarsat_alerts(const board *port, const beacon_job *job)
{
    beacon_sarsat_message message = {.bit_count = job->bit_count};
    beacon_fgb_decoded first;
    beacon_sgb_decoded second;
    memcpy(message.bytes, job->bits, (job->bit_count + 7U) / 8U);
    if (job->signal == BEACON_SIGNAL_FGB) {
        REQUIRE(beacon_fgb_decode(&message, &first) == BEACON_OK);
        return !first.burst.self_test;
    }
    REQUIRE(beacon_sgb_decode(&message, &second) == BEACON_OK);
    REQUIRE(!second.cancellation || port->ever_activated);
    return job->signal == BEACON_SIGNAL_SGB && !second.cancellation;
}

/* A homer's test differs from its alert only by its power or its length. */
static bool homer_alerts(const board *port, const beacon_job *job)
{
    const bool brief =
        beacon_device_mode(&port->device) == BEACON_MODE_TEST && job->duration_us < SECOND_US;
    return !job->low_power && !brief && labs((long)job->frequency_hz - 121500000) < 25000;
}

static void inspect(board *port, const beacon_job *job)
{
    transmitter sender = SENDS_HOMER;
    uint64_t limit_us = 2 * SECOND_US;
    bool alerts;
    if (beacon_device_mode(&port->device) == BEACON_MODE_SERVICE) {
        const bool homes = port->profile >= BEACON_PROFILE_HOMER;
        REQUIRE(port->serviced && job->duration_us <= (homes ? 1800 : 2) * SECOND_US);
        REQUIRE(job->signal != BEACON_SIGNAL_AIS && job->signal != BEACON_SIGNAL_DSC &&
                job->signal < BEACON_SIGNAL_FGB);
        return;
    }
    if (job->signal == BEACON_SIGNAL_AIS) {
        sender = SENDS_AIS;
        limit_us = 26667;
        alerts = ais_alerts(job);
        port->has_sent_ais = true;
    } else if (job->signal == BEACON_SIGNAL_DSC) {
        sender = SENDS_DSC;
        alerts = dsc_alerts(port, job);
    } else if (job->signal >= BEACON_SIGNAL_FGB) {
        sender = SENDS_406;
        alerts = sarsat_alerts(port, job);
    } else {
        limit_us = 61 * SECOND_US;
        alerts = homer_alerts(port, job);
    }
    const bool activated =
        port->may_be_latched || is_wet(port) || port->now_us < port->damp_until_us;
    REQUIRE(!alerts || (activated && !port->config.training));
    REQUIRE(job->duration_us > 0 && job->duration_us <= limit_us);
    if (alerts || port->config.training || sender == SENDS_HOMER) {
        port->sent_us[sender] = port->now_us;
    }
}

static uint64_t end_of(const beacon_job *job)
{
    return job->start_us + job->duration_us;
}

static bool transmit(void *user, const beacon_job *job)
{
    board *port = user;
    REQUIRE(job->start_us >= port->now_us + port->config.lead_us);
    REQUIRE(port->open_jobs == (job->follows_on ? 1 : 0));
    REQUIRE(!job->follows_on || job->start_us == end_of(&port->jobs[0]));
    inspect(port, job);
    if (port->radio == RADIO_REFUSES) {
        return false;
    }
    if (job->bits != NULL) {
        memcpy(port->bits[port->open_jobs], job->bits, (job->bit_count + 7U) / 8U);
    }
    port->jobs[port->open_jobs++] = *job;
    return true;
}

static void end_job(board *port)
{
    const beacon_job *job = &port->jobs[0];
    REQUIRE(job->bits == NULL || memcmp(job->bits, port->bits[0], job->bit_count / 8U) == 0);
    port->jobs[0] = port->jobs[1];
    memcpy(port->bits[0], port->bits[1], sizeof port->bits[0]);
    port->open_jobs--;
    beacon_device_job_ended(&port->device, port->radio != RADIO_FAILS);
}

static void stop(void *user)
{
    ((board *)user)->open_jobs = 0;
}

static void listen(void *user, bool on)
{
    ((board *)user)->listening = on;
}

static void gnss_power(void *user, bool on, bool cold_start)
{
    board *port = user;
    port->gnss_on = on;
    port->has_sent_ais &= !cold_start;
}

static void indicate(void *user, beacon_output output, uint8_t value)
{
    board *port = user;
    REQUIRE(output < BEACON_OUTPUT_COUNT && port->outputs[output] != value);
    port->outputs[output] = value;
}

static uint32_t entropy(void *user)
{
    return ((board *)user)->entropy++;
}

void board_controls(board *port, uint8_t controls)
{
    const bool epirb = port->profile == BEACON_PROFILE_EPIRB;
    const unsigned triggers = BEACON_CONTROL_ACTIVATE | (epirb ? 0 : BEACON_CONTROL_WATER);
    const unsigned pressed = controls & ~(unsigned)port->controls;
    const bool was_wet = is_wet(port);
    const bool was_due = port->latched || was_wet;
    port->controls = controls;
    const bool acts = pressed & (triggers | BEACON_CONTROL_ARMED);
    port->has_acted = (port->has_acted || acts) && !(pressed & BEACON_CONTROL_OFF);
    if (controls & BEACON_CONTROL_OFF) {
        port->latched = port->may_be_latched = false;
    } else if ((controls & BEACON_CONTROL_ARMED) && (controls & triggers)) {
        port->latched |= acts;
        port->may_be_latched |= port->has_acted;
    }
    if ((pressed & BEACON_CONTROL_CANCEL) && port->config.epirb.sgb != NULL && epirb) {
        port->latched = false;
    }
    port->damp_until_us = was_wet ? port->now_us + SPLASH_US : port->damp_until_us;
    port->upset_us = was_due ? port->upset_us : port->now_us;
    port->ever_activated |= port->may_be_latched || is_wet(port);
    beacon_device_controls(&port->device, controls);
    board_run(port, port->now_us, UINT32_MAX);
}

bool board_boot(board *port)
{
    const beacon_hal hal = {transmit,   stop,        listen,  gnss_power, indicate,
                            flash_read, flash_write, entropy, port};
    const uint8_t controls = port->controls;
    beacon_record record;
    port->open_jobs = 0;
    port->gnss_on = port->listening = false;
    port->controls = 0;
    port->upset_us = port->now_us;
    memset(port->outputs, 0, sizeof port->outputs);
    if (port->storage_spoilt) { /* Then only what the record says can count. */
        (void)beacon_record_load(&hal, &record);
        port->latched = port->may_be_latched = record.activated;
        port->ever_activated |= record.activated || record.alerted;
    }
    if (!(controls & BEACON_CONTROL_ARMED)) {
        port->latched = port->may_be_latched = false;
    }
    const beacon_status status = beacon_device_init(&port->device, &port->config, &hal, NULL);
    if (status == BEACON_OK) {
        board_controls(port, controls);
    }
    return status == BEACON_OK;
}

/* The longest gaps that a schedule allows, with room for a clock that has jumped. */
static void require_alerting(board *port)
{
    const beacon_config *config = &port->config;
    const beacon_profile profile = port->profile;
    const bool acknowledged =
        port->answered && port->outputs[BEACON_OUTPUT_STATE] == BEACON_STATE_ACKNOWLEDGED;
    const bool mob = profile == BEACON_PROFILE_AIS_MOB || profile == BEACON_PROFILE_DSC_MOB;
    const bool waits =
        (mob && !config->ais.later_edition && !port->has_sent_ais && port->gnss_lost) ||
        (config->ais.holdover_ppb != 0 && (port->gnss_lost || port->gnss_lied));
    const bool has_ais = profile != BEACON_PROFILE_HOMER && config->id != 0;
    const struct {
        bool due;
        uint64_t longest_s;
    } duties[TRANSMITTERS] = {
        {has_ais && !waits && !(acknowledged && config->dsc.acknowledgement_stops_ais), 90},
        {profile == BEACON_PROFILE_DSC_MOB && !port->busy && !acknowledged, 610},
        {profile >= BEACON_PROFILE_HOMER, 120},
        {profile == BEACON_PROFILE_EPIRB, config->epirb.sgb != NULL ? 126 : 54},
    };
    if (port->radio != RADIO_GOOD || port->late_us > 200000 || !(port->latched || is_wet(port))) {
        port->upset_us = port->now_us;
    }
    for (size_t n = 0; n < TRANSMITTERS; n++) {
        port->sent_us[n] = duties[n].due ? port->sent_us[n] : port->now_us;
    }
#define SILENT(sender)                                                                             \
    (port->now_us - GREATER(port->sent_us[sender], port->upset_us) >                               \
     duties[sender].longest_s * SECOND_US)
    REQUIRE(!SILENT(SENDS_AIS));
    REQUIRE(!SILENT(SENDS_DSC));
    REQUIRE(!SILENT(SENDS_HOMER));
    REQUIRE(!SILENT(SENDS_406));
}

static void give_fix(board *port)
{
    const uint64_t utc_ms = port->utc_ms + port->now_us / 1000;
    beacon_fix fix;
    beacon_fix_clear(&fix);
    fix.position = (beacon_position){482500000, -45000000};
    fix.time_ms = (uint32_t)(utc_ms % 86400000);
    fix.day = (uint16_t)(20808 + utc_ms / 86400000);
    fix.quality = BEACON_FIX_3D;
    beacon_device_pps(&port->device, port->now_us);
    beacon_device_gnss_fix(&port->device, port->now_us, &fix);
}

void board_run(board *port, uint64_t until_us, uint32_t step_limit)
{
    for (;;) {
        port->wake_us = beacon_device_step(&port->device, port->now_us);
        REQUIRE(port->wake_us > port->now_us);
        REQUIRE(port->open_jobs == 0 || port->wake_us <= end_of(&port->jobs[0]) + OVERRUN_US);
        require_alerting(port);
        if (port->now_us >= until_us || ++port->steps >= step_limit) {
            return;
        }
        const bool fixes = port->gnss_on && !port->gnss_lost;
        const bool ends = port->open_jobs > 0 && port->radio != RADIO_STICKS;
        const uint64_t fix_us = fixes ? (port->now_us / SECOND_US + 1) * SECOND_US : BEACON_NEVER;
        const uint64_t end_us = ends ? GREATER(end_of(&port->jobs[0]), port->now_us) : BEACON_NEVER;
        const uint64_t step_us = LESSER(port->wake_us, until_us) + port->late_us;
        port->now_us = LESSER(LESSER(step_us, until_us), LESSER(fix_us, end_us));
        if (port->now_us == end_us) {
            end_job(port);
        }
        if (port->now_us == fix_us) {
            give_fix(port);
        }
    }
}
