#include "io/utf8.h"

#include <stdint.h>

size_t utf8_size(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned char)*text;
    if (lead < 0xC0 || lead > 0xF4) {
        return lead < 0x80;
    }
    const size_t size = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    uint32_t code = lead & 0x7FU >> size;
    for (size_t n = 1; n < size; n++) {
        if ((text[n] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[n] & 0x3F);
    }
    return code >= least[size] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? size : 0;
}
