/* With BT 0.4 a change of level has all but ended one bit away, so a bit's waveform depends only on
 * its sign and on whether the level changes at its start and at its end: four shapes. */
#include "../base/bits.h"
#include "../base/oscillator.h"
#include <beacon/gmsk.h>

#define SHAPE_COUNT 4U
#define POINTS 17U /* across a bit, both ends included */
#define STEPS 128U
#define FREQUENCY_UNIT_HZ 10
#define CHANGE_PHASE 4327U
#define QUARTER_PHASE 0x4000U

/* With t in bits, s = sqrt(ln 2) / (0.8 pi) and Q the normal tail, a change at the start takes
 * 4800 Q(t / s) Hz from the deviation, and one at the end 4800 Q((1 - t) / s). These hold what is
 * left, in FREQUENCY_UNIT_HZ, at the middle of each step. */
static const uint8_t after_change[STEPS] = {
    2,   7,   11,  16,  20,  25,  29,  34,  38,  43,  47,  51,  56,  60,  64,  68,  73,  77,  81,
    85,  89,  93,  97,  101, 105, 109, 112, 116, 120, 123, 127, 130, 134, 137, 140, 143, 147, 150,
    153, 156, 159, 161, 164, 167, 169, 172, 175, 177, 179, 182, 184, 186, 188, 190, 192, 194, 196,
    198, 200, 201, 203, 205, 206, 208, 209, 211, 212, 213, 215, 216, 217, 218, 219, 220, 221, 222,
    223, 224, 225, 225, 226, 227, 228, 228, 229, 229, 230, 231, 231, 232, 232, 233, 233, 233, 234,
    234, 235, 235, 235, 235, 236, 236, 236, 236, 237, 237, 237, 237, 237, 238, 238, 238, 238, 238,
    238, 238, 239, 239, 239, 239, 239, 239, 239, 239, 239, 239, 239, 240};

static const uint8_t between_changes[STEPS] = {
    2,   6,   11,  15,  19,  24,  28,  33,  37,  41,  46,  50,  54,  58,  62,  67,  71,  75,  79,
    83,  86,  90,  94,  98,  101, 105, 108, 112, 115, 118, 122, 125, 128, 131, 134, 136, 139, 142,
    144, 147, 149, 151, 154, 156, 158, 160, 161, 163, 165, 166, 168, 169, 170, 171, 172, 173, 174,
    175, 175, 176, 176, 177, 177, 177, 177, 177, 177, 176, 176, 175, 175, 174, 173, 172, 171, 170,
    169, 168, 166, 165, 163, 161, 160, 158, 156, 154, 151, 149, 147, 144, 142, 139, 136, 134, 131,
    128, 125, 122, 118, 115, 112, 108, 105, 101, 98,  94,  90,  86,  83,  79,  75,  71,  67,  62,
    58,  54,  50,  46,  41,  37,  33,  28,  24,  19,  15,  11,  6,   2};

/* The phase is the integral of the frequency, in 2^-16 turn. A change costs the bits on each side
 * exactly CHANGE_PHASE, and they differ in sign, so the phase cannot drift. */
static const struct beacon_gmsk_shape {
    uint16_t phase[POINTS];
    int16_t direction; /* in which `frequency` is read */
    const uint8_t *frequency;
} shapes[SHAPE_COUNT] = {
    {{0, 1024, 2048, 3072, 4096, 5120, 6144, 7168, 8192, 9216, 10240, 11264, 12288, 13312, 14336,
      15360, 16384},
     0,
     &after_change[STEPS - 1]},
    {{0, 1020, 2038, 3051, 4056, 5049, 6024, 6972, 7884, 8747, 9545, 10262, 10880, 11382, 11753,
      11981, 12057},
     -1,
     &after_change[STEPS - 1]},
    {{0, 76, 304, 675, 1177, 1795, 2512, 3310, 4173, 5085, 6033, 7008, 8001, 9006, 10019, 11037,
      12057},
     1,
     after_change},
    {{0, 72, 294, 654, 1137, 1724, 2392, 3114, 3865, 4616, 5338, 6006, 6593, 7076, 7436, 7658,
      7730},
     1,
     between_changes},
};

/* By the levels before, of and after a bit. */
static const struct beacon_gmsk_shape *const shape_of[8] = {
    &shapes[0], &shapes[1], &shapes[3], &shapes[2], &shapes[2], &shapes[3], &shapes[1], &shapes[0]};

/* `time` runs through a bit from `gap` to 2^32. That span is a whole multiple of the sample rate,
 * so the bit clock is exact at any rate with one addition a sample. */
static beacon_status start(beacon_gmsk *gmsk, uint32_t steady_bits, uint32_t rate_hz)
{
    memset(gmsk, 0, sizeof *gmsk);
    if (steady_bits == 0 || rate_hz < BEACON_GMSK_MIN_RATE_HZ ||
        rate_hz > BEACON_GMSK_MAX_RATE_HZ) {
        return BEACON_E_RANGE;
    }
    const uint32_t unit = UINT32_MAX / rate_hz;
    gmsk->step = unit * BEACON_GMSK_BIT_HZ;
    gmsk->gap = 0U - unit * rate_hz;
    gmsk->time = gmsk->gap;
    gmsk->bit_count = BEACON_GMSK_RAMP_UP_BITS + steady_bits + BEACON_GMSK_RAMP_DOWN_BITS;
    gmsk->rate_hz = rate_hz;
    gmsk->shape = shapes;
    return BEACON_OK;
}

beacon_status beacon_gmsk_init(beacon_gmsk *gmsk, const uint8_t *levels, uint16_t level_count,
                               uint32_t rate_hz)
{
    const beacon_status status = start(gmsk, levels != NULL ? level_count : 0, rate_hz);
    if (status == BEACON_OK) {
        const bool first = beacon_bit(levels, 0);
        gmsk->levels = levels;
        gmsk->last_level = level_count - 1U;
        gmsk->window = !first;
        gmsk->phase = first ? CHANGE_PHASE : 0U - CHANGE_PHASE;
    }
    return status;
}

beacon_status beacon_gmsk_carrier_init(beacon_gmsk *gmsk, uint32_t duration_us, uint32_t rate_hz)
{
    const uint32_t ramps = BEACON_GMSK_RAMP_UP_BITS + BEACON_GMSK_RAMP_DOWN_BITS;
    const uint32_t bits = duration_us / 625 * 6 + duration_us % 625 * 6 / 625;
    return start(gmsk, bits > ramps ? bits - ramps : 0, rate_hz);
}

/* `window` holds the levels before, of and after this bit. Beyond the frame they alternate: a
 * change of level passes through zero, so the frequency leaves and rejoins the carrier without a
 * step. */
static void next_bit(beacon_gmsk *gmsk)
{
    gmsk->time += gmsk->gap;
    const uint32_t index = ++gmsk->bit - BEACON_GMSK_RAMP_UP_BITS;
    uint32_t window = gmsk->window * 2;
    gmsk->sign = (int32_t)(window & 2U) - 1;
    if (index < gmsk->last_level) {
        window += beacon_bit(gmsk->levels, (size_t)index + 1);
    } else {
        gmsk->sign = index == gmsk->last_level && gmsk->levels != NULL ? gmsk->sign : 0;
        window += ~gmsk->window & 1U;
    }
    gmsk->window = window;
    gmsk->shape = shape_of[window % 8];
}

/* The same, and the phase, for which frequency words have neither use nor time. */
static void next_bit_and_phase(beacon_gmsk *gmsk)
{
    gmsk->phase += (uint32_t)gmsk->sign * gmsk->shape->phase[POINTS - 1];
    next_bit(gmsk);
}

static inline int32_t between_points(const uint16_t *points, uint32_t time)
{
    const uint16_t *point = &points[time >> 28];
    return point[0] + ((((int32_t)point[1] - point[0]) * (int32_t)(time << 4 >> 16)) >> 16);
}

/* The nearest table entry, turned by the small angle that is left: half the work of two sines. */
static inline void put_phasor(beacon_iq *out, uint32_t phase)
{
    const uint32_t entry = (phase + 0x80U) >> 8;
    const int32_t angle = (int8_t)phase * INT32_C(201); /* in 2^-21 radian */
    const int32_t cosine = beacon_sine_table[(uint8_t)(entry + 64)];
    const int32_t sine = beacon_sine_table[(uint8_t)entry];
    out->q = (int16_t)(sine + (cosine * angle >> 21));
    out->i = (int16_t)(cosine - (sine * angle >> 21));
}

static int32_t envelope(const beacon_gmsk *gmsk)
{
    const uint32_t fraction = gmsk->time >> 16;
    const uint32_t bits_left = gmsk->bit_count - gmsk->bit;
    if (gmsk->bit < BEACON_GMSK_RAMP_UP_BITS) {
        return beacon_ramp((gmsk->bit << 16 | fraction) * (0x10000U / BEACON_GMSK_RAMP_UP_BITS));
    }
    if (bits_left <= BEACON_GMSK_RAMP_DOWN_BITS) {
        return beacon_ramp(((bits_left << 16) - fraction) *
                           (0x10000U / BEACON_GMSK_RAMP_DOWN_BITS));
    }
    return BEACON_FULL_SCALE;
}

static bool is_over(const beacon_gmsk *gmsk)
{
    return gmsk->bit == gmsk->bit_count;
}

static void next_sample(beacon_gmsk *gmsk)
{
    gmsk->time += gmsk->step;
    if (gmsk->time < gmsk->step) {
        next_bit_and_phase(gmsk);
    }
}

size_t beacon_gmsk_frequency(beacon_gmsk *gmsk, int16_t *out, size_t capacity)
{
    size_t left = capacity;
    while (left != 0 && !is_over(gmsk)) {
        const uint8_t *steps = gmsk->shape->frequency;
        const ptrdiff_t direction = gmsk->shape->direction;
        const int32_t unit_hz = gmsk->sign * FREQUENCY_UNIT_HZ;
        uint32_t time = gmsk->time;
        do {
            *out++ = (int16_t)(unit_hz * steps[(ptrdiff_t)(time >> 25) * direction]);
            time += gmsk->step;
            left--;
        } while (time >= gmsk->step && left != 0);
        gmsk->time = time;
        if (time < gmsk->step) {
            next_bit(gmsk);
        }
    }
    return capacity - left;
}

size_t beacon_gmsk_amplitude(beacon_gmsk *gmsk, uint16_t *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && !is_over(gmsk); next_sample(gmsk)) {
        out[count++] = (uint16_t)envelope(gmsk);
    }
    return count;
}

/* Each of these two stops at `end` or where the other takes over, and returns that place. */
static beacon_iq *put_carrier(beacon_gmsk *gmsk, beacon_iq *out, const beacon_iq *end)
{
    beacon_iq steady;
    put_phasor(&steady, gmsk->phase);
    for (; out != end && gmsk->sign == 0 && !is_over(gmsk); next_sample(gmsk), out++) {
        int32_t gain = envelope(gmsk);
        gain += gain >> 14; /* full scale becomes 2^15 */
        out->i = (int16_t)((steady.i * gain + 0x4000) >> 15);
        out->q = (int16_t)((steady.q * gain + 0x4000) >> 15);
    }
    return out;
}

static beacon_iq *put_modulated(beacon_gmsk *gmsk, beacon_iq *out, const beacon_iq *end)
{
    do {
        const int32_t turned = gmsk->sign * between_points(gmsk->shape->phase, gmsk->time);
        put_phasor(out++, gmsk->phase + (uint32_t)turned);
        gmsk->time += gmsk->step;
        if (gmsk->time < gmsk->step) {
            next_bit_and_phase(gmsk);
            if (gmsk->sign == 0) {
                break;
            }
        }
    } while (out != end);
    return out;
}

size_t beacon_gmsk_iq(beacon_gmsk *gmsk, beacon_iq *out, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && !is_over(gmsk)) {
        /* Through a pointer, so that the two loops do not share a small processor's registers. */
        beacon_iq *(*put)(beacon_gmsk *, beacon_iq *, const beacon_iq *) =
            gmsk->sign == 0 ? put_carrier : put_modulated;
        count = (size_t)(put(gmsk, out + count, out + capacity) - out);
    }
    return count;
}

/* A bit starts at a quarter turn, or CHANGE_PHASE beyond one if it starts with a change. So a
 * waveform is named by the quadrant and the three levels. */
static size_t waveform_index(const beacon_gmsk *gmsk)
{
    return (size_t)((gmsk->phase + QUARTER_PHASE / 2) / QUARTER_PHASE % 4 * 8 + gmsk->window % 8);
}

beacon_status beacon_gmsk_table_init(beacon_gmsk_table *table, beacon_iq *storage, size_t capacity,
                                     uint32_t rate_hz)
{
    beacon_gmsk fresh;
    const size_t length = (size_t)(rate_hz / BEACON_GMSK_BIT_HZ);
    *table = (beacon_gmsk_table){NULL, 0};
    if (start(&fresh, 1, rate_hz) != BEACON_OK) {
        return BEACON_E_RANGE;
    }
    if (rate_hz % BEACON_GMSK_BIT_HZ != 0) {
        return BEACON_E_UNSUPPORTED;
    }
    if (capacity < BEACON_GMSK_TABLE_SAMPLES(rate_hz)) {
        return BEACON_E_SPACE;
    }
    for (uint32_t i = 0; i < BEACON_GMSK_TABLE_SAMPLES(BEACON_GMSK_BIT_HZ); i++) {
        const uint32_t shape = (i ^ i >> 1) % SHAPE_COUNT;
        beacon_gmsk one = fresh;
        one.window = i;
        one.sign = i & 2U ? 1 : -1;
        one.shape = &shapes[shape];
        one.phase = i / 8 * QUARTER_PHASE + (uint32_t)one.sign * (shape / 2) * CHANGE_PHASE;
        (void)beacon_gmsk_iq(&one, storage + waveform_index(&one) * length, length);
    }
    *table = (beacon_gmsk_table){storage, rate_hz};
    return BEACON_OK;
}

size_t beacon_gmsk_table_iq(beacon_gmsk *gmsk, const beacon_gmsk_table *table, beacon_iq *out,
                            size_t capacity)
{
    if (table->rate_hz != gmsk->rate_hz) {
        return beacon_gmsk_iq(gmsk, out, capacity);
    }
    const size_t length = (size_t)(table->rate_hz / BEACON_GMSK_BIT_HZ);
    size_t count = 0;
    while (count < capacity && !is_over(gmsk)) {
        if (gmsk->sign != 0 && gmsk->time == gmsk->gap && capacity - count >= length) {
            memcpy(out + count, table->samples + waveform_index(gmsk) * length,
                   length * sizeof *out);
            count += length;
            gmsk->time = 0;
            next_bit_and_phase(gmsk);
        } else {
            /* No further than the end of this bit. */
            const size_t rest = (size_t)(~gmsk->time / gmsk->step) + 1;
            count += beacon_gmsk_iq(gmsk, out + count, MIN(rest, capacity - count));
        }
    }
    return count;
}
