/* All that a vendor links for one profile, around callbacks that do nothing. It is measured and
 * never run. Built as AIS_MOB, DSC_MOB or EPIRB. */
#include <beacon/device.h>
#include <beacon/dsc_decoder.h>
#include <beacon/dsc_fsk.h>
#include <beacon/fgb_generator.h>
#include <beacon/gmsk.h>
#include <beacon/sgb_generator.h>

#define RATE_HZ 153600

static bool hal_transmit(void *user, const beacon_job *job)
{
    return user != job;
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

static bool hal_read_record(void *user, uint8_t copy, uint8_t *bytes)
{
    *bytes = copy;
    return user != NULL;
}

static bool hal_write_record(void *user, uint8_t copy, const uint8_t *bytes)
{
    (void)copy;
    return user != bytes;
}

static uint32_t hal_entropy(void *user)
{
    return user != NULL;
}

static const beacon_hal hal = {hal_transmit,     hal_stop,     hal_listen,
                               hal_gnss_power,   hal_indicate, hal_read_record,
                               hal_write_record, hal_entropy,  NULL};

static beacon_device device;

/* One job is on the air at a time. */
static union {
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
static const beacon_config config = {.profile = &beacon_dsc_mob};
static beacon_dsc_demodulator demodulator;
static beacon_dsc_decoder decoder;

static void use_profile(void *any)
{
    (void)beacon_dsc_fsk_init(&generator.fsk, any, 1, RATE_HZ);
    (void)beacon_dsc_fsk_init_test(&generator.fsk, BEACON_SIGNAL_DSC_B, 1, RATE_HZ);
    (void)beacon_dsc_fsk_iq(&generator.fsk, any, 1);
    (void)beacon_dsc_fsk_audio(&generator.fsk, any, 1);
    beacon_dsc_decoder_init(&decoder);
    (void)beacon_dsc_demodulator_init(&demodulator, BEACON_DSC_VHF, RATE_HZ);
    (void)beacon_dsc_demodulator_push(&demodulator, &decoder, any, 1, any);
    beacon_device_dsc_heard(&device, any);
    beacon_device_channel_busy(&device, 0, true);
    (void)beacon_device_set_own_mmsi(&device, 0);
}
#elif defined(EPIRB)
static const beacon_config config = {.profile = &beacon_epirb};

static void use_profile(void *any)
{
    (void)beacon_dst_init(&generator.dst, any, 1, RATE_HZ);
    (void)beacon_dst_carrier_init(&generator.dst, any, 1, RATE_HZ);
    (void)beacon_dst_amplitude(&generator.dst, any, 1);
    (void)beacon_dst_iq(&generator.dst, any, 1);
    (void)beacon_fgb_generator_init(&generator.fgb, any, 1, RATE_HZ);
    (void)beacon_fgb_generator_iq(&generator.fgb, any, 1);
    (void)beacon_fgb_generator_phase(&generator.fgb, any, 1);
    (void)beacon_sgb_generator_init(&generator.sgb, any, 1, false, RATE_HZ);
    (void)beacon_sgb_generator_iq(&generator.sgb, any, 1);
    beacon_device_health(&device, any);
}
#else
static const beacon_config config = {.profile = &beacon_ais_mob};

static void use_profile(void *any)
{
    (void)any;
}
#endif

void image(void *any);
void image(void *any)
{
    (void)beacon_device_init(&device, &config, &hal, NULL);
    beacon_device_controls(&device, 0);
    beacon_device_pps(&device, 0);
    beacon_device_gnss_bytes(&device, 0, any, 1);
    (void)beacon_device_utc_confirmed(&device, any);
    (void)beacon_device_service(&device, any);
    beacon_device_job_ended(&device, true);
    (void)beacon_device_step(&device, 0);
    (void)beacon_gmsk_init(&generator.gmsk, any, 1, RATE_HZ);
    (void)beacon_gmsk_carrier_init(&generator.gmsk, 1, RATE_HZ);
    (void)beacon_gmsk_iq(&generator.gmsk, any, 1);
    (void)beacon_gmsk_frequency(&generator.gmsk, any, 1);
    use_profile(any);
}
