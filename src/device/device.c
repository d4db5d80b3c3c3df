/* The life cycle that all profiles share: controls, modes, outputs and the step. */
#include "internal.h"

#define RESULT_SHOWN_US (10 * SECOND)
#define STORE_RETRY_US (10 * SECOND)
#define MAX_LATENESS_US (200 * MS)
#define FURTHEST_AHEAD_US (UINT32_C(1) << 30)
#define FURTHEST_BACK_US INT32_C(2000000000)

int32_t beacon_until(const beacon_device *device, uint64_t at_us)
{
    const uint64_t since_furthest_us = at_us - device->now_us + FURTHEST_BACK_US;
    if (since_furthest_us >> 63) {
        return -FURTHEST_BACK_US;
    }
    return (int32_t)((int64_t)MIN(since_furthest_us, FURTHEST_BACK_US + FURTHEST_AHEAD_US) -
                     FURTHEST_BACK_US);
}

uint64_t beacon_after(const beacon_device *device, int32_t in_us)
{
    return device->now_us + (uint64_t)in_us;
}

bool beacon_due(beacon_device *device, int32_t in_us)
{
    if (in_us > 0 && in_us < device->sleep_us) {
        device->sleep_us = in_us;
    }
    return in_us <= 0;
}

bool beacon_passed(beacon_device *device, int32_t span_us, uint64_t from_us)
{
    return beacon_due(device, beacon_until(device, from_us) + span_us);
}

bool beacon_has_run(beacon_device *device, int32_t duration_us)
{
    return beacon_due(device, duration_us - device->run.age_us);
}

void beacon_indicate(beacon_device *device, beacon_output output, uint8_t value)
{
    if (device->outputs[output] != value) {
        device->outputs[output] = value;
        if (device->hal.indicate != NULL) {
            device->hal.indicate(device->hal.user, output, value);
        }
    }
}

void beacon_listen(beacon_device *device, bool on)
{
    if (device->listening != on) {
        device->listening = on;
        device->hal.listen(device->hal.user, on);
    }
}

uint32_t beacon_identity(const beacon_device *device)
{
    const bool stored = beacon_ais_class_of(device->record.id) == device->profile->ais_class;
    return stored && device->record.id != 0 ? device->record.id : device->config.id;
}

static void silence(beacon_device *device)
{
    beacon_radio_stop(device);
    beacon_listen(device, false);
    for (unsigned output = BEACON_OUTPUT_STATE + 1; output < BEACON_OUTPUT_COUNT; output++) {
        beacon_indicate(device, (beacon_output)output, 0);
    }
}

void beacon_end(beacon_device *device, beacon_state state)
{
    silence(device);
    beacon_indicate(device, BEACON_OUTPUT_STATE, (uint8_t)state);
    device->mode = BEACON_MODE_OFF;
    device->ended_us = device->now_us;
}

static void begin(beacon_device *device, beacon_mode mode)
{
    silence(device);
    memset(&device->run, 0, sizeof device->run);
    memset(&device->parts, 0, sizeof device->parts);
    device->parts.start_us = device->now_us;
    device->mode = mode;
    beacon_random_seed(&device->random, device->hal.entropy(device->hal.user),
                       beacon_identity(device));
    beacon_gnss_start(device);
    if (mode >= BEACON_MODE_TEST) {
        beacon_indicate(device, BEACON_OUTPUT_STATE, BEACON_STATE_TESTING);
    }
}

static void remember_activation(beacon_device *device)
{
    beacon_record *record = &device->record;
    const bool witnessed = record->has_been_activated | (device->mode == BEACON_MODE_ACTIVE);
    if (record->activated != device->latched || record->has_been_activated != witnessed) {
        record->activated = device->latched;
        record->has_been_activated = witnessed;
        beacon_store_soon(device);
    }
}

/* A failed write must not keep a beacon from alerting, so it is not an error here. */
static void store(beacon_device *device)
{
    while (device->store_tries > 0 && beacon_reached(device, device->store_us)) {
        if (beacon_record_store(&device->hal, &device->record) == BEACON_OK) {
            device->store_tries = 0;
        } else {
            device->store_tries--;
            device->store_us = beacon_after(device, STORE_RETRY_US);
        }
    }
}

static void follow_controls(beacon_device *device)
{
    const beacon_mode alert = device->config.training ? BEACON_MODE_TRAINING : BEACON_MODE_ACTIVE;
    const uint8_t tests = device->pressed & device->profile->tests;
    device->resumed &= device->latched;
    if (device->latched || device->immersed) {
        if (device->mode != alert || device->run.switched_off) {
            begin(device, alert);
        }
    } else if (device->mode == alert) {
        device->run.switched_off = true;
        if (!device->run.lingers) {
            beacon_end(device, BEACON_STATE_OFF);
        }
    } else if (device->service_requested) {
        begin(device, BEACON_MODE_SERVICE);
    } else if (device->mode == BEACON_MODE_OFF && tests != 0) {
        begin(device, (tests & BEACON_CONTROL_TEST) ? BEACON_MODE_TEST : BEACON_MODE_GNSS_TEST);
    } else if ((device->pressed & BEACON_CONTROL_OFF) &&
               device->outputs[BEACON_OUTPUT_STATE] != BEACON_STATE_OFF) {
        beacon_end(device, BEACON_STATE_OFF);
    }
    device->pressed = 0;
    device->service_requested = false;
    remember_activation(device);
}

void beacon_device_controls(beacon_device *device, uint8_t controls)
{
    if (device->profile == NULL) {
        return;
    }
    const uint8_t triggers = device->profile->triggers;
    const uint8_t pressed = controls & (uint8_t)~device->controls;
    device->controls = controls;
    device->pressed |= pressed;
    /* Only an action since OFF was last pressed starts it, so that OFF holds in the water. */
    if (pressed & (triggers | BEACON_CONTROL_ARMED | BEACON_CONTROL_OFF)) {
        device->acted = !(pressed & BEACON_CONTROL_OFF);
    }
    /* The record's alert is resumed only by an armed beacon. */
    const bool armed = (controls & BEACON_CONTROL_ARMED) != 0;
    if ((controls & BEACON_CONTROL_OFF) || (!armed && device->mode == BEACON_MODE_OFF)) {
        device->latched = false;
    } else if (armed && device->acted && (controls & triggers)) {
        device->latched = true;
    }
}

/* Jobs are handed over earlier by twice the lateness of recent steps. */
static void allow_for_lateness(beacon_device *device)
{
    const int32_t late_us = -beacon_until(device, device->wake_us);
    if (late_us >= 0 && device->mode != BEACON_MODE_OFF) {
        const int32_t kept_us = device->slack_us - (device->slack_us >> 6);
        device->slack_us = MAX(2 * MIN(late_us, MAX_LATENESS_US), kept_us);
    }
}

uint64_t beacon_device_step(beacon_device *device, uint64_t now_us)
{
    const beacon_device_profile *profile = device->profile;
    if (profile == NULL) {
        return BEACON_NEVER;
    }
    device->now_us = now_us;
    device->sleep_us = INT32_MAX;
    const int32_t age_us = -beacon_until(device, device->parts.start_us);
    device->run.age_us = MAX(age_us, 0);
    allow_for_lateness(device);
    if (profile->watch != NULL) {
        profile->watch(device);
    }
    follow_controls(device);
    (void)beacon_radio_idle(device);
    device->run.gnss_wanted = device->config.gnss.always_on;
    if (device->mode == BEACON_MODE_SERVICE) {
        beacon_service_run(device);
    } else if (device->mode != BEACON_MODE_OFF) {
        profile->run(device);
    }
    const bool off = device->mode == BEACON_MODE_OFF;
    if (off && device->outputs[BEACON_OUTPUT_STATE] != BEACON_STATE_OFF &&
        beacon_passed(device, RESULT_SHOWN_US, device->ended_us)) {
        beacon_indicate(device, BEACON_OUTPUT_STATE, BEACON_STATE_OFF);
    }
    if (!off && (device->radio.open_jobs > 0 || device->radio.faulty)) {
        beacon_indicate(device, BEACON_OUTPUT_SENDING, !device->radio.faulty);
    }
    store(device);
    beacon_gnss_power(device, !off && device->run.gnss_wanted);
    device->wake_us = beacon_after(device, device->sleep_us);
    return device->sleep_us == INT32_MAX ? BEACON_NEVER : device->wake_us;
}

static bool has_callbacks(const beacon_hal *hal, beacon_profile profile)
{
    return hal->transmit != NULL && hal->stop != NULL && hal->entropy != NULL &&
           (hal->gnss_power != NULL || profile == BEACON_PROFILE_HOMER) &&
           (hal->listen != NULL || profile != BEACON_PROFILE_DSC_MOB);
}

static const char *refused_setting(const beacon_device *device, const beacon_config *config)
{
    if (config->profile == NULL) {
        return "profile";
    }
    if (config->lead_us > BEACON_MAX_LEAD_US) {
        return "lead_us";
    }
    if (config->training && !config->profile->trains) {
        return "training";
    }
    return config->profile->refuses(device);
}

beacon_status beacon_device_init(beacon_device *device, const beacon_config *config,
                                 const beacon_hal *hal, const char **refused)
{
    memset(device, 0, sizeof *device);
    device->config = *config;
    device->profile = config->profile;
    device->hal = *hal;

    device->battery_percent = BEACON_BATTERY_NONE;
    (void)beacon_record_load(hal, &device->record);
    device->latched = device->resumed = device->record.activated;

    beacon_status status = BEACON_E_RANGE;
    const char *field = refused_setting(device, config);
    if (field == NULL) {
        status = BEACON_OK;
        if (!has_callbacks(hal, config->profile->id)) {
            status = BEACON_E_PORT;
            field = "hal";
        }
    }
    if (field != NULL) {
        device->profile = NULL;
    }
    if (refused != NULL) {
        *refused = field;
    }
    return status;
}

beacon_mode beacon_device_mode(const beacon_device *device)
{
    return device->mode;
}

beacon_record beacon_device_record(const beacon_device *device)
{
    beacon_record record = device->record;
    if (device->profile != NULL) {
        record.id = beacon_identity(device);
        record.own_mmsi = beacon_dsc_own_mmsi(device);
    }
    return record;
}
