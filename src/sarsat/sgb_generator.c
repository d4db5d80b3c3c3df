#include "../base/oscillator.h"
#include "fields.h"
#include <beacon/sgb_generator.h>

beacon_status beacon_sgb_spreader_init(beacon_sgb_spreader *spreader, const uint8_t *bits,
                                       uint16_t bit_count, bool self_test)
{
    /* T.018 table 2.2, with cell 0 as the lowest bit. */
    spreader->i_state = self_test ? 0x52C9F0UL : 0x000001UL;
    spreader->q_state = self_test ? 0x3CE928UL : 0x1AC1FCUL;
    spreader->bits = bits;
    spreader->chips_left = bit_count == BEACON_SGB_BITS ? BEACON_SGB_CHIPS : 0;
    return spreader->chips_left > 0 ? BEACON_OK : BEACON_E_LENGTH;
}

/* x^23 + x^18 + 1 */
static unsigned next_chip(uint32_t *state)
{
    const uint32_t before = *state;
    *state = before >> 1 | ((before ^ before >> 18) & 1U) << 22;
    return (unsigned)(before & 1U);
}

size_t beacon_sgb_spreader_chips(beacon_sgb_spreader *spreader, uint8_t *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && spreader->chips_left > 0; count++, spreader->chips_left--) {
        const unsigned chip = BEACON_SGB_CHIPS - spreader->chips_left;
        unsigned i = next_chip(&spreader->i_state);
        unsigned q = next_chip(&spreader->q_state);
        if (chip >= BEACON_SGB_PREAMBLE_CHIPS) {
            const size_t pair = (chip - BEACON_SGB_PREAMBLE_CHIPS) / BEACON_SGB_CHIPS_PER_BIT;
            i ^= beacon_bit(spreader->bits, 2 * pair);
            q ^= beacon_bit(spreader->bits, 2 * pair + 1);
        }
        out[count] = (uint8_t)(i * BEACON_SGB_CHIP_I | q * BEACON_SGB_CHIP_Q);
    }
    return count;
}

/* Levels are +1 and -1, and 0 before the first chip and after the last. */
static void load_levels(beacon_sgb_generator *generator)
{
    uint8_t chips = 0;
    const int level = (int)beacon_sgb_spreader_chips(&generator->spreader, &chips, 1);
    generator->earlier_q = generator->q;
    generator->i = (int8_t)((chips & BEACON_SGB_CHIP_I) ? -level : level);
    generator->q = (int8_t)((chips & BEACON_SGB_CHIP_Q) ? -level : level);
}

beacon_status beacon_sgb_generator_init(beacon_sgb_generator *generator, const uint8_t *bits,
                                        uint16_t bit_count, bool self_test, uint32_t rate_hz)
{
    memset(generator, 0, sizeof *generator);
    if (rate_hz < BEACON_SGB_MIN_RATE_HZ || rate_hz > BEACON_SGB_MAX_RATE_HZ) {
        return BEACON_E_RANGE;
    }
    const beacon_status status =
        beacon_sgb_spreader_init(&generator->spreader, bits, bit_count, self_test);
    beacon_ticker_init(&generator->ticker, BEACON_SGB_CHIP_HZ, rate_hz);
    load_levels(generator);
    return status;
}

size_t beacon_sgb_generator_iq(beacon_sgb_generator *generator, beacon_iq *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity; count++) {
        /* A pulse is half a turn of the sine. Q's starts in the middle of I's. */
        const uint32_t angle = generator->ticker.phase / 2;
        const int q = angle < QUARTER_TURN ? generator->earlier_q : -generator->q;
        if (generator->i == 0 && q == 0) {
            break;
        }
        out[count].i = (int16_t)(generator->i * beacon_sine(angle));
        out[count].q = (int16_t)(q * beacon_sine(angle + QUARTER_TURN));
        if (beacon_ticker_advance(&generator->ticker)) {
            load_levels(generator);
        }
    }
    return count;
}
