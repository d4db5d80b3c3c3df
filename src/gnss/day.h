/* UTC days. */
#ifndef BEACON_GNSS_DAY_H
#define BEACON_GNSS_DAY_H

#include <stdint.h>

#define DAY_S INT32_C(86400)
#define DAY_MS INT32_C(86400000)

/* Days from `day` to `target`, taken modulo the 1024 weeks of a GPS week rollover, so that a
 * receiver's date may be wrong by any number of them. From -3584 to 3583. */
int16_t beacon_days_until(uint16_t target, uint16_t day);

#endif
