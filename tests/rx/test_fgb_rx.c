#include "recording.h"
#include "sarsat_air.h"
#include "support.h"
#include <beacon/bch.h>
#include <math.h>
#include <stdlib.h>

static const beacon_sarsat_rx_config iq = {.signal = BEACON_SIGNAL_FGB};
static const beacon_sarsat_rx_config audio = {.signal = BEACON_SIGNAL_FGB, .audio = true};

static sarsat_heard hear(beacon_sarsat_rx_config config, sarsat_air air)
{
    const sarsat_heard heard = sarsat_listen(config, &air, 1000);
    free(air.samples);
    return heard;
}

static beacon_sarsat_burst only(sarsat_heard heard, beacon_status status)
{
    assert_int_equal(heard.count, 1);
    assert_int_equal(heard.bursts[0].status, status);
    return heard.bursts[0];
}

static beacon_sarsat_burst expect(sarsat_heard heard, const sarsat_sent *sent)
{
    const beacon_sarsat_burst burst = only(heard, BEACON_OK);
    assert_true(sarsat_same(&burst.message, &sent->message));
    return burst;
}

static sarsat_heard hear_file(const char *name, uint32_t rate_hz, beacon_sarsat_rx_config config)
{
    recording file = recording_load(field_path(name), rate_hz, config.audio);
    const sarsat_heard heard =
        sarsat_listen(config, &(sarsat_air){file.iq, file.count, file.rate_hz}, 1000);
    recording_free(&file);
    return heard;
}

TEST(reads_recordings_of_real_beacons)
{
    static const struct {
        const char *name, *hex;
        double bit_hz;
    } files[] = {
        {"sarsat/fgb_audio_std_test_discri.wav", "FFFE2F8E3E0425A72AC0626AE5B716C2DB8E", 400},
        {"sarsat/fgb_audio_nat_test_lanester.wav", "FFFED08E3F33EBCBEF034F439A7709380E08", 401.3},
        {"sarsat/fgb_audio_std_mmsi.wav", "FFFED090127B92922BC02B4968F50450220B", 398.7},
        {"sarsat/fgb_audio_user_location.wav", "FFFED0DDD6AF7252000C8C236CA570017151", 398.6},
    };
    for (size_t n = 0; n < COUNT_OF(files); n++) {
        const sarsat_sent sent = sarsat_faultless(files[n].hex);
        const beacon_sarsat_burst burst = expect(hear_file(files[n].name, 0, audio), &sent);
        assert_int_equal(burst.corrected_bits, 0);
        assert_int_equal(burst.message.self_test, n > 0);
        assert_near(400 * (1 + burst.rate_error_ppm * 1e-6), files[n].bit_hz, 0.4);
    }
}

TEST(reads_one_foreign_waveform_and_refuses_the_other)
{
    const sarsat_sent sent = sarsat_faultless("FFFED08E3301E240298056CF99F61503780B");
    expect(hear_file("sarsat/fgb_synth_40k.cf32", 40000, iq), &sent);
    only(hear_file("sarsat/fgb_synth_wrong_linecode_40k.cf32", 40000, iq), BEACON_E_FORMAT);
}

TEST(reads_any_beacon_within_tolerance_anywhere_in_the_search)
{
    static const uint32_t rates_hz[] = {24000, 44100, 96000, 250000};
    beacon_random random = seeded(1);
    for (unsigned n = 0; n < repeats(24); n++) {
        sarsat_sent sent = sarsat_random(&random, BEACON_SIGNAL_FGB);
        sent.symbol_hz = 396 + 8 * uniform(&random);
        sent.plus_rad = 1 + 0.2 * uniform(&random);
        sent.minus_rad = 1 + 0.2 * uniform(&random);
        sent.mirrored = n % 3 == 0;
        sarsat_air air = sarsat_alone(&sent, rates_hz[n % COUNT_OF(rates_hz)]);
        sarsat_add_noise(&air, &random, 37);
        const beacon_sarsat_burst burst = expect(hear(iq, air), &sent);
        assert_near(burst.start_s, sent.start_s, 2e-4);
        assert_near(burst.carrier_error_hz, sent.carrier_hz, 1);
        assert_near(burst.rate_error_ppm, 2500 * (sent.symbol_hz - 400), 1000);
        assert_near(burst.cn0_dbhz, 37, 2.5);
        assert_int_equal(burst.inverted, sent.mirrored);
    }
}

TEST(reads_audio_of_either_polarity_with_or_without_de_emphasis)
{
    beacon_random random = seeded(2);
    for (unsigned n = 0; n < 8; n++) {
        sarsat_sent sent = sarsat_faultless(n < 4 ? FGB_LONG_HEX : FGB_SHORT_HEX);
        sent.carrier_hz = 2000 * uniform(&random) - 1000;
        sent.mirrored = n % 2 != 0;
        sarsat_air air = sarsat_alone(&sent, 12000);
        sarsat_add_noise(&air, &random, 54);
        sarsat_discriminate(&air, n % 4 < 2 ? 0 : 750e-6);
        assert_true(isnan(expect(hear(audio, air), &sent).carrier_error_hz));
    }
}

TEST(audio_gives_no_wrong_identity_in_clicks_and_loses_no_burst_to_hiss)
{
    for (uint32_t cn0_dbhz = 44; cn0_dbhz <= 50; cn0_dbhz += 6) {
        beacon_random random = seeded(cn0_dbhz);
        for (unsigned n = 0; n < repeats(200); n++) {
            sarsat_sent sent = sarsat_random(&random, BEACON_SIGNAL_FGB);
            sent.carrier_hz /= 10;
            sarsat_air air = sarsat_alone(&sent, 12000);
            sarsat_add_noise(&air, &random, cn0_dbhz);
            sarsat_discriminate(&air, 0);
            const sarsat_heard heard = hear(audio, air);
            if (cn0_dbhz == 50) {
                expect(heard, &sent);
            } else if (heard.count > 0 && heard.bursts[0].status == BEACON_OK) {
                assert_memory_equal(heard.bursts[0].message.bytes, sent.message.bytes, 13);
            }
        }
    }
}

TEST(reads_the_generator_at_any_rate_with_no_margin)
{
    static const uint32_t rates_hz[] = {8000, 22050, 48000, 1000000};
    for (size_t n = 0; n < COUNT_OF(rates_hz); n++) {
        const sarsat_sent sent = sarsat_faultless(n % 2 == 0 ? FGB_LONG_HEX : FGB_SHORT_HEX);
        expect(hear(iq, sarsat_generated(&sent.message, rates_hz[n], 0)), &sent);
    }
}

TEST(follows_the_offset_and_a_drifting_carrier)
{
    sarsat_sent sent = sarsat_faultless(FGB_LONG_HEX);
    beacon_sarsat_rx_config config = iq;
    config.offset_hz = -70000;
    sent.carrier_hz = -68000;
    sent.drift_hz_s = 40;
    assert_near(expect(hear(config, sarsat_alone(&sent, 200000)), &sent).carrier_error_hz, 2000,
                10);
}

TEST(reads_overlapping_beacons_on_different_channels)
{
    sarsat_sent first = sarsat_faultless(FGB_LONG_HEX);
    sarsat_sent second = sarsat_faultless(FGB_SHORT_HEX);
    second.start_s = 0.25;
    second.carrier_hz = 6000;
    second.amplitude /= 2;
    sarsat_air air = sarsat_silence(32000, 0.8);
    sarsat_add(&air, &first);
    sarsat_add(&air, &second);
    const sarsat_heard heard = hear(iq, air);
    assert_int_equal(heard.count, 2);
    assert_true(sarsat_same(&heard.bursts[0].message, &first.message));
    assert_true(sarsat_same(&heard.bursts[1].message, &second.message));
}

TEST(the_sidebands_of_a_strong_burst_are_no_second_beacon)
{
    beacon_random random = seeded(5);
    for (unsigned n = 0; n < repeats(10); n++) {
        sarsat_sent sent = sarsat_faultless(n % 2 == 0 ? FGB_SHORT_HEX : FGB_LONG_HEX);
        sent.skew_s = n < 2 ? 60e-6 : 120e-6 * (uniform(&random) - 0.5);
        sent.rise_s = sent.fall_s = n < 2 ? 150e-6 : 50e-6 + 200e-6 * uniform(&random);
        expect(hear(iq, sarsat_alone(&sent, 96000)), &sent);
    }
}

TEST(a_spur_beside_a_sideband_does_not_hide_the_carrier)
{
    sarsat_sent sent = sarsat_faultless(FGB_SHORT_HEX);
    sent.carrier_hz = -1300;
    for (unsigned n = 0; n < repeats(10); n++) {
        sent.start_s = 0.198 - 0.0004 * n;
        sarsat_air air = sarsat_alone(&sent, 12000);
        for (size_t k = 0; k < air.count; k++) {
            air.samples[k].i += 0.0025F; /* A receiver's spur at 0 Hz. */
        }
        assert_near(expect(hear(iq, air), &sent).carrier_error_hz, -1300, 1);
    }
}

TEST(corrects_what_the_codes_can_and_says_so)
{
    const sarsat_sent right = sarsat_faultless(FGB_LONG_HEX);
    sarsat_sent sent = right;
    static const size_t bits[] = {25, 60, 106, 107, 144};
    for (size_t n = 0; n < COUNT_OF(bits); n++) {
        sarsat_flip(&sent.message, bits[n]);
    }
    const beacon_sarsat_burst burst = expect(hear(iq, sarsat_alone(&sent, 16000)), &right);
    assert_int_equal(burst.corrected_bits, 5);
    assert_true(sarsat_same(&burst.received, &sent.message));
    sarsat_flip(&sent.message, 70);
    only(hear(iq, sarsat_alone(&sent, 16000)), BEACON_E_CHECK);
}

TEST(tells_a_cut_self_test_from_a_cut_capture)
{
    sarsat_sent sent = sarsat_faultless("FFFED08E3F33EBCBEF034F439A77");
    sarsat_air air = sarsat_silence(16000, 1);
    sarsat_add(&air, &sent);
    expect(sarsat_listen(iq, &air, 1000), &sent);
    air.count = 16000 * 42 / 100;
    only(hear(iq, air), BEACON_E_LENGTH);
}

TEST(gives_no_wrong_identity_or_position_at_the_edge_of_reception)
{
    beacon_random random = seeded(3);
    unsigned refused = 0;
    for (unsigned n = 0; n < repeats(100); n++) {
        const sarsat_sent sent = sarsat_random(&random, BEACON_SIGNAL_FGB);
        sarsat_air air = sarsat_alone(&sent, 24000);
        sarsat_add_noise(&air, &random, 29);
        const sarsat_heard heard = hear(iq, air);
        const beacon_sarsat_message *message = &heard.bursts[0].message;
        if (heard.count == 0 || heard.bursts[0].status != BEACON_OK) {
            refused++;
            continue;
        }
        assert_memory_equal(message->bytes, sent.message.bytes, 13);
        if (message->bit_count == BEACON_FGB_LONG_BITS &&
            beacon_bch_holds(&beacon_bch_38_26, message->bytes, 106)) {
            assert_true(sarsat_same(message, &sent.message));
        }
    }
    assert_true(refused > 0);
}

TEST(noise_silence_and_a_plain_carrier_give_nothing)
{
    beacon_random random = seeded(4);
    sarsat_air air = sarsat_silence(24000, repeats(20));
    assert_int_equal(sarsat_listen(iq, &air, 1000).count, 0);
    sarsat_add_noise(&air, &random, 50);
    assert_int_equal(sarsat_listen(iq, &air, 1000).count, 0);
    assert_int_equal(sarsat_listen(audio, &air, 1000).count, 0);
    sarsat_sent carrier = sarsat_faultless(FGB_LONG_HEX);
    carrier.plus_rad = carrier.minus_rad = 0;
    sarsat_add(&air, &carrier);
    assert_int_equal(hear(iq, air).count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_recordings_of_real_beacons),
        cmocka_unit_test(reads_one_foreign_waveform_and_refuses_the_other),
        cmocka_unit_test(reads_any_beacon_within_tolerance_anywhere_in_the_search),
        cmocka_unit_test(reads_audio_of_either_polarity_with_or_without_de_emphasis),
        cmocka_unit_test(audio_gives_no_wrong_identity_in_clicks_and_loses_no_burst_to_hiss),
        cmocka_unit_test(reads_the_generator_at_any_rate_with_no_margin),
        cmocka_unit_test(follows_the_offset_and_a_drifting_carrier),
        cmocka_unit_test(reads_overlapping_beacons_on_different_channels),
        cmocka_unit_test(the_sidebands_of_a_strong_burst_are_no_second_beacon),
        cmocka_unit_test(a_spur_beside_a_sideband_does_not_hide_the_carrier),
        cmocka_unit_test(corrects_what_the_codes_can_and_says_so),
        cmocka_unit_test(tells_a_cut_self_test_from_a_cut_capture),
        cmocka_unit_test(gives_no_wrong_identity_or_position_at_the_edge_of_reception),
        cmocka_unit_test(noise_silence_and_a_plain_carrier_give_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
