#include "fgb_layout.h"
#include "sgb_layout.h"

beacon_status beacon_sarsat_hex_id(const beacon_sarsat_message *message,
                                   char id[BEACON_HEX_ID_SIZE])
{
    uint8_t bits[12] = {0};
    beacon_packer packer = {bits, 1, false};
    if (is_fgb_length(message->bit_count)) {
        const beacon_fgb_grid *grid = beacon_fgb_grid_of(protocol_of(message->bytes));
        memcpy(bits, message->bytes, sizeof bits);
        if (grid != NULL && grid != &beacon_fgb_user_grid) {
            beacon_fgb_pack_default(&packer, grid);
        }
        beacon_unpack_hex(bits, FGB_ID_BIT, BEACON_HEX_ID_DIGITS, id);
        return BEACON_OK;
    }
    if (!is_sgb_length(message->bit_count)) {
        id[0] = '\0';
        return BEACON_E_LENGTH;
    }
    beacon_pack(&packer, 14, 1U << 13 | SGB_ID_MARK);
    for (size_t i = 0; i < COUNT_OF(beacon_sgb_id_parts); i++) {
        const beacon_sgb_id_part *part = &beacon_sgb_id_parts[i];
        beacon_copy_bits(bits, part->id_bit, message->bytes, part->message_bit, part->count);
    }
    beacon_unpack_hex(bits, 1, BEACON_SGB_HEX_ID_DIGITS, id);
    return BEACON_OK;
}
