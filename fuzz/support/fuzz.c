#include "fuzz.h"

#include <stdio.h>

/* From the sanitizers' run-time: it reaches the log even when standard error is closed. */
void report_summary(const char *summary) __asm__("__sanitizer_report_error_summary");

void broken(const char *property, const char *file, int line)
{
    problem said;
    explain(&said, "%s:%d: broken property: %s", file, line, property);
    report_summary(said.text);
    abort();
}

void *exact_copy(const void *bytes, size_t size)
{
    void *copy = malloc(size); /* NOLINT(clang-analyzer-optin.portability.UnixAPI): 0 is meant */
    REQUIRE(copy != NULL);
    return memcpy(copy, bytes, size);
}

void mend_checksums(char *text, size_t length)
{
    static const char digits[] = "0123456789ABCDEF";
    unsigned sum = 0;
    for (size_t n = 0; n + 2 < length; n++) {
        if (text[n] == '*') {
            text[++n] = digits[sum >> 4];
            text[++n] = digits[sum & 15];
        } else if (text[n] == '$' || text[n] == '!' || text[n] == '\\') {
            sum = 0;
        } else {
            sum ^= (uint8_t)text[n];
        }
    }
}

input script_text(input *script)
{
    const uint8_t *end = memchr(script->at, '\n', (size_t)(script->end - script->at));
    const input line = {script->at, end != NULL ? end : script->end};
    script->at = end != NULL ? end + 1 : script->end;
    return line;
}

void each_line(input text, bool mended, void (*take)(void *user, const char *line, size_t length),
               void *user)
{
    while (text.at < text.end) {
        const input line = script_text(&text);
        const size_t length = (size_t)(line.end - line.at);
        char *copy = exact_copy(line.at, length);
        mend_checksums(copy, mended ? length : 0);
        take(user, copy, length);
        free(copy);
    }
}

char script_letter(input *script)
{
    while (script->at < script->end) {
        const uint8_t c = *script->at++;
        if (c == '#') {
            script_text(script);
        } else if ((c | 32) >= 'a' && (c | 32) <= 'z') {
            return (char)c;
        }
    }
    return 0;
}

uint64_t script_number(input *script)
{
    bool negative = false;
    uint64_t number = 0;
    while (script->at < script->end && (*script->at == ' ' || *script->at == '-')) {
        negative = *script->at++ == '-';
    }
    while (script->at < script->end && *script->at >= '0' && *script->at <= '9') {
        number = number * 10 + (uint64_t)(*script->at++ - '0');
    }
    return negative ? 0 - number : number;
}

uint32_t script_below(input *script, uint32_t limit)
{
    return (uint32_t)(script_number(script) % limit);
}

uint8_t script_bytes(input *script, uint8_t *bytes, size_t capacity)
{
    uint8_t count = 0;
    while (count < capacity && script->at < script->end && *script->at == ' ') {
        bytes[count++] = (uint8_t)script_number(script);
    }
    return count;
}

void digest_add(uint64_t *digest, const void *bytes, size_t size)
{
    for (size_t n = 0; n < size; n++) {
        *digest = (*digest ^ ((const uint8_t *)bytes)[n]) * UINT64_C(0x100000001B3);
    }
}

void require_sound_position(beacon_position position)
{
    REQUIRE(beacon_position_known(position) ||
            (position.lat_e7 == BEACON_DEGREES_NONE && position.lon_e7 == BEACON_DEGREES_NONE));
}
