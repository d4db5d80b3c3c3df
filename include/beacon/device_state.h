/* The layout of beacon_device, so that the caller can own it. All of it is private. */
#ifndef BEACON_DEVICE_STATE_H
#define BEACON_DEVICE_STATE_H

#include <beacon/clock.h>
#include <beacon/config.h>
#include <beacon/dsc.h>
#include <beacon/hal.h>
#include <beacon/nmea.h>
#include <beacon/record.h>
#include <beacon/sarsat_schedule.h>
#include <beacon/sotdma.h>

#ifdef __cplusplus
extern "C" {
#endif

struct beacon_gnss_state {
    struct beacon_fix_state {
        beacon_fix fix;
        uint64_t at_us;
    } last, earlier; /* with a position, and from different epochs */

    beacon_clock clock;
};

struct beacon_ais_state {
    beacon_sotdma plan;
    uint64_t due_us, hold_us;
};

struct beacon_dsc_state {
    uint64_t due_us, start_us, free_us, listen_until_us, open_loop_us, slow_us, give_up_us;
    uint8_t kind, sent_kind, failures;
    bool busy, waited, called, with_position, position_due, position_sent, acknowledged;
};

struct beacon_homer_state {
    uint64_t next_us;
    uint32_t left_us, cycle_us;
    uint8_t part;
    bool long_cycle;
};

struct beacon_epirb_state {
    uint64_t burst_us, position_us, taken_us, search_us, flash_us, give_up_us;
    beacon_position position;
    beacon_sarsat_schedule schedule;
    uint32_t feedback;
    uint16_t hdop_e2;
    uint8_t stage, cancellations;
    char id_text[17];
    bool readings_good, acknowledged, automatic, homer_failed;
};

struct beacon_service_state {
    uint64_t next_us;
    uint32_t frequency_hz, duration_us, period_us;
    uint16_t prbs;
    beacon_signal signal;
    bool sent;
};

/* What is used most comes first: a Cortex-M0 reaches only 32 bytes and 32 words directly. */
struct beacon_device {
    beacon_mode mode;
    uint8_t controls, pressed;
    bool latched, immersed, acted, resumed, service_requested, gnss_on, listening;
    uint8_t store_tries;
    uint8_t outputs[BEACON_OUTPUT_COUNT];
    struct {
        beacon_signal signal;
        uint8_t open_jobs;
        bool yields, failed; /* of the newest job */
        bool faulty;         /* no job has gone out whole since one failed */
    } radio;

    /* `run` and `parts` last for one activation, test or service signal. */
    struct {
        bool switched_off, lingers, test_failed;
        uint8_t ais_stage;
        bool synchronised, has_fix, gnss_wanted, utc_confirmed;
        int32_t age_us; /* up to half an hour */
    } run;

    const beacon_device_profile *profile;
    int32_t sleep_us, slack_us; /* the second for steps that come late */
    beacon_hal hal;
    uint64_t now_us, newest_end_us, oldest_end_us; /* ends of the open jobs */
    struct {
        struct beacon_ais_state ais;
        struct beacon_gnss_state gnss;
        uint64_t start_us;
        struct beacon_dsc_state dsc;
        struct beacon_homer_state homer;
        struct beacon_epirb_state epirb;
    } parts;
    beacon_config config;
    beacon_record record;
    beacon_random random;
    uint64_t wake_us, ended_us, store_us, dry_us;
    struct beacon_service_state service;
    beacon_nmea nmea;
    bool was_wet;
    uint8_t battery_percent;
    uint8_t bits[BEACON_DSC_CALL_BYTES];
};

#ifdef __cplusplus
}
#endif

#endif
