/* Reads JSON in place. A value is a pointer into text that json_parse has accepted. */
#ifndef BEACONLAB_IO_JSON_READER_H
#define BEACONLAB_IO_JSON_READER_H

#include "io/problem.h"

#define JSON_DEPTH_LIMIT 32

/* NULL stands for a value that is absent, and every function takes it. */
typedef const char *json_value;

/* Checks that `text` is one JSON value, and returns it. */
json_value json_parse(const char *text, problem *why);

/* A member that is null is there, but of no type. */
json_value json_member(json_value object, const char *key);

bool json_is_null(json_value value); /* Or absent. */

json_value json_first(json_value array);
json_value json_next(json_value element);

/* Each is false for a value of another type, and json_string for one that does not fit.
 * A number may be quoted, as exports often have it. Escapes outside ASCII become '?'. */
bool json_number(json_value value, double *number);
bool json_bool(json_value value, bool *truth);
bool json_string(json_value value, char *text, size_t size);

#endif
