/* Messages as text and as bit fields, with bits counted from 1 as in the specifications. */
#ifndef BEACON_TEST_MESSAGES_H
#define BEACON_TEST_MESSAGES_H

#include "support.h"
#include <beacon/fgb.h>
#include <beacon/sgb.h>

beacon_sarsat_message message_of(const char *hex);
void assert_hex(const beacon_sarsat_message *message, beacon_hex_form form, const char *expected);

/* `binary` may have spaces in it. */
void assert_bits(const beacon_sarsat_message *message, unsigned first, const char *binary);

/* Also renews the parity. */
void set_bits(beacon_sarsat_message *message, unsigned first, const char *binary);

void flip(uint8_t *bytes, unsigned number);

beacon_position position_at(double lat_deg, double lon_deg);
void assert_position(beacon_position position, double lat_deg, double lon_deg);

/* Anywhere on Earth; each axis is often on or near a pole, the equator, Greenwich or the date
 * line, or half-way between two steps of `step_deg`. */
beacon_position any_position(beacon_random *random, double step_deg);

#endif
