/* What the programs that run on every processor share. They need no C library. */
#ifndef BEACON_TEST_TARGET_H
#define BEACON_TEST_TARGET_H

#include "../../src/base/common.h"
#include <beacon/beacon.h>

/* Each processor has these two in start/. */
void target_write(const char *text, size_t length);
void target_exit(void);

size_t length_of(const char *text);
void print(const char *text);
void print_number(uint32_t value, unsigned width);

/* Prints the last line, without which a run does not count. */
int finish(void);

/* Prints "ok" or "WRONG" for an answer that is known from outside the library. */
void expect(const char *name, bool good);
bool same_text(const char *text, const char *expected);

/* Values go into a digest, the same for any width and byte order. */
void mix(uint32_t value);
void mix_all(const int64_t *values, size_t count);
void mix_bytes(const void *bytes, size_t count);
void mix_text(const char *text);
#define MIX(...) mix_all((const int64_t[]){__VA_ARGS__}, COUNT_OF(((const int64_t[]){__VA_ARGS__})))

/* Mixes a status in, and is true for BEACON_OK. */
bool succeeds(beacon_status status);

/* Prints the digest and how many values it holds, and starts another. */
void print_digest(const char *name);

/* Call these once in a statement, since C leaves the order of arguments open. */
uint32_t draw(uint32_t low, uint32_t high);
void draw_bytes(uint8_t *bytes, size_t count);
beacon_position draw_position(void);

#endif
