/* The forms in which testers and ground systems write a message. */
#include "fgb_layout.h"
#include "sgb_layout.h"

#define SYNC_BITS 24U
#define SGB_PAD_BITS 2U

static bool has_sgb_spare_bits(const uint8_t *bytes)
{
    const bool cancel = field(bytes, 155, 158) == BEACON_SGB_FIELD_CANCEL;
    return field(bytes, 141, 154) == (cancel ? 0 : ONES(14));
}

/* The code is cyclic, so a message that is read two bits out of step often keeps a good parity
 * and would give a wrong position. Only its spare bits tell. */
static bool is_padded_behind(const uint8_t *digits, const beacon_sarsat_message *padded_in_front)
{
    const unsigned count = padded_in_front->bit_count;
    return !has_sgb_spare_bits(padded_in_front->bytes) && has_sgb_spare_bits(digits) &&
           field(digits, count + 1, count + SGB_PAD_BITS) == 0;
}

static void read_sgb(const uint8_t *digits, uint16_t bit_count, beacon_sarsat_message *message)
{
    message->bit_count = bit_count;
    beacon_copy_bits(message->bytes, 1, digits, 1 + SGB_PAD_BITS, bit_count);
    if (is_padded_behind(digits, message)) {
        beacon_copy_bits(message->bytes, 1, digits, 1, bit_count);
    } else {
        message->self_test = flag(digits, 1);
    }
}

static void read_fgb(const uint8_t *digits, unsigned count, bool has_sync,
                     beacon_sarsat_message *message)
{
    const unsigned skipped = has_sync ? 0 : SYNC_BITS;
    beacon_bits_put(message->bytes, 0, SYNC_BITS, FGB_SYNC);
    beacon_copy_bits(message->bytes, 1 + skipped, digits, 1, count);
    message->bit_count = (uint16_t)(skipped + count);
    if (!has_sync && !flag(message->bytes, FGB_FORMAT_BIT) && has_filler(message->bytes)) {
        beacon_bits_put(message->bytes, BEACON_FGB_SHORT_BITS, 32, 0);
        message->bit_count = BEACON_FGB_SHORT_BITS;
    }
}

beacon_status beacon_sarsat_from_hex(const char *text, size_t length,
                                     beacon_sarsat_message *message)
{
    uint8_t digits[sizeof message->bytes] = {0};
    size_t count = 0;
    memset(message, 0, sizeof *message);
    if (!beacon_pack_hex(text, length, digits, sizeof digits, &count)) {
        return BEACON_E_FORMAT;
    }
    switch (count) {
    case 22:
    case 28:
    case 30:
    case 36:
        read_fgb(digits, 4 * (unsigned)count, count == 28 || count == 36, message);
        return BEACON_OK;
    case 51:
    case 63:
        read_sgb(digits, (uint16_t)(4 * count - SGB_PAD_BITS), message);
        return BEACON_OK;
    case BEACON_HEX_ID_DIGITS:
    case BEACON_SGB_HEX_ID_DIGITS:
        return BEACON_E_UNSUPPORTED;
    default:
        return BEACON_E_LENGTH;
    }
}

beacon_status beacon_sarsat_to_hex(const beacon_sarsat_message *message, beacon_hex_form form,
                                   char text[BEACON_SARSAT_HEX_SIZE])
{
    uint8_t digits[sizeof message->bytes] = {0};
    const bool whole = form == BEACON_HEX_WHOLE;
    unsigned count = message->bit_count;
    if (is_fgb_length(message->bit_count)) {
        const unsigned skipped = whole ? 0 : SYNC_BITS;
        beacon_copy_bits(digits, 1, message->bytes, 1 + skipped, count - skipped);
        count = (form == BEACON_HEX_GROUND ? BEACON_FGB_LONG_BITS : count) - skipped;
    } else if (is_sgb_length(message->bit_count)) {
        beacon_bits_put(digits, 0, 1, message->self_test);
        beacon_copy_bits(digits, 1 + SGB_PAD_BITS, message->bytes, 1, count);
        count = SGB_PAD_BITS + (whole ? count : BEACON_SGB_DATA_BITS);
    } else {
        text[0] = '\0';
        return BEACON_E_LENGTH;
    }
    beacon_unpack_hex(digits, 1, count / 4, text);
    return BEACON_OK;
}
