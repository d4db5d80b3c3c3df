/* The device's GNSS receiver: its power, its reports and the leap-second data. */
#include "internal.h"

#define ALMANAC_PATIENCE_US (30 * MINUTE) /* the whole almanac takes 12.5 minutes */

static bool has_receiver(const beacon_device *device)
{
    return device->profile->id != BEACON_PROFILE_HOMER;
}

void beacon_gnss_start(beacon_device *device)
{
    device->run.utc_confirmed = !device->config.gnss.utc_unconfirmed;
    beacon_nmea_init(&device->nmea);
    beacon_fix_clear(&device->parts.gnss.last.fix);
    if (has_receiver(device)) {
        device->gnss_on = true;
        device->hal.gnss_power(device->hal.user, true, !device->resumed);
    }
}

void beacon_gnss_power(beacon_device *device, bool on)
{
    if (device->gnss_on != on && has_receiver(device)) {
        device->gnss_on = on;
        device->hal.gnss_power(device->hal.user, on, false);
    }
}

bool beacon_gnss_utc(const beacon_device *device, int32_t in_us, beacon_time_of_day *utc)
{
    return beacon_clock_utc(&device->parts.gnss.clock, beacon_after(device, in_us), utc);
}

bool beacon_gnss_fresh(const beacon_device *device, int32_t age_us)
{
    return device->run.has_fix && beacon_until(device, device->parts.gnss.last.at_us) > -age_us;
}

beacon_state beacon_gnss_state(beacon_device *device, int32_t age_us)
{
    if (!device->run.has_fix || beacon_passed(device, age_us, device->parts.gnss.last.at_us)) {
        return BEACON_STATE_NO_FIX;
    }
    return device->config.training ? BEACON_STATE_TRAINING : BEACON_STATE_ACTIVE;
}

bool beacon_gnss_renewing(beacon_device *device)
{
    const bool needed = !device->run.utc_confirmed &&
                        !beacon_leap_valid(&device->record.leap, device->parts.gnss.last.fix.day);
    if (needed && beacon_has_run(device, ALMANAC_PATIENCE_US)) {
        device->run.test_failed = true;
        return false;
    }
    device->run.gnss_wanted |= needed;
    return needed;
}

void beacon_device_gnss_fix(beacon_device *device, uint64_t now_us, const beacon_fix *fix)
{
    struct beacon_gnss_state *gnss = &device->parts.gnss;
    if (!device->gnss_on) {
        return;
    }
    beacon_fix report = *fix;
    if (report.time_ms >= UINT32_C(86401000)) {
        report.time_ms = BEACON_TIME_NONE;
    }
    if (!device->run.utc_confirmed) {
        beacon_leap_correct(&device->record.leap, device->config.gnss.assumed_offset_s, &report);
    }
    beacon_clock_report(&gnss->clock, now_us, &report, &device->record.leap);
    const bool same_epoch =
        report.time_ms == gnss->last.fix.time_ms && report.time_ms != BEACON_TIME_NONE;
    if (same_epoch) { /* this report replaces the last, and withdraws it if it has no position */
        gnss->last = gnss->earlier;
    }
    if (report.quality >= BEACON_FIX_2D && beacon_position_known(report.position)) {
        gnss->earlier = gnss->last;
        gnss->last.fix = report;
        gnss->last.at_us = now_us;
    }
    device->run.has_fix = gnss->last.fix.quality != BEACON_FIX_VOID;
}

void beacon_device_gnss_bytes(beacon_device *device, uint64_t now_us, const uint8_t *bytes,
                              size_t count)
{
    for (size_t i = 0; i < count && device->gnss_on; i++) {
        const beacon_nmea_result result = beacon_nmea_push(&device->nmea, bytes[i]);
        if (result == BEACON_NMEA_REPORT) {
            beacon_device_gnss_fix(device, now_us, &device->nmea.fix);
        } else if (result == BEACON_NMEA_OTHER && device->profile->sentence != NULL) {
            device->profile->sentence(device, device->nmea.line, device->nmea.length);
        }
    }
}

void beacon_device_pps(beacon_device *device, uint64_t edge_us)
{
    beacon_clock_pps(&device->parts.gnss.clock, edge_us);
}

beacon_status beacon_device_utc_confirmed(beacon_device *device, const beacon_leap *leap)
{
    if (leap != NULL && (leap->step_s < -1 || leap->step_s > 1)) {
        return BEACON_E_RANGE;
    }
    device->run.utc_confirmed = true;
    if (leap == NULL || memcmp(leap, &device->record.leap, sizeof *leap) == 0) {
        return BEACON_OK;
    }
    device->record.leap = *leap;
    return beacon_record_store(&device->hal, &device->record);
}
