#include "../../src/base/bits.h"
#include "messages.h"
#include <beacon/fgb_generator.h>
#include <math.h>

#define HEX "FFFED08E3301E240298056CF99F61503780B"
#define RAMP_S 1.25e-3
#define DATA_S (RAMP_S + 0.160)
#define EDGE_S (1.25e-3 / 6)

static beacon_iq samples[530000];
static int16_t phases[530000];

static double raised_cosine(double x)
{
    return (1 - cos(PI * fmin(fmax(x, 0), 1))) / 2;
}

/* Biphase-L: a 1 is +1.1 rad and then -1.1. */
static double level(const beacon_sarsat_message *message, double half_bit)
{
    if (half_bit < 0 || half_bit >= 2.0 * message->bit_count) {
        return 0;
    }
    const double first = beacon_bit(message->bytes, (size_t)half_bit / 2) ? 1.1 : -1.1;
    return (size_t)half_bit % 2 == 0 ? first : -first;
}

static double model_phase(const beacon_sarsat_message *message, double t_s)
{
    const double half_bit = floor((t_s - DATA_S) * 800);
    const double before = level(message, half_bit - 1);
    return before + (level(message, half_bit) - before) *
                        raised_cosine((t_s - DATA_S - half_bit / 800) / EDGE_S);
}

static size_t generate(const beacon_sarsat_message *message, uint32_t rate_hz)
{
    beacon_fgb_generator generator;
    assert_int_equal(
        beacon_fgb_generator_init(&generator, message->bytes, message->bit_count, rate_hz),
        BEACON_OK);
    beacon_fgb_generator twin = generator;
    const size_t count = beacon_fgb_generator_iq(&generator, samples, COUNT_OF(samples));
    assert_int_equal(beacon_fgb_generator_phase(&twin, phases, COUNT_OF(phases)), count);
    assert_int_equal(beacon_fgb_generator_iq(&generator, samples, 1), 0);
    return count;
}

TEST(every_sample_is_on_the_model_at_any_rate)
{
    static const uint32_t rates_hz[] = {8000, 22050, 48000, 100003};
    for (size_t i = 0; i < 2 * COUNT_OF(rates_hz); i++) {
        beacon_sarsat_message message = message_of(HEX);
        message.bit_count = i % 2 == 0 ? 144 : 112;
        const uint32_t rate_hz = rates_hz[i / 2];
        const double length_s = (double)BEACON_FGB_DURATION_US(message.bit_count) / 1e6;
        const size_t count = generate(&message, rate_hz);
        assert_near(count, length_s * rate_hz, 1);
        for (size_t n = 0; n < count; n++) {
            const double t_s = (double)n / rate_hz;
            const double phase = model_phase(&message, t_s);
            const double size = 32767 * raised_cosine(fmin(t_s, length_s - t_s) / RAMP_S);
            assert_near(phases[n] * 2 * PI / 65536, phase, 4e-4);
            assert_near(samples[n].i, size * cos(phase), 16);
            assert_near(samples[n].q, size * sin(phase), 16);
        }
    }
}

TEST(the_burst_keeps_the_times_of_t001)
{
    const beacon_sarsat_message message = message_of(HEX);
    const size_t count = generate(&message, 1000000);
    size_t at_power = 0;
    size_t plain = 0;
    size_t on_edge = 0;
    for (size_t n = 0; n < count; n++) {
        const bool strong = hypot(samples[n].i, samples[n].q) > 32767 * sqrt(0.9);
        at_power += strong;
        plain += strong && n < 161500 && phases[n] == 0;
        on_edge += n > 162000 && n < 163000 && fabs(phases[n] * 2 * PI / 65536) < 0.9 * 1.1;
    }
    assert_near(at_power, 520000, 500);
    assert_near(plain, 160000, 300);
    assert_near(on_edge, 150, 3);
}

TEST(the_block_size_changes_nothing)
{
    const beacon_sarsat_message message = message_of(HEX);
    const size_t count = generate(&message, 44100);
    beacon_random random = seeded(1);
    beacon_fgb_generator generator;
    beacon_fgb_generator_init(&generator, message.bytes, 144, 44100);
    for (size_t done = 0; done < count;) {
        beacon_iq block[40];
        const size_t asked = beacon_random_between(&random, 0, COUNT_OF(block));
        const size_t given = beacon_fgb_generator_iq(&generator, block, asked);
        assert_int_equal(given, MIN(asked, count - done));
        assert_memory_equal(block, samples + done, given * sizeof block[0]);
        done += given;
    }
}

TEST(a_refused_generator_is_silent)
{
    const uint8_t bits[18] = {0};
    beacon_fgb_generator generator;
    assert_int_equal(beacon_fgb_generator_init(&generator, bits, 143, 48000), BEACON_E_LENGTH);
    assert_int_equal(beacon_fgb_generator_iq(&generator, samples, 9), 0);
    assert_int_equal(beacon_fgb_generator_init(&generator, bits, 144, 7999), BEACON_E_RANGE);
    assert_int_equal(beacon_fgb_generator_init(&generator, bits, 144, 100000001), BEACON_E_RANGE);
    assert_int_equal(beacon_fgb_generator_phase(&generator, phases, 9), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sample_is_on_the_model_at_any_rate),
        cmocka_unit_test(the_burst_keeps_the_times_of_t001),
        cmocka_unit_test(the_block_size_changes_nothing),
        cmocka_unit_test(a_refused_generator_is_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
