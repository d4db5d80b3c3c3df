#include "sgb_layout.h"

const uint8_t beacon_sgb_dop_bands[14] = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50};
const uint8_t beacon_sgb_battery_bands[5] = {5, 10, 25, 50, 75};
const uint8_t beacon_sgb_flight_battery_bands[2] = {33, 66};
const uint8_t beacon_sgb_type_codes[8] = {8, 1, 2, 0, 3, 8, 7, 8};
const uint8_t beacon_sgb_flight_triggers[3] = {1, 4, 8};
const beacon_sgb_id_part beacon_sgb_id_parts[4] = {
    {2, 31, 10}, {15, 1, 30}, {45, 43, 1}, {46, 91, 47}};
