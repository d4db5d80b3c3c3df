#include "calls.h"
#include "support.h"
#include <math.h>

#define ROOM 400000

static int16_t audio[ROOM];

/* The share of relays that come whole. None may come wrong. */
static double success(channel through, unsigned calls, uint32_t seed)
{
    beacon_random random = seeded(seed);
    unsigned whole = 0;
    for (unsigned i = 0; i < calls; i++) {
        const beacon_dsc_symbols sent = random_relay(&random, false);
        const air_bits bits = bits_of(&sent);
        through.phase = 2 * PI * uniform(&random);
        through.lead_s = 0.05 * uniform(&random);
        const size_t count = modulate(&bits, &through, &random, audio, ROOM);
        const heard result = hear_audio(audio, count, BEACON_DSC_VHF, through.rate_hz, 1000);
        assert_true(result.count == 0 || same_symbols(&result.calls[0].symbols, &sent));
        whole += result.count == 1;
    }
    return (double)whole / calls;
}

TEST(clean_calls_come_at_any_rate_level_emphasis_and_phase)
{
    static const channel channels[] = {
        {.rate_hz = 8000, .amplitude = 32767},
        {.rate_hz = 9600, .amplitude = 8},
        {.rate_hz = 11025, .amplitude = 5000, .twist_db = 4.2},
        {.rate_hz = 16001, .amplitude = 5000, .twist_db = -6},
        {.rate_hz = 22050, .amplitude = 1e6},
        {.rate_hz = 44100, .amplitude = 2000, .offset = 20000},
        {.rate_hz = 8000, .amplitude = 5000, .clock_error = 0.002, .tone_error_hz = 30},
        {.rate_hz = 8000, .amplitude = 5000, .clock_error = -0.002, .tone_error_hz = -30},
        {.rate_hz = 384000, .amplitude = 32767}};
    for (uint32_t i = 0; i < COUNT_OF(channels); i++) {
        assert_near(success(channels[i], repeats(channels[i].rate_hz < 48000 ? 100 : 10), i), 1, 0);
    }
}

TEST(a_routine_call_is_the_same_at_every_quarter_turn_of_the_tone)
{
    const beacon_dsc_symbols sent =
        symbols_of("120 120 23 50 0 0 10 100 23 50 0 0 20 100 126 90 0 8 90 0 8 117", "");
    const air_bits bits = bits_of(&sent);
    for (unsigned quarter = 0; quarter < 4; quarter++) {
        const channel through = {.rate_hz = 48000, .amplitude = 9000, .phase = quarter * PI / 2};
        const size_t count = modulate(&bits, &through, NULL, audio, ROOM);
        const heard result = hear_audio(audio, count, BEACON_DSC_VHF, 48000, count);
        beacon_dsc_call call;
        assert_int_equal(result.count, 1);
        assert_int_equal(beacon_dsc_decode(&result.calls[0].symbols, &call), BEACON_OK);
        assert_true(call.category == BEACON_DSC_CATEGORY_ROUTINE && call.from == 235000002 &&
                    call.to == VESSEL && call.frequency[0] == BEACON_DSC_VHF_CHANNEL(8));
    }
}

TEST(nineteen_relays_in_twenty_are_whole_at_9_db)
{
    static const uint32_t rates[] = {48000, 8000};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const channel through = {.rate_hz = rates[i], .amplitude = 2000, .ebn0_db = 9};
        const double share = success(through, 600, 1);
        print_message("%.3f at %u Hz\n", share, (unsigned)rates[i]);
        assert_true(share >= 0.95);
    }
}

TEST(no_wrong_call_comes_where_most_are_damaged)
{
    const channel through = {.rate_hz = 8000, .amplitude = 2000, .ebn0_db = 6.5};
    assert_true(success(through, repeats(2000), 2) < 0.5);
}

TEST(an_hour_of_noise_gives_no_call)
{
    beacon_random random = seeded(3);
    for (unsigned part = 0; part < repeats(3600U * 8000 / ROOM); part++) {
        for (size_t n = 0; n < ROOM; n++) {
            audio[n] = (int16_t)lrint(3000 * gaussian(&random));
        }
        assert_int_equal(hear_audio(audio, ROOM, BEACON_DSC_VHF, 8000, ROOM).count, 0);
    }
}

TEST(the_block_size_makes_no_difference)
{
    beacon_random random = seeded(4);
    const beacon_dsc_symbols sent = random_relay(&random, true);
    const air_bits bits = bits_of(&sent);
    const channel through = {.rate_hz = 44100, .amplitude = 2000, .ebn0_db = 10};
    const size_t count = modulate(&bits, &through, &random, audio, ROOM);
    const heard whole = hear_audio(audio, count, BEACON_DSC_VHF, 44100, count);
    assert_int_equal(whole.count, 1);
    for (size_t block = 1; block < 9; block++) {
        const heard parts = hear_audio(audio, count, BEACON_DSC_VHF, 44100, block);
        assert_int_equal(parts.ends[0], whole.ends[0]);
        assert_int_equal(parts.calls[0].character_errors, whole.calls[0].character_errors);
    }
}

TEST(bad_settings_are_refused_and_the_state_is_small)
{
    beacon_dsc_demodulator demodulator;
    assert_int_equal(beacon_dsc_demodulator_init(&demodulator, BEACON_DSC_VHF, 7999),
                     BEACON_E_RANGE);
    assert_int_equal(beacon_dsc_demodulator_init(&demodulator, BEACON_DSC_VHF, 384001),
                     BEACON_E_RANGE);
    assert_true(sizeof demodulator + sizeof(beacon_dsc_decoder) < 700);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clean_calls_come_at_any_rate_level_emphasis_and_phase),
        cmocka_unit_test(a_routine_call_is_the_same_at_every_quarter_turn_of_the_tone),
        cmocka_unit_test(nineteen_relays_in_twenty_are_whole_at_9_db),
        cmocka_unit_test(no_wrong_call_comes_where_most_are_damaged),
        cmocka_unit_test(an_hour_of_noise_gives_no_call),
        cmocka_unit_test(the_block_size_makes_no_difference),
        cmocka_unit_test(bad_settings_are_refused_and_the_state_is_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
