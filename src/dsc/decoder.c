/* Phasing, time diversity and the ECC (M.493 1.2, 3.3, 4.2, 10).
 *
 * The cost of a symbol is the weight of the soft bits that disagree with it. The cheapest symbol
 * that may stand in each place is chosen. The ECC only checks and never corrects. It is blind to
 * two symbols that are wrong in the same bits, so the cheapest such pair is tracked, and a call
 * with a close rival is refused. */
#include "grammar.h"
#include <beacon/dsc_decoder.h>

#define UNIT BEACON_DSC_SOFT_UNIT
#define SOFT_LIMIT (2 * UNIT - 1)
#define DX_AGE (6 * CHARACTER_BITS) /* from the start of a DX copy to the end of its RX copy */

/* A burst may destroy one copy, or both; what is left of them then counts for no more than this. */
#define ONE_LOST_COST (5U * UNIT / 2)
#define BOTH_LOST_COST (5U * UNIT)
#define MIN_RIVAL_COST (1U * UNIT)

#define NO_PHASING 255U
#define WEAK_PHASING 32U /* wrong bits of the 140; noise averages 70 */
#define CLEAR_PHASING 28U

#define SPECIFIERS COMMANDS(100, 106)
#define EXPANSION_SYMBOLS (DIGITS | SPECIFIERS | COMMAND(110) | COMMAND(126) | ANY_EOS)

enum {
    HUNTING,
    PHASED,
    IN_CALL,
    AT_ECC,
    AT_FIRST_FILLER, /* From here on the call is good, whatever follows. */
    AT_SECOND_FILLER,
    AT_SPECIFIER,
    IN_EXPANSION,
    AT_EXPANSION_ECC
};

typedef struct {
    unsigned symbol, cost;
    unsigned wrong_copies;
} choice;

void beacon_dsc_decoder_init(beacon_dsc_decoder *decoder)
{
    memset(decoder, 0, sizeof *decoder);
}

bool beacon_dsc_decoder_busy(const beacon_dsc_decoder *decoder)
{
    return decoder->stage != HUNTING;
}

static unsigned count_ones(uint32_t bits)
{
    bits -= (bits >> 1) & 0x55555555UL;
    bits = (bits & 0x33333333UL) + ((bits >> 2) & 0x33333333UL);
    return (unsigned)((uint32_t)(((bits + (bits >> 4)) & 0x0F0F0F0FUL) * 0x01010101UL) >> 24);
}

/* Shifts a bit into the last 16 slots. Returns their distance from a phasing sequence if any three
 * characters are right, one of them RX, or if the whole is too close to be chance. */
static unsigned seek_phasing(uint32_t *pairs, uint32_t bit)
{
    /* The characters of 125, and of 104 up to 111. */
    static const uint32_t dx = UINT32_C(0x2F9) << CHARACTER_BITS;
    static const uint16_t rx[8] = {0x05C, 0x25B, 0x15B, 0x35A, 0x0DB, 0x2DA, 0x1DA, 0x3D9};
    unsigned distance = 0;
    unsigned right = 0;
    bool rx_right = false;
    for (unsigned i = 0; i < COUNT_OF(rx); i++) {
        const uint32_t pair = pairs[i] << 1 | bit;
        pairs[i] = pair;
        bit = (pair >> 2 * CHARACTER_BITS) & 1U;
        const uint32_t wrong = (pair ^ (dx | rx[i])) & (i < 2 ? 0x3FFUL : 0xFFFFFUL);
        distance += count_ones(wrong);
        right += i >= 2 && wrong <= 0x3FF;
        if ((wrong & 0x3FF) == 0) {
            right++;
            rx_right = true;
        }
    }
    return (right >= 3 && rx_right) || distance <= WEAK_PHASING ? distance : NO_PHASING;
}

static int soft_at(const beacon_dsc_decoder *decoder, unsigned age)
{
    return decoder->soft[(decoder->head - age) % sizeof decoder->soft];
}

/* The costs of one bit being `value`: in the DX copy in the high half, in the RX copy in the low.
 */
static uint32_t bit_costs(const beacon_dsc_decoder *decoder, unsigned index, unsigned value)
{
    const int sign = value ? -1 : 1;
    const int dx = sign * soft_at(decoder, DX_AGE - index);
    const int rx = sign * soft_at(decoder, CHARACTER_BITS - index);
    return (uint32_t)MAX(dx, 0) << 16 | (uint32_t)MAX(rx, 0);
}

/* The costs of bits `first` to `end` of `character`. */
static uint32_t part_costs(const beacon_dsc_decoder *decoder, unsigned character, unsigned first,
                           unsigned end)
{
    uint32_t costs = 0;
    for (unsigned i = first; i < end; i++) {
        costs += bit_costs(decoder, i, (character >> (CHARACTER_BITS - 1 - i)) & 1U);
    }
    return costs;
}

static unsigned combine(uint32_t costs)
{
    const unsigned dx = (unsigned)(costs >> 16);
    const unsigned rx = (unsigned)(costs & 0xFFFFU);
    const unsigned cost = MIN(dx, rx) + MIN(MAX(dx, rx), ONE_LOST_COST);
    return MIN(cost, BOTH_LOST_COST);
}

/* Fills in the cost of every symbol, in Gray-code order so that each takes one addition. */
static void weigh_symbols(const beacon_dsc_decoder *decoder, uint8_t *cost)
{
    uint32_t check[8];
    uint32_t flip[7];
    for (unsigned i = 0; i < 8; i++) {
        check[i] = part_costs(decoder, i, 7, CHARACTER_BITS);
        flip[i % 7] = bit_costs(decoder, i % 7, 1) - bit_costs(decoder, i % 7, 0);
    }
    uint32_t data = part_costs(decoder, 0, 0, 7);
    unsigned symbol = 0;
    unsigned zeros = 7;
    for (unsigned step = 1;; step++) {
        cost[symbol] = (uint8_t)combine(data + check[zeros]);
        if (step == 128) {
            return;
        }
        unsigned bit = 0;
        while (((step >> bit) & 1U) == 0) {
            bit++;
        }
        symbol ^= 1U << bit;
        zeros = (symbol >> bit) & 1U ? zeros - 1 : zeros + 1;
        data += flip[bit];
        flip[bit] = 0U - flip[bit];
    }
}

/* Chooses from `allowed`, and notes what it would cost to be wrong in each pattern of bits. */
static choice choose(beacon_dsc_decoder *decoder, uint32_t allowed)
{
    uint8_t cost[128];
    weigh_symbols(decoder, cost);
    const unsigned first = allowed & DIGITS ? 0 : FIRST_COMMAND;
    choice best = {0, UINT8_MAX, 0};
    for (unsigned symbol = first; symbol < 128; symbol++) {
        if (symbol >= FIRST_COMMAND && (allowed & COMMAND(symbol)) == 0) {
            cost[symbol] = UINT8_MAX;
        } else if (cost[symbol] < best.cost) {
            best.symbol = symbol;
            best.cost = cost[symbol];
        }
    }
    for (unsigned symbol = first; symbol < 128; symbol++) {
        const unsigned extra = cost[symbol] - best.cost;
        uint8_t *least = &decoder->least_cost[symbol ^ best.symbol];
        if (symbol != best.symbol) {
            decoder->rival_cost = (uint16_t)MIN(decoder->rival_cost, extra + *least);
            *least = (uint8_t)MIN(*least, extra);
        }
    }
    const uint32_t costs =
        part_costs(decoder, beacon_dsc_character(best.symbol), 0, CHARACTER_BITS);
    best.wrong_copies = (costs > 0xFFFFU ? 1U : 0U) + ((costs & 0xFFFFU) != 0 ? 1U : 0U);
    return best;
}

static void forget_rivals(beacon_dsc_decoder *decoder)
{
    memset(decoder->least_cost, UINT8_MAX, sizeof decoder->least_cost);
    decoder->rival_cost = UINT16_MAX;
    decoder->parity = 0;
}

/* Ends the reception, and says whether it holds a good call. */
static beacon_status conclude(beacon_dsc_decoder *decoder)
{
    const unsigned stage = decoder->stage;
    decoder->stage = HUNTING;
    if (stage >= IN_EXPANSION) {
        decoder->reception.symbols.expansion_count = 0;
        decoder->reception.expansion_lost = true;
    }
    if (stage >= AT_FIRST_FILLER) {
        return BEACON_OK;
    }
    return stage >= IN_CALL && decoder->reception.symbols.symbol_count > 2 ? BEACON_E_CHECK
                                                                           : BEACON_PENDING;
}

static choice take_symbol(beacon_dsc_decoder *decoder, uint32_t allowed)
{
    const choice taken = choose(decoder, allowed);
    beacon_dsc_reception *reception = &decoder->reception;
    reception->character_errors = (uint8_t)(reception->character_errors + taken.wrong_copies);
    reception->symbol_errors = (uint8_t)(reception->symbol_errors + taken.wrong_copies / 2);
    decoder->parity ^= (uint8_t)taken.symbol;
    return taken;
}

/* One good format specifier is enough, but an alert or an all-ships call must show two. */
static bool settle_format(beacon_dsc_decoder *decoder, uint8_t *list, unsigned second_cost)
{
    const bool agree = list[0] == list[1];
    const unsigned format = list[second_cost < decoder->format_cost];
    list[0] = list[1] = decoder->parity = (uint8_t)format;
    return agree || MIN(second_cost, decoder->format_cost) == 0 ||
           (format != BEACON_DSC_FORMAT_ALERT && format != BEACON_DSC_FORMAT_ALL_SHIPS);
}

static beacon_status extend_call(beacon_dsc_decoder *decoder)
{
    beacon_dsc_symbols *symbols = &decoder->reception.symbols;
    const unsigned index = symbols->symbol_count++;
    const choice taken = take_symbol(decoder, beacon_dsc_expected(symbols->symbols, index));
    symbols->symbols[index] = (uint8_t)taken.symbol;
    if (index == 0) {
        decoder->format_cost = (uint8_t)taken.cost;
        forget_rivals(decoder);
    } else if (beacon_dsc_in_set(ANY_EOS, taken.symbol)) {
        decoder->stage = AT_ECC;
    } else if (index + 1 == BEACON_DSC_MAX_SYMBOLS ||
               (index == 1 && !settle_format(decoder, symbols->symbols, taken.cost))) {
        return conclude(decoder);
    }
    return BEACON_PENDING;
}

static bool ecc_holds(beacon_dsc_decoder *decoder)
{
    take_symbol(decoder, ANY_SYMBOL);
    return decoder->parity == 0 && decoder->rival_cost >= MIN_RIVAL_COST;
}

/* Weighs the last RX character for an expansion: above 0 if under a sixth of it disagrees. */
static void weigh_expansion(beacon_dsc_decoder *decoder, unsigned symbol)
{
    const unsigned character = beacon_dsc_character(symbol);
    const int against = (int)(part_costs(decoder, character, 0, CHARACTER_BITS) & 0xFFFFU);
    const int in_favour = (int)(part_costs(decoder, ~character, 0, CHARACTER_BITS) & 0xFFFFU);
    decoder->evidence = (int16_t)(decoder->evidence + in_favour - 5 * against);
}

static beacon_status extend_expansion(beacon_dsc_decoder *decoder)
{
    beacon_dsc_symbols *symbols = &decoder->reception.symbols;
    if (decoder->stage == AT_SPECIFIER) {
        const choice specifier = choose(decoder, SPECIFIERS);
        weigh_expansion(decoder, specifier.symbol);
        /* Silence costs nothing, but gives no evidence either. */
        if (decoder->evidence <= 0 && (specifier.cost > ONE_LOST_COST || decoder->evidence == 0 ||
                                       specifier.wrong_copies > 0)) {
            return conclude(decoder);
        }
        forget_rivals(decoder);
        decoder->stage = IN_EXPANSION;
    }
    const unsigned index = symbols->expansion_count++;
    const unsigned symbol = take_symbol(decoder, index ? EXPANSION_SYMBOLS : SPECIFIERS).symbol;
    symbols->expansion[index] = (uint8_t)symbol;
    if (beacon_dsc_in_set(ANY_EOS, symbol)) {
        decoder->stage = AT_EXPANSION_ECC;
    } else if (index + 1 == BEACON_DSC_MAX_EXPANSION) {
        return conclude(decoder);
    }
    return BEACON_PENDING;
}

/* Called when the RX copy of a symbol has come. */
static beacon_status take_pair(beacon_dsc_decoder *decoder)
{
    switch (decoder->stage) {
    case PHASED:
        memset(&decoder->reception, 0, sizeof decoder->reception);
        decoder->reception.age_bits = DOT_BITS + (PHASING_SLOTS + 2) * CHARACTER_BITS;
        decoder->evidence = 0;
        decoder->stage = IN_CALL;
        return extend_call(decoder);
    case IN_CALL:
        return extend_call(decoder);
    case AT_ECC:
        if (!ecc_holds(decoder)) {
            return conclude(decoder);
        }
        decoder->stage = AT_FIRST_FILLER;
        return BEACON_PENDING;
    case AT_FIRST_FILLER:
    case AT_SECOND_FILLER:
        weigh_expansion(decoder, BEACON_DSC_NO_INFORMATION);
        decoder->stage++;
        return BEACON_PENDING;
    case AT_EXPANSION_ECC:
        if (ecc_holds(decoder)) {
            decoder->stage = AT_FIRST_FILLER;
        }
        return conclude(decoder);
    default:
        return extend_expansion(decoder);
    }
}

beacon_status beacon_dsc_decoder_push(beacon_dsc_decoder *decoder, int8_t soft)
{
    decoder->soft[decoder->head++ % sizeof decoder->soft] =
        (int8_t)MAX(MIN(soft, SOFT_LIMIT), -SOFT_LIMIT);
    decoder->reception.age_bits++;

    /* A better phasing sequence takes over, so that neither a false start nor a call that broke
     * off hides the next one. */
    const unsigned distance = seek_phasing(decoder->pairs, soft > 0);
    if (distance < (decoder->stage == HUNTING ? NO_PHASING : decoder->phasing_distance)) {
        const beacon_status status = conclude(decoder);
        decoder->stage = PHASED;
        decoder->phasing_distance = (uint8_t)distance;
        decoder->countdown = 2 * CHARACTER_BITS;
        return status;
    }
    if (decoder->stage == HUNTING || --decoder->countdown > 0) {
        return BEACON_PENDING;
    }
    decoder->countdown = 2 * CHARACTER_BITS;
    /* The sequence resembles itself one or two pairs on, so it is trusted less only by degrees. */
    if (decoder->phasing_distance < CLEAR_PHASING) {
        decoder->phasing_distance += 3;
    }
    return take_pair(decoder);
}

beacon_status beacon_dsc_decoder_flush(beacon_dsc_decoder *decoder)
{
    /* The DX copies of the last symbols may be here already. */
    beacon_status status = BEACON_PENDING;
    for (unsigned i = 0; i < DX_AGE && status == BEACON_PENDING; i++) {
        status = beacon_dsc_decoder_push(decoder, 0);
    }
    memset(decoder->pairs, 0, sizeof decoder->pairs);
    return status == BEACON_PENDING ? conclude(decoder) : status;
}
