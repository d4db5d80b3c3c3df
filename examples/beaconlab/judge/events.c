#include "judge/events.h"

#include "io/utc.h"
#include "logs/names.h"
#include "messages/ais.h"
#include <stdlib.h>

/* A logger stamps a sentence when it arrives, so the digits of a stamp promise too much. */
#define LOGGER_JITTER_US 200000U

bool event_judge_open(event_judge *judge, problem *why)
{
    const beacon_log *log = &judge->log;
    const size_t size = beacon_log_check_size(log);
    judge->workspace = allocate(size);
    if (beacon_log_check_init(&judge->check, log, judge->workspace, size) == BEACON_OK) {
        return true;
    }
    if (log->source != BEACON_LOG_OBSERVER && log->profile == BEACON_PROFILE_HOMER) {
        return refuse(why, "a homer sends no AIS, so AIS messages cannot show its behaviour");
    }
    return refuse(why, "%s has no %s mode", profile_names[log->profile], mode_names[log->mode]);
}

static void explain_refusal(const event_judge *judge, const beacon_event *event,
                            beacon_status status, problem *why)
{
    const beacon_activation *told = &event->as.activate;
    const bool activation = event->kind == BEACON_EVENT_ACTIVATE;
    if (status == BEACON_E_UNSUPPORTED) {
        explain(why, "a log of %s in %s mode cannot be judged as %s", profile_names[told->profile],
                mode_names[told->mode], profile_names[judge->log.profile]);
    } else if (status == BEACON_E_STATE) {
        explain(why, "%s",
                activation ? "\"activate\" must be the first event: a log holds one run"
                           : "an event after \"end\"");
    } else {
        explain(why, "%s",
                activation ? "\"activate\" must be at time 0" : "the time runs backwards");
    }
}

static void note_start(const event_judge *judge, const char *label, int64_t utc_us)
{
    char utc[UTC_TEXT_SIZE];
    if (utc_us != 0 && utc_us != BEACON_UTC_NONE) {
        explain(findings_fact(judge->found, label), "%s", format_utc(utc_us, utc));
    }
}

static void note_activation(const event_judge *judge, const beacon_activation *told)
{
    const beacon_mode mode = judge->log.mode != BEACON_MODE_OFF ? judge->log.mode : told->mode;
    if (mode != BEACON_MODE_OFF) {
        explain(findings_fact(judge->found, "Mode"), "%s", mode_names[mode]);
    }
    note_start(judge, "Activated", told->utc_us);
}

beacon_status event_judge_push(event_judge *judge, const beacon_event *event, problem *why)
{
    const beacon_status status = beacon_log_check_push(judge->check, event);
    if (status != BEACON_OK) {
        explain_refusal(judge, event, status, why);
        return status;
    }
    if (event->kind == BEACON_EVENT_ACTIVATE) {
        note_activation(judge, &event->as.activate);
    }
    if (event->kind == BEACON_EVENT_AIS && event->as.ais.repaired) {
        judge->repaired++;
        return status;
    }
    if (event->kind == BEACON_EVENT_AIS) {
        const uint32_t id = beacon_log_check_id(judge->check);
        if (judge->log.source != BEACON_LOG_OBSERVER &&
            (id == 0 || ais_sender(&event->as.ais) != id)) {
            judge->others++;
            return status;
        }
        judge->own++;
    }
    contents_add(&judge->sent, event);
    timeline_add(&judge->found->activity, event);
    return status;
}

static void describe_nmea_log(event_judge *judge, const log_reader *reader)
{
    beacon_log *log = &judge->log;
    const uint32_t digit_us = reader->origin.resolution_us;
    log->source = BEACON_LOG_RECEIVER;
    log->utc_us = reader->origin.kind == STAMP_UTC ? reader->origin.us : 0;
    if (log->resolution_us == 0) {
        log->resolution_us = digit_us > LOGGER_JITTER_US ? digit_us : LOGGER_JITTER_US;
    }
    explain(findings_fact(judge->found, "Evidence"),
            "a receiver's NMEA log, with times taken as good to %g s", log->resolution_us / 1e6);
    note_start(judge, log->starts_at_activation ? "Activated" : "Time 0", log->utc_us);
}

/* What `rx ais` prints is a log too, but one that may lack messages. */
static void describe_event_log(event_judge *judge, const beacon_event *first)
{
    const bool received = first->kind == BEACON_EVENT_AIS;
    judge->log.source = received ? BEACON_LOG_CAPTURE : BEACON_LOG_OBSERVER;
    explain(findings_fact(judge->found, "Evidence"), "%s",
            received ? "a log of received AIS frames" : "an observer's event log");
}

bool event_judge_take(event_judge *judge, const log_reader *reader, const beacon_event *event,
                      problem *why)
{
    if (judge->check == NULL) {
        if (reader->kind == LOG_NMEA) {
            describe_nmea_log(judge, reader);
        } else {
            describe_event_log(judge, event);
        }
        if (!event_judge_open(judge, why)) {
            return false;
        }
    }
    const beacon_status status = event_judge_push(judge, event, why);
    /* The events of a second run would all be refused, and its faults unseen. */
    if (status != BEACON_OK && event->kind == BEACON_EVENT_ACTIVATE) {
        return false;
    }
    if (status != BEACON_OK) {
        text_reader_skip(reader->text, why->text);
    }
    return true;
}

void event_judge_finish(event_judge *judge)
{
    check_findings *found = judge->found;
    const beacon_report report = findings_report(found);
    if (judge->check != NULL) {
        const uint32_t id = beacon_log_check_id(judge->check);
        if (id != 0) {
            explain(findings_fact(found, "Identity"), "%09lu", (unsigned long)id);
        }
        contents_report(&judge->sent, found);
        if (judge->log.source != BEACON_LOG_OBSERVER) {
            explain(findings_fact(found, "AIS messages"),
                    "%lu of the beacon, %lu of other stations", judge->own, judge->others);
        } else {
            explain(findings_fact(found, "Observed for"), "%.10g s",
                    (double)found->activity.end_us / 1e6);
        }
        if (judge->repaired > 0) {
            explain(findings_fact(found, "Repaired frames"), "%lu, which are not evidence",
                    judge->repaired);
        }
        beacon_log_check_finish(judge->check, &report);
    }
    free(judge->workspace);
    judge->workspace = NULL;
    judge->check = NULL;
}
