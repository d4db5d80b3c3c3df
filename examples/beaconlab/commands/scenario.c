#include "commands/scenario.h"

#include "commands/command.h"
#include "io/files.h"
#include "io/utc.h"
#include "messages/dsc.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define GNSS_LOG_LIMIT (1024UL * 1024 * 1024)

/* In the order of their bits. */
static name_list fault_names = {"pps-stops",      "pps-doubles", "pps-jitters",   "garbage",
                                "time-jumps",     "late-steps",  "radio-refuses", "radio-sticks",
                                "record-corrupt", "bad-health",  "week-rollover", NULL};

typedef struct {
    const char *name;
    size_t offset, size;
    double low, high;
} setting;

#define SETTING(name, member, low, high)                                                           \
    {                                                                                              \
        name, offsetof(beacon_scenario, member), sizeof((beacon_scenario *)0)->member, low, high   \
    }
#define CONFIG(member, high) SETTING(#member, config.member, 0, high)
#define RECORD(member, low, high) SETTING("record." #member, record.member, low, high)

static const setting settings[] = {
    CONFIG(lead_us, UINT32_MAX),
    CONFIG(gnss.always_on, 1),
    CONFIG(gnss.utc_unconfirmed, 1),
    CONFIG(gnss.assumed_offset_s, INT8_MAX),
    CONFIG(ais.frequency_hz, UINT32_MAX),
    CONFIG(ais.holdover_ppb, UINT16_MAX),
    CONFIG(ais.later_edition, 1),
    CONFIG(dsc.frequency_hz, UINT32_MAX),
    CONFIG(dsc.open_loop, 1),
    CONFIG(dsc.test_command_118, 1),
    CONFIG(dsc.acknowledgement_stops_ais, 1),
    CONFIG(homer.tone.high_hz, UINT16_MAX),
    CONFIG(homer.tone.low_hz, UINT16_MAX),
    CONFIG(homer.tone.sweep_mhz, UINT16_MAX),
    CONFIG(homer.tone.edge_us, UINT16_MAX),
    CONFIG(homer.tone.mark_percent, UINT8_MAX),
    CONFIG(homer.tone.depth_percent, UINT8_MAX),
    CONFIG(homer.frequency_hz, UINT32_MAX),
    CONFIG(homer.data_bit_hz, UINT16_MAX),
    CONFIG(homer.cw_ms, UINT16_MAX),
    CONFIG(homer.duty_percent, UINT8_MAX),
    CONFIG(homer.on_ms, UINT16_MAX),
    CONFIG(homer.off_ms, UINT16_MAX),
    CONFIG(epirb.frequency_hz, UINT32_MAX),
    CONFIG(epirb.gnss_test_limit, UINT8_MAX),
    CONFIG(epirb.annex_c_texts, 1),
    CONFIG(epirb.infrared, 1),
    RECORD(gnss_tests, 0, UINT8_MAX),
    RECORD(leap.expires_day, 0, UINT16_MAX),
    RECORD(leap.step_day, 0, UINT16_MAX),
    RECORD(leap.offset_s, 0, INT8_MAX),
    RECORD(leap.step_s, -1, 1),
};

static void print_word(FILE *out, const char *word, int *column)
{
    if (*column + (int)strlen(word) > 77) {
        fputc('\n', out);
        *column = 0;
    }
    *column += fprintf(out, "  %s", word);
}

void script_print_names(FILE *out)
{
    int column = 0;
    fputs("\nSettings, as in <beacon/config.h> and <beacon/record.h>:\n", out);
    for (size_t n = 0; n < LENGTH_OF(settings); n++) {
        print_word(out, settings[n].name, &column);
    }
    column = 0;
    fputs("\n\nFaults, as in <beacon/sim.h>:\n", out);
    for (size_t n = 0; fault_names[n] != NULL; n++) {
        print_word(out, fault_names[n], &column);
    }
    fputc('\n', out);
}

static void store(beacon_scenario *scenario, const setting *field, double value)
{
    const uint32_t wide = (uint32_t)(int64_t)value;
    const uint16_t half = (uint16_t)wide;
    const uint8_t byte = (uint8_t)wide;
    const void *from = field->size == sizeof wide   ? (const void *)&wide
                       : field->size == sizeof half ? (const void *)&half
                                                    : &byte;
    memcpy((char *)scenario + field->offset, from, field->size);
}

static bool apply_setting(beacon_scenario *scenario, const char *text, problem *why)
{
    const size_t length = strcspn(text, "=");
    for (const setting *field = settings; field < settings + LENGTH_OF(settings); field++) {
        if (strlen(field->name) != length || strncmp(field->name, text, length) != 0) {
            continue;
        }
        char *end;
        const char *digits = text[length] == '=' ? text + length + 1 : field->high == 1 ? "1" : "";
        const double value = strtod(digits, &end);
        if (end == digits || *end != '\0' || !(value >= field->low && value <= field->high) ||
            value != floor(value)) {
            return refuse(why, "--set '%s': needs a whole number from %.0f to %.0f", text,
                          field->low, field->high);
        }
        store(scenario, field, value);
        return true;
    }
    return refuse(why, "--set '%s': no such setting; see 'beaconlab sim --help'", text);
}

static beacon_sim_action *add_action(script *made, double at_s, beacon_sim_action_kind kind)
{
    beacon_sim_action *action = &made->actions[made->scenario.action_count++];
    *action = (beacon_sim_action){.at_us = llround(at_s * 1e6), .kind = kind};
    return action;
}

/* Reads "S" and a colon after it, if there is one. Returns what follows, or NULL. */
static const char *read_seconds(const char *text, double *seconds)
{
    char *end;
    *seconds = strtod(text, &end);
    const bool good =
        end != text && *seconds >= 0 && *seconds < 1e7 && (*end == ':' || *end == '\0');
    return good ? end + (*end == ':') : NULL;
}

static bool add_call(script *made, const char *text, beacon_dsc_symbols *call, problem *why)
{
    double at_s;
    const char *symbols = read_seconds(text, &at_s);
    if (symbols == NULL) {
        return refuse(why, "--peer-call '%s': must be S:SYMBOLS", text);
    }
    add_action(made, at_s, BEACON_SIM_PEER_CALL)->call = call;
    return dsc_from_text(symbols, call, why) || refuse(why, "--peer-call: %s", why->text);
}

typedef struct {
    uint16_t fault;
    double edges_s[2];
} fault_span;

static bool read_fault(const char *text, fault_span *span, problem *why)
{
    char name[32];
    const size_t length = strcspn(text, ":");
    const char *rest = text + length + (text[length] == ':');
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const int index = name_index(fault_names, name);
    if (index < 0) {
        const problem list = list_names(fault_names);
        return refuse(why, "--fault '%s': must be %s", text, list.text);
    }
    *span = (fault_span){(uint16_t)(1U << index), {0, HUGE_VAL}};
    for (size_t n = 0; n < 2 && rest != NULL && *rest != '\0'; n++) {
        rest = read_seconds(rest, &span->edges_s[n]);
    }
    return (rest != NULL && *rest == '\0' && span->edges_s[0] < span->edges_s[1]) ||
           refuse(why, "--fault '%s': must be NAME, NAME:FROM or NAME:FROM:TO, in seconds", text);
}

/* An action states all the faults in force, so each edge of a span takes in the others. */
static void add_faults(script *made, const fault_span *spans, size_t count)
{
    for (size_t edge = 0; edge < 2 * count; edge++) {
        const double at_s = spans[edge / 2].edges_s[edge % 2];
        uint16_t faults = 0;
        for (size_t n = 0; n < count; n++) {
            faults |=
                at_s >= spans[n].edges_s[0] && at_s < spans[n].edges_s[1] ? spans[n].fault : 0;
        }
        if (isfinite(at_s)) {
            add_action(made, at_s, BEACON_SIM_FAULTS)->faults = faults;
        }
    }
}

static bool add_simple_action(script *made, const argument *given, problem *why)
{
    static const struct {
        option_id id;
        beacon_sim_action_kind kind;
    } kinds[] = {{OPT_GNSS_LOST_AT, BEACON_SIM_GNSS_LOST},
                 {OPT_GNSS_BACK_AT, BEACON_SIM_GNSS_BACK},
                 {OPT_GNSS_TIME_AT, BEACON_SIM_GNSS_TIME_ONLY},
                 {OPT_OFF_AT, BEACON_SIM_OFF},
                 {OPT_CANCEL_AT, BEACON_SIM_CANCEL},
                 {OPT_ACK_AT, BEACON_SIM_ACK},
                 {OPT_RESET_AT, BEACON_SIM_RESET},
                 {OPT_BUSY, BEACON_SIM_BUSY}};
    for (size_t n = 0; n < LENGTH_OF(kinds); n++) {
        if (kinds[n].id == given->id) {
            add_action(made, given->numbers[0], kinds[n].kind);
        }
    }
    if (given->id != OPT_BUSY) {
        return true;
    }
    add_action(made, given->numbers[1], BEACON_SIM_FREE);
    return given->numbers[0] < given->numbers[1] ||
           refuse(why, "--busy '%s': FROM must come before TO", given->text);
}

static bool apply_repeated(script *made, const arguments *args, problem *why)
{
    fault_span spans[ARGUMENT_LIMIT];
    size_t span_count = 0;
    bool good = true;
    for (size_t n = 0; n < args->count && good; n++) {
        const argument *given = &args->given[n];
        if (given->id == OPT_SET) {
            good = apply_setting(&made->scenario, given->text, why);
        } else if (given->id == OPT_FAULT) {
            good = read_fault(given->text, &spans[span_count++], why);
        } else if (given->id == OPT_PEER_CALL) {
            good = add_call(made, given->text, &made->calls[n], why);
        } else {
            good = add_simple_action(made, given, why);
        }
    }
    add_faults(made, spans, good ? span_count : 0);
    made->scenario.actions = made->actions;
    return good;
}

static bool apply_identity(script *made, const arguments *args, problem *why)
{
    beacon_config *config = &made->scenario.config;
    const bool return_link = option(args, OPT_RETURN_LINK) != NULL;
    const char *data = option_text(args, OPT_DATA);
    config->id = (uint32_t)option_number(args, OPT_ID, config->id);
    config->dsc.own_mmsi = (uint32_t)option_number(args, OPT_OWN_MMSI, config->dsc.own_mmsi);
    if (option_number(args, OPT_GENERATION, 1) == 2) {
        made->sgb = return_link ? beacon_sim_sgb_rls : beacon_sim_sgb;
        made->sgb.ais = (uint16_t)(config->id != 0 ? config->id % 10000 : BEACON_SGB_NO_AIS);
        config->epirb.fgb = NULL;
        config->epirb.sgb = &made->sgb;
    } else if (return_link) {
        config->epirb.fgb = &beacon_sim_fgb_rls;
    }
    if (data == NULL) {
        return true;
    }
    config->homer.data = made->data;
    config->homer.data_bit_hz = HOMER_DATA_BIT_HZ;
    return read_data_bits(data, made->data, sizeof made->data, &config->homer.data_bit_count, why);
}

static bool apply_world(beacon_scenario *scenario, const arguments *args, problem *why)
{
    const argument *start = option(args, OPT_START);
    const argument *leap = option(args, OPT_LEAP_SECOND);
    const argument *position = option(args, OPT_POSITION);
    const argument *drift = option(args, OPT_DRIFT);
    scenario->mode = (beacon_mode)option_number(args, OPT_MODE, scenario->mode);
    scenario->automatic = option(args, OPT_WATER) != NULL;
    scenario->seed = (uint32_t)option_number(args, OPT_SEED, scenario->seed);
    scenario->duration_us = llround(60e6 * option_number(args, OPT_MINUTES, 60));
    scenario->clock_ppm = option_number(args, OPT_CLOCK_PPM, scenario->clock_ppm);
    scenario->first_fix_ms = (uint32_t)lround(1e3 * option_number(args, OPT_FIRST_FIX, 0));
    scenario->almanac_s = (uint32_t)option_number(args, OPT_ALMANAC, 0);
    scenario->peer_ebn0_db = option_number(args, OPT_PEER_EBN0, 0);
    scenario->utc_us = start != NULL ? start->time.us : scenario->utc_us;
    scenario->leap_utc_s = leap != NULL ? leap->time.us / US_PER_S : 0;
    if (drift != NULL) {
        scenario->speed_dkn = (uint16_t)lround(10 * drift->numbers[0]);
        scenario->course_ddeg = (uint16_t)(lround(10 * drift->numbers[1]) % 3600);
    }
    if (position != NULL) {
        scenario->position = (beacon_position){(int32_t)lround(1e7 * position->numbers[0]),
                                               (int32_t)lround(1e7 * position->numbers[1])};
    }
    return position == NULL || beacon_position_known(scenario->position) ||
           refuse(why, "--position '%s': the latitude comes first, and is within 90",
                  position->text);
}

/* Lines go to the beacon as they were logged, torn or not, without the logger's stamps. */
static bool load_gnss_log(script *made, const char *path, const arguments *args, problem *why)
{
    text_reader *text = open_text(path, why);
    size_t size = 0;
    if (text == NULL) {
        return false;
    }
    for (char *line; size < GNSS_LOG_LIMIT && (line = text_reader_next(text)) != NULL;) {
        const char *sentence = strchr(line, '$');
        if (sentence == NULL) {
            text_reader_skip(text, "not an NMEA sentence");
            continue;
        }
        for (const char *end = "\r\n"; *end != '\0'; size++) {
            made->gnss_log = grow(made->gnss_log, size, 1);
            made->gnss_log[size] = *(*sentence != '\0' ? sentence++ : end++);
        }
    }
    made->scenario.gnss_log = made->gnss_log;
    made->scenario.gnss_log_size = size;
    return close_text(text, args, why) &&
           ((size > 0 && size < GNSS_LOG_LIMIT) ||
            refuse(why, "%s: %s", input_name(path),
                   size > 0 ? "is over the limit of 1 GiB" : "holds no NMEA sentence"));
}

static void warn_of_idle_options(beacon_profile profile, const arguments *args)
{
    problem why;
    static const option_id of_dsc[] = {OPT_OWN_MMSI, OPT_BUSY, OPT_PEER_CALL, OPT_PEER_EBN0,
                                       OPT_END};
    static const option_id of_epirb[] = {OPT_GENERATION, OPT_RETURN_LINK, OPT_CANCEL_AT, OPT_END};
    static const option_id of_homer[] = {OPT_DATA, OPT_END};
    static const option_id of_model[] = {OPT_START, OPT_POSITION, OPT_DRIFT, OPT_FIRST_FIX,
                                         OPT_END};
    static const struct {
        beacon_profile profile;
        const option_id *ids;
        const char *reason;
    } owners[] = {{BEACON_PROFILE_DSC_MOB, of_dsc, "has no effect: it is for dsc-mob"},
                  {BEACON_PROFILE_EPIRB, of_epirb, "has no effect: it is for epirb"},
                  {BEACON_PROFILE_HOMER, of_homer, "has no effect: it is for homer"}};
    for (size_t n = 0; n < LENGTH_OF(owners); n++) {
        if (profile != owners[n].profile &&
            !options_absent(args, owners[n].ids, owners[n].reason, &why)) {
            complain("warning: %s", why.text);
        }
    }
    if (option(args, OPT_GNSS) != NULL &&
        !options_absent(args, of_model, "has no effect: --gnss replaces it", &why)) {
        complain("warning: %s", why.text);
    }
}

bool script_make(script *made, beacon_profile profile, const arguments *args, problem *why)
{
    const char *gnss = option_text(args, OPT_GNSS);
    memset(made, 0, sizeof *made);
    beacon_scenario_init(&made->scenario, profile);
    warn_of_idle_options(profile, args);
    return apply_world(&made->scenario, args, why) && apply_identity(made, args, why) &&
           apply_repeated(made, args, why) &&
           (gnss == NULL || load_gnss_log(made, gnss, args, why));
}

void script_free(script *made)
{
    free(made->gnss_log);
    made->gnss_log = NULL;
}

void script_explain(const char *refused, beacon_profile profile, problem *why)
{
    static const struct {
        const char *field, *advice;
    } fields[] = {
        {"id", "--id: must be 970xxyyyy for a SART, 972xxyyyy for a MOB, and 974xxyyyy or 0 for an "
               "EPIRB"},
        {"dsc.own_mmsi", "--own-mmsi: must be the MMSI of a vessel or a group"},
        {"mode", "--mode: this profile has no such mode"},
        {"training", "--mode: this profile has no training mode"},
        {"utc_us", "--start: must be from 1980 to 2079"},
        {"leap_utc_s", "--leap-second: must be the midnight that follows it"},
        {"speed_dkn", "--drift: the speed is too high"},
        {"homer.data_bit_count", "--data: must take less than 0.5 s"},
    };
    for (size_t n = 0; n < LENGTH_OF(fields); n++) {
        if (strcmp(fields[n].field, refused) == 0) {
            explain(why, "%s", fields[n].advice);
            return;
        }
    }
    explain(why, "the setting %s is outside what %s allows", refused, profile_names[profile]);
}
