#include "grammar.h"

/* M.493 table A1-3. A second telecommand of 118 is not assigned, but EN 303 132 asks for it. */
#define FORMATS                                                                                    \
    (COMMAND(102) | COMMAND(112) | COMMAND(114) | COMMAND(116) | COMMAND(120) | COMMAND(123))
#define CATEGORIES (COMMAND(100) | COMMAND(108) | COMMAND(110) | COMMAND(112))
#define NATURES (COMMANDS(100, 110) | COMMAND(112))
#define FIRST_COMMANDS                                                                             \
    (COMMANDS(100, 101) | COMMANDS(103, 106) | COMMAND(109) | COMMAND(113) | COMMAND(115) |        \
     COMMAND(118) | COMMAND(121) | COMMAND(126))
#define DISTRESS_COMMANDS (COMMAND(110) | COMMAND(112))
#define SECOND_COMMANDS                                                                            \
    (COMMANDS(100, 113) | COMMAND(118) | COMMANDS(120, 121) | COMMANDS(123, 126))
#define DATA (DIGITS | COMMAND(126))
#define NUMBER_MARKS COMMANDS(105, 106) /* before a telephone number */

#define IDENTITY_SYMBOLS 5U
#define FREQUENCY_SYMBOLS 6U

/* Nature, position, time, subsequent communication and the end. */
static uint32_t expected_in_distress(unsigned at)
{
    if (at == 0) {
        return NATURES;
    }
    if (at < 8) {
        return DATA;
    }
    return at == 8 ? FIRST_COMMANDS : ANY_EOS;
}

/* What follows the first telecommand. */
static uint32_t expected_in_message(unsigned format, unsigned telecommand, unsigned at)
{
    if (beacon_dsc_names_casualty(telecommand)) {
        return at < IDENTITY_SYMBOLS ? DATA : expected_in_distress(at - IDENTITY_SYMBOLS);
    }
    if (at == 0) {
        return SECOND_COMMANDS;
    }
    if (format == BEACON_DSC_FORMAT_AUTOMATIC) {
        return DATA | NUMBER_MARKS | ANY_EOS;
    }
    if (at <= FREQUENCY_SYMBOLS) {
        return DATA;
    }
    /* A time or the long form of the frequencies makes two more. */
    return at <= FREQUENCY_SYMBOLS + 2 ? DATA | ANY_EOS : ANY_EOS;
}

uint32_t beacon_dsc_expected(const uint8_t *symbols, unsigned count)
{
    if (count < 2) {
        return FORMATS;
    }
    const unsigned format = symbols[0];
    if (format == BEACON_DSC_FORMAT_ALERT) {
        return count < 2 + IDENTITY_SYMBOLS ? DIGITS
                                            : expected_in_distress(count - 2 - IDENTITY_SYMBOLS);
    }
    const unsigned category = format == BEACON_DSC_FORMAT_ALL_SHIPS ? 2 : 2 + IDENTITY_SYMBOLS;
    const unsigned telecommand = category + 1 + IDENTITY_SYMBOLS;
    if (count < telecommand) {
        return count == category ? CATEGORIES : DIGITS;
    }
    if (count == telecommand) {
        return symbols[category] == BEACON_DSC_CATEGORY_DISTRESS
                   ? FIRST_COMMANDS | DISTRESS_COMMANDS
                   : FIRST_COMMANDS;
    }
    return expected_in_message(format, symbols[telecommand], count - telecommand - 1);
}

beacon_status beacon_dsc_validate(const beacon_dsc_symbols *symbols)
{
    const uint8_t *list = symbols->symbols;
    const unsigned count = symbols->symbol_count;
    if (count > BEACON_DSC_MAX_SYMBOLS || symbols->expansion_count > BEACON_DSC_MAX_EXPANSION) {
        return BEACON_E_LENGTH;
    }
    for (unsigned i = 0; i < count; i++) {
        const bool ends = beacon_dsc_in_set(ANY_EOS, list[i]);
        if (ends != (i + 1 == count)) {
            return BEACON_E_LENGTH;
        }
        if (!beacon_dsc_in_set(beacon_dsc_expected(list, i), list[i])) {
            return ends ? BEACON_E_LENGTH : BEACON_E_FORMAT;
        }
    }
    if (count == 0 || list[0] != list[1]) {
        return count == 0 ? BEACON_E_LENGTH : BEACON_E_FORMAT;
    }
    return list[0] == BEACON_DSC_FORMAT_AUTOMATIC ? BEACON_E_UNSUPPORTED : BEACON_OK;
}

unsigned beacon_dsc_character(unsigned symbol)
{
    unsigned bits = 0;
    unsigned zeros = 7;
    for (unsigned i = 0; i < 7; i++, symbol >>= 1) {
        bits = bits << 1 | (symbol & 1U);
        zeros -= symbol & 1U;
    }
    return bits << 3 | zeros;
}
