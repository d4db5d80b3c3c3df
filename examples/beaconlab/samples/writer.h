/* Writes a sample file of any format, a block at a time. */
#ifndef BEACONLAB_SAMPLES_WRITER_H
#define BEACONLAB_SAMPLES_WRITER_H

#include "io/files.h"
#include "samples/format.h"

typedef struct {
    sample_info info;
    uint64_t count; /* Samples written so far. */

    sample_format format;
    output_file data, meta;
} sample_writer;

/* `format_name` may be NULL; standard output is then cf32, or s16 for audio. */
bool sample_writer_open(sample_writer *writer, const char *path, const char *format_name,
                        const sample_info *info, problem *why);

/* False once a write has failed; closing then tells why. */
bool sample_writer_write(sample_writer *writer, const beacon_cf32 *samples, size_t count);

/* Completes the file. If that fails, or after a discard, no file is left. */
bool sample_writer_close(sample_writer *writer, problem *why);
void sample_writer_discard(sample_writer *writer);

#endif
