#include "common.h"
#include <beacon/fix.h>

bool beacon_position_known(beacon_position position)
{
    return position.lat_e7 >= -900000000L && position.lat_e7 <= 900000000L &&
           position.lon_e7 >= -1800000000L && position.lon_e7 <= 1800000000L;
}

void beacon_fix_clear(beacon_fix *fix)
{
    memset(fix, 0xFF, sizeof *fix); /* "none" for time, speed, course and the DOPs */
    fix->position.lat_e7 = BEACON_DEGREES_NONE;
    fix->position.lon_e7 = BEACON_DEGREES_NONE;
    fix->day = BEACON_DAY_NONE;
    fix->altitude_m = BEACON_ALTITUDE_NONE;
    fix->quality = BEACON_FIX_VOID;
    fix->raim = BEACON_RAIM_NONE;
}
