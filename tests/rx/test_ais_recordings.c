/* Off-air recordings, against what AIS-catcher and gnuais read from them. */
#include "ais_air.h"
#include "recording.h"
#include "support.h"
#include <beacon/aivdm.h>
#include <stdlib.h>

static const char *path_of(const char *name, const char *ending)
{
    char relative[100];
    snprintf(relative, sizeof relative, "ais/recordings/%s%s", name, ending);
    return field_path(relative);
}

static ais_heard receive(const char *name, beacon_ais_rx_config config)
{
    recording loaded = recording_load(path_of(name, ""), config.rate_hz, config.audio);
    config.rate_hz = loaded.rate_hz;
    const ais_heard heard = ais_listen(config, loaded.iq, loaded.count, 4096);
    recording_free(&loaded);
    return heard;
}

static bool holds(const ais_heard *heard, const beacon_aivdm_message *wanted)
{
    for (size_t n = 0; n < heard->count; n++) {
        if (memcmp(heard->frames[n].message.bytes, wanted->bytes, wanted->bit_count / 8U) == 0) {
            return true;
        }
    }
    return false;
}

static void assert_holds_all(const ais_heard *heard, const char *name, const char *ending,
                             size_t count)
{
    FILE *file = fopen(path_of(name, ending), "r");
    assert_non_null(file);
    beacon_aivdm_reader reader = {0};
    beacon_aivdm_message wanted;
    char line[200];
    size_t found = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        if (beacon_aivdm_read(&reader, line, strlen(line), &wanted) == BEACON_OK) {
            found += holds(heard, &wanted);
        }
    }
    assert_int_equal(fclose(file), 0);
    assert_int_equal(found, count);
}

TEST(single_bursts_need_no_repair)
{
    static const struct {
        const char *name;
        beacon_ais_rx_config config;
    } bursts[] = {
        {"swiftais-sentence1.wav", {.offset_hz = 8000, .both_channels = true, .no_repair = true}},
        {"ouessant-burst34.iq.txt", {.rate_hz = 31250, .no_repair = true}},
        {"gnuais-1.num", {.rate_hz = 48000, .audio = true, .no_repair = true}}};
    for (size_t n = 0; n < COUNT_OF(bursts); n++) {
        const ais_heard heard = receive(bursts[n].name, bursts[n].config);
        assert_int_equal(heard.count, 1);
        assert_holds_all(&heard, bursts[n].name, ".expected.nmea", 1);
        assert_int_equal(heard.frames[0].message.channel, n == 0 ? BEACON_AIS_2 : BEACON_AIS_1);
        free(heard.frames);
    }
}

/* Of a Message 1, 2 or 3, in degrees. */
static double coordinate(const beacon_ais_rx_frame *frame, unsigned offset, unsigned width)
{
    int32_t value = 0;
    for (unsigned n = offset; n < offset + width; n++) {
        const int bit = frame->message.bytes[n / 8] >> (7 - n % 8) & 1;
        value = n == offset ? -bit : 2 * value + bit;
    }
    return value / 600000.0;
}

/* Neither of the others reads this one. It lies beside the strong burst from the same source. */
TEST(a_weak_burst_is_repaired)
{
    const beacon_ais_rx_config config = {.rate_hz = 48000, .audio = true};
    const ais_heard strong = receive("gnuais-1.num", config);
    const ais_heard weak = receive("gnuais-3.num", config);
    assert_int_equal(weak.count, 1);
    assert_true(weak.frames[0].message.repaired);
    assert_near(coordinate(weak.frames, 61, 28), coordinate(strong.frames, 61, 28), 1);
    assert_near(coordinate(weak.frames, 89, 27), coordinate(strong.frames, 89, 27), 1);
    free(strong.frames);
    free(weak.frames);
}

TEST(long_beach_gives_more_than_the_others_and_all_of_it_is_local)
{
    const char *name = "long-beach-part1.wav";
    const ais_heard heard = receive(name, (beacon_ais_rx_config){.audio = true, .no_repair = true});
    assert_true(heard.count >= 73);
    assert_holds_all(&heard, name, ".expected.nmea", 68);
    assert_holds_all(&heard, name, ".gnuais.nmea", 54);
    for (size_t n = 0; n < heard.count; n++) {
        const beacon_ais_rx_frame *frame = &heard.frames[n];
        if (frame->message.bytes[0] >> 2 <= 3 && coordinate(frame, 89, 27) != 91) {
            assert_near(coordinate(frame, 61, 28), -118.2, 1.5);
            assert_near(coordinate(frame, 89, 27), 33.7, 1.5);
        }
    }
    free(heard.frames);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_bursts_need_no_repair),
        cmocka_unit_test(a_weak_burst_is_repaired),
        cmocka_unit_test(long_beach_gives_more_than_the_others_and_all_of_it_is_local),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
