/* For a firmware vendor: the smallest port of an AIS-MOB with a packet radio. Time is a variable,
 * and the radio prints. examples/firmware is the same beacon on a real processor. */
#include <beacon/device.h>
#include <inttypes.h>
#include <stdio.h>

#define SECOND_US UINT64_C(1000000)

typedef struct {
    uint64_t job_end_us;
    bool gnss_on;
} board;

static bool transmit(void *user, const beacon_job *job)
{
    board *self = user;
    printf("at %" PRIu64 " us, %u bits on %" PRIu32 " Hz\n", job->start_us,
           (unsigned)job->bit_count, job->frequency_hz);
    self->job_end_us = job->start_us + job->duration_us;
    return true;
}

static void stop(void *user)
{
    board *self = user;
    self->job_end_us = BEACON_NEVER;
}

static void gnss_power(void *user, bool on, bool cold_start)
{
    board *self = user;
    self->gnss_on = on;
    printf("GNSS %s%s\n", on ? "on" : "off", cold_start ? ", from cold" : "");
}

static uint32_t entropy(void *user)
{
    (void)user;
    return 4; /* A board reads noise here. */
}

/* What a receiver gives each second: an edge, and then the report that names it. */
static void gnss_second(beacon_device *device, uint64_t now_us)
{
    beacon_fix fix;
    beacon_fix_clear(&fix);
    fix.quality = BEACON_FIX_3D;
    fix.position = (beacon_position){.lat_e7 = 482500000, .lon_e7 = -45000000};
    fix.time_ms = 36000000 + (uint32_t)(now_us / 1000);
    beacon_device_pps(device, now_us);
    beacon_device_gnss_fix(device, now_us, &fix);
}

static uint64_t earlier(uint64_t a_us, uint64_t b_us)
{
    return a_us < b_us ? a_us : b_us;
}

int main(void)
{
    static beacon_device device;
    static board self = {.job_end_us = BEACON_NEVER};
    const beacon_config config = {.profile = &beacon_ais_mob, .id = 972000001, .lead_us = 2000};
    const beacon_hal hal = {.transmit = transmit,
                            .stop = stop,
                            .gnss_power = gnss_power,
                            .entropy = entropy,
                            .user = &self};
    const char *refused = NULL;
    const beacon_status status = beacon_device_init(&device, &config, &hal, &refused);
    if (status != BEACON_OK) {
        fprintf(stderr, "%s: %s\n", refused, beacon_status_name(status));
        return 1;
    }
    beacon_device_controls(&device, BEACON_CONTROL_ARMED | BEACON_CONTROL_WATER);

    uint64_t edge_us = 30 * SECOND_US;
    for (uint64_t now_us = 0; now_us < 60 * SECOND_US;) {
        if (now_us >= self.job_end_us) {
            self.job_end_us = BEACON_NEVER;
            beacon_device_job_ended(&device, true);
        }
        if (now_us >= edge_us) {
            edge_us += SECOND_US;
            if (self.gnss_on) {
                gnss_second(&device, now_us);
            }
        }
        const uint64_t wake_us = beacon_device_step(&device, now_us);
        now_us = earlier(wake_us, earlier(edge_us, self.job_end_us)); /* A board sleeps here. */
    }
    return 0;
}
