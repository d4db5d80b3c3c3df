/* All that a vendor links for one profile, around callbacks that do nothing. It is measured and
 * never run. Built as AIS_MOB, DSC_MOB or EPIRB. */
#include <beacon/device.h>
#include <beacon/dsc_decoder.h>
#include <beacon/dsc_fsk.h>
#include <beacon/fgb_generator.h>
#include <beacon/gmsk.h>
#include <beacon/sgb_generator.h>

typedef void (*function)(void);

static bool hal_transmit(void *user, const beacon_job *job)
{
    (void)user, (void)job;
    return false;
}

static void hal_stop(void *user)
{
    (void)user;
}

static void hal_listen(void *user, bool on)
{
    (void)user, (void)on;
}

static void hal_gnss_power(void *user, bool on, bool cold_start)
{
    (void)user, (void)on, (void)cold_start;
}

static void hal_indicate(void *user, beacon_output output, uint8_t value)
{
    (void)user, (void)output, (void)value;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the HAL's type */
static bool hal_read_record(void *user, uint8_t copy, uint8_t *bytes)
{
    (void)user, (void)copy, (void)bytes;
    return false;
}

static bool hal_write_record(void *user, uint8_t copy, const uint8_t *bytes)
{
    (void)user, (void)copy, (void)bytes;
    return false;
}

static uint32_t hal_entropy(void *user)
{
    (void)user;
    return 0;
}

static const beacon_hal hal = {hal_transmit,     hal_stop,     hal_listen,
                               hal_gnss_power,   hal_indicate, hal_read_record,
                               hal_write_record, hal_entropy,  NULL};

static struct {
    beacon_device device;
    union { /* one job is on the air at a time */
        beacon_gmsk gmsk;
#if defined(DSC_MOB)
        beacon_dsc_fsk fsk;
#elif defined(EPIRB)
        beacon_dst dst;
        beacon_fgb_generator fgb;
        beacon_sgb_generator sgb;
#endif
    } generator;
#if defined(DSC_MOB)
    beacon_dsc_demodulator demodulator;
    beacon_dsc_decoder decoder;
#endif
} state;

static const beacon_config config = {
#if defined(DSC_MOB)
    .profile = &beacon_dsc_mob
#elif defined(EPIRB)
    .profile = &beacon_epirb
#else
    .profile = &beacon_ais_mob
#endif
};

/* The linker keeps what these lead to. */
const void *const image_data[] = {&hal, &state, &config};
const function image_calls[] = {
    (function)beacon_device_init,
    (function)beacon_device_step,
    (function)beacon_device_controls,
    (function)beacon_device_pps,
    (function)beacon_device_gnss_bytes,
    (function)beacon_device_utc_confirmed,
    (function)beacon_device_service,
    (function)beacon_device_job_ended,
    (function)beacon_gmsk_init,
    (function)beacon_gmsk_carrier_init,
    (function)beacon_gmsk_iq,
    (function)beacon_gmsk_frequency,
#if defined(DSC_MOB)
    (function)beacon_device_dsc_heard,
    (function)beacon_device_channel_busy,
    (function)beacon_device_set_own_mmsi,
    (function)beacon_dsc_fsk_init,
    (function)beacon_dsc_fsk_init_test,
    (function)beacon_dsc_fsk_iq,
    (function)beacon_dsc_fsk_audio,
    (function)beacon_dsc_decoder_init,
    (function)beacon_dsc_demodulator_init,
    (function)beacon_dsc_demodulator_push,
#elif defined(EPIRB)
    (function)beacon_device_health,
    (function)beacon_dst_init,
    (function)beacon_dst_carrier_init,
    (function)beacon_dst_amplitude,
    (function)beacon_dst_iq,
    (function)beacon_fgb_generator_init,
    (function)beacon_fgb_generator_iq,
    (function)beacon_fgb_generator_phase,
    (function)beacon_sgb_generator_init,
    (function)beacon_sgb_generator_iq,
#endif
};
