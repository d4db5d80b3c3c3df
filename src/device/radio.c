/* Who has the one transmitter, and the guard on how long it stays keyed. */
#include "internal.h"

#define STEP_TOLERANCE_US MS
#define OVERRUN_US (20 * MS)

/* The longest job of each signal, whatever a profile asks for. */
static uint32_t key_down_limit_us(beacon_signal signal)
{
    if (signal >= BEACON_SIGNAL_AIS && signal <= BEACON_SIGNAL_AIS_TEST_3) {
        return 26600; /* EN 303 098-1 table 1 */
    }
    const bool continuous = signal == BEACON_SIGNAL_CARRIER || signal == BEACON_SIGNAL_HOMER;
    return continuous ? 30 * MINUTE : 2 * SECOND;
}

int32_t beacon_radio_notice_us(const beacon_device *device)
{
    return (int32_t)device->config.lead_us + STEP_TOLERANCE_US + device->slack_us;
}

bool beacon_radio_due(beacon_device *device, uint64_t start_us)
{
    return beacon_passed(device, -beacon_radio_notice_us(device), start_us);
}

static void fail(beacon_device *device)
{
    device->radio.failed = true;
    device->radio.faulty = true;
    device->run.test_failed = true;
}

void beacon_radio_stop(beacon_device *device)
{
    if (device->radio.open_jobs > 0) {
        device->radio.open_jobs = 0;
        device->hal.stop(device->hal.user);
    }
}

bool beacon_radio_idle(beacon_device *device)
{
    if (device->radio.open_jobs > 0 && beacon_passed(device, OVERRUN_US, device->oldest_end_us)) {
        beacon_radio_stop(device);
        fail(device);
    }
    return device->radio.open_jobs == 0;
}

bool beacon_radio_claim(beacon_device *device, int32_t in_us)
{
    const bool available = device->radio.open_jobs == 0 || device->radio.yields ||
                           beacon_until(device, device->newest_end_us) <= 0;
    if (!available || in_us < (int32_t)device->config.lead_us) {
        device->run.test_failed = true;
        return false;
    }
    beacon_radio_stop(device);
    return true;
}

bool beacon_radio_send(beacon_device *device, const beacon_job *job)
{
    device->radio.failed = false;
    if (job->duration_us > key_down_limit_us(job->signal) ||
        !device->hal.transmit(device->hal.user, job)) {
        fail(device);
        return false;
    }
    device->newest_end_us = job->start_us + job->duration_us;
    if (device->radio.open_jobs++ == 0) {
        device->oldest_end_us = device->newest_end_us;
    }
    device->radio.signal = job->signal;
    device->radio.yields = false;
    (void)beacon_radio_idle(device); /* which sets the guard */
    return true;
}

void beacon_device_job_ended(beacon_device *device, bool sent)
{
    if (device->radio.open_jobs > 0) {
        device->radio.open_jobs--;
        device->oldest_end_us = device->newest_end_us;
        device->radio.faulty = false;
        if (!sent) {
            fail(device);
        }
    }
}
