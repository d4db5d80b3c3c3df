/* Each generator makes whole transmissions, from its init on, into one block that is reused. */
#include "bench.h"
#include <beacon/ais_frame.h>
#include <beacon/dsc_fsk.h>
#include <beacon/dsc_stimulus.h>
#include <beacon/dst.h>
#include <beacon/fgb_generator.h>
#include <beacon/gmsk.h>
#include <beacon/sgb_generator.h>

#define GMSK_RATE_HZ 96000
#define FRAMES 64 /* Different ones in turn, so that the processor cannot learn their bits. */

typedef enum {
    IQ,
    TABLE_IQ,
    WORDS /* What a synthesiser or modulator takes. */
} form;

typedef struct {
    const char *name;
    size_t (*make)(uint32_t rate_hz, form wanted);
    uint32_t rate_hz;
    form wanted;
} generator;

static union {
    beacon_iq iq[BLOCK];
    beacon_cf32 cf32[BLOCK];
    int16_t signed_words[BLOCK];
    uint16_t words[BLOCK];
    uint8_t chips[BLOCK];
} out;

static uint8_t bits[FRAMES][BEACON_DSC_MAX_BYTES];
static beacon_gmsk_table gmsk_table;

static const uint8_t *next_bits(void)
{
    static size_t next;
    return bits[next++ % FRAMES];
}

/* Counts in `total` what `pull` gives until it falls short. */
#define DRAIN(total, pull)                                                                         \
    for (size_t got = BLOCK; got == BLOCK; (total) += got) {                                       \
        got = (pull);                                                                              \
    }

static size_t gmsk(uint32_t rate_hz, form wanted)
{
    beacon_gmsk state;
    size_t total = 0;
    (void)beacon_gmsk_init(&state, next_bits(), BEACON_AIS_TEST_LEVELS, rate_hz);
    if (wanted == TABLE_IQ) {
        DRAIN(total, beacon_gmsk_table_iq(&state, &gmsk_table, out.iq, BLOCK))
    } else {
        DRAIN(total, wanted == IQ ? beacon_gmsk_iq(&state, out.iq, BLOCK)
                                  : beacon_gmsk_frequency(&state, out.signed_words, BLOCK))
    }
    return total;
}

static size_t dsc(uint32_t rate_hz, form wanted)
{
    beacon_dsc_fsk state;
    size_t total = 0;
    (void)beacon_dsc_fsk_init(&state, next_bits(), 540, rate_hz);
    DRAIN(total, wanted == IQ ? beacon_dsc_fsk_iq(&state, out.iq, BLOCK)
                              : beacon_dsc_fsk_audio(&state, out.signed_words, BLOCK))
    return total;
}

static size_t dsc_stimulus(uint32_t rate_hz, form wanted)
{
    beacon_dsc_stimulus_config config;
    beacon_dsc_stimulus state;
    size_t total = 0;
    (void)wanted;
    (void)beacon_dsc_stimulus_preset(&config, BEACON_DSC_CO_CHANNEL, BEACON_CONDITIONS_NORMAL, 0);
    config.call_count = 1;
    config.rate_hz = rate_hz;
    (void)beacon_dsc_stimulus_init(&state, &config);
    DRAIN(total, beacon_dsc_stimulus_iq(&state, out.cf32, BLOCK))
    return total;
}

static size_t homer(uint32_t rate_hz, form wanted)
{
    beacon_dst state;
    size_t total = 0;
    (void)beacon_dst_init(&state, NULL, 1000000, rate_hz);
    DRAIN(total, wanted == IQ ? beacon_dst_iq(&state, out.iq, BLOCK)
                              : beacon_dst_amplitude(&state, out.words, BLOCK))
    return total;
}

static size_t fgb(uint32_t rate_hz, form wanted)
{
    beacon_fgb_generator state;
    size_t total = 0;
    (void)beacon_fgb_generator_init(&state, next_bits(), 144, rate_hz);
    DRAIN(total, wanted == IQ ? beacon_fgb_generator_iq(&state, out.iq, BLOCK)
                              : beacon_fgb_generator_phase(&state, out.signed_words, BLOCK))
    return total;
}

static size_t sgb(uint32_t rate_hz, form wanted)
{
    beacon_sgb_generator state;
    beacon_sgb_spreader spreader;
    size_t total = 0;
    if (wanted == IQ) {
        (void)beacon_sgb_generator_init(&state, next_bits(), 250, false, rate_hz);
        DRAIN(total, beacon_sgb_generator_iq(&state, out.iq, BLOCK))
    } else {
        (void)beacon_sgb_spreader_init(&spreader, next_bits(), 250, false);
        DRAIN(total, beacon_sgb_spreader_chips(&spreader, out.chips, BLOCK))
    }
    return total;
}

static void make_one(void *user)
{
    const generator *which = user;
    which->make(which->rate_hz, which->wanted);
}

static void print_row(const char *name, uint32_t rate_hz, double samples_per_s)
{
    printf("| %s | %g |", name, rate_hz / 1e3);
    cell(samples_per_s / 1e6, 0);
    puts("");
}

void bench_generators(void)
{
    static beacon_iq storage[BEACON_GMSK_TABLE_SAMPLES(GMSK_RATE_HZ)];
    generator all[] = {{"GMSK I/Q, with a table", gmsk, GMSK_RATE_HZ, TABLE_IQ},
                       {"GMSK I/Q", gmsk, GMSK_RATE_HZ, IQ},
                       {"GMSK frequency words", gmsk, GMSK_RATE_HZ, WORDS},
                       {"DSC I/Q", dsc, 48000, IQ},
                       {"DSC audio", dsc, 48000, WORDS},
                       {"DSC receiver test, with an interferer", dsc_stimulus, 96000, IQ},
                       {"Swept tone I/Q", homer, 96000, IQ},
                       {"Swept tone amplitude words", homer, 96000, WORDS},
                       {"406 MHz first generation I/Q", fgb, 96000, IQ},
                       {"406 MHz first generation phase words", fgb, 96000, WORDS},
                       {"406 MHz second generation I/Q", sgb, 307200, IQ},
                       {"406 MHz second generation chip pairs", sgb, BEACON_SGB_CHIP_HZ, WORDS}};
    beacon_random random = seeded(1);
    for (size_t n = 0; n < sizeof bits; n++) {
        bits[n % FRAMES][n / FRAMES] = (uint8_t)(uniform(&random) * 256);
    }
    require(beacon_gmsk_table_init(&gmsk_table, storage, COUNT_OF(storage), GMSK_RATE_HZ) ==
                BEACON_OK,
            "the GMSK table");

    table("Generators", "Generator | Rate, kS/s | Speed, MS/s");
    const double liquid = liquid_modulator_rate();
    print_row("liquid-dsp `gmskmod`, k = 10, m = 3", GMSK_RATE_HZ, liquid);
    for (size_t n = 0; n < COUNT_OF(all); n++) {
        const size_t samples = all[n].make(all[n].rate_hz, all[n].wanted);
        require(samples > 0, all[n].name);
        const double speed = (double)samples / time_call(make_one, &all[n]);
        print_row(all[n].name, all[n].rate_hz, speed);
        if (all[n].wanted == TABLE_IQ) {
            target("GMSK I/Q with a table, times liquid-dsp's speed", speed / liquid, AT_LEAST, 10);
        }
    }
}
