/* The header of a WAV file. */
#ifndef BEACONLAB_SAMPLES_WAV_H
#define BEACONLAB_SAMPLES_WAV_H

#include "samples/format.h"
#include <stdio.h>

#define SIZE_UNKNOWN UINT64_MAX

/* Reads from after the file's first four bytes, `magic`, up to the first sample. */
bool wav_read_header(FILE *file, const uint8_t magic[4], sample_format *format, uint32_t *rate_hz,
                     uint64_t *data_size, problem *why);

bool wav_has_magic(const uint8_t magic[4]);

void wav_write_header(FILE *file, const sample_format *format, uint32_t rate_hz,
                      uint64_t data_size);

#endif
