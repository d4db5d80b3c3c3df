/* Dates and times as text, to and from POSIX time in microseconds. */
#ifndef BEACONLAB_IO_UTC_H
#define BEACONLAB_IO_UTC_H

#include <stdint.h>

#define UTC_TEXT_SIZE 40
#define US_PER_S INT64_C(1000000)
#define US_PER_DAY (86400 * US_PER_S)

/* Each returns the place after what it read, or NULL. */

/* "10:00:00.25", as time since midnight. */
const char *parse_time_of_day(const char *text, int64_t *us);

/* "2026-12-21T10:00:00.25Z": also with a space, slashes, a decimal comma, no separators, or a zone
 * such as +01:00. Without a zone it is UTC. The years are 1970 to 2199. */
const char *parse_utc(const char *text, int64_t *utc_us);

/* With a fraction only where there is one. Returns `text`. */
char *format_utc(int64_t utc_us, char text[UTC_TEXT_SIZE]);

#endif
