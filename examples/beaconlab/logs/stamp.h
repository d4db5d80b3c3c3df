/* Splits a logged line into its message and the time stamp that a logger put around it. */
#ifndef BEACONLAB_LOGS_STAMP_H
#define BEACONLAB_LOGS_STAMP_H

#include <beacon/aivdm.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    STAMP_NONE,
    STAMP_UTC,         /* A date and time, or POSIX seconds, milliseconds or microseconds. */
    STAMP_TIME_OF_DAY, /* Also where a date is there, but could be day or month first. */
    STAMP_ELAPSED      /* Seconds from any origin. */
} stamp_kind;

typedef struct {
    stamp_kind kind;
    int64_t us;
    uint32_t resolution_us; /* The weight of its last digit. */
} stamp;

typedef struct {
    const char *text; /* From its ! or $ to its checksum, or to the end of the line. */
    size_t length;
    stamp time; /* From before the sentence and its TAG block, or else from after it. */
} logged_sentence;

/* False if the line holds no NMEA sentence. */
bool find_sentence(const char *line, size_t length, logged_sentence *found);

/* The time in the TAG block of any part of a message, or else `otherwise`. */
stamp message_stamp(const beacon_aivdm_envelope *envelope, stamp otherwise);

/* Reads a stamp at the very start of `text`. Returns the place after it, or NULL. */
const char *parse_stamp(const char *text, stamp *time);

#endif
