/* Dots, phasing, time diversity and the error-check character (M.493 1.2, 3, 9, 10; M.821). */
#include "../base/bits.h"
#include "grammar.h"
#include <beacon/dsc.h>

#define PAIR_BITS (2 * CHARACTER_BITS)
#define DX_PHASING_PAIRS 6U
#define RX_DELAY_PAIRS 2U
#define CLOSING_PAIRS 3U /* the ECC and twice the EOS */
#define DOTS 0x55555UL   /* ending on Y, as most stations do */

static uint8_t parity(const uint8_t *list, unsigned first, unsigned count)
{
    uint8_t sum = 0;
    for (unsigned i = first; i < count; i++) {
        sum ^= list[i];
    }
    return sum;
}

uint8_t beacon_dsc_ecc(const beacon_dsc_symbols *symbols)
{
    return parity(symbols->symbols, 1, MIN(symbols->symbol_count, BEACON_DSC_MAX_SYMBOLS));
}

uint8_t beacon_dsc_expansion_ecc(const beacon_dsc_symbols *symbols)
{
    return parity(symbols->expansion, 0, MIN(symbols->expansion_count, BEACON_DSC_MAX_EXPANSION));
}

uint16_t beacon_dsc_bit_count(const beacon_dsc_symbols *symbols)
{
    unsigned pairs = DX_PHASING_PAIRS + symbols->symbol_count + CLOSING_PAIRS;
    if (symbols->expansion_count > 0) {
        pairs += symbols->expansion_count + CLOSING_PAIRS;
    }
    return (uint16_t)(DOT_BITS + pairs * PAIR_BITS);
}

/* Slots count from the first phasing character; DX slots are even. */
static void put_slot(uint8_t *bits, unsigned slot, unsigned symbol)
{
    beacon_bits_put(bits, DOT_BITS + slot * CHARACTER_BITS, CHARACTER_BITS,
                    beacon_dsc_character(symbol));
}

/* Writes both copies of a list and of its ECC from DX slot `slot`; returns the next free one. */
static unsigned put_list(uint8_t *bits, unsigned slot, const uint8_t *list, unsigned count,
                         unsigned ecc)
{
    for (unsigned i = 0; i < count + CLOSING_PAIRS; i++, slot += 2) {
        const unsigned symbol = i == count ? ecc : list[MIN(i, count - 1)];
        put_slot(bits, slot, symbol);
        if (i <= count) {
            put_slot(bits, slot + 2 * RX_DELAY_PAIRS + 1, symbol);
        }
    }
    return slot;
}

static bool all_symbols(const uint8_t *list, unsigned count)
{
    while (count > 0 && list[count - 1] < 128) {
        count--;
    }
    return count == 0;
}

beacon_status beacon_dsc_frame(const beacon_dsc_symbols *symbols, uint8_t *bits, size_t capacity,
                               uint16_t *bit_count)
{
    const unsigned count = symbols->symbol_count;
    const unsigned expansion_count = symbols->expansion_count;
    const uint16_t total = beacon_dsc_bit_count(symbols);
    *bit_count = 0;
    if (count < 3 || count > BEACON_DSC_MAX_SYMBOLS || expansion_count > BEACON_DSC_MAX_EXPANSION) {
        return BEACON_E_LENGTH;
    }
    if (!all_symbols(symbols->symbols, count) ||
        !all_symbols(symbols->expansion, expansion_count)) {
        return BEACON_E_RANGE;
    }
    if (capacity < (total + 7U) / 8) {
        return BEACON_E_SPACE;
    }
    memset(bits, 0, (total + 7U) / 8);
    beacon_bits_put(bits, 0, DOT_BITS, DOTS);
    for (unsigned slot = 0; slot < PHASING_SLOTS; slot++) {
        put_slot(bits, slot, slot % 2 ? PHASING_RX_FIRST - slot / 2 : PHASING_DX);
    }
    const unsigned slot =
        put_list(bits, 2 * DX_PHASING_PAIRS, symbols->symbols, count, beacon_dsc_ecc(symbols));
    if (expansion_count > 0) {
        put_slot(bits, slot + 1, BEACON_DSC_NO_INFORMATION);
        put_slot(bits, slot + 3, BEACON_DSC_NO_INFORMATION);
        put_list(bits, slot, symbols->expansion, expansion_count,
                 beacon_dsc_expansion_ecc(symbols));
    }
    *bit_count = total;
    return BEACON_OK;
}
