/* SigMF: the metadata, and the tar archive that can hold it with the samples. */
#ifndef BEACONLAB_SAMPLES_SIGMF_H
#define BEACONLAB_SAMPLES_SIGMF_H

#include "io/files.h"
#include "samples/format.h"

#define SIGMF_META_LIMIT (16 * 1024 * 1024)
#define TAR_BLOCK 512

/* `path` with its last ending replaced by ".sigmf-" and `part`. */
void sigmf_path(const char *path, const char *part, char result[PATH_LIMIT]);

/* Reads at most `size` bytes. `header_size` is what to skip at the start of the data. */
bool sigmf_read_meta(FILE *file, uint64_t size, sample_format *format, sample_info *info,
                     uint64_t *header_size, problem *why);

/* For 32-bit floats. Returns the count of bytes written. */
size_t sigmf_write_meta(FILE *file, const sample_info *info);

/* Goes to the start of the archive's first member whose name has `ending`. */
bool tar_find(FILE *file, const char *ending, uint64_t *size, problem *why);

void tar_write_header(FILE *file, const char *name, uint64_t size);

/* Fills up the last block of a member of `size` bytes. */
void tar_write_padding(FILE *file, uint64_t size);

#endif
