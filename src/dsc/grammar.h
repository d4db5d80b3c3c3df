/* Which symbols may stand where in a call, and how a symbol goes on the air. */
#ifndef BEACON_DSC_GRAMMAR_H
#define BEACON_DSC_GRAMMAR_H

#include "../base/common.h"
#include <beacon/dsc.h>

#define CHARACTER_BITS 10U
#define DOT_BITS 20U
#define PHASING_SLOTS 16U /* DX and RX; two of them already hold the format specifier */
#define PHASING_DX 125U
#define PHASING_RX_FIRST 111U
#define FIRST_COMMAND 100U
#define FINER_POSITION 100U /* the M.821 specifier */

/* A set of symbols: a bit for each command, and one for all the digit pairs. */
#define COMMAND(symbol) (UINT32_C(1) << ((symbol)-FIRST_COMMAND))
#define COMMANDS(first, last) (COMMAND((last) + 1) - COMMAND(first))
#define DIGITS COMMAND(128)
#define ANY_SYMBOL COMMANDS(100, 128)
#define ANY_EOS (COMMAND(117) | COMMAND(122) | COMMAND(127))

static inline bool beacon_dsc_in_set(uint32_t set, unsigned symbol)
{
    return symbol < 128 && (set & (symbol < FIRST_COMMAND ? DIGITS : COMMAND(symbol))) != 0;
}

/* Relays and distress acknowledgements go on with a casualty, not a second telecommand. */
static inline bool beacon_dsc_names_casualty(unsigned telecommand)
{
    return telecommand == BEACON_DSC_COMMAND_DISTRESS_ACK ||
           telecommand == BEACON_DSC_COMMAND_RELAY;
}

/* The symbols that may follow the first `count` of a call, which must themselves be lawful. */
uint32_t beacon_dsc_expected(const uint8_t *symbols, unsigned count);

/* BEACON_OK, BEACON_E_FORMAT, BEACON_E_LENGTH or, for the automatic service, _UNSUPPORTED. */
beacon_status beacon_dsc_validate(const beacon_dsc_symbols *symbols);

/* The ten bits of a symbol, the first to be sent highest. */
unsigned beacon_dsc_character(unsigned symbol);

#endif
