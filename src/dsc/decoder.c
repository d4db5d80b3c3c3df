/* Phasing, time diversity and the ECC (M.493 1.2, 3.3, 4.2, 10).
 *
 * The cost of a symbol is the weight of the soft bits that disagree with it. The cheapest symbol
 * that may stand in each place is chosen. The ECC corrects nothing, but may settle one tie between
 * the two copies of a symbol. It is blind to two symbols that are wrong in the same bits, so the
 * cheapest such pair is tracked, and a call with a close rival is refused. */
#include "grammar.h"
#include <beacon/dsc_decoder.h>

#define UNIT BEACON_DSC_SOFT_UNIT
#define DX_AGE (6 * CHARACTER_BITS) /* from the start of a DX copy to the end of its RX copy */

/* A burst may destroy one copy, or both; what is left of them then counts for no more than this. */
#define ONE_LOST_COST (5U * UNIT / 2)
#define BOTH_LOST_COST (3U * UNIT)
#define MIN_RIVAL_COST (5U * UNIT / 8)
#define FAR_RIVAL_COST (5U * UNIT / 2) /* Dearer ones are not tracked. */
#define TIE_COST (1U * UNIT / 4)

#define PAIR_SHIFT (32 - 2 * CHARACTER_BITS) /* A DX and an RX slot fill the top of a word. */
#define DX_PHASING_CHARACTER 0x2F9U
#define NO_PHASING 255U
#define WEAK_PHASING 32U /* wrong bits of the 140; noise averages 70 */
#define CLEAR_PHASING 28U

#define MIN_EVIDENCE (3 * UNIT)   /* of an expansion; a clean one gives 30 */
#define LOST_EVIDENCE (12 * UNIT) /* the most that one ruined character takes away */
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
    unsigned tie; /* the bits in which an equally cheap symbol differs, or 0 */
} choice;

void beacon_dsc_decoder_init(beacon_dsc_decoder *decoder)
{
    memset(decoder, 0, sizeof *decoder);
}

bool beacon_dsc_decoder_busy(const beacon_dsc_decoder *decoder)
{
    return decoder->stage != HUNTING;
}

/* The characters of 104 up to 111, which is the RX phasing from its end. */
static const uint16_t rx_phasing[8] = {0x05C, 0x25B, 0x15B, 0x35A, 0x0DB, 0x2DA, 0x1DA, 0x3D9};

/* Shifts a bit into the last 16 slots; true if any RX phasing character is then in its place. */
static bool shift_in(uint32_t *pairs, uint32_t bit)
{
    bool found = false;
    for (const uint16_t *rx = rx_phasing; rx < rx_phasing + COUNT_OF(rx_phasing); rx++) {
        const uint32_t pair = *pairs << 1 | bit << PAIR_SHIFT;
        bit = *pairs >> 31;
        *pairs++ = pair;
        if (pair << CHARACTER_BITS >> (32 - CHARACTER_BITS) == *rx) {
            found = true;
        }
    }
    return found;
}

/* The count of wrong bits in the phasing, if three characters are right or the whole is too
 * close to be chance. */
static unsigned phasing_distance(const uint32_t *pairs)
{
    unsigned distance = 0;
    unsigned right = 0;
    /* The first four slots back are two of RX and the format specifiers. */
    for (unsigned slot = 0; slot < PHASING_SLOTS; slot += slot < 4 ? 2 : 1) {
        const uint32_t pair = pairs[slot / 2] >> PAIR_SHIFT;
        uint32_t wrong = slot % 2 ? (pair >> CHARACTER_BITS) ^ DX_PHASING_CHARACTER
                                  : (pair & 0x3FFU) ^ rx_phasing[slot / 2];
        right += wrong == 0;
        for (; wrong != 0; wrong &= wrong - 1) {
            distance++;
        }
    }
    return right >= 3 || distance <= WEAK_PHASING ? distance : NO_PHASING;
}

/* The costs of one bit being `value`: in the DX copy in the high half, in the RX copy in the low.
 */
static uint32_t bit_costs(const beacon_dsc_decoder *decoder, unsigned index, unsigned value)
{
    const int sign = value ? -1 : 1;
    const unsigned at = decoder->head + index;
    const int dx = sign * decoder->soft[(at - DX_AGE) % sizeof decoder->soft];
    const int rx = sign * decoder->soft[(at - CHARACTER_BITS) % sizeof decoder->soft];
    return (uint32_t)MAX(dx, 0) << 16 | (uint32_t)MAX(rx, 0);
}

/* The costs of the bits of `character` from `first` on. */
static uint32_t character_costs(const beacon_dsc_decoder *decoder, unsigned character,
                                unsigned first)
{
    uint32_t costs = 0;
    for (unsigned i = CHARACTER_BITS; i-- > first; character >>= 1) {
        costs += bit_costs(decoder, i, character & 1U);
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

/* Fills in the cost of every symbol. In Gray-code order each takes one addition. */
static void weigh_symbols(const beacon_dsc_decoder *decoder, uint8_t *cost)
{
    uint32_t check[8];
    uint32_t flip[8];
    for (unsigned i = 0; i < 8; i++) {
        check[i] = character_costs(decoder, i, 7);
        flip[i] = bit_costs(decoder, i, 1) - bit_costs(decoder, i, 0);
    }
    uint32_t data = character_costs(decoder, 0, 0) - check[0];
    const uint32_t *zeros = &check[7];
    for (unsigned step = 1, symbol = 0;; step++) {
        cost[symbol] = (uint8_t)combine(data + *zeros);
        if (step == 128) {
            return;
        }
        const uint32_t *change = flip;
        unsigned bit = 1;
        for (; (step & bit) == 0; bit <<= 1) {
            change++;
        }
        symbol ^= bit;
        if (symbol & bit) {
            data += *change;
            zeros--;
        } else {
            data -= *change;
            zeros++;
        }
    }
}

/* Chooses from `allowed`, and notes what it would cost to be wrong in each pattern of bits. */
static choice choose(beacon_dsc_decoder *decoder, uint32_t allowed)
{
    uint8_t cost[128];
    weigh_symbols(decoder, cost);
    for (unsigned symbol = FIRST_COMMAND; symbol < 128; symbol++, allowed >>= 1) {
        cost[symbol] = allowed & 1U ? cost[symbol] : UINT8_MAX;
    }
    const unsigned first = allowed ? 0 : FIRST_COMMAND; /* only DIGITS is left */
    choice best = {0, UINT8_MAX, 0};
    for (unsigned symbol = first; symbol < 128; symbol++) {
        if (cost[symbol] < best.cost) {
            best.symbol = symbol;
            best.cost = cost[symbol];
        }
    }
    cost[best.symbol] = UINT8_MAX;
    for (unsigned symbol = first; symbol < 128; symbol++) {
        const unsigned extra = cost[symbol] - best.cost;
        if (extra < FAR_RIVAL_COST) {
            uint8_t *least = &decoder->least_cost[symbol ^ best.symbol];
            decoder->rival_cost = (uint8_t)MIN(decoder->rival_cost, extra + *least);
            *least = (uint8_t)MIN(*least, extra);
            best.tie = extra <= TIE_COST ? symbol ^ best.symbol : best.tie;
        }
    }
    return best;
}

static void forget_rivals(beacon_dsc_decoder *decoder)
{
    memset(decoder->least_cost, UINT8_MAX, sizeof decoder->least_cost);
    decoder->rival_cost = FAR_RIVAL_COST;
    decoder->parity = 0;
    decoder->tie = decoder->tie_index = 0;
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

/* `index` is the symbol's place in its list. */
static choice take_symbol(beacon_dsc_decoder *decoder, uint32_t allowed, unsigned index)
{
    const choice taken = choose(decoder, allowed);
    const uint32_t costs = character_costs(decoder, beacon_dsc_character(taken.symbol), 0);
    const unsigned wrong = (costs > 0xFFFFU ? 1U : 0U) + ((costs & 0xFFFFU) != 0 ? 1U : 0U);
    beacon_dsc_reception *reception = &decoder->reception;
    reception->character_errors = (uint8_t)(reception->character_errors + wrong);
    reception->symbol_errors = (uint8_t)(reception->symbol_errors + wrong / 2);
    decoder->parity ^= (uint8_t)taken.symbol;
    /* Another command could change the layout of what follows, so only digits may give way. */
    const bool digits = MAX(taken.symbol, taken.symbol ^ taken.tie) < FIRST_COMMAND;
    if (taken.tie != 0 && taken.cost >= UNIT && (digits || allowed == ANY_SYMBOL)) {
        decoder->tie = (uint8_t)taken.tie;
        decoder->tie_index = (uint8_t)index;
    }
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
    const choice taken = take_symbol(decoder, beacon_dsc_expected(symbols->symbols, index), index);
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

static bool ecc_holds(beacon_dsc_decoder *decoder, uint8_t *list)
{
    take_symbol(decoder, ANY_SYMBOL, 0);
    if (decoder->parity != 0 && decoder->parity != decoder->tie) {
        return false;
    }
    if (decoder->tie_index > 0) {
        list[decoder->tie_index] ^= decoder->parity;
    }
    /* The noisier the call, the less a unit of cost proves. */
    return decoder->rival_cost >= MIN_RIVAL_COST + decoder->reception.character_errors;
}

/* Weighs the last RX character for an expansion: what disagrees counts four times. */
static void weigh_expansion(beacon_dsc_decoder *decoder, unsigned symbol)
{
    const unsigned character = beacon_dsc_character(symbol);
    const int against = (int)(character_costs(decoder, character, 0) & 0xFFFFU);
    const int in_favour = (int)(character_costs(decoder, ~character, 0) & 0xFFFFU);
    decoder->evidence = (int16_t)(decoder->evidence + MAX(in_favour - 4 * against, -LOST_EVIDENCE));
}

static beacon_status extend_expansion(beacon_dsc_decoder *decoder)
{
    beacon_dsc_symbols *symbols = &decoder->reception.symbols;
    if (decoder->stage == AT_SPECIFIER) {
        weigh_expansion(decoder, choose(decoder, SPECIFIERS).symbol);
        if (decoder->evidence < MIN_EVIDENCE) {
            return conclude(decoder);
        }
        forget_rivals(decoder);
        decoder->stage = IN_EXPANSION;
    }
    const unsigned index = symbols->expansion_count++;
    uint32_t allowed = index ? EXPANSION_SYMBOLS : SPECIFIERS;
    if (index == 5 && symbols->expansion[0] == FINER_POSITION &&
        symbols->expansion[1] < FIRST_COMMAND) {
        allowed = SPECIFIERS | ANY_EOS; /* after the eight digits */
    }
    const unsigned symbol = take_symbol(decoder, allowed, index).symbol;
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
        if (!ecc_holds(decoder, decoder->reception.symbols.symbols)) {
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
        if (ecc_holds(decoder, decoder->reception.symbols.expansion)) {
            decoder->stage = AT_FIRST_FILLER;
        }
        return conclude(decoder);
    default:
        return extend_expansion(decoder);
    }
}

beacon_status beacon_dsc_decoder_push(beacon_dsc_decoder *decoder, int8_t soft)
{
    decoder->soft[decoder->head++ % sizeof decoder->soft] = soft;
    decoder->reception.age_bits++;

    /* A better phasing sequence takes over, so that neither a false start nor a call that broke
     * off hides the next one. */
    const unsigned distance =
        shift_in(decoder->pairs, soft > 0) ? phasing_distance(decoder->pairs) : NO_PHASING;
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
        decoder->reception.age_bits--;
    }
    memset(decoder->pairs, 0, sizeof decoder->pairs);
    return status == BEACON_PENDING ? conclude(decoder) : status;
}
