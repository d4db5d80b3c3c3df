#include "../gnss/day.h"
#include <beacon/sotdma.h>

#define MINUTE_US INT32_C(60000000)

static uint32_t into_minute_us(beacon_time_of_day utc)
{
    const uint32_t second = utc.second == DAY_S ? 59 : utc.second % 60;
    return second * UINT32_C(1000000) + utc.microsecond;
}

uint16_t beacon_slot_of(beacon_time_of_day utc)
{
    return (uint16_t)(into_minute_us(utc) * 3 / UINT32_C(80000));
}

bool beacon_slot_start(const beacon_clock *clock, uint16_t slot, uint64_t *at_us)
{
    /* Each round removes what is left of the oscillator's error, or steps over a leap second. */
    int32_t moved_us = 0;
    beacon_time_of_day utc;
    for (unsigned round = 0;
         round < 6 && beacon_clock_utc(clock, *at_us + (uint64_t)moved_us, &utc); round++) {
        const uint32_t ahead_us = BEACON_SLOTS_US(slot) + MINUTE_US * 3 / 2 - into_minute_us(utc);
        int32_t short_us = (int32_t)(ahead_us % MINUTE_US) - MINUTE_US / 2;
        if (utc.second == DAY_S && short_us < 1000) {
            short_us -= 1000000; /* the slot was in the real second 59 */
        }
        moved_us += short_us;
        if (short_us >= -1 && short_us <= 0) {
            *at_us += (uint64_t)moved_us;
            return true;
        }
    }
    return false;
}
