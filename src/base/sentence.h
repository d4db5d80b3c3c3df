/* IEC 61162-1 sentences: checksum, fields and numbers, for every reader and writer of them. */
#ifndef BEACON_BASE_SENTENCE_H
#define BEACON_BASE_SENTENCE_H

#include "common.h"
#include <beacon/status.h>

/* A piece of the caller's text, without a terminator. */
typedef struct {
    const char *text;
    size_t length;
} beacon_span;

/* Checks "$body*hh", with any one character in place of the $, and gives the body.
 * What follows the checksum is ignored. BEACON_E_FORMAT if there is none, or BEACON_E_CHECK. */
beacon_status beacon_sentence_open(const char *text, size_t length, beacon_span *body);

/* Whether the body starts with any two-letter talker and then the three letters of `type`. */
bool beacon_sentence_is(beacon_span body, const char *type);

/* Field `index` of a body; 0 is the address. Empty past the last one. */
beacon_span beacon_sentence_field(beacon_span body, unsigned index);

/* Reads "12" or "12.345" in units of 10^-decimals, dropping further digits.
 * False if the field is empty, holds anything else or does not fit. */
bool beacon_span_number(beacon_span field, unsigned decimals, uint32_t *value);

/* 0 to 15 for a hexadecimal digit of either case, else -1. */
int beacon_hex_value(char digit);

/* Builds a sentence in the caller's buffer. Start with {buffer, capacity, 0}. */
typedef struct {
    char *text;
    size_t capacity, length;
} beacon_writer;

void beacon_write_char(beacon_writer *writer, char character);
void beacon_write_text(beacon_writer *writer, const char *text);

/* The last `digits` digits of `value` in `base` (10 or 16), with leading zeros. */
void beacon_write_number(beacon_writer *writer, uint32_t value, unsigned digits, unsigned base);

/* Adds "*hh" over all that follows the character at `start`, and a terminator that later writes
 * replace. BEACON_E_SPACE, with the text left empty, if anything did not fit. */
beacon_status beacon_write_checksum(beacon_writer *writer, size_t start);

#endif
