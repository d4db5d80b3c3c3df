/* A position as the JSON fields lat and lon. */
#ifndef BEACONLAB_MESSAGES_POSITION_H
#define BEACONLAB_MESSAGES_POSITION_H

#include "io/json_writer.h"
#include <beacon/fix.h>

static inline void put_position(json_writer *json, beacon_position position)
{
    const bool known = beacon_position_known(position);
    json_put_fixed(json_key(json, "lat"), known, position.lat_e7, 7);
    json_put_fixed(json_key(json, "lon"), known, position.lon_e7, 7);
}

#endif
