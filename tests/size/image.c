/* The static state and empty callbacks of one profile, for measure.sh. Built as AIS_MOB, DSC_MOB or
 * EPIRB, and never run. */
#include <beacon/device.h>
#include <beacon/dsc_decoder.h>
#include <beacon/dsc_fsk.h>
#include <beacon/fgb_generator.h>
#include <beacon/gmsk.h>
#include <beacon/sgb_generator.h>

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

const beacon_hal image_hal = {hal_transmit,     hal_stop,     hal_listen,
                              hal_gnss_power,   hal_indicate, hal_read_record,
                              hal_write_record, hal_entropy,  NULL};

struct {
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
} image_state;
