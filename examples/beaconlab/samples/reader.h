/* Reads a sample file of any format, a block at a time. */
#ifndef BEACONLAB_SAMPLES_READER_H
#define BEACONLAB_SAMPLES_READER_H

#include "samples/format.h"
#include <stdio.h>

typedef struct {
    sample_info info;
    uint64_t total;      /* Samples that the file should hold; 0 if not known. */
    uint64_t count;      /* Samples read so far. */
    uint64_t not_finite; /* Those of them that were NaN or infinite. They are passed on. */
    bool cut_short;      /* The file ended inside a sample, or before its stated length. */
    bool failed;         /* A read failed. */

    FILE *file;
    sample_format format;
    uint64_t bytes_left;
    size_t held;
    uint8_t bytes[32768];
} sample_reader;

/* `given` is what the user said: its rate serves where the file has none, its centre and start
 * override the file's, and `audio` takes a stereo WAV file's left side. `format_name` may be NULL;
 * standard input is then WAV if it looks so, else cf32, or s16 for audio. */
bool sample_reader_open(sample_reader *reader, const char *path, const char *format_name,
                        const sample_info *given, problem *why);

/* The same for a stream, which stays the caller's. `meta` is a SigMF pair's metadata, or NULL. */
bool sample_reader_start(sample_reader *reader, FILE *file, FILE *meta, const sample_format *format,
                         const sample_info *given, problem *why);

/* Returns the count read, which is 0 only at the end. */
size_t sample_reader_read(sample_reader *reader, beacon_cf32 *samples, size_t capacity);

void sample_reader_close(sample_reader *reader);

#endif
