/* The length of an ordinary UTC day. */
#ifndef BEACON_GNSS_DAY_H
#define BEACON_GNSS_DAY_H

#include <stdint.h>

#define DAY_S INT32_C(86400)
#define DAY_MS INT32_C(86400000)

#endif
