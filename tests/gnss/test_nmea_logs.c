/* The logs of twelve real receivers, against gpsd's results and the receivers' own status. */
#include "lines.h"
#include "support.h"
#include <beacon/nmea.h>
#include <math.h>
#include <stdlib.h>

static const struct {
    const char *name;
    unsigned void_rmcs;
    unsigned dated, undated; /* Epochs with a fix; gpsd gives no time until it has the date. */
} logs[] = {
    {"april6_2019", 1, 1, 1},
    {"beidou-bd", 5, 4, 1},
    {"gp-320fw-2019-04-07-coldboot", 15, 1, 1},
    {"mt3339", 0, 30, 0},
    {"mtk-3301", 7, 3, 1},
    {"neo-m8n", 0, 22, 2},
    {"quectel-L70", 0, 16, 0},
    {"quectel", 8, 34, 0},
    {"sirfstarv-nmea", 0, 59, 0},
    {"sl869", 7, 8, 0},
    {"ublox-f9p-hpnmea", 0, 9, 0},
    {"ublox-lea-4h", 5, 8, 1},
};

static FILE *open_log(const char *name, const char *ending)
{
    char path[128];
    snprintf(path, sizeof path, "gnss/%s.log%s", name, ending);
    return field_open(path);
}

/* What gpsd last said of an epoch, and what the reader did. */
typedef struct {
    uint32_t time_ms;
    double lat, lon, speed, altitude;
    beacon_fix ours;
} epoch;

static size_t read_gpsd_epochs(const char *name, epoch *epochs, size_t capacity)
{
    char line[8192];
    FILE *file = open_log(name, ".chk");
    size_t count = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        const char *stamp = member_text(line, "time");
        if (strstr(line, "\"TPV\"") == NULL || stamp == NULL ||
            !(member_number(line, "mode") >= 2)) {
            continue;
        }
        const double minutes = strtod(stamp + 12, NULL) * 60 + strtod(stamp + 15, NULL);
        const uint32_t time_ms = (uint32_t)lround((minutes * 60 + strtod(stamp + 18, NULL)) * 1000);
        count -= count > 0 && epochs[count - 1].time_ms == time_ms;
        assert_true(count < capacity);
        epochs[count++] = (epoch){time_ms,
                                  member_number(line, "lat"),
                                  member_number(line, "lon"),
                                  member_number(line, "speed"),
                                  member_number(line, "altMSL"),
                                  {.quality = BEACON_FIX_VOID}};
    }
    assert_int_equal(fclose(file), 0);
    return count;
}

/* Returns how many epochs have a position that is not among gpsd's. */
static unsigned read_our_epochs(const char *name, epoch *epochs, size_t count)
{
    FILE *file = open_log(name, "");
    unsigned unmatched = 0;
    uint32_t last_ms = BEACON_TIME_NONE;
    beacon_nmea reader;
    beacon_nmea_init(&reader);
    for (int byte = fgetc(file); byte != EOF; byte = fgetc(file)) {
        if (beacon_nmea_push(&reader, (uint8_t)byte) != BEACON_NMEA_REPORT ||
            reader.fix.quality == BEACON_FIX_VOID) {
            continue;
        }
        size_t i = 0;
        while (i < count && epochs[i].time_ms != reader.fix.time_ms) {
            i++;
        }
        unmatched += i == count && last_ms != reader.fix.time_ms;
        last_ms = reader.fix.time_ms;
        if (i < count) {
            epochs[i].ours = reader.fix;
        }
    }
    assert_int_equal(fclose(file), 0);
    return unmatched;
}

TEST(every_fix_reads_as_gpsd_has_it)
{
    static epoch epochs[100];
    for (size_t k = 0; k < COUNT_OF(logs); k++) {
        const size_t count = read_gpsd_epochs(logs[k].name, epochs, COUNT_OF(epochs));
        assert_int_equal(count, logs[k].dated);
        assert_int_equal(read_our_epochs(logs[k].name, epochs, count), logs[k].undated);
        for (const epoch *one = epochs; one < epochs + count; one++) {
            assert_true(one->ours.quality >= BEACON_FIX_2D);
            assert_near(one->ours.position.lat_e7 * 1e-7, one->lat, 3e-7);
            assert_near(one->ours.position.lon_e7 * 1e-7, one->lon, 3e-7);
            assert_true(isnan(one->speed) ||
                        fabs(one->ours.speed_dkn * 0.0514444 - one->speed) < 0.027);
            assert_true(isnan(one->altitude) || fabs(one->ours.altitude_m - one->altitude) < 0.51);
        }
    }
}

static bool is_void_rmc(const char *line)
{
    const char *status = strncmp(line + 3, "RMC,", 4) == 0 ? strchr(line + 7, ',') : NULL;
    return status != NULL && status[1] == 'V';
}

/* Returns how many whole RMC sentences have status V. */
static unsigned check_void_epochs(FILE *file)
{
    char line[BEACON_NMEA_LINE_MAX + 1] = "";
    unsigned voids = 0;
    uint32_t placed_ms = BEACON_TIME_NONE;
    uint32_t void_ms = BEACON_TIME_NONE;
    beacon_nmea reader;
    beacon_nmea_init(&reader);
    for (int byte = fgetc(file); byte != EOF; byte = fgetc(file)) {
        if (beacon_nmea_push(&reader, (uint8_t)byte) != BEACON_NMEA_REPORT) {
            continue;
        }
        const bool placed = beacon_position_known(reader.fix.position);
        assert_int_equal(placed, reader.fix.quality != BEACON_FIX_VOID);
        placed_ms = placed ? reader.fix.time_ms : placed_ms;
        snprintf(line, sizeof line, "%.*s", reader.length, reader.line);
        if (is_void_rmc(line)) {
            assert_false(placed);
            void_ms = reader.fix.time_ms;
            voids++;
        }
        /* Nor does another sentence of that epoch give a position, before it or after. */
        assert_true(void_ms == BEACON_TIME_NONE || placed_ms != void_ms);
    }
    return voids;
}

TEST(a_void_fix_is_never_a_fix)
{
    for (size_t k = 0; k < COUNT_OF(logs); k++) {
        FILE *file = open_log(logs[k].name, "");
        assert_int_equal(check_void_epochs(file), logs[k].void_rmcs);
        assert_int_equal(fclose(file), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_fix_reads_as_gpsd_has_it),
        cmocka_unit_test(a_void_fix_is_never_a_fix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
