/* A GNSS receiver: its start-up, its idea of UTC, and its sentences. */
#include "../base/sentence.h"
#include "world.h"
#include <math.h>

#define LATENCY_US INT64_C(80000) /* from the PPS edge to the sentences */
#define TRUE_OFFSET_S 18          /* GPS time less UTC, before the scenario's leap second */
#define DEFAULT_ALMANAC_S 750
#define PREDICTION_DAYS 183
#define JUMP_S 17
#define RADIANS_PER_DEGREE 0.017453292519943295

static int64_t next_report_us(const sim_world *world)
{
    const int64_t late_us = (world->scenario.utc_us + world->now_us - LATENCY_US) % SIM_SECOND;
    return world->now_us + SIM_SECOND - late_us;
}

static int64_t cold_start_us(sim_world *world)
{
    const uint32_t given_ms = world->scenario.first_fix_ms;
    return INT64_C(1000) * (given_ms != 0 ? given_ms : beacon_sim_between(world, 30000, 43900));
}

void beacon_sim_gnss_power(void *user, bool on, bool cold_start)
{
    sim_world *world = user;
    sim_gnss *gnss = &world->gnss;
    if (cold_start) {
        gnss->tracked = gnss->confirmed = false;
        beacon_sim_observe_fix(world, NULL);
    }
    if (gnss->on) {
        world->totals.gnss_us += world->now_us - gnss->on_since_us;
    }
    if (gnss->on != on) {
        beacon_sim_emit_switch(world, BEACON_EVENT_GNSS_POWER, on);
    }
    gnss->on = on;
    gnss->on_since_us = world->now_us;
    gnss->ready_us = world->now_us + (gnss->tracked ? SIM_SECOND : cold_start_us(world));
    if (world->scenario.gnss_log == NULL) {
        gnss->next_us = on ? next_report_us(world) : SIM_NEVER;
    }
}

void beacon_sim_set_sky(sim_world *world, sim_sky sky)
{
    world->gnss.sky = sky;
    if (sky != SKY_OPEN) {
        beacon_sim_observe_fix(world, NULL);
    }
}

static void set_time(const sim_world *world, int64_t edge_us, beacon_fix *fix)
{
    const beacon_scenario *scenario = &world->scenario;
    int64_t utc_s = (scenario->utc_us + edge_us) / SIM_SECOND;
    bool in_leap = false;
    if (scenario->config.gnss.utc_unconfirmed && !world->gnss.confirmed) {
        utc_s += TRUE_OFFSET_S - scenario->config.gnss.assumed_offset_s;
    } else if (scenario->leap_utc_s != 0 && utc_s >= scenario->leap_utc_s) {
        in_leap = utc_s-- == scenario->leap_utc_s;
    }
    utc_s += (world->faults & BEACON_FAULT_TIME_JUMPS) ? JUMP_S : 0;
    const int64_t lost_days = (world->faults & BEACON_FAULT_WEEK_ROLLOVER) ? 1024 * 7 : 0;
    fix->day = (uint16_t)MAX(utc_s / SIM_DAY_S - lost_days, 1);
    fix->time_ms = (uint32_t)(utc_s % SIM_DAY_S + in_leap) * 1000;
}

/* The drift is a straight line on the chart, which stops at a pole. */
static void set_position(const beacon_scenario *scenario, int64_t edge_us, beacon_fix *fix)
{
    fix->position = scenario->position;
    fix->speed_dkn = scenario->speed_dkn;
    fix->course_ddeg = scenario->course_ddeg;
    if (scenario->speed_dkn != 0) {
        const double run_e7 = scenario->speed_dkn / 600.0 * 1e7 * (double)edge_us / 3.6e9;
        const double course = scenario->course_ddeg / 10.0 * RADIANS_PER_DEGREE;
        const double parallel = cos(fix->position.lat_e7 * 1e-7 * RADIANS_PER_DEGREE);
        const double lon_e7 = fix->position.lon_e7 + run_e7 * sin(course) / fmax(parallel, 1e-3);
        const double lat_e7 = fix->position.lat_e7 + run_e7 * cos(course);
        fix->position.lat_e7 = (int32_t)fmax(-9e8, fmin(9e8, lat_e7));
        fix->position.lon_e7 = (int32_t)remainder(lon_e7, 3.6e9);
    }
}

static void write_time(beacon_writer *out, const char *address, uint32_t time_ms)
{
    const uint32_t second = time_ms / 1000;
    const uint32_t minute = MIN(second, SIM_DAY_S - 1) / 60;
    beacon_write_text(out, address);
    beacon_write_number(out, minute / 60 * 10000 + minute % 60 * 100 + second - minute * 60, 6, 10);
    beacon_write_text(out, ".00,");
}

static void write_decimal(beacon_writer *out, uint32_t whole, unsigned digits, uint32_t fraction,
                          unsigned decimals)
{
    beacon_write_number(out, whole, digits, 10);
    beacon_write_char(out, '.');
    beacon_write_number(out, fraction, decimals, 10);
    beacon_write_char(out, ',');
}

static void write_position(beacon_writer *out, beacon_position position)
{
    for (unsigned axis = 0; axis < 2; axis++) {
        const int32_t angle_e7 = axis == 0 ? position.lat_e7 : position.lon_e7;
        const uint32_t size_e7 = (uint32_t)(angle_e7 < 0 ? -angle_e7 : angle_e7);
        const uint32_t minutes_e6 = size_e7 % 10000000 * 6;
        write_decimal(out, size_e7 / 10000000 * 100 + minutes_e6 / 1000000, 4 + axis,
                      minutes_e6 % 1000000, 6);
        beacon_write_char(out, "NSEW"[2 * axis + (angle_e7 < 0)]);
        beacon_write_char(out, ',');
    }
}

static void write_date(beacon_writer *out, uint32_t day)
{
    /* Until 2100 every fourth year is a leap year. Count from 1968-03-01, so that it ends one. */
    const uint32_t quarters = 4 * (day + 671) + 3;
    const uint32_t fifths = 5 * (quarters % 1461 / 4) + 2;
    const uint32_t month = fifths / 153 + 2;
    const uint32_t year = 68 + quarters / 1461 + month / 12;
    beacon_write_number(out, (fifths % 153 / 5 + 1) * 10000 + (month % 12 + 1) * 100 + year % 100,
                        6, 10);
}

static void send_sentence(sim_world *world, beacon_writer *out, const char *tail)
{
    beacon_write_text(out, tail);
    (void)beacon_write_checksum(out, 0);
    beacon_write_text(out, "\r\n");
    beacon_sim_send_bytes(world, out->text, out->length);
    out->length = 0;
}

/* As real receivers do, a void report still carries digits: here those of a wrong place. */
static void send_sentences(sim_world *world, const beacon_fix *fix)
{
    const bool valid = fix->quality != BEACON_FIX_VOID;
    const beacon_position position = valid ? fix->position : (beacon_position){1000000, 1000000};
    char text[BEACON_NMEA_LINE_MAX];
    beacon_writer out = {text, sizeof text, 0};
    write_time(&out, "$GPRMC,", fix->time_ms);
    beacon_write_text(&out, valid ? "A," : "V,");
    write_position(&out, position);
    write_decimal(&out, fix->speed_dkn / 10U, 3, fix->speed_dkn % 10U, 1);
    write_decimal(&out, fix->course_ddeg / 10U, 3, fix->course_ddeg % 10U, 1);
    write_date(&out, fix->day);
    send_sentence(world, &out, valid ? ",,,A" : ",,,N");
    write_time(&out, "$GPGGA,", fix->time_ms);
    write_position(&out, position);
    send_sentence(world, &out, valid ? "1,08,1.0,0.0,M,,M,," : "0,00,,,M,,M,,");
    send_sentence(world, &out,
                  valid ? "$GPGSA,A,3,1,2,3,4,5,6,7,8,,,,,1.8,1.0,1.5"
                        : "$GPGSA,A,1,,,,,,,,,,,,,,,");
}

static void follow_almanac(sim_world *world, int64_t edge_us)
{
    const beacon_scenario *scenario = &world->scenario;
    sim_gnss *gnss = &world->gnss;
    if (!gnss->tracked) {
        gnss->tracked = true;
        gnss->almanac_us = edge_us + SIM_SECOND * (scenario->almanac_s != 0 ? scenario->almanac_s
                                                                            : DEFAULT_ALMANAC_S);
    }
    if (scenario->config.gnss.utc_unconfirmed && !gnss->confirmed && edge_us >= gnss->almanac_us) {
        const int64_t today = (scenario->utc_us + edge_us) / SIM_SECOND / SIM_DAY_S;
        const beacon_leap leap = {(uint16_t)(today + PREDICTION_DAYS),
                                  (uint16_t)(scenario->leap_utc_s / SIM_DAY_S), TRUE_OFFSET_S,
                                  (int8_t)(scenario->leap_utc_s != 0)};
        gnss->confirmed = true;
        (void)beacon_device_utc_confirmed(&world->device, &leap);
    }
}

void beacon_sim_gnss_run(sim_world *world)
{
    sim_gnss *gnss = &world->gnss;
    const int64_t edge_us = world->now_us - LATENCY_US;
    gnss->next_us = next_report_us(world);
    beacon_fix fix = {.hdop_e2 = 100, .vdop_e2 = 150, .quality = BEACON_FIX_VOID};
    if (gnss->sky != SKY_LOST && edge_us >= gnss->ready_us) {
        fix.quality = gnss->sky == SKY_OPEN ? BEACON_FIX_3D : BEACON_FIX_TIME;
        follow_almanac(world, edge_us);
        beacon_sim_send_edge(world, edge_us);
    }
    set_time(world, edge_us, &fix);
    set_position(&world->scenario, edge_us, &fix);
    if (fix.quality == BEACON_FIX_TIME) { /* NMEA cannot say this */
        beacon_device_gnss_fix(&world->device, beacon_sim_local_us(world, world->now_us), &fix);
        beacon_sim_wake(world);
        return;
    }
    send_sentences(world, &fix);
    if (fix.quality == BEACON_FIX_3D) {
        beacon_sim_observe_fix(world, &fix);
    }
}
