/* A whole sample file in memory. */
#ifndef BEACON_TEST_RECORDING_H
#define BEACON_TEST_RECORDING_H

#include <beacon/samples.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Both arrays have `count` items, and 1.0 is full scale. */
typedef struct {
    beacon_cf32 *iq; /* For audio, `q` is 0. */
    float *audio;    /* The only channel, or the left one. */
    size_t count;
    uint32_t rate_hz;
} recording;

/* Reads any format that beaconlab reads, or text (.txt, .num) with one or two 16-bit values a line.
 * `rate_hz` serves where the file has none; `audio` drops a stereo file's right side.
 * Fails the test if the file cannot be read. */
recording recording_load(const char *path, uint32_t rate_hz, bool audio);

void recording_free(recording *loaded);

#endif
