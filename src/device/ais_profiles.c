/* The beacons that send nothing but AIS. */
#include "internal.h"

static void run(beacon_device *device)
{
    beacon_ais_run(device);
    if (!beacon_testing(device)) {
        beacon_indicate(device, BEACON_OUTPUT_STATE,
                        (uint8_t)beacon_gnss_state(device, AIS_FIX_PERIOD_US));
    } else if (device->run.ais.stage == AIS_DONE && beacon_radio_idle(device)) {
        if (!device->run.gnss.has_fix || !device->run.ais.synchronised) {
            beacon_end(device, BEACON_STATE_TEST_NO_GNSS);
        } else if (!beacon_gnss_renewing(device)) { /* 5.2.2.2 */
            beacon_end(device, beacon_test_result(device));
        }
    }
}

const beacon_device_profile beacon_ais_mob = {
    .id = BEACON_PROFILE_AIS_MOB,
    .ais_class = BEACON_AIS_CLASS_MOB,
    .triggers = BEACON_CONTROL_ACTIVATE | BEACON_CONTROL_WATER,
    .tests = BEACON_CONTROL_TEST,
    .trains = true,
    .needs_utc = true,
    .test_patience_us = 5 * MINUTE,
    .longest_service_ms = SHORT_SERVICE_MS,
    .active_text = "MOB ACTIVE",
    .test_text = "MOB TEST",
    .refuses = beacon_ais_refuses,
    .run = run,
    .serves = beacon_ais_serves,
};

const beacon_device_profile beacon_ais_sart = {
    .id = BEACON_PROFILE_AIS_SART,
    .ais_class = BEACON_AIS_CLASS_SART,
    .triggers = BEACON_CONTROL_ACTIVATE | BEACON_CONTROL_WATER,
    .tests = BEACON_CONTROL_TEST,
    .trains = true,
    .test_patience_us = 890 * SECOND, /* the burst starts within 15 minutes */
    .longest_service_ms = SHORT_SERVICE_MS,
    .active_text = "SART ACTIVE",
    .test_text = "SART TEST",
    .refuses = beacon_ais_refuses,
    .run = run,
    .serves = beacon_ais_serves,
};
