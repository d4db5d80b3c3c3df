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

struct beacon_radio_state {
    uint64_t end_us, oldest_end_us;
    int32_t slack_us; /* for steps that come late */
    beacon_signal signal;
    uint8_t open_jobs;
    bool yields, failed;
};

struct beacon_gnss_state {
    uint64_t first_fix_us, fix_us;
    beacon_clock clock;
    beacon_fix fix; /* the last with a position */
    bool has_fix, wanted, confirmed;
};

struct beacon_ais_state {
    uint64_t due_us, hold_us;
    beacon_sotdma plan;
    uint8_t stage;
    bool synchronised;
};

struct beacon_dsc_state {
    uint64_t due_us, start_us, free_us, listen_until_us, open_loop_us, slow_us, give_up_us;
    uint8_t kind, sent_kind;
    bool busy, waited, called, with_position, position_due, position_sent, acknowledged;
};

struct beacon_homer_state {
    uint64_t next_us;
    uint32_t left_us, cycle_us;
    uint8_t part;
    bool long_cycle;
};

struct beacon_epirb_state {
    uint64_t burst_us, position_us, search_us, flash_us;
    beacon_position position;
    beacon_sarsat_schedule schedule;
    uint32_t feedback;
    uint16_t hdop_e2;
    uint8_t stage, cancellations;
    char id_text[17];
    bool readings_good, acknowledged, automatic, homer_failed;
};

/* What lasts for one activation, test or service signal. */
struct beacon_run_state {
    bool switched_off, lingers, test_failed;
    int32_t age_us; /* up to half an hour */
    uint64_t start_us;
    struct beacon_ais_state ais;
    struct beacon_gnss_state gnss;
    struct beacon_dsc_state dsc;
    struct beacon_homer_state homer;
    struct beacon_epirb_state epirb;
};

struct beacon_service_state {
    uint64_t next_us;
    uint32_t frequency_hz, duration_us, period_us;
    uint16_t prbs;
    beacon_signal signal;
    bool requested, sent;
};

struct beacon_device {
    uint64_t now_us, wake_us;
    int32_t sleep_us;
    beacon_mode mode;
    uint8_t controls, pressed, battery_percent;
    bool latched, immersed, was_wet, gnss_on, listening;
    uint8_t outputs[BEACON_OUTPUT_COUNT];
    beacon_hal hal;
    struct beacon_radio_state radio;
    struct beacon_run_state run;
    beacon_config config;
    beacon_record record;
    beacon_random random;
    uint64_t ended_us, dry_us;
    struct beacon_service_state service;
    beacon_nmea nmea;
    uint8_t bits[BEACON_DSC_CALL_BYTES];
};

#ifdef __cplusplus
}
#endif

#endif
