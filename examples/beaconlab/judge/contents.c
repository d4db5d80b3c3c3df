#include "judge/contents.h"

#include <beacon/ais.h>
#include <math.h>
#include <string.h>

#define LIST_LIMIT 240

static void list_once(problem *list, const char *quote, const char *value)
{
    problem item;
    explain(&item, "%s%s%s", quote, value, quote);
    if (strstr(list->text, item.text) == NULL && strlen(list->text) < LIST_LIMIT) {
        explain(list, "%s%s%s", list->text, list->text[0] != '\0' ? ", " : "", item.text);
        explain(list, "%s%s", list->text, strlen(list->text) < LIST_LIMIT ? "" : ", ...");
    }
}

static void add_ais(sent_contents *sent, const beacon_ais_event *ais)
{
    char text[BEACON_AIS_TEXT_MAX + 1];
    beacon_ais_report report;
    if (beacon_ais_report_decode(ais->bytes, ais->bit_count, &report) == BEACON_OK) {
        const beacon_position at = beacon_ais_report_position(&report);
        if (beacon_position_known(at)) {
            explain(&sent->position, "%.6f %c, %.6f %c", fabs(at.lat_e7 / 1e7),
                    at.lat_e7 < 0 ? 'S' : 'N', fabs(at.lon_e7 / 1e7), at.lon_e7 < 0 ? 'W' : 'E');
        }
    } else if (beacon_ais_text_decode(ais->bytes, ais->bit_count, text, sizeof text) == BEACON_OK) {
        list_once(&sent->texts, "\"", text);
    }
}

void contents_add(sent_contents *sent, const beacon_event *event)
{
    char hex_id[BEACON_HEX_ID_SIZE];
    if (event->kind == BEACON_EVENT_AIS) {
        add_ais(sent, &event->as.ais);
    } else if (event->kind == BEACON_EVENT_SARSAT &&
               beacon_sarsat_hex_id(&event->as.sarsat, hex_id) == BEACON_OK) {
        list_once(&sent->hex_ids, "", hex_id);
    }
}

static void report_any(check_findings *found, const char *label, const problem *value)
{
    if (value->text[0] != '\0') {
        *findings_fact(found, label) = *value;
    }
}

void contents_report(const sent_contents *sent, check_findings *found)
{
    report_any(found, "Hex ID", &sent->hex_ids);
    report_any(found, "AIS text", &sent->texts);
    report_any(found, "Last AIS position", &sent->position);
}
