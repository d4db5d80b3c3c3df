/* What the parts of a device share. Each part's `run` is called at every step, does what is due
 * and asks for its next step through beacon_reached(). */
#ifndef BEACON_DEVICE_INTERNAL_H
#define BEACON_DEVICE_INTERNAL_H

#include "../base/common.h"
#include <beacon/ais.h>
#include <beacon/device.h>

#define MS UINT32_C(1000)
#define SECOND UINT32_C(1000000)
#define MINUTE UINT32_C(60000000)

struct beacon_device_profile {
    beacon_profile id;
    beacon_ais_class ais_class;
    uint8_t triggers;         /* the controls that start it once it is armed */
    uint8_t tests;            /* the test controls that it has */
    bool trains;              /* has a training mode */
    bool needs_utc;           /* is silent on AIS until it has UTC, and marks a lost fix with 62 */
    uint16_t test_patience_s; /* how long a test waits for a fix */
    const char *active_text, *test_text;
    /* The name of a setting that the profile refuses, or NULL. */
    const char *(*refuses)(const beacon_device *device);
    void (*run)(beacon_device *device);
    /* These may be NULL. */
    void (*watch)(beacon_device *device); /* before the controls take effect, in every mode */
    void (*sentence)(beacon_device *device, const char *text, size_t length);
};

/* device.c */

/* Whether `at_us` has come; if not, asks for a step then. */
bool beacon_reached(beacon_device *device, uint64_t at_us);
/* The same for a time counted from the start of the run. */
bool beacon_has_run(beacon_device *device, uint32_t duration_us);
void beacon_indicate(beacon_device *device, beacon_output output, uint8_t value);
void beacon_listen(beacon_device *device, bool on);
/* Stops everything, and shows `state` for a while. */
void beacon_end(beacon_device *device, beacon_state state);
uint32_t beacon_identity(const beacon_device *device);

static inline bool beacon_testing(const beacon_device *device)
{
    return device->mode == BEACON_MODE_TEST || device->mode == BEACON_MODE_GNSS_TEST;
}

static inline beacon_state beacon_test_result(const beacon_device *device)
{
    return device->run.test_failed ? BEACON_STATE_TEST_FAILED : BEACON_STATE_TEST_PASSED;
}

/* radio.c */

/* How long before its start a job is handed over. */
uint32_t beacon_radio_notice_us(const beacon_device *device);
bool beacon_radio_idle(beacon_device *device);
/* Frees the radio and `device->bits` for a job at `start_us`. False if it is too late, or a job
 * that does not yield has them. */
bool beacon_radio_claim(beacon_device *device, uint64_t start_us);
bool beacon_radio_send(beacon_device *device, const beacon_job *job);
void beacon_radio_stop(beacon_device *device);
void beacon_radio_guard(beacon_device *device);

/* Within 1 % of a transmitter's own frequency. */
static inline bool beacon_near_hz(uint32_t frequency_hz, uint32_t nominal_hz)
{
    return frequency_hz - (nominal_hz - nominal_hz / 100) <= nominal_hz / 50;
}
#define AIS_CENTRE_HZ UINT32_C(162000000)

/* gnss.c */

void beacon_gnss_cold_start(beacon_device *device);
void beacon_gnss_power(beacon_device *device, bool on);
/* Whether there is a fix no older than `age_us`. */
bool beacon_gnss_fresh(const beacon_device *device, uint32_t age_us);
/* The state of an activated beacon: whether its last attempt gave a position. */
beacon_state beacon_gnss_state(beacon_device *device, uint32_t age_us);
/* Keeps the receiver on, and is true, while a test must wait for new leap-second data. */
bool beacon_gnss_renewing(beacon_device *device);

/* ais_burst.c and ais_message.c */

enum {
    AIS_WAITING,
    AIS_SENDING,
    AIS_DONE
};
#define AIS_FRESH_S 20U /* a fix or an edge from the start of a burst lasts to its end */
#define AIS_FIX_PERIOD_US (75 * SECOND) /* from one burst to the next, at most */
#define AIS_SLOT_US BEACON_SLOTS_US(1)

const char *beacon_ais_refuses(const beacon_device *device);
void beacon_ais_run(beacon_device *device);
/* The planned T0 of the first message that has not ended by `from_us`, or BEACON_NEVER. */
uint64_t beacon_ais_next_us(const beacon_device *device, uint64_t from_us);
/* Whether no message is planned in or near that time. */
bool beacon_ais_clear(const beacon_device *device, uint64_t from_us, uint32_t duration_us);
/* Sends Message 14 with `text`, or with NULL the planned position report. */
void beacon_ais_send(beacon_device *device, uint64_t t0_us, beacon_ais_channel channel,
                     const char *text);
uint32_t beacon_ais_duration_us(uint16_t level_count);

/* dsc_call.c */

uint32_t beacon_dsc_own_mmsi(const beacon_device *device);
/* Whether `symbols` acknowledge what this beacon last sent. */
bool beacon_dsc_answers(const beacon_device *device, const beacon_dsc_symbols *symbols);
bool beacon_dsc_mmsi_valid(uint32_t mmsi);
/* Puts a call into `device->bits` and returns their count. */
uint16_t beacon_dsc_compose(beacon_device *device, beacon_dsc_kind kind, bool with_position);

/* homer.c */

/* Hands over a homer job, which yields to any other. */
bool beacon_homer_send(beacon_device *device, beacon_job *job);
const char *beacon_homer_tone_refuses(const beacon_device *device);
bool beacon_homer_frequency_valid(const beacon_device *device, uint32_t frequency_hz);

/* epirb_406.c, epirb_homer.c and epirb_test.c */

const char *beacon_406_refuses(const beacon_device *device);
void beacon_406_start(beacon_device *device);
void beacon_406_run(beacon_device *device);
/* Sends the message that the mode calls for, in place of whatever has the radio. */
bool beacon_406_send(beacon_device *device, uint64_t start_us);
const char *beacon_epirb_homer_refuses(const beacon_device *device);
void beacon_epirb_homer_run(beacon_device *device);
void beacon_epirb_test_run(beacon_device *device);

/* return_link.c */

bool beacon_return_link_fitted(const beacon_device *device);
void beacon_return_link_run(beacon_device *device);
void beacon_return_link_sentence(beacon_device *device, const char *text, size_t length);

/* service.c */

void beacon_service_run(beacon_device *device);

#endif
