/* With BT 0.4 a change of level has all but ended one bit away, so a bit's waveform depends only on
 * its sign and on whether the level changes at its start and at its end: four shapes. */
#include "../base/bits.h"
#include "../base/oscillator.h"
#include <beacon/gmsk.h>

#define SHAPE_COUNT 4U
#define POINTS 17U /* across a bit, both ends included */
#define CHANGE_PHASE 4327U
#define QUARTER_PHASE 0x4000U

/* With t in bits, s = sqrt(ln 2) / (0.8 pi) and Q the normal tail, a change at the start takes
 * 4800 Q(t / s) Hz from the deviation, and one at the end 4800 Q((1 - t) / s). The phase is the
 * integral of that, in 2^-16 turn. A change costs each neighbour exactly CHANGE_PHASE, and they
 * differ in sign, so the phase cannot drift. */
static const uint16_t frequencies[SHAPE_COUNT][POINTS] = {
    {2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400, 2400,
     2400},
    {2394, 2389, 2380, 2366, 2343, 2309, 2258, 2185, 2085, 1952, 1782, 1571, 1319, 1029, 706, 359,
     0},
    {0, 359, 706, 1029, 1319, 1571, 1782, 1952, 2085, 2185, 2258, 2309, 2343, 2366, 2380, 2389,
     2394},
    {0, 348, 686, 995, 1262, 1480, 1640, 1737, 1770, 1737, 1640, 1480, 1262, 995, 686, 348, 0},
};

static const uint16_t phases[SHAPE_COUNT][POINTS] = {
    {0, 1024, 2048, 3072, 4096, 5120, 6144, 7168, 8192, 9216, 10240, 11264, 12288, 13312, 14336,
     15360, 16384},
    {0, 1020, 2038, 3051, 4056, 5049, 6024, 6972, 7884, 8747, 9545, 10262, 10880, 11382, 11753,
     11981, 12057},
    {0, 76, 304, 675, 1177, 1795, 2512, 3310, 4173, 5085, 6033, 7008, 8001, 9006, 10019, 11037,
     12057},
    {0, 72, 294, 654, 1137, 1724, 2392, 3114, 3865, 4616, 5338, 6006, 6593, 7076, 7436, 7658, 7730},
};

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
    return BEACON_OK;
}

beacon_status beacon_gmsk_init(beacon_gmsk *gmsk, const uint8_t *levels, uint16_t level_count,
                               uint32_t rate_hz)
{
    const beacon_status status = start(gmsk, levels != NULL ? level_count : 0, rate_hz);
    if (status == BEACON_OK) {
        const bool first = beacon_bit(levels, 0);
        gmsk->levels = levels;
        gmsk->level_count = level_count;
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
    const uint32_t index = ++gmsk->bit - BEACON_GMSK_RAMP_UP_BITS;
    uint32_t window = gmsk->window;
    gmsk->time += gmsk->gap;
    gmsk->phase += (uint32_t)gmsk->sign * phases[gmsk->shape][POINTS - 1];
    gmsk->sign = index < gmsk->level_count ? (int32_t)(window & 1U) * 2 - 1 : 0;
    window =
        window << 1 | (index + 1 < gmsk->level_count ? beacon_bit(gmsk->levels, (size_t)(index + 1))
                                                     : ~window & 1U);
    gmsk->window = window;
    gmsk->shape = (window ^ window >> 1) % SHAPE_COUNT;
}

/* After a run of samples within one bit, which has brought the clock to `time`. */
static inline void end_run(beacon_gmsk *gmsk, uint32_t time)
{
    gmsk->time = time;
    if (time < gmsk->step) {
        next_bit(gmsk);
    }
}

static inline int32_t between_points(const uint16_t *points, uint32_t time)
{
    const uint16_t *point = &points[time >> 28];
    return point[0] + ((((int32_t)point[1] - point[0]) * (int32_t)(time << 4 >> 16)) >> 16);
}

static inline bool is_ramping(const beacon_gmsk *gmsk)
{
    return gmsk->bit < BEACON_GMSK_RAMP_UP_BITS ||
           gmsk->bit_count - gmsk->bit <= BEACON_GMSK_RAMP_DOWN_BITS;
}

static int32_t ramp(const beacon_gmsk *gmsk, uint32_t time)
{
    const uint32_t fraction = time >> 16;
    if (gmsk->bit < BEACON_GMSK_RAMP_UP_BITS) {
        return beacon_ramp((gmsk->bit << 16 | fraction) * (0x10000U / BEACON_GMSK_RAMP_UP_BITS));
    }
    const uint32_t left = ((gmsk->bit_count - gmsk->bit) << 16) - fraction;
    return beacon_ramp(left * (0x10000U / BEACON_GMSK_RAMP_DOWN_BITS));
}

size_t beacon_gmsk_frequency(beacon_gmsk *gmsk, int16_t *out, size_t capacity)
{
    size_t left = capacity;
    while (left != 0 && gmsk->bit != gmsk->bit_count) {
        const uint16_t *points = frequencies[gmsk->shape];
        uint32_t time = gmsk->time;
        do {
            *out++ = (int16_t)(gmsk->sign * between_points(points, time));
            time += gmsk->step;
        } while (--left != 0 && time >= gmsk->step);
        end_run(gmsk, time);
    }
    return capacity - left;
}

size_t beacon_gmsk_amplitude(beacon_gmsk *gmsk, uint16_t *out, size_t capacity)
{
    size_t count = 0;
    for (; count < capacity && gmsk->bit != gmsk->bit_count; count++) {
        out[count] = (uint16_t)(is_ramping(gmsk) ? ramp(gmsk, gmsk->time) : BEACON_FULL_SCALE);
        end_run(gmsk, gmsk->time + gmsk->step);
    }
    return count;
}

/* The rest of this bit, or `capacity` samples of it, which must be 1 or more. */
static size_t iq_run(beacon_gmsk *gmsk, beacon_iq *out, size_t capacity)
{
    const uint16_t *points = phases[gmsk->shape];
    const beacon_iq *const first = out;
    const beacon_iq *const end = out + capacity;
    uint32_t time = gmsk->time;
    if (gmsk->sign != 0) {
        do {
            const uint32_t phase =
                (gmsk->phase + (uint32_t)(gmsk->sign * between_points(points, time))) << 16;
            out->i = beacon_sine(phase + QUARTER_TURN);
            out->q = beacon_sine(phase);
            time += gmsk->step;
        } while (++out != end && time >= gmsk->step);
    } else {
        const int32_t i = beacon_sine((gmsk->phase << 16) + QUARTER_TURN);
        const int32_t q = beacon_sine(gmsk->phase << 16);
        do {
            const int32_t gain = is_ramping(gmsk) ? ramp(gmsk, time) : INT32_C(0x8000);
            out->i = (int16_t)((i * gain + 0x4000) >> 15);
            out->q = (int16_t)((q * gain + 0x4000) >> 15);
            time += gmsk->step;
        } while (++out != end && time >= gmsk->step);
    }
    end_run(gmsk, time);
    return (size_t)(out - first);
}

size_t beacon_gmsk_iq(beacon_gmsk *gmsk, beacon_iq *out, size_t capacity)
{
    size_t count = 0;
    while (count < capacity && gmsk->bit != gmsk->bit_count) {
        count += iq_run(gmsk, out + count, capacity - count);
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
        beacon_gmsk one = fresh;
        one.window = i;
        one.sign = i & 2U ? 1 : -1;
        one.shape = (i ^ i >> 1) % SHAPE_COUNT;
        one.phase = i / 8 * QUARTER_PHASE + (uint32_t)one.sign * (one.shape / 2) * CHANGE_PHASE;
        (void)iq_run(&one, storage + waveform_index(&one) * length, length);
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
    while (count < capacity && gmsk->bit != gmsk->bit_count) {
        if (gmsk->sign != 0 && gmsk->time == gmsk->gap && capacity - count >= length) {
            memcpy(out + count, table->samples + waveform_index(gmsk) * length,
                   length * sizeof *out);
            count += length;
            end_run(gmsk, 0);
        } else {
            count += iq_run(gmsk, out + count, capacity - count);
        }
    }
    return count;
}
