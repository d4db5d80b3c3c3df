#include "sentence.h"

int beacon_hex_value(char digit)
{
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    const int lower = digit | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

beacon_status beacon_sentence_open(const char *text, size_t length, beacon_span *body)
{
    int sum = 0;
    size_t star = 1;
    for (; star < length && text[star] != '*'; star++) {
        sum ^= (uint8_t)text[star];
    }
    if (star + 3 > length) {
        return BEACON_E_FORMAT;
    }
    const int high = beacon_hex_value(text[star + 1]);
    const int low = beacon_hex_value(text[star + 2]);
    if (high < 0 || low < 0) {
        return BEACON_E_FORMAT;
    }
    body->text = text + 1;
    body->length = star - 1;
    return sum == high * 16 + low ? BEACON_OK : BEACON_E_CHECK;
}

bool beacon_sentence_is(beacon_span body, const char *type)
{
    /* A leading P marks a maker's own sentence, such as Garmin's PGRMC. */
    return body.length > 5 && body.text[0] != 'P' && body.text[5] == ',' &&
           memcmp(body.text + 2, type, 3) == 0;
}

beacon_span beacon_sentence_field(beacon_span body, unsigned index)
{
    size_t start = 0;
    for (; index > 0 && start < body.length; start++) {
        index -= body.text[start] == ',';
    }
    beacon_span field = {body.text + start, 0};
    while (start + field.length < body.length && field.text[field.length] != ',') {
        field.length++;
    }
    return field;
}

static bool append_digit(uint32_t *value, unsigned digit)
{
    const bool fits = *value <= UINT32_MAX / 10 && *value * 10 <= UINT32_MAX - digit;
    *value = *value * 10 + digit;
    return fits;
}

bool beacon_span_number(beacon_span field, unsigned decimals, uint32_t *value)
{
    uint32_t number = 0;
    bool in_fraction = false;
    for (size_t i = 0; i < field.length; i++) {
        const unsigned digit = (unsigned)(field.text[i] - '0');
        if (field.text[i] == '.' && !in_fraction) {
            in_fraction = true;
        } else if (digit > 9) {
            return false;
        } else if (!in_fraction || decimals > 0) {
            decimals -= in_fraction;
            if (!append_digit(&number, digit)) {
                return false;
            }
        }
    }
    for (; decimals > 0; decimals--) {
        if (!append_digit(&number, 0)) {
            return false;
        }
    }
    if (field.length == (size_t)in_fraction) {
        return false;
    }
    *value = number;
    return true;
}

void beacon_write_char(beacon_writer *writer, char character)
{
    if (writer->length < writer->capacity) {
        writer->text[writer->length] = character;
    }
    writer->length++;
}

void beacon_write_text(beacon_writer *writer, const char *text)
{
    for (; *text != '\0'; text++) {
        beacon_write_char(writer, *text);
    }
}

void beacon_write_number(beacon_writer *writer, uint32_t value, unsigned digits, unsigned base)
{
    while (digits-- > 0) {
        uint32_t rest = value;
        for (unsigned i = 0; i < digits; i++) {
            rest /= base;
        }
        beacon_write_char(writer, "0123456789ABCDEF"[rest % base]);
    }
}

beacon_status beacon_write_checksum(beacon_writer *writer, size_t start)
{
    if (writer->length + sizeof "*hh" > writer->capacity) {
        if (writer->capacity > 0) {
            writer->text[0] = '\0';
        }
        return BEACON_E_SPACE;
    }
    uint8_t sum = 0;
    for (size_t i = start + 1; i < writer->length; i++) {
        sum ^= (uint8_t)writer->text[i];
    }
    beacon_write_char(writer, '*');
    beacon_write_number(writer, sum, 2, 16);
    writer->text[writer->length] = '\0';
    return BEACON_OK;
}
