#include "fgb_layout.h"
#include <beacon/bch.h>

static beacon_code_check correct_word(const beacon_bch *code, uint8_t *bytes, size_t offset)
{
    beacon_code_check check = {BEACON_CODE_FAILED, 0};
    if (beacon_bch_correct(code, bytes, offset, &check.corrected) == BEACON_OK) {
        check.state = check.corrected > 0 ? BEACON_CODE_CORRECTED : BEACON_CODE_INTACT;
    }
    return check;
}

/* One random word in five is within two bits of a BCH-2 codeword, so bits that may never have been
 * one are left alone. */
static beacon_code_check correct_second_field(beacon_sarsat_message *message, bool first_holds)
{
    uint8_t *bytes = message->bytes;
    beacon_code_check check = {BEACON_CODE_ABSENT, 0};
    if (message->bit_count != BEACON_FGB_LONG_BITS || !flag(bytes, FGB_FORMAT_BIT)) {
        return check;
    }
    if (beacon_bch_holds(&beacon_bch_38_26, bytes, FGB_SECOND_WORD)) {
        check.state = BEACON_CODE_INTACT;
    } else if (has_filler(bytes)) {
        check.state = BEACON_CODE_FILLER;
    } else if (!first_holds) {
        check.state = BEACON_CODE_FAILED;
    } else if (protocol_of(bytes) != BEACON_FGB_ORBITOGRAPHY) {
        check = correct_word(&beacon_bch_38_26, bytes, FGB_SECOND_WORD);
    }
    return check;
}

beacon_status beacon_sarsat_correct(beacon_sarsat_message *message, beacon_sarsat_checks *checks)
{
    memset(checks, 0, sizeof *checks);
    if (is_fgb_length(message->bit_count)) {
        checks->first = correct_word(&beacon_bch_82_61, message->bytes, FGB_FIRST_WORD);
        checks->second = correct_second_field(message, checks->first.state != BEACON_CODE_FAILED);
    } else if (message->bit_count == BEACON_SGB_BITS) {
        checks->first = correct_word(&beacon_bch_250_202, message->bytes, 0);
    } else if (message->bit_count != BEACON_SGB_DATA_BITS) {
        return BEACON_E_LENGTH;
    }
    return checks->first.state == BEACON_CODE_FAILED ? BEACON_E_CHECK : BEACON_OK;
}
