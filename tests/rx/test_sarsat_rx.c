#include "sarsat_air.h"
#include "support.h"
#include <math.h>
#include <stdlib.h>

static void count_burst(void *user, const beacon_sarsat_burst *burst)
{
    *(unsigned *)user += burst->status == BEACON_OK;
}

TEST(refuses_what_it_cannot_do)
{
    static const struct {
        beacon_sarsat_rx_config config;
        beacon_status status;
    } cases[] = {
        {{BEACON_SIGNAL_AIS, 96000, 0, false, count_burst, NULL}, BEACON_E_UNSUPPORTED},
        {{BEACON_SIGNAL_SGB, 96000, 0, true, count_burst, NULL}, BEACON_E_UNSUPPORTED},
        {{BEACON_SIGNAL_SGB, 76799, 0, false, count_burst, NULL}, BEACON_E_RANGE},
        {{BEACON_SIGNAL_FGB, 3999, 0, false, count_burst, NULL}, BEACON_E_RANGE},
        {{BEACON_SIGNAL_FGB, 100000001, 0, false, count_burst, NULL}, BEACON_E_RANGE},
        {{BEACON_SIGNAL_FGB, 48000, 24000, false, count_burst, NULL}, BEACON_E_RANGE},
        {{BEACON_SIGNAL_FGB, 48000, (double)NAN, false, count_burst, NULL}, BEACON_E_RANGE},
        {{BEACON_SIGNAL_FGB, 48000, 0, false, NULL, NULL}, BEACON_E_RANGE},
        {{BEACON_SIGNAL_FGB, 48000, 0, false, count_burst, NULL}, BEACON_E_SPACE},
    };
    uint8_t workspace[1024];
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        beacon_sarsat_rx *rx;
        assert_int_equal(beacon_sarsat_rx_init(&rx, &cases[n].config, workspace, sizeof workspace),
                         cases[n].status);
        assert_null(rx);
        assert_int_equal(beacon_sarsat_rx_size(&cases[n].config) > 0,
                         cases[n].status == BEACON_E_SPACE);
    }
}

static void expect_alike(beacon_sarsat_rx_config config, const char *hex, uint32_t rate_hz)
{
    beacon_random random = seeded(1);
    sarsat_sent sent = sarsat_faultless(hex);
    sarsat_air air = sarsat_silence(rate_hz, 2.7);
    sarsat_add(&air, &sent);
    sent.start_s = 1.6;
    sarsat_add(&air, &sent);
    sarsat_add_noise(&air, &random, 60);
    if (config.audio) {
        sarsat_discriminate(&air, 0);
    }
    air.samples[rate_hz / 4].i = NAN;
    air.samples[rate_hz / 3].i = INFINITY;
    const sarsat_heard whole = sarsat_listen(config, &air, air.count);
    const sarsat_heard pieces = sarsat_listen(config, &air, 7);
    free(air.samples);
    assert_int_equal(whole.count, 2);
    assert_int_equal(pieces.count, 2);
    for (size_t n = 0; n < 2; n++) {
        assert_true(sarsat_same(&whole.bursts[n].message, &sent.message));
        assert_true(sarsat_same(&pieces.bursts[n].message, &sent.message));
        assert_near(whole.bursts[n].start_s, pieces.bursts[n].start_s, 0);
        assert_near(whole.bursts[n].cn0_dbhz, pieces.bursts[n].cn0_dbhz, 0);
    }
}

TEST(neither_block_size_nor_a_broken_sample_matters)
{
    expect_alike((beacon_sarsat_rx_config){.signal = BEACON_SIGNAL_FGB}, FGB_LONG_HEX, 96000);
    expect_alike((beacon_sarsat_rx_config){.signal = BEACON_SIGNAL_FGB, .audio = true},
                 FGB_LONG_HEX, 16000);
    expect_alike((beacon_sarsat_rx_config){.signal = BEACON_SIGNAL_SGB}, SGB_HEX, 100000);
}

TEST(reports_in_time_and_not_after_the_end)
{
    unsigned count = 0;
    const beacon_sarsat_rx_config config = {BEACON_SIGNAL_SGB, 100000, 0, false,
                                            count_burst,       &count};
    const sarsat_sent sent = sarsat_faultless(SGB_HEX);
    sarsat_air air = sarsat_silence(config.rate_hz, sent.start_s + 1.4);
    sarsat_add(&air, &sent);
    const size_t size = beacon_sarsat_rx_size(&config);
    void *workspace = malloc(size);
    beacon_sarsat_rx *rx;
    assert_int_equal(beacon_sarsat_rx_init(&rx, &config, workspace, size), BEACON_OK);
    for (int round = 0; round < 2; round++) {
        beacon_sarsat_rx_push(rx, air.samples, air.count);
        assert_int_equal(count, 1);
        beacon_sarsat_rx_finish(rx);
        assert_int_equal(count, 1);
    }
    free(workspace);
    free(air.samples);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refuses_what_it_cannot_do),
        cmocka_unit_test(neither_block_size_nor_a_broken_sample_matters),
        cmocka_unit_test(reports_in_time_and_not_after_the_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
