/* Reads the lines of a text file, however it was saved: any line end, UTF-8, UTF-16 or UTF-32. */
#ifndef BEACONLAB_IO_TEXT_READER_H
#define BEACONLAB_IO_TEXT_READER_H

#include "io/problem.h"
#include <stdint.h>
#include <stdio.h>

/* A longer line is skipped. */
#define LINE_LIMIT 16384
/* A line this long ends the reading: the input is no text. */
#define RUNAWAY_LIMIT (16UL * 1024 * 1024)

typedef struct {
    const char *name;          /* For messages. NULL keeps the reader quiet. */
    unsigned long line;        /* The number of the last line returned. */
    size_t length;             /* And its length. */
    bool unterminated;         /* It had no line end, so it may be cut. */
    unsigned long lines_given; /* Returned so far. */
    unsigned long skipped;     /* Lines that could not be used. */
    bool failed;               /* The input could not be read to its end. */
    uint64_t bytes_read;
    int64_t size; /* -1 if not known. */

    FILE *file;
    size_t start, end, raw_count, dropped;
    uint8_t unit; /* Bytes in a code unit; 0 until the start has been seen. */
    bool big_endian, ended, after_cr;
    uint8_t raw[16384];
    char text[LINE_LIMIT + 32768];
} text_reader;

/* `file` stays the caller's. Nothing may have been read from it if it is a pipe. */
void text_reader_init(text_reader *reader, FILE *file, const char *name);

/* The next line that is neither blank nor a comment (# or //), without the space around it.
 * The caller may change it, and it lasts until the next call. NULL at the end. */
char *text_reader_next(text_reader *reader);

/* Tells the user that the last line is skipped, and why. Only the first few are told. */
void text_reader_skip(text_reader *reader, const char *cause);

/* Tells how many lines were skipped, if any. */
void text_reader_summarise(const text_reader *reader);

/* Cuts space, and then a pair of quotes, from both ends of `text`. */
char *unquote(char *text);

#endif
