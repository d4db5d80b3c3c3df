#include "day.h"
#include <beacon/leap.h>

#define ROLLOVER_DAYS (1024 * 7)

int16_t beacon_days_until(uint16_t target, uint16_t day)
{
    const uint32_t bias = UINT32_C(10) * ROLLOVER_DAYS + ROLLOVER_DAYS / 2;
    return (int16_t)((int16_t)((bias + target - day) % ROLLOVER_DAYS) - ROLLOVER_DAYS / 2);
}

bool beacon_leap_valid(const beacon_leap *leap, uint16_t day)
{
    return leap->expires_day != BEACON_DAY_NONE && day != BEACON_DAY_NONE &&
           beacon_days_until(leap->expires_day, day) > 0;
}

void beacon_leap_correct(const beacon_leap *leap, int8_t assumed_offset_s, beacon_fix *fix)
{
    if (fix->time_ms == BEACON_TIME_NONE || !beacon_leap_valid(leap, fix->day)) {
        return;
    }
    int32_t time_ms = (int32_t)fix->time_ms + (assumed_offset_s - leap->offset_s) * INT32_C(1000);
    if (time_ms < 0) {
        time_ms += DAY_MS;
        fix->day--;
    }
    const int16_t days = beacon_days_until(leap->step_day, fix->day);
    const int32_t step_ms = leap->step_s * INT32_C(1000);
    if (days <= 0) {
        time_ms -= step_ms;
    }
    int32_t day_ms = DAY_MS + (days == 1 ? step_ms : 0);
    if (time_ms < 0) {
        day_ms = DAY_MS + (days == 0 ? step_ms : 0);
        time_ms += day_ms;
        fix->day--;
    } else if (time_ms >= day_ms) {
        time_ms -= day_ms;
        fix->day++;
    }
    fix->time_ms = (uint32_t)time_ms;
}
