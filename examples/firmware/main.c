/* An AIS man-overboard beacon: pass on what has happened, step, and sleep. */
#include "nrf51.h"
#include "port.h"
#include <beacon/device.h>

static uint32_t entropy(void *user)
{
    (void)user;
    uint32_t bits = 0;
    nrf_rng[TASK_START] = 1;
    for (unsigned i = 0; i < 4; i++) {
        nrf_rng[EVENT_READY] = 0;
        while (!nrf_rng[EVENT_READY]) {
        }
        bits = bits << 8 | nrf_rng[RNG_VALUE];
    }
    nrf_rng[TASK_STOP] = 1;
    return bits;
}

static const beacon_hal hal = {
    .transmit = radio_transmit,
    .stop = radio_stop,
    .gnss_power = board_gnss_power,
    .indicate = board_indicate,
    .read_record = storage_read,
    .write_record = storage_write,
    .entropy = entropy,
};

/* The stored identity takes the place of this one, which keeps a unit alive that has lost it. */
static const beacon_config config = {
    .profile = &beacon_ais_mob, .id = 972000000, .lead_us = LEAD_US};

static beacon_device device;

static void pass_on_events(uint64_t wake_us)
{
    uint64_t edge_us = 0;
    uint8_t byte = 0;
    bool sent = false;
    if (gnss_take_edge(&edge_us)) {
        beacon_device_pps(&device, edge_us);
    }
    const uint64_t now_us = clock_now_us();
    while (gnss_take_byte(&byte, wake_us)) {
        beacon_device_gnss_bytes(&device, now_us, &byte, 1);
    }
    if (radio_take_end(&sent)) {
        beacon_device_job_ended(&device, sent);
    }
    beacon_device_controls(&device, board_controls());
}

int main(void)
{
    clock_init();
    board_init();
    if (board_in_factory() && !factory_commission(&hal)) {
        return 1;
    }
    const char *refused = NULL;
    if (beacon_device_init(&device, &config, &hal, &refused) != BEACON_OK) {
        board_print(refused);
        return 1;
    }
    for (uint64_t wake_us = 0;;) {
        pass_on_events(wake_us);
        wake_us = beacon_device_step(&device, clock_now_us());
        clock_sleep_until(wake_us);
    }
}
