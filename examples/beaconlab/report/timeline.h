/* When each transmitter was on, in memory that does not grow with the run. */
#ifndef BEACONLAB_REPORT_TIMELINE_H
#define BEACONLAB_REPORT_TIMELINE_H

#include <beacon/event.h>

#define TIMELINE_BINS 2048
#define TIMELINE_OPENING_US (INT64_C(64000) * TIMELINE_BINS)

typedef enum {
    LANE_SARSAT,
    LANE_AIS_1,
    LANE_AIS_2,
    LANE_AIS,
    LANE_DSC,
    LANE_HOMER,
    LANE_DSC_RX,
    LANE_BUSY,
    LANE_GNSS,
    LANE_COUNT
} timeline_lane;

/* Bit n of a bin is set if lane n was on at any time in it. */
typedef struct {
    uint16_t bins[TIMELINE_BINS];
    int64_t bin_us;
} timeline_view;

/* Starts zeroed. */
typedef struct {
    timeline_view whole;   /* Its bins double in width whenever the run outgrows them. */
    timeline_view opening; /* The first two minutes or so. */
    int64_t end_us;
    unsigned long counts[LANE_COUNT];
    bool on[LANE_COUNT];
    int64_t on_since_us[LANE_COUNT];
} timeline;

void timeline_add(timeline *line, const beacon_event *event);

/* Ends whatever is still on. */
void timeline_close(timeline *line);

const char *timeline_lane_name(timeline_lane lane);

#endif
