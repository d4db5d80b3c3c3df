/* A transmission is a row of segments. Each opens with an edge from the last amplitude to its own,
 * and then holds it. Tone, carrier and data differ only in how they choose the next segment. */
#include "../base/bits.h"
#include "../base/oscillator.h"
#include <beacon/dst.h>

/* Time is in ticks of 2^-12 us, so that a second just fits 32 bits. */
#define TICK_BITS 12
#define TICKS_PER_S (UINT32_C(1000000) << TICK_BITS)
#define LONGEST_US_BITS 50

/* A hundredth of a period, so that marks and spaces are exact shares of it. */
static uint32_t period_unit(uint32_t tone_hz)
{
    return TICKS_PER_S / 100 / tone_hz;
}

static uint32_t next_of_tone(beacon_dst *dst)
{
    dst->in_mark = !dst->in_mark;
    if (!dst->in_mark) {
        dst->to = dst->space_level;
        return dst->unit * (100U - dst->mark_percent);
    }
    const uint32_t fall = dst->sweep_starts ? 0 : (dst->sweep_time >> 16) * dst->slope >> 16;
    dst->unit = period_unit(dst->high_hz - fall);
    dst->sweep_starts = dst->sweep_time + dst->unit * 100 >= dst->sweep;
    if (dst->sweep_starts) {
        dst->unit = period_unit(dst->low_hz);
        dst->sweep_time -= dst->sweep;
    }
    dst->sweep_time += dst->unit * 100;
    dst->to = BEACON_FULL_SCALE;
    return dst->unit * dst->mark_percent;
}

static uint32_t next_of_carrier(beacon_dst *dst)
{
    dst->to = BEACON_FULL_SCALE;
    return TICKS_PER_S / 2;
}

static uint32_t next_of_data(beacon_dst *dst)
{
    dst->to = beacon_bit(dst->bits, dst->bit++) ? BEACON_FULL_SCALE : dst->space_level;
    return dst->unit;
}

/* After the last segment the length is 0. */
static void next_segment(beacon_dst *dst)
{
    dst->elapsed += dst->length;
    dst->from = dst->to;
    if (dst->elapsed >= dst->key_off) {
        dst->to = 0;
        dst->length = dst->elapsed == dst->key_off ? dst->edge : 0;
        return;
    }
    /* A stub before key-off with no room for its edge joins this segment. */
    const uint64_t left = dst->key_off - dst->elapsed;
    const uint32_t length = dst->next(dst);
    dst->length = left < length + dst->edge ? (uint32_t)left : length;
}

static bool is_feasible(const beacon_dst_settings *all)
{
    const uint32_t shorter_percent = MIN(all->mark_percent, 100U - all->mark_percent);
    return all->low_hz >= 100 && all->high_hz > all->low_hz && all->high_hz <= 4000 &&
           all->sweep_mhz >= 1000 && all->sweep_mhz <= 10000 && all->mark_percent < 100 &&
           all->depth_percent <= 100 &&
           (uint32_t)all->edge_us * all->high_hz <= shorter_percent * 10000;
}

/* Leaves a generator that gives no samples until begin() is called. */
static bool prepare(beacon_dst *dst, const beacon_dst_settings *settings, uint32_t rate_hz)
{
    const beacon_dst_settings all = beacon_dst_resolve(settings);
    memset(dst, 0, sizeof *dst);
    if (!is_feasible(&all) || rate_hz < BEACON_DST_MIN_RATE_HZ ||
        rate_hz > BEACON_DST_MAX_RATE_HZ) {
        return false;
    }
    dst->clock.rate_hz = rate_hz;
    dst->clock.step = TICKS_PER_S / rate_hz;
    dst->clock.remainder = TICKS_PER_S - dst->clock.step * rate_hz;
    dst->edge = (uint32_t)all.edge_us << TICK_BITS;
    dst->edge_scale = 2 * QUARTER_TURN / dst->edge;
    /* Rounded down, so that the depth is never under its setting. */
    dst->space_level = (uint16_t)((uint32_t)BEACON_FULL_SCALE * (100U - all.depth_percent) /
                                  (100U + all.depth_percent));
    dst->mark_percent = all.mark_percent;
    dst->high_hz = all.high_hz;
    dst->low_hz = all.low_hz;
    dst->sweep =
        TICKS_PER_S / all.sweep_mhz * 1000 + TICKS_PER_S % all.sweep_mhz * 1000 / all.sweep_mhz;
    dst->slope = ((uint32_t)(all.high_hz - all.low_hz) << 16) / (dst->sweep >> 16);
    dst->sweep_starts = true;
    return true;
}

static beacon_status begin(beacon_dst *dst, uint32_t (*next)(beacon_dst *), uint64_t key_off)
{
    dst->next = next;
    dst->key_off = key_off;
    next_segment(dst);
    return BEACON_OK;
}

static beacon_status begin_for(beacon_dst *dst, uint32_t (*next)(beacon_dst *),
                               uint64_t duration_us)
{
    const uint64_t duration = duration_us << TICK_BITS;
    if (duration_us >> LONGEST_US_BITS != 0 || duration / 2 < dst->edge) {
        return BEACON_E_RANGE;
    }
    return begin(dst, next, duration - dst->edge);
}

beacon_status beacon_dst_init(beacon_dst *dst, const beacon_dst_settings *settings,
                              uint64_t duration_us, uint32_t rate_hz)
{
    return prepare(dst, settings, rate_hz) ? begin_for(dst, next_of_tone, duration_us)
                                           : BEACON_E_RANGE;
}

beacon_status beacon_dst_carrier_init(beacon_dst *dst, const beacon_dst_settings *settings,
                                      uint64_t duration_us, uint32_t rate_hz)
{
    return prepare(dst, settings, rate_hz) ? begin_for(dst, next_of_carrier, duration_us)
                                           : BEACON_E_RANGE;
}

beacon_status beacon_dst_data_init(beacon_dst *dst, const beacon_dst_settings *settings,
                                   const uint8_t *bits, uint16_t bit_count, uint32_t bit_hz,
                                   uint32_t rate_hz)
{
    if (!prepare(dst, settings, rate_hz) || bits == NULL || bit_count == 0 || bit_hz < 10 ||
        TICKS_PER_S / bit_hz < dst->edge) {
        return BEACON_E_RANGE;
    }
    dst->bits = bits;
    dst->unit = TICKS_PER_S / bit_hz;
    return begin(dst, next_of_data, (uint64_t)dst->unit * bit_count);
}

size_t beacon_dst_amplitude(beacon_dst *dst, uint16_t *out, size_t capacity)
{
    uint16_t *next = out;
    const uint16_t *const end = out + capacity;
    beacon_ticker clock = dst->clock;
    while (next != end && dst->length != 0) {
        if (clock.phase >= dst->length) {
            clock.phase -= dst->length;
            next_segment(dst);
        } else if (clock.phase < dst->edge) {
            /* A raised cosine, about the middle of the two amplitudes. */
            const int32_t middle = (((int32_t)dst->from + dst->to) << 15) + 0x8000;
            const int32_t swing = (int32_t)dst->from - dst->to;
            do {
                const int32_t cosine = beacon_sine(clock.phase * dst->edge_scale + QUARTER_TURN);
                *next++ = (uint16_t)((middle + swing * cosine) >> 16);
                (void)beacon_ticker_advance(&clock);
            } while (clock.phase < dst->edge && next != end);
        } else {
            do {
                *next++ = dst->to;
                (void)beacon_ticker_advance(&clock);
            } while (clock.phase < dst->length && next != end);
        }
    }
    dst->clock = clock;
    return (size_t)(next - out);
}

size_t beacon_dst_iq(beacon_dst *dst, beacon_iq *out, size_t capacity)
{
    uint16_t levels[16];
    size_t count = 0;
    size_t made = 0;
    do {
        made = beacon_dst_amplitude(dst, levels, MIN(capacity - count, COUNT_OF(levels)));
        for (size_t i = 0; i < made; i++) {
            out[count++] = (beacon_iq){(int16_t)levels[i], 0};
        }
    } while (made != 0);
    return count;
}

size_t beacon_dst_edges(beacon_dst *dst, beacon_dst_edge *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && dst->length != 0; next_segment(dst)) {
        if (dst->to != dst->from) {
            out[count].at_us = (uint32_t)((dst->elapsed + (1U << (TICK_BITS - 1))) >> TICK_BITS);
            out[count++].amplitude = dst->to;
        }
    }
    return count;
}
