/* Rows and numbers as spreadsheets save them. */
#ifndef BEACONLAB_IO_CSV_H
#define BEACONLAB_IO_CSV_H

#include "io/problem.h"

#define CSV_CELL_LIMIT 64

typedef struct {
    char *cells[CSV_CELL_LIMIT]; /* Without quotes or the space around them. */
    size_t count;                /* With the empty ones at the end. */
} csv_row;

/* The commonest of ; tab | and , outside quotes; a space if there is none. */
char csv_delimiter(const char *line);

/* Splits `line` in place. False if it has too many cells. */
bool csv_split(char *line, char delimiter, csv_row *row);

/* Reads a number with either decimal mark, and perhaps grouped thousands. One such as 1,234 is
 * refused unless the delimiter, a semicolon, shows what it means. `*rest` is what follows it. */
bool csv_number(const char *cell, char delimiter, double *number, const char **rest, problem *why);

#endif
