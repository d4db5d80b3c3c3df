/* What a beacon said, in brief, for the head of a report. */
#ifndef BEACONLAB_JUDGE_CONTENTS_H
#define BEACONLAB_JUDGE_CONTENTS_H

#include "report/findings.h"

/* Starts zeroed. Each lists the different values that were sent, as far as there is room. */
typedef struct {
    problem texts, hex_ids;
    problem position; /* The last on AIS. */
} sent_contents;

void contents_add(sent_contents *sent, const beacon_event *event);

void contents_report(const sent_contents *sent, check_findings *found);

#endif
