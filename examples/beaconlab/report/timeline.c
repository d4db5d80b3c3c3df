#include "report/timeline.h"

#include <stddef.h>

const char *timeline_lane_name(timeline_lane lane)
{
    static const char *const names[LANE_COUNT] = {"406 MHz",      "AIS 1",      "AIS 2",
                                                  "AIS",          "DSC",        "Homer",
                                                  "DSC received", "Ch 70 busy", "GNSS fix"};
    return names[lane];
}

static void reach(timeline *line, int64_t t_us)
{
    timeline_view *view = &line->whole;
    if (view->bin_us == 0) {
        view->bin_us = 125;
        line->opening.bin_us = TIMELINE_OPENING_US / TIMELINE_BINS;
    }
    for (; t_us / view->bin_us >= TIMELINE_BINS; view->bin_us *= 2) {
        for (size_t n = 0; n < TIMELINE_BINS; n++) {
            view->bins[n] = n < TIMELINE_BINS / 2 ? view->bins[2 * n] | view->bins[2 * n + 1] : 0;
        }
    }
    line->end_us = t_us > line->end_us ? t_us : line->end_us;
}

static void paint(timeline_view *view, timeline_lane lane, int64_t from_us, int64_t to_us)
{
    const int64_t first = from_us > 0 ? from_us / view->bin_us : 0;
    for (int64_t n = first; n <= to_us / view->bin_us && n < TIMELINE_BINS; n++) {
        view->bins[n] |= (uint16_t)(1U << lane);
    }
}

static void mark(timeline *line, timeline_lane lane, int64_t from_us, int64_t to_us)
{
    reach(line, to_us);
    paint(&line->whole, lane, from_us, to_us);
    paint(&line->opening, lane, from_us, to_us);
    line->counts[lane]++;
}

static void send(timeline *line, timeline_lane lane, const beacon_event *event, int64_t usual_us)
{
    mark(line, lane, event->t_us,
         event->t_us + (event->duration_us > 0 ? event->duration_us : usual_us));
}

static void turn(timeline *line, timeline_lane lane, bool on, int64_t t_us)
{
    if (on && !line->on[lane]) {
        line->on_since_us[lane] = t_us;
    } else if (!on && line->on[lane]) {
        mark(line, lane, line->on_since_us[lane], t_us);
    }
    line->on[lane] = on;
}

static timeline_lane ais_lane(const beacon_ais_event *ais)
{
    if (ais->channel_unknown) {
        return LANE_AIS;
    }
    return ais->channel == BEACON_AIS_1 ? LANE_AIS_1 : LANE_AIS_2;
}

void timeline_add(timeline *line, const beacon_event *event)
{
    reach(line, event->t_us);
    switch (event->kind) {
    case BEACON_EVENT_AIS:
        send(line, ais_lane(&event->as.ais), event, 26000);
        break;
    case BEACON_EVENT_DSC:
    case BEACON_EVENT_DSC_RX:
        send(line, event->kind == BEACON_EVENT_DSC ? LANE_DSC : LANE_DSC_RX, event, 600000);
        break;
    case BEACON_EVENT_SARSAT:
        send(line, LANE_SARSAT, event, event->as.sarsat.bit_count > 144 ? 1000000 : 520000);
        break;
    case BEACON_EVENT_HOMER:
        turn(line, LANE_HOMER, event->as.homer.signal != BEACON_SIGNAL_NONE, event->t_us);
        break;
    case BEACON_EVENT_BUSY:
    case BEACON_EVENT_GNSS:
        turn(line, event->kind == BEACON_EVENT_BUSY ? LANE_BUSY : LANE_GNSS, event->as.on,
             event->t_us);
        break;
    default:
        break;
    }
}

void timeline_close(timeline *line)
{
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        turn(line, (timeline_lane)lane, false, line->end_us);
    }
}
