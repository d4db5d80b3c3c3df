#include "recording.h"
#include "sarsat_air.h"
#include "support.h"
#include <stdlib.h>

static const beacon_sarsat_rx_config iq = {.signal = BEACON_SIGNAL_SGB};

static beacon_sarsat_burst only(sarsat_air air, beacon_status status)
{
    const sarsat_heard heard = sarsat_listen(iq, &air, 1000);
    free(air.samples);
    assert_int_equal(heard.count, 1);
    assert_int_equal(heard.bursts[0].status, status);
    return heard.bursts[0];
}

static beacon_sarsat_burst expect(sarsat_air air, const sarsat_sent *sent)
{
    const beacon_sarsat_burst burst = only(air, BEACON_OK);
    assert_true(sarsat_same(&burst.message, &sent->message));
    assert_int_equal(burst.message.self_test, sent->message.self_test);
    return burst;
}

static sarsat_air load(const char *name, uint32_t rate_hz)
{
    const recording file = recording_load(field_path(name), rate_hz, false);
    free(file.audio);
    return (sarsat_air){file.iq, file.count, file.rate_hz};
}

TEST(reads_one_foreign_waveform_and_refuses_the_other)
{
    const sarsat_sent sent =
        sarsat_faultless("00801D325BA17C546BCAD5A942668A69A00FFFF1000F56826006F1D777358E0");
    assert_int_equal(expect(load("sarsat/sgb_synth_rect_192k.wav", 0), &sent).corrected_bits, 0);
    const beacon_sarsat_burst faulty =
        only(load("sarsat/sgb_synth_faulty_307k2.cf32", 307200), BEACON_E_CHECK);
    assert_near(faulty.q_delay_chips, -0.5, 0.25);
}

TEST(reads_either_prn_and_any_pulse_anywhere_in_the_search)
{
    static const uint32_t rates_hz[] = {153600, 125000, 250000};
    beacon_random random = seeded(1);
    for (unsigned n = 0; n < repeats(8); n++) {
        sarsat_sent sent = sarsat_random(&random, BEACON_SIGNAL_SGB);
        sent.carrier_hz = n < 2 ? (1 - 2.0 * n) * BEACON_SARSAT_RX_SEARCH_HZ : sent.carrier_hz;
        sent.symbol_hz += 8 * uniform(&random) - 4;
        sent.drift_hz_s = 36 * uniform(&random) - 18;
        sent.message.self_test = n % 2 != 0;
        sent.mirrored = n % 4 >= 2;
        sent.pulse = n < 6 ? PULSE_HALF_SINE : (sarsat_pulse)(n - 5);
        sarsat_air air = sarsat_alone(&sent, rates_hz[n % COUNT_OF(rates_hz)]);
        sarsat_add_noise(&air, &random, 37);
        const beacon_sarsat_burst burst = expect(air, &sent);
        assert_near(burst.start_s, sent.start_s, 10e-6);
        assert_near(burst.carrier_error_hz, sent.carrier_hz, 2);
        assert_near(burst.rate_error_ppm, (sent.symbol_hz - 38400) / 0.0384, 10);
        assert_near(burst.q_delay_chips, 0.5, 0.25);
        assert_int_equal(burst.inverted, sent.mirrored);
    }
}

TEST(reads_the_generator_with_no_margin)
{
    const sarsat_sent sent = sarsat_faultless(SGB_HEX);
    expect(sarsat_generated(&sent.message, BEACON_SGB_RX_MIN_RATE_HZ, 0), &sent);
    expect(sarsat_generated(&sent.message, 1000000, 0), &sent);
}

TEST(corrects_six_bits_and_no_more)
{
    const sarsat_sent right = sarsat_faultless(SGB_HEX);
    sarsat_sent sent = right;
    for (size_t bit = 1; bit <= 250; bit += 49) {
        sarsat_flip(&sent.message, bit);
    }
    assert_int_equal(expect(sarsat_alone(&sent, 100000), &right).corrected_bits, 6);
    sarsat_flip(&sent.message, 250);
    only(sarsat_alone(&sent, 100000), BEACON_E_CHECK);
}

TEST(a_late_start_is_read_and_an_early_end_is_named)
{
    sarsat_sent sent = sarsat_faultless(SGB_HEX);
    sent.start_s = -0.05;
    assert_near(expect(sarsat_alone(&sent, 100000), &sent).start_s, -0.05, 10e-6);
    sarsat_air air = sarsat_alone(&sent, 100000);
    air.count = 70000;
    only(air, BEACON_E_LENGTH);
}

TEST(a_prn_that_goes_round_as_the_power_falls_is_no_second_burst)
{
    sarsat_sent sent = sarsat_faultless(SGB_HEX);
    sent.extra_s = 0.8e-3;
    expect(sarsat_alone(&sent, 100000), &sent);
}

TEST(noise_and_a_first_generation_burst_give_nothing)
{
    beacon_random random = seeded(2);
    const sarsat_sent other = sarsat_faultless(FGB_LONG_HEX);
    sarsat_air air = sarsat_silence(100000, repeats(4));
    sarsat_add(&air, &other);
    sarsat_add_noise(&air, &random, 60);
    assert_int_equal(sarsat_listen(iq, &air, 1000).count, 0);
    free(air.samples);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_one_foreign_waveform_and_refuses_the_other),
        cmocka_unit_test(reads_either_prn_and_any_pulse_anywhere_in_the_search),
        cmocka_unit_test(reads_the_generator_with_no_margin),
        cmocka_unit_test(corrects_six_bits_and_no_more),
        cmocka_unit_test(a_late_start_is_read_and_an_early_end_is_named),
        cmocka_unit_test(a_prn_that_goes_round_as_the_power_falls_is_no_second_burst),
        cmocka_unit_test(noise_and_a_first_generation_burst_give_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
