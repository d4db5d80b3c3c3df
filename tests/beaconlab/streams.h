/* Files that a test makes or reads back. */
#ifndef BEACON_TEST_STREAMS_H
#define BEACON_TEST_STREAMS_H

#include "io/text_reader.h"
#include "support.h"
#include <string.h>

/* A temporary file that holds `size` bytes, from its start. */
FILE *stream_of(const void *bytes, size_t size);

/* Closes `file` and returns all that it held, good until the next call. */
const char *contents_of(FILE *file);

/* A quiet reader of `size` bytes, good until the next call. */
text_reader *reader_of(const char *bytes, size_t size);

#define assert_holds(text, words) check_holds(text, words, __FILE__, __LINE__)
void check_holds(const char *text, const char *words, const char *file, int line);

#endif
