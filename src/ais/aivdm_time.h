/* How a time stamp beside a sentence is told from one in another unit. */
#ifndef BEACON_AIS_AIVDM_TIME_H
#define BEACON_AIS_AIVDM_TIME_H

#include <stdint.h>

#define US_PER_S UINT32_C(1000000)

/* As seconds this is the year 5138, and as milliseconds 1973. */
#define FIRST_MILLISECOND_STAMP UINT64_C(100000000000)

#endif
