/* The burst is counted in half-bits: one of ramp, the carrier, two for each bit, one of ramp. */
#include "../base/oscillator.h"
#include "fields.h"
#include <beacon/fgb_generator.h>

#define HALF_BIT_HZ 800U
#define FIRST_DATA (1U + 128U)
#define DEVIATION 11473 /* 1.1 rad, at 65536 to a turn. */

/* An edge takes a sixth of a half-bit, 208 us, and is between its 90 % points for 148 us. */
#define EDGES_PER_HALF_BIT 6U

beacon_status beacon_fgb_generator_init(beacon_fgb_generator *generator, const uint8_t *bits,
                                        uint16_t bit_count, uint32_t rate_hz)
{
    memset(generator, 0, sizeof *generator);
    if (!is_fgb_length(bit_count)) {
        return BEACON_E_LENGTH;
    }
    if (rate_hz < BEACON_FGB_MIN_RATE_HZ || rate_hz > BEACON_FGB_MAX_RATE_HZ) {
        return BEACON_E_RANGE;
    }
    beacon_ticker_init(&generator->ticker, HALF_BIT_HZ, rate_hz);
    generator->bits = bits;
    generator->end = (uint16_t)(FIRST_DATA + 2U * bit_count + 1U);
    return BEACON_OK;
}

static int32_t level_of(const beacon_fgb_generator *generator, unsigned half_bit)
{
    if (half_bit < FIRST_DATA || half_bit >= generator->end - 1U) {
        return 0;
    }
    const unsigned index = half_bit - FIRST_DATA;
    return beacon_bit(generator->bits, index / 2) == (index % 2 == 0) ? DEVIATION : -DEVIATION;
}

/* Gives the present sample's phase, and moves on. */
static int16_t next_phase(beacon_fgb_generator *generator)
{
    const uint32_t progress = generator->ticker.phase;
    int32_t phase = level_of(generator, generator->half_bit);
    if (progress < UINT32_MAX / EDGES_PER_HALF_BIT) {
        const int32_t before = level_of(generator, generator->half_bit - 1U);
        phase = before + (phase - before) * beacon_ramp(progress * EDGES_PER_HALF_BIT) / 32768;
    }
    if (beacon_ticker_advance(&generator->ticker)) {
        generator->half_bit++;
    }
    return (int16_t)phase;
}

static int32_t amplitude_of(const beacon_fgb_generator *generator)
{
    const uint32_t progress = generator->ticker.phase;
    const bool rising = generator->half_bit == 0;
    if (rising || generator->half_bit == generator->end - 1U) {
        return beacon_ramp(rising ? progress : ~progress);
    }
    return 32768;
}

size_t beacon_fgb_generator_iq(beacon_fgb_generator *generator, beacon_iq *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && generator->half_bit < generator->end; count++) {
        const int32_t amplitude = amplitude_of(generator);
        const uint32_t phase = (uint32_t)(uint16_t)next_phase(generator) << 16;
        out[count].i = (int16_t)(amplitude * beacon_sine(phase + QUARTER_TURN) / 32768);
        out[count].q = (int16_t)(amplitude * beacon_sine(phase) / 32768);
    }
    return count;
}

size_t beacon_fgb_generator_phase(beacon_fgb_generator *generator, int16_t *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && generator->half_bit < generator->end; count++) {
        out[count] = next_phase(generator);
    }
    return count;
}
