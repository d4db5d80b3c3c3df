/* A port in virtual time that holds the device to its promises. It keeps its own account of
 * whether the beacon should be alerting, from the controls alone. */
#ifndef BEACON_FUZZ_BOARD_H
#define BEACON_FUZZ_BOARD_H

#include "fuzz.h"
#include <beacon/device.h>
#include <beacon/dsc.h>

#define SECOND_US UINT64_C(1000000)

typedef enum {
    RADIO_GOOD,
    RADIO_REFUSES,
    RADIO_FAILS,
    RADIO_STICKS,
    RADIO_KINDS
} radio_kind;

typedef enum {
    SENDS_AIS,
    SENDS_DSC,
    SENDS_HOMER,
    SENDS_406,
    TRANSMITTERS
} transmitter;

typedef struct {
    uint8_t copies[2][BEACON_RECORD_SIZE];
    uint32_t bytes_until_power_fails;
} flash;

/* For a HAL whose user is a flash, or begins with one. */
bool flash_read(void *user, uint8_t copy, uint8_t bytes[BEACON_RECORD_SIZE]);
bool flash_write(void *user, uint8_t copy, const uint8_t bytes[BEACON_RECORD_SIZE]);

typedef struct {
    flash storage;
    beacon_profile profile;
    beacon_config config;
    beacon_device device;
    uint64_t now_us, wake_us;
    uint32_t entropy, steps;

    /* What the script has done to it. */
    uint8_t controls;
    radio_kind radio;
    uint32_t late_us;
    bool gnss_lost, gnss_lied, busy, answered, storage_spoilt, serviced;
    uint64_t utc_ms;   /* At time 0. */
    uint64_t upset_us; /* The last time that something gave an excuse for silence. */

    /* What the device has done. */
    beacon_job jobs[2];
    uint8_t bits[2][BEACON_DSC_MAX_BYTES];
    size_t open_jobs;
    bool gnss_on, listening, has_sent_ais;
    uint8_t outputs[BEACON_OUTPUT_COUNT];
    uint64_t sent_us[TRANSMITTERS];
    beacon_dsc_call last_call;

    bool has_acted, latched, may_be_latched, ever_activated;
    uint64_t damp_until_us;
} board;

/* Starts or restarts the processor. False if the device refuses the configuration. */
bool board_boot(board *port);

void board_controls(board *port, uint8_t controls);

/* Steps the device, ends its jobs and gives it GNSS until then, or until the steps run out. */
void board_run(board *port, uint64_t until_us, uint32_t step_limit);

#endif
