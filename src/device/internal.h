/* What the parts of a device share. Each part's `run` is called at every step, does what is due
 * and asks for its next step through beacon_due(). */
#ifndef BEACON_DEVICE_INTERNAL_H
#define BEACON_DEVICE_INTERNAL_H

#include "../base/common.h"
#include <beacon/ais.h>
#include <beacon/device.h>

#define MS INT32_C(1000)
#define SECOND INT32_C(1000000)
#define MINUTE INT32_C(60000000)

struct beacon_device_profile {
    beacon_profile id;
    beacon_ais_class ais_class;
    uint8_t triggers;         /* the controls that start it once it is armed */
    uint8_t tests;            /* the test controls that it has */
    bool trains;              /* has a training mode */
    bool needs_utc;           /* is silent on AIS until it has UTC, and marks a lost fix with 62 */
    int32_t test_patience_us; /* how long a test waits for a fix */
    uint32_t longest_service_ms;
    const char *active_text, *test_text;
    /* The name of a setting that the profile refuses, or NULL. */
    const char *(*refuses)(const beacon_device *device);
    void (*run)(beacon_device *device);
    /* Whether one of its transmitters has that signal and frequency. */
    beacon_status (*serves)(const beacon_device *device, const beacon_service *service);
    /* These may be NULL. */
    void (*watch)(beacon_device *device); /* before the controls take effect, in every mode */
    void (*sentence)(beacon_device *device, const char *text, size_t length);
    bool (*slots_free)(const beacon_device *device);        /* of the AIS set just drawn */
    const char *(*other_text)(const beacon_device *device); /* for the planned Message 14 */
};

/* device.c */

/* Times are stored on the port's clock, and worked with as microseconds from now (`in_us`), which
 * costs a small processor half the code. This stops at 33 minutes ago and 17 minutes ahead;
 * `at_us` must not pass 2^62. */
int32_t beacon_until(const beacon_device *device, uint64_t at_us);
uint64_t beacon_after(const beacon_device *device, int32_t in_us);
/* Whether that time has come; if not, asks for a step then. */
bool beacon_due(beacon_device *device, int32_t in_us);
/* The same, counted from a stored time or from the start of the run. */
bool beacon_passed(beacon_device *device, int32_t span_us, uint64_t from_us);
bool beacon_has_run(beacon_device *device, int32_t duration_us);

static inline bool beacon_reached(beacon_device *device, uint64_t at_us)
{
    return beacon_passed(device, 0, at_us);
}

void beacon_indicate(beacon_device *device, beacon_output output, uint8_t value);
void beacon_listen(beacon_device *device, bool on);
/* Stops everything, and shows `state` for a while. */
void beacon_end(beacon_device *device, beacon_state state);
uint32_t beacon_identity(const beacon_device *device);
/* Has the record stored by the end of this step, and again later if that fails. */
static inline void beacon_store_soon(beacon_device *device)
{
    device->store_tries = 6;
}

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
int32_t beacon_radio_notice_us(const beacon_device *device);
/* Whether it is time to hand over a job for `start_us`; if not, asks for a step then. */
bool beacon_radio_due(beacon_device *device, uint64_t start_us);
/* Also the guard: it stops a job that has overrun, or asks for a step when one would have. */
bool beacon_radio_idle(beacon_device *device);
/* Frees the radio and `device->bits` for a job. False if it is too late, or a job
 * that does not yield has them. */
bool beacon_radio_claim(beacon_device *device, int32_t in_us);
bool beacon_radio_send(beacon_device *device, const beacon_job *job);
void beacon_radio_stop(beacon_device *device);

/* Within 1 % of a transmitter's own frequency. */
static inline bool beacon_near_hz(uint32_t frequency_hz, uint32_t nominal_hz)
{
    return frequency_hz - (nominal_hz - nominal_hz / 100) <= nominal_hz / 50;
}

/* gnss.c */

/* Cold, as EN 303 098-1 5.2.3 asks of an activation; not when it resumes after a reset. */
void beacon_gnss_start(beacon_device *device);
void beacon_gnss_power(beacon_device *device, bool on);
bool beacon_gnss_utc(const beacon_device *device, int32_t in_us, beacon_time_of_day *utc);
/* Whether there is a fix no older than `age_us`. */
bool beacon_gnss_fresh(const beacon_device *device, int32_t age_us);
/* The state of an activated beacon: whether its last attempt gave a position. */
beacon_state beacon_gnss_state(beacon_device *device, int32_t age_us);
/* Keeps the receiver on, and is true, while a test must wait for new leap-second data. */
bool beacon_gnss_renewing(beacon_device *device);

/* ais_burst.c and ais_message.c */

enum {
    AIS_WAITING,
    AIS_SENDING,
    AIS_DONE
};
#define AIS_FRESH_S 20 /* a fix or an edge from the start of a burst lasts to its end */
#define AIS_FIX_PERIOD_US (75 * SECOND) /* from one burst to the next, at most */
#define SLOTS_US(slots) ((int32_t)BEACON_SLOTS_US(slots))
#define AIS_SLOT_US SLOTS_US(1)

const char *beacon_ais_refuses(const beacon_device *device);
beacon_status beacon_ais_serves(const beacon_device *device, const beacon_service *service);
void beacon_ais_run(beacon_device *device);
/* The time to the planned T0 of the first message that has not ended by then, or INT32_MAX. */
int32_t beacon_ais_next_us(const beacon_device *device, int32_t in_us);
/* Whether no message is planned in or near that time. */
bool beacon_ais_clear(const beacon_device *device, int32_t in_us, int32_t duration_us);
/* Sends Message 14 with `text`, or with NULL the planned position report. */
void beacon_ais_send(beacon_device *device, int32_t in_us, beacon_ais_channel channel,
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

/* The time to the next job: as planned, or as soon as the radio can. */
int32_t beacon_homer_start_us(const beacon_device *device);
/* Hands over a homer job, which yields to any other. */
bool beacon_homer_send(beacon_device *device, beacon_job *job);
const char *beacon_homer_tone_refuses(const beacon_device *device);
bool beacon_homer_frequency_valid(const beacon_device *device, uint32_t frequency_hz);
beacon_status beacon_homer_serves(const beacon_device *device, const beacon_service *service);

/* epirb_406.c, epirb_homer.c and epirb_test.c */

const char *beacon_406_refuses(const beacon_device *device);
void beacon_406_start(beacon_device *device);
void beacon_406_run(beacon_device *device);
/* Sends the message that the mode calls for, in place of whatever has the radio. */
bool beacon_406_send(beacon_device *device, int32_t in_us);
const char *beacon_epirb_homer_refuses(const beacon_device *device);
void beacon_epirb_homer_run(beacon_device *device);
void beacon_epirb_test_watch(beacon_device *device);
void beacon_epirb_test_run(beacon_device *device);

/* return_link.c */

bool beacon_return_link_fitted(const beacon_device *device);
void beacon_return_link_run(beacon_device *device);
void beacon_return_link_sentence(beacon_device *device, const char *text, size_t length);

/* service.c */

#define SHORT_SERVICE_MS UINT32_C(2000) /* then a MOB's hardware cuts in: EN 303 098-1 5.2 */
#define LONG_SERVICE_MS UINT32_C(1800000)

void beacon_service_run(beacon_device *device);

/* For a transmitter with a carrier and the signals from `first` to `last`. */
static inline beacon_status beacon_service_offered(const beacon_service *service,
                                                   beacon_signal first, beacon_signal last,
                                                   bool in_band)
{
    const beacon_signal signal = service->signal;
    if (signal != BEACON_SIGNAL_CARRIER && (signal < first || signal > last)) {
        return BEACON_E_UNSUPPORTED;
    }
    return in_band ? BEACON_OK : BEACON_E_RANGE;
}

/* For two transmitters: one that takes it, or else one that has the signal. */
static inline beacon_status beacon_service_either(beacon_status one, beacon_status other)
{
    return one == BEACON_OK || other == BEACON_E_UNSUPPORTED ? one : other;
}

#endif
