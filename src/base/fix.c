#include <beacon/fix.h>

bool beacon_position_known(beacon_position position)
{
    return position.lat_e7 >= -900000000L && position.lat_e7 <= 900000000L &&
           position.lon_e7 >= -1800000000L && position.lon_e7 <= 1800000000L;
}

void beacon_fix_clear(beacon_fix *fix)
{
    static const beacon_fix none = {
        .position = {BEACON_DEGREES_NONE, BEACON_DEGREES_NONE},
        .time_ms = BEACON_TIME_NONE,
        .day = BEACON_DAY_NONE,
        .speed_dkn = BEACON_SPEED_NONE,
        .course_ddeg = BEACON_COURSE_NONE,
        .altitude_m = BEACON_ALTITUDE_NONE,
        .hdop_e2 = BEACON_DOP_NONE,
        .vdop_e2 = BEACON_DOP_NONE,
    };
    *fix = none;
}
