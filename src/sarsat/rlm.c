#include "../base/sentence.h"
#include "fields.h"
#include <beacon/fix.h>
#include <beacon/rlm.h>

#define ID_BYTES 8U /* With the code in the last four bits. */
#define SHORT_PARAMETERS 2U
#define LONG_PARAMETERS 12U
#define TYPE_1_MARK 0x80U
#define DAY_MS UINT32_C(86400000)

static void clear(beacon_rlm *rlm)
{
    memset(rlm, 0, sizeof *rlm);
    rlm->time_ms = BEACON_TIME_NONE;
}

static bool has_odd_parity(const uint8_t *bits, unsigned count)
{
    bool odd = false;
    for (unsigned i = 0; i < count; i++) {
        odd = odd != beacon_bit(bits, i);
    }
    return odd;
}

/* Stops at the first character that is no digit, and so never reads past a terminator. */
static bool pack_id(const char *hex_id, uint8_t bytes[ID_BYTES])
{
    for (size_t i = 0; i < BEACON_HEX_ID_DIGITS; i++) {
        const int value = beacon_hex_value(hex_id[i]);
        if (value < 0) {
            return false;
        }
        beacon_bits_put(bytes, 4 * i, 4, (uint32_t)value);
    }
    return true;
}

static void unpack(const uint8_t *bytes, size_t parameter_count, beacon_rlm *rlm)
{
    beacon_unpack_hex(bytes, 1, BEACON_HEX_ID_DIGITS, rlm->hex_id);
    rlm->code = bytes[ID_BYTES - 1] & 0xFU;
    rlm->parameter_count = (uint8_t)parameter_count;
    memcpy(rlm->parameters, bytes + ID_BYTES, parameter_count);
}

beacon_status beacon_rlm_from_bits(const uint8_t *bits, uint16_t bit_count, beacon_rlm *rlm)
{
    clear(rlm);
    if (bit_count != BEACON_RLM_SHORT_BITS && bit_count != BEACON_RLM_LONG_BITS) {
        return BEACON_E_LENGTH;
    }
    if (has_odd_parity(bits, bit_count)) {
        return BEACON_E_CHECK;
    }
    unpack(bits, bit_count / 8U - ID_BYTES, rlm);
    return BEACON_OK;
}

/* A time that cannot be read is no reason to lose an acknowledgement. */
static uint32_t time_of(beacon_span text)
{
    uint32_t number = 0;
    if (!beacon_span_number(text, 3, &number)) {
        return BEACON_TIME_NONE;
    }
    const uint32_t hours = number / 10000000UL;
    const uint32_t minutes = number / 100000UL % 100;
    const uint32_t ms = number % 100000UL;
    const bool real = hours < 24 && minutes < 60 && ms < 61000UL;
    return real ? (hours * 60 + minutes) * UINT32_C(60000) + ms : BEACON_TIME_NONE;
}

beacon_status beacon_rlm_from_sentence(const char *text, size_t length, beacon_rlm *rlm)
{
    beacon_span body;
    clear(rlm);
    const beacon_status status = beacon_sentence_open(text, length, &body);
    if (status != BEACON_OK) {
        return status;
    }
    if (!beacon_sentence_is(body, "RLM")) {
        return BEACON_E_UNSUPPORTED;
    }
    const beacon_span id = beacon_sentence_field(body, 1);
    const beacon_span code = beacon_sentence_field(body, 3);
    const beacon_span parameters = beacon_sentence_field(body, 4);
    uint8_t bytes[ID_BYTES + LONG_PARAMETERS] = {0};
    size_t digits = 0;
    if (id.length != BEACON_HEX_ID_DIGITS || !pack_id(id.text, bytes) || code.length != 1 ||
        beacon_hex_value(code.text[0]) < 0 ||
        !beacon_pack_hex(parameters.text, parameters.length, bytes + ID_BYTES, LONG_PARAMETERS,
                         &digits) ||
        (digits != (size_t)2 * SHORT_PARAMETERS && digits != (size_t)2 * LONG_PARAMETERS)) {
        return BEACON_E_FORMAT;
    }
    bytes[ID_BYTES - 1] |= (uint8_t)beacon_hex_value(code.text[0]);
    unpack(bytes, digits / 2, rlm);
    rlm->time_ms = time_of(beacon_sentence_field(body, 2));
    return BEACON_OK;
}

static void write_time(beacon_writer *writer, uint32_t time_ms)
{
    const uint32_t minutes =
        MIN(time_ms, DAY_MS - 1) / UINT32_C(60000); /* A leap second is 23:59:60. */
    const uint32_t ms = time_ms - minutes * UINT32_C(60000);
    beacon_write_number(writer, minutes / 60 * 10000 + minutes % 60 * 100 + ms / 1000, 6, 10);
    beacon_write_char(writer, '.');
    beacon_write_number(writer, ms / 10, 2, 10);
}

beacon_status beacon_rlm_to_sentence(const beacon_rlm *rlm, char text[BEACON_RLM_SENTENCE_SIZE])
{
    uint8_t id[ID_BYTES] = {0};
    char digits[2 * LONG_PARAMETERS + 1];
    text[0] = '\0';
    if (!pack_id(rlm->hex_id, id) || rlm->code > 15 ||
        (rlm->parameter_count != SHORT_PARAMETERS && rlm->parameter_count != LONG_PARAMETERS) ||
        (rlm->time_ms >= DAY_MS + 1000 && rlm->time_ms != BEACON_TIME_NONE)) {
        return BEACON_E_RANGE;
    }
    beacon_writer writer = {text, BEACON_RLM_SENTENCE_SIZE, 0};
    beacon_write_text(&writer, "$GNRLM,");
    beacon_unpack_hex(id, 1, BEACON_HEX_ID_DIGITS, digits);
    beacon_write_text(&writer, digits);
    beacon_write_char(&writer, ',');
    if (rlm->time_ms != BEACON_TIME_NONE) {
        write_time(&writer, rlm->time_ms);
    }
    beacon_write_char(&writer, ',');
    beacon_write_number(&writer, rlm->code, 1, 16);
    beacon_write_char(&writer, ',');
    beacon_unpack_hex(rlm->parameters, 1, 2U * rlm->parameter_count, digits);
    beacon_write_text(&writer, digits);
    return beacon_write_checksum(&writer, 0);
}

beacon_status beacon_rlm_make_acknowledgement(const char *hex_id, beacon_rlm *rlm)
{
    uint8_t bytes[ID_BYTES + SHORT_PARAMETERS] = {0};
    clear(rlm);
    if (!pack_id(hex_id, bytes)) {
        return BEACON_E_FORMAT;
    }
    bytes[ID_BYTES - 1] |= BEACON_RLM_ACKNOWLEDGEMENT;
    bytes[ID_BYTES] = TYPE_1_MARK;
    bytes[ID_BYTES + 1] = has_odd_parity(bytes, BEACON_RLM_SHORT_BITS);
    unpack(bytes, SHORT_PARAMETERS, rlm);
    return BEACON_OK;
}

bool beacon_rlm_is_for(const beacon_rlm *rlm, const char *hex_id)
{
    uint8_t named[ID_BYTES] = {0};
    uint8_t own[ID_BYTES] = {0};
    return pack_id(rlm->hex_id, named) && pack_id(hex_id, own) && memcmp(named, own, ID_BYTES) == 0;
}

bool beacon_rlm_acknowledges(const beacon_rlm *rlm, const char *hex_id)
{
    const bool type_1 =
        rlm->code == BEACON_RLM_ACKNOWLEDGEMENT && (rlm->parameters[0] & 0xC0U) == TYPE_1_MARK;
    return (type_1 || rlm->code == BEACON_RLM_TEST) && rlm->parameter_count == SHORT_PARAMETERS &&
           beacon_rlm_is_for(rlm, hex_id);
}

uint32_t beacon_rlm_feedback(const beacon_rlm *rlm)
{
    return (uint32_t)(rlm->code & 0xFU) << 16 | (uint32_t)rlm->parameters[0] << 8 |
           rlm->parameters[1];
}

beacon_status beacon_rlm_moffset(const char *hex_id, uint8_t *minute)
{
    uint8_t id[ID_BYTES] = {0};
    uint16_t crc = 0;
    *minute = 0;
    if (!pack_id(hex_id, id)) {
        return BEACON_E_FORMAT;
    }
    for (unsigned i = 0; i < 4 * BEACON_HEX_ID_DIGITS; i++) {
        const bool feedback = (crc >> 15 != 0) != beacon_bit(id, i);
        crc = (uint16_t)((unsigned)crc << 1 ^ (feedback ? 0x8005U : 0));
    }
    *minute = (uint8_t)(crc % 60U);
    return BEACON_OK;
}
