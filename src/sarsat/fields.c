#include "fields.h"
#include "../base/sentence.h"

const char beacon_baudot[64 + 1] = "*5*9******4*80**3****6*/-2**71**"
                                   "*T*O HNM*LRGIPCVEZDBSYFXAWJ*UQK*";

void beacon_pack(beacon_packer *packer, unsigned width, uint32_t value)
{
    require(packer, value >> width == 0);
    beacon_bits_put(packer->bytes, packer->next_bit - 1U, width, value);
    packer->next_bit += width;
}

void beacon_pack_between(beacon_packer *packer, unsigned width, uint32_t value, uint32_t low,
                         uint32_t high)
{
    require(packer, value >= low && value <= high);
    beacon_pack(packer, width, value);
}

void beacon_pack_wide(beacon_packer *packer, unsigned width, const uint64_t *value)
{
    require(packer, *value >> 56 == 0);
    beacon_pack(packer, width - 24, (uint32_t)(*value >> 24));
    beacon_pack(packer, 24, (uint32_t)*value & ONES(24));
}

unsigned beacon_pack_length(beacon_packer *packer, const char *text, unsigned longest)
{
    for (unsigned length = 0; length <= longest; length++) {
        if (text[length] == '\0') {
            return length;
        }
    }
    packer->refused = true;
    return 0;
}

void beacon_pack_character(beacon_packer *packer, unsigned width, char character)
{
    unsigned code = 0;
    while (code < 64 && beacon_baudot[code] != character) {
        code++;
    }
    require(packer, code != 0 && code < 64);
    require(packer, width == 6 || (character >= 'A' && character <= 'Z'));
    beacon_pack(packer, width, code & ONES(width));
}

void beacon_pack_text(beacon_packer *packer, const char *text, unsigned count, bool to_right)
{
    const unsigned length = beacon_pack_length(packer, text, count);
    const unsigned start = to_right ? count - length : 0;
    require(packer, length > 0);
    for (unsigned i = 0; i < count; i++) {
        beacon_pack_character(packer, 6, (char)(i - start < length ? text[i - start] : ' '));
    }
}

beacon_status beacon_pack_finish(const beacon_packer *packer, beacon_sarsat_message *message,
                                 uint16_t bit_count)
{
    if (packer->refused) {
        memset(message, 0, sizeof *message);
        return BEACON_E_RANGE;
    }
    message->bit_count = bit_count;
    return BEACON_OK;
}

void beacon_unpack_text(const uint8_t *bytes, unsigned first, unsigned width, unsigned count,
                        char *text)
{
    for (unsigned i = 0; i < count; i++, first += width) {
        const uint32_t code = field(bytes, first, first + width - 1);
        const char character = beacon_baudot[width == 6 ? code : code | BAUDOT_LETTER];
        text[i] = (char)(character == BAUDOT_UNUSED ? '?' : character);
    }
    text[count] = '\0';
}

void beacon_trim_spaces(char *text)
{
    size_t kept = 0;
    size_t end = 0;
    for (const char *from = text; *from != '\0'; from++) {
        if (kept > 0 || *from != ' ') {
            text[kept++] = *from;
            end = *from != ' ' ? kept : end;
        }
    }
    text[end] = '\0';
}

void beacon_unpack_hex(const uint8_t *bytes, unsigned first, unsigned digits, char *text)
{
    for (unsigned i = 0; i < digits; i++, first += 4) {
        const uint32_t value = field(bytes, first, first + 3);
        text[i] = (char)(value < 10 ? '0' + value : 'A' - 10 + value);
    }
    text[digits] = '\0';
}

bool beacon_pack_hex(const char *text, size_t length, uint8_t *bytes, size_t size, size_t *digits)
{
    *digits = 0;
    for (size_t i = 0; i < length; i++) {
        const int value = beacon_hex_value(text[i]);
        if (value >= 0) {
            if (*digits < 2 * size) {
                beacon_bits_put(bytes, 4 * *digits, 4, (uint32_t)value);
            }
            ++*digits;
        } else if ((text[i] | 0x20) == 'x' && *digits == 1 && text[i - 1] == '0') {
            *digits = 0;
        } else if (text[i] != ' ' && (text[i] < '\t' || text[i] > '\r')) {
            return false;
        }
    }
    return true;
}

void beacon_copy_bits(uint8_t *to, unsigned to_first, const uint8_t *from, unsigned from_first,
                      unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        beacon_bits_put(to, to_first - 1U + i, 1, flag(from, from_first + i));
    }
}
