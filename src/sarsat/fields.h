/* The fields of a 406 MHz message. Bits count from 1 here, as in the specifications. */
#ifndef BEACON_SARSAT_FIELDS_H
#define BEACON_SARSAT_FIELDS_H

#include "../base/bits.h"
#include <beacon/sarsat.h>

#define DEGREE_E7 UINT32_C(10000000)
#define ONES(width) ((UINT32_C(1) << (width)) - 1U)

/* Indexed by the modified Baudot code (T.001 table A3). Code 0 is one of those without a letter. */
extern const char beacon_baudot[64 + 1];
#define BAUDOT_UNUSED '*'
#define BAUDOT_LETTER 0x20U /* The bit that the five-bit form drops. */

static inline bool is_fgb_length(uint16_t bit_count)
{
    return bit_count == BEACON_FGB_SHORT_BITS || bit_count == BEACON_FGB_LONG_BITS;
}

static inline bool is_sgb_length(uint16_t bit_count)
{
    return bit_count == BEACON_SGB_BITS || bit_count == BEACON_SGB_DATA_BITS;
}

static inline uint32_t magnitude_of(int32_t value)
{
    return value < 0 ? 0U - (uint32_t)value : (uint32_t)value;
}

/* Writes fields one after another, and remembers whether any was out of range. */
typedef struct {
    uint8_t *bytes;
    unsigned next_bit;
    bool refused;
} beacon_packer;

static inline void require(beacon_packer *packer, bool condition)
{
    packer->refused |= !condition;
}

/* `width` is below 32. */
void beacon_pack(beacon_packer *packer, unsigned width, uint32_t value);
void beacon_pack_between(beacon_packer *packer, unsigned width, uint32_t value, uint32_t low,
                         uint32_t high);

/* `width` is 24 to 55. */
void beacon_pack_wide(beacon_packer *packer, unsigned width, const uint64_t *value);

/* The length of a text member; 0, and refused, if it has no terminator or is over `longest`. */
unsigned beacon_pack_length(beacon_packer *packer, const char *text, unsigned longest);

/* One Baudot character of six bits, or a letter of five. */
void beacon_pack_character(beacon_packer *packer, unsigned width, char character);

/* `count` characters of six bits, filled up with spaces. An empty text is refused. */
void beacon_pack_text(beacon_packer *packer, const char *text, unsigned count, bool to_right);

/* Ends an encoder: gives the message its length, or empties it. */
beacon_status beacon_pack_finish(const beacon_packer *packer, beacon_sarsat_message *message,
                                 uint16_t bit_count);

static inline uint32_t field(const uint8_t *bytes, unsigned first, unsigned last)
{
    return beacon_bits_get(bytes, first - 1U, last + 1U - first);
}

static inline bool flag(const uint8_t *bytes, unsigned number)
{
    return beacon_bit(bytes, number - 1U);
}

/* For fields of 33 to 64 bits. */
static inline uint64_t wide_field(const uint8_t *bytes, unsigned first, unsigned last)
{
    return (uint64_t)field(bytes, first, last - 32) << 32 | field(bytes, last - 31, last);
}

/* Reads `count` characters of `width` 5 or 6, and a terminator. */
void beacon_unpack_text(const uint8_t *bytes, unsigned first, unsigned width, unsigned count,
                        char *text);
void beacon_trim_spaces(char *text);

/* Writes upper-case digits and a terminator. */
void beacon_unpack_hex(const uint8_t *bytes, unsigned first, unsigned digits, char *text);

/* Packs the digits of `text`, past blanks and a leading 0x, and counts them all, though it keeps
 * only those that fit `size` bytes. False for any other character. */
bool beacon_pack_hex(const char *text, size_t length, uint8_t *bytes, size_t size, size_t *digits);

void beacon_copy_bits(uint8_t *to, unsigned to_first, const uint8_t *from, unsigned from_first,
                      unsigned count);

#endif
