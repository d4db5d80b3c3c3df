/* What every fuzz target shares: stating a property, and taking the input apart. */
#ifndef BEACON_FUZZ_H
#define BEACON_FUZZ_H

#include "io/problem.h"
#include <beacon/fix.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(property) ((property) ? (void)0 : broken(#property, __FILE__, __LINE__))
#define SAME(member) REQUIRE(a->member == b->member)
#define SAME_TEXT(member) REQUIRE(strcmp(a->member, b->member) == 0)
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

__attribute__((noreturn)) void broken(const char *property, const char *file, int line);

static inline bool bit_at(const uint8_t *bytes, size_t n)
{
    return (bytes[n / 8] >> (7 - n % 8) & 1) != 0;
}

/* A copy with no room to spare, so that the sanitizer sees a read past its end. Free it. */
void *exact_copy(const void *bytes, size_t size);

/* Makes each "*hh" fit the sentence or TAG block before it, which mutation alone seldom would. */
void mend_checksums(char *text, size_t length);

typedef struct {
    const uint8_t *at, *end;
} input;

/* Gives `take` an exact copy of each line, without its LF. */
void each_line(input text, bool mended, void (*take)(void *user, const char *line, size_t length),
               void *user);

/* A script is text, so that a finding can be read: a letter, then its numbers, and so on.
 * '#' starts a comment. */

/* The next letter; 0 at the end. */
char script_letter(input *script);

/* The next number on the line, modulo 2^64; 0 if there is none. */
uint64_t script_number(input *script);
uint32_t script_below(input *script, uint32_t limit);

/* The numbers up to the next letter or line end, modulo 256. Returns their count. */
uint8_t script_bytes(input *script, uint8_t *bytes, size_t capacity);

/* The rest of the line. */
input script_text(input *script);

/* FNV-1a, to compare two runs. */
#define DIGEST_START UINT64_C(0xCBF29CE484222325)
void digest_add(uint64_t *digest, const void *bytes, size_t size);

/* Known, or else none in both coordinates. */
void require_sound_position(beacon_position position);

#endif
