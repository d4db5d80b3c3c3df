/* The lab receiver, on real recordings and on I/Q. */
#include "calls.h"
#include "recording.h"
#include "support.h"
#include <beacon/dsc_fsk.h>
#include <beacon/dsc_rx.h>
#include <math.h>
#include <stdlib.h>

#define ROOM 1100000

typedef struct {
    beacon_dsc_rx_call calls[8];
    size_t count;
} received;

static beacon_cf32 capture[ROOM];

static void keep(void *user, const beacon_dsc_rx_call *call)
{
    received *into = user;
    assert_true(into->count < COUNT_OF(into->calls));
    into->calls[into->count++] = *call;
}

static received receive(beacon_dsc_rx_config config, const beacon_cf32 *samples, size_t count,
                        size_t block)
{
    received result = {0};
    config.sink = keep;
    config.user = &result;
    const size_t size = beacon_dsc_rx_size(&config);
    void *workspace = malloc(size);
    beacon_dsc_rx *rx = NULL;
    assert_int_equal(beacon_dsc_rx_init(&rx, &config, workspace, size - 1), BEACON_E_SPACE);
    assert_int_equal(beacon_dsc_rx_init(&rx, &config, workspace, size), BEACON_OK);
    for (size_t at = 0; at < count; at += block) {
        beacon_dsc_rx_push(rx, samples + at, MIN(block, count - at));
    }
    beacon_dsc_rx_finish(rx);
    free(workspace);
    return result;
}

/* Whether the call of one row of recordings.tsv comes. Nothing else may come in its place. */
static bool row_is_received(char *const *columns)
{
    char name[64];
    snprintf(name, sizeof name, "dsc/%s", columns[0]);
    recording file = recording_load(field_path(name), 0, true);
    const beacon_dsc_rx_config config = {.rate_hz = file.rate_hz, .audio = true};
    const received result = receive(config, file.iq, file.count, 4096);
    recording_free(&file);

    const beacon_dsc_symbols expected = symbols_of_row(columns[6], columns[8]);
    bool found = false;
    for (const beacon_dsc_rx_call *call = result.calls; call < result.calls + result.count;
         call++) {
        const double bit_s = call->band == BEACON_DSC_VHF ? 1 / 1200.0 : 0.01;
        const double late_s = call->start_s + 20 * bit_s - strtod(columns[1], NULL);
        if (strcmp(columns[1], "-") == 0) {
            /* The labels miss one call. Its coast station is in other clips, and no symbol is in
             * doubt. */
            assert_string_equal(columns[0], "vhf/v004.wav");
            assert_int_equal(call->reception.symbol_errors, 0);
        } else if (fabs(late_s) < 0.4) {
            assert_true(same_symbols(&call->reception.symbols, &expected));
            assert_false(call->reception.expansion_lost);
            assert_near(late_s, 0, 2 * bit_s);
            found = true;
        }
    }
    return found;
}

TEST(real_traffic_is_received_and_none_of_it_wrongly)
{
    FILE *file = field_open("dsc/recordings.tsv");
    char line[1024];
    unsigned calls = 0;
    unsigned found = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        char *columns[11];
        if (split_columns(line, columns, 11) == 11 && strstr(columns[0], ".wav") != NULL) {
            const bool came = row_is_received(columns);
            if (!came &&
                (strcmp(columns[4], "clean") == 0 || strcmp(columns[4], "diversity") == 0)) {
                fail_msg("%s at %s s", columns[0], columns[1]);
            }
            calls += strcmp(columns[1], "-") != 0;
            found += came;
        }
    }
    assert_int_equal(fclose(file), 0);
    print_message("%u of %u calls\n", found, calls);
    assert_int_equal(calls, 140);
    assert_in_range(found, 135, 140);
}

/* Puts a call into the capture after 0.1 s of silence, and returns the count up to its last sample.
 */
static size_t transmit(const air_bits *bits, uint32_t rate_hz, double carrier_hz, double level)
{
    beacon_dsc_fsk fsk;
    assert_int_equal(beacon_dsc_fsk_init(&fsk, bits->bytes, bits->count, rate_hz), BEACON_OK);
    size_t n = rate_hz / 10;
    memset(capture, 0, n * sizeof *capture);
    for (beacon_iq iq; beacon_dsc_fsk_iq(&fsk, &iq, 1) == 1; n++) {
        const double angle = 2 * PI * carrier_hz * (double)n / rate_hz + atan2(iq.q, iq.i);
        const double size = level * hypot(iq.i, iq.q) / BEACON_FULL_SCALE;
        capture[n] = (beacon_cf32){(float)(size * cos(angle)), (float)(size * sin(angle))};
    }
    return n;
}

TEST(iq_is_received_at_any_rate_offset_and_level_with_its_time)
{
    static const struct {
        uint32_t rate_hz;
        double offset_hz, error_hz, level;
        size_t block;
    } cases[] = {{16000, 0, 1500, 1, 1},
                 {22050, -3000, -1500, 1e-6, 7},
                 {31999, 0, 0, 1e6, 300},
                 {48000, 12000, 1500, 1, ROOM},
                 {250000, -100000, -1500, 1, 4096},
                 {1024000, 25000, 0, 0.1, 999}};
    beacon_random random = seeded(1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const beacon_dsc_symbols sent = random_relay(&random, i % 2);
        const air_bits bits = bits_of(&sent);
        const beacon_dsc_rx_config config = {.rate_hz = cases[i].rate_hz,
                                             .offset_hz = cases[i].offset_hz};
        const size_t count =
            transmit(&bits, config.rate_hz, config.offset_hz + cases[i].error_hz, cases[i].level);
        capture[100].i = NAN;
        capture[count / 2].q = INFINITY;
        const received result = receive(config, capture, count, cases[i].block);
        assert_true(result.count == 1 && same_symbols(&result.calls[0].reception.symbols, &sent));
        assert_near(result.calls[0].start_s, 0.1 + BEACON_DSC_RAMP_BITS / 1200.0, 0.0004);
    }
}

TEST(a_damaged_call_is_shown_only_on_request_and_is_marked)
{
    beacon_random random = seeded(2);
    const beacon_dsc_symbols sent = random_relay(&random, false);
    air_bits bits = bits_of(&sent);
    memset(bits.bytes + 40, 0, 20);
    const size_t count = transmit(&bits, 48000, 0, 1);
    beacon_dsc_rx_config config = {.rate_hz = 48000};
    assert_int_equal(receive(config, capture, count, count).count, 0);
    config.report_damaged = true;
    const received result = receive(config, capture, count, count);
    assert_true(result.count == 1 && result.calls[0].damaged);
}

TEST(bad_settings_are_refused)
{
    const beacon_dsc_rx_config configs[] = {
        {.rate_hz = 48000},
        {.rate_hz = 15999, .sink = keep},
        {.rate_hz = 48000, .offset_hz = 16001, .sink = keep},
        {.rate_hz = 48000, .offset_hz = (double)NAN, .sink = keep},
        {.rate_hz = 7999, .audio = true, .sink = keep},
        {.rate_hz = 48000, .offset_hz = 1, .audio = true, .sink = keep}};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        beacon_dsc_rx *rx = NULL;
        assert_int_equal(beacon_dsc_rx_size(&configs[i]), 0);
        assert_int_equal(beacon_dsc_rx_init(&rx, &configs[i], capture, sizeof capture),
                         BEACON_E_RANGE);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_traffic_is_received_and_none_of_it_wrongly),
        cmocka_unit_test(iq_is_received_at_any_rate_offset_and_level_with_its_time),
        cmocka_unit_test(a_damaged_call_is_shown_only_on_request_and_is_marked),
        cmocka_unit_test(bad_settings_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
