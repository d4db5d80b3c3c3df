/* Every generator, at a low, an awkward and its highest rate, and the DSC demodulator. */
#include "target.h"

#define BLOCK 61
#define MOST_BLOCKS 40

static union {
    beacon_iq iq[BLOCK];
    int16_t signed_words[BLOCK];
    uint16_t words[BLOCK];
    beacon_dst_edge edges[BLOCK];
    uint8_t chips[BLOCK];
} out;
static uint8_t bits[BEACON_DSC_CALL_BYTES];

/* Pulls up to `blocks` from a copy of the generator, and mixes in `value` for each word `n`. */
#define PULL(type, generator, function, member, value, blocks)                                     \
    do {                                                                                           \
        type copy = generator;                                                                     \
        size_t count = BLOCK;                                                                      \
        for (unsigned block = 0; block < (blocks) && count == BLOCK; block++) {                    \
            count = function(&copy, out.member, BLOCK);                                            \
            for (size_t n = 0; n < count; n++) {                                                   \
                mix((uint32_t)(value));                                                            \
            }                                                                                      \
        }                                                                                          \
    } while (0)
#define PULL_WORDS(type, generator, function, member)                                              \
    PULL(type, generator, function, member, out.member[n], MOST_BLOCKS)
#define IQ_VALUE ((uint32_t)out.iq[n].i << 16 ^ (uint32_t)out.iq[n].q)

static beacon_gmsk_table table;

static size_t table_iq(beacon_gmsk *gmsk, beacon_iq *samples, size_t capacity)
{
    return beacon_gmsk_table_iq(gmsk, &table, samples, capacity);
}

static void gmsk(uint32_t rate_hz, bool carrier)
{
    static beacon_iq storage[BEACON_GMSK_TABLE_SAMPLES(48000)];
    beacon_gmsk g;
    mix(carrier ? beacon_gmsk_carrier_init(&g, 20000, rate_hz)
                : beacon_gmsk_init(&g, bits, 228, rate_hz));
    mix(beacon_gmsk_table_init(&table, storage, COUNT_OF(storage), rate_hz));
    PULL(beacon_gmsk, g, beacon_gmsk_iq, iq, IQ_VALUE, MOST_BLOCKS);
    PULL(beacon_gmsk, g, table_iq, iq, IQ_VALUE, MOST_BLOCKS);
    PULL_WORDS(beacon_gmsk, g, beacon_gmsk_frequency, signed_words);
    PULL_WORDS(beacon_gmsk, g, beacon_gmsk_amplitude, words);
}

static void dst(uint32_t rate_hz, const beacon_dst_settings *settings)
{
    beacon_dst g[3];
    mix(beacon_dst_validate(settings, BEACON_PROFILE_EPIRB, NULL));
    mix(beacon_dst_init(&g[0], settings, rate_hz == 8000 ? 300000 : UINT64_C(1) << 40, rate_hz));
    mix(beacon_dst_carrier_init(&g[1], settings, 5000, rate_hz));
    mix(beacon_dst_data_init(&g[2], settings, bits, 40, 1200, rate_hz));
    for (unsigned i = 0; i < 3; i++) {
        PULL_WORDS(beacon_dst, g[i], beacon_dst_amplitude, words);
        PULL(beacon_dst, g[i], beacon_dst_iq, iq, IQ_VALUE, 2);
        PULL(beacon_dst, g[i], beacon_dst_edges, edges,
             out.edges[n].at_us * 65537 + out.edges[n].amplitude, 15);
    }
}

static void fsk(uint32_t rate_hz, beacon_signal signal)
{
    beacon_dsc_fsk g;
    mix(signal == BEACON_SIGNAL_DSC ? beacon_dsc_fsk_init(&g, bits, 60, rate_hz)
                                    : beacon_dsc_fsk_test_init(&g, signal, 10000, rate_hz));
    PULL(beacon_dsc_fsk, g, beacon_dsc_fsk_iq, iq, IQ_VALUE, MOST_BLOCKS);
    PULL_WORDS(beacon_dsc_fsk, g, beacon_dsc_fsk_audio, signed_words);
    PULL_WORDS(beacon_dsc_fsk, g, beacon_dsc_fsk_frequency, signed_words);
    PULL_WORDS(beacon_dsc_fsk, g, beacon_dsc_fsk_phase, signed_words);
    PULL_WORDS(beacon_dsc_fsk, g, beacon_dsc_fsk_amplitude, words);
}

static void fgb(uint32_t rate_hz, unsigned blocks)
{
    beacon_fgb_generator g;
    mix(beacon_fgb_generator_init(&g, bits, 144, rate_hz));
    PULL(beacon_fgb_generator, g, beacon_fgb_generator_iq, iq, IQ_VALUE, blocks);
    PULL(beacon_fgb_generator, g, beacon_fgb_generator_phase, signed_words, out.signed_words[n],
         blocks);
}

static void sgb(uint32_t rate_hz, bool self_test)
{
    beacon_sgb_generator g;
    mix(beacon_sgb_generator_init(&g, bits, 250, self_test, rate_hz));
    PULL(beacon_sgb_generator, g, beacon_sgb_generator_iq, iq, IQ_VALUE, MOST_BLOCKS);
}

static void spreader(void)
{
    beacon_sgb_spreader g;
    mix(beacon_sgb_spreader_init(&g, bits, 250, false));
    PULL(beacon_sgb_spreader, g, beacon_sgb_spreader_chips, chips, out.chips[n], 1000);
    uint32_t first = 0;
    (void)beacon_sgb_spreader_chips(&g, out.chips, 32);
    for (unsigned n = 0; n < 32; n++) {
        first = first << 1 | (out.chips[n] & BEACON_SGB_CHIP_I);
    }
    expect("PRN of C/S T.018 table 2.2", first == 0x80000108);
}

/* Whether a call comes through, at 1 / `divisor` of full scale, with noise and an offset. */
static bool demodulates(uint32_t rate_hz, int16_t divisor)
{
    static const beacon_dsc_symbols alert = {
        {112, 112, 97, 20, 1, 23, 40, 110, 15, 4, 50, 1, 17, 12, 34, 126, 127}, {0}, 17, 0};
    static beacon_dsc_decoder decoder;
    beacon_dsc_demodulator demodulator;
    beacon_dsc_fsk g;
    uint16_t bit_count = 0;
    bool heard = false;
    beacon_dsc_decoder_init(&decoder);
    mix(beacon_dsc_frame(&alert, bits, sizeof bits, &bit_count));
    mix(beacon_dsc_fsk_init(&g, bits, bit_count + 70, rate_hz));
    mix(beacon_dsc_demodulator_init(&demodulator, BEACON_DSC_VHF, rate_hz));
    for (size_t count = BLOCK, used = 0; count == BLOCK && !heard;) {
        count = beacon_dsc_fsk_audio(&g, out.signed_words, BLOCK);
        for (size_t n = 0; n < count; n++) {
            const int32_t noisy = out.signed_words[n] / 2 + (int32_t)draw(0, 16383) - 4000;
            out.signed_words[n] = (int16_t)(noisy / divisor);
        }
        heard = succeeds(
            beacon_dsc_demodulator_push(&demodulator, &decoder, out.signed_words, count, &used));
        /* Private, but a soft bit that differs need not change the call. */
        mix_bytes(decoder.soft, 4);
        MIX((int64_t)used, demodulator.clock, demodulator.eye);
    }
    return heard && memcmp(decoder.reception.symbols.symbols, alert.symbols, 17) == 0;
}

int main(void)
{
    draw_bytes(bits, sizeof bits);
    gmsk(48000, false);
    gmsk(48000, true);
    gmsk(70001, false);
    gmsk(BEACON_GMSK_MAX_RATE_HZ, false);
    print_digest("GMSK");

    dst(8000, NULL);
    dst(70001, &(const beacon_dst_settings){1600, 301, 4000, 150, 55, 100});
    dst(BEACON_DST_MAX_RATE_HZ, NULL);
    print_digest("swept tone");

    for (unsigned signal = BEACON_SIGNAL_DSC; signal <= BEACON_SIGNAL_DSC_1KHZ; signal++) {
        fsk(16000, (beacon_signal)signal);
    }
    fsk(70001, BEACON_SIGNAL_DSC);
    fsk(BEACON_DSC_FSK_MAX_RATE_HZ, BEACON_SIGNAL_CARRIER);
    print_digest("DSC FSK");

    fgb(8000, 100);
    fgb(33333, 110);
    fgb(BEACON_FGB_MAX_RATE_HZ, 5);
    sgb(76800, false);
    sgb(200001, true);
    sgb(BEACON_SGB_MAX_RATE_HZ, false);
    spreader();
    print_digest("406 MHz bursts");

    expect("DSC audio at 8 kS/s", demodulates(8000, 1));
    expect("faint DSC audio at 44.1 kS/s", demodulates(44100, 300));
    print_digest("DSC demodulator");
    return finish();
}
