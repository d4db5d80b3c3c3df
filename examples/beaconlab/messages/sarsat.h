/* 406 MHz messages as hex and decoded fields. */
#ifndef BEACONLAB_MESSAGES_SARSAT_H
#define BEACONLAB_MESSAGES_SARSAT_H

#include "io/json_writer.h"
#include "io/problem.h"
#include <beacon/sarsat.h>

/* Reads a whole message, and corrects nothing. */
bool sarsat_from_text(const char *text, beacon_sarsat_message *message, problem *why);

/* Puts the fields of `message`, corrected if `repair`. False, with nothing put, if its first code
 * fails. A receiver's message needs no repair: what it left, it left for doubt. */
bool sarsat_put_fields(json_writer *json, const beacon_sarsat_message *message, bool repair,
                       problem *why);

/* The same, with repair, for a message or a Hex ID in any usual length. */
bool sarsat_put_text(json_writer *json, const char *text, problem *why);

#endif
