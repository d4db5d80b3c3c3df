/* Correlates the audio with each tone over one bit time, twice in each bit: on time for the
 * decision, and across the boundary to steer the clock. */
#include "../base/oscillator.h"
#include <beacon/dsc_decoder.h>

#define MAX_WORKING_RATE_HZ 16000U /* Faster audio is averaged down first. */
#define UNIT BEACON_DSC_SOFT_UNIT
#define SOFT_LIMIT (2 * UNIT)
#define LONGEST_RUN 12U /* of equal bits in a call */

/* The tones overlap by 0.41 in a bit time, so a clean bit differs by 0.84 of the mean level. */
#define SOFT_GAIN (UNIT * 100 / 84)

/* A soft value of 2 * UNIT across a boundary is one bit of error, and a bit is 2^31 of the clock.
 * Of that error an eighth is corrected while hunting, and a thirty-second within a call. */
#define FAST_STEERING (INT32_C(1) << 22)
#define SLOW_STEERING (INT32_C(1) << 20)
#define HALF_BIT INT32_C(0x40000000)

beacon_status beacon_dsc_demodulator_init(beacon_dsc_demodulator *demodulator, beacon_dsc_band band,
                                          uint32_t rate_hz)
{
    static const struct {
        uint16_t bit_rate_hz, tone_hz[2];
    } bands[] = {[BEACON_DSC_VHF] = {BEACON_DSC_BIT_HZ, {1300, 2100}},
                 [BEACON_DSC_MF_HF] = {100, {1615, 1785}}};
    memset(demodulator, 0, sizeof *demodulator);
    if ((unsigned)band >= COUNT_OF(bands) || rate_hz < BEACON_DSC_AUDIO_MIN_RATE_HZ ||
        rate_hz > BEACON_DSC_AUDIO_MAX_RATE_HZ) {
        return BEACON_E_RANGE;
    }
    const uint32_t decimation = (rate_hz + MAX_WORKING_RATE_HZ - 1) / MAX_WORKING_RATE_HZ;
    demodulator->to_sum = demodulator->decimation = (uint8_t)decimation;
    while (1U << demodulator->shift < decimation) {
        demodulator->shift++;
    }
    demodulator->clock_step =
        (int32_t)(beacon_phase_step(bands[band].bit_rate_hz * decimation, rate_hz) / 2);
    for (unsigned i = 0; i < 2; i++) {
        demodulator->tones[i].step =
            beacon_phase_step(bands[band].tone_hz[i] * decimation, rate_hz);
    }
    return BEACON_OK;
}

/* The sums run on and wrap; only their differences are used. A macro, because at -Os a call or a
 * loop here costs a twentieth of the whole demodulator. */
#define CORRELATE(tone, sample)                                                                    \
    do {                                                                                           \
        (tone).phase += (tone).step;                                                               \
        const unsigned angle = (unsigned)((tone).phase >> 24);                                     \
        (tone).sum[0] += (uint32_t)((sample) * (beacon_sine_table[angle] >> 8));                   \
        (tone).sum[1] += (uint32_t)((sample) * (beacon_sine_table[(uint8_t)(angle + 64)] >> 8));   \
    } while (0)

/* The size, within 3 %, of a tone's correlation over the last bit time. */
static int32_t magnitude(struct beacon_dsc_tone *tone, unsigned half)
{
    uint32_t size[2];
    for (unsigned i = 0; i < 2; i++) {
        const uint32_t sum = tone->sum[i] - tone->marks[half][i];
        tone->marks[half][i] = tone->sum[i];
        size[i] = (sum >> 31 ? 0U - sum : sum) >> 7;
    }
    const uint32_t larger = MAX(size[0], size[1]);
    const uint32_t blend = larger - larger / 8 + MIN(size[0], size[1]) / 2;
    return (int32_t)MAX(larger, blend);
}

/* Each tone is taken against its own level, which undoes any emphasis. Levels are learned where
 * the bit changes, as both tones then have an equal share. A steady tone says nothing about
 * emphasis, and draws the levels together. */
static void learn_levels(beacon_dsc_demodulator *demodulator, const int32_t *size, bool in_call)
{
    for (unsigned i = 0; i < 2; i++) {
        struct beacon_dsc_tone *tone = &demodulator->tones[i];
        if (demodulator->run == 0 || demodulator->run == LONGEST_RUN) {
            const int32_t other = demodulator->run == 0 ? tone->previous : size[1 - i];
            tone->level += ((size[i] + other) * 8 - tone->level) >> (in_call ? 5 : 3);
        }
        tone->previous = size[i];
    }
}

/* Y less B, each against its level. */
static int32_t soft_bit(const struct beacon_dsc_tone *tones, const int32_t *size)
{
    int32_t difference = 0;
    for (unsigned i = 2; i-- > 0;) {
        const uint32_t level = (uint32_t)tones[i].level / 16 + 1;
        difference = (int32_t)((uint32_t)size[i] * SOFT_GAIN / level) - difference;
    }
    return MAX(MIN(difference, SOFT_LIMIT), -SOFT_LIMIT);
}

/* Steering is slow to leave an error of half a bit, where the eye is wider between the bits. */
static void leave_false_lock(beacon_dsc_demodulator *demodulator, int32_t soft, int32_t between)
{
    demodulator->eye += MAX(soft, -soft) - MAX(between, -between) - (demodulator->eye >> 5);
    if (demodulator->eye < -3 * UNIT) {
        demodulator->eye = -demodulator->eye;
        demodulator->swapped ^= 1U;
    }
}

static beacon_status end_half_bit(beacon_dsc_demodulator *demodulator, beacon_dsc_decoder *decoder)
{
    const unsigned half = demodulator->half ^= 1U;
    const bool on_time = half == demodulator->swapped;
    int32_t *size = demodulator->sizes[on_time];
    for (unsigned i = 0; i < 2; i++) {
        size[i] = magnitude(&demodulator->tones[i], half);
    }
    if (!on_time) {
        return BEACON_PENDING;
    }
    const int32_t soft = soft_bit(demodulator->tones, size);
    const bool in_call = beacon_dsc_decoder_busy(decoder);
    const bool changed = (soft > 0) != demodulator->was_y;
    const int32_t between =
        changed || !in_call ? soft_bit(demodulator->tones, demodulator->sizes[0]) : 0;
    demodulator->was_y = soft > 0;
    if (changed) {
        const int32_t lateness = soft > 0 ? between : -between;
        demodulator->clock -= lateness * (in_call ? SLOW_STEERING : FAST_STEERING);
        demodulator->run = 0;
    } else if (demodulator->run < LONGEST_RUN) {
        demodulator->run++;
    }
    if (!in_call) {
        leave_false_lock(demodulator, soft, between);
    }
    learn_levels(demodulator, size, in_call);
    return beacon_dsc_decoder_push(decoder, (int8_t)soft);
}

beacon_status beacon_dsc_demodulator_push(beacon_dsc_demodulator *demodulator,
                                          beacon_dsc_decoder *decoder, const int16_t *samples,
                                          size_t count, size_t *used)
{
    beacon_status status = BEACON_PENDING;
    const int16_t *next = samples;
    for (const int16_t *const end = samples + count; next != end;) {
        int32_t sum = *next++;
        if (demodulator->decimation > 1) {
            sum += demodulator->sum;
            unsigned to_sum = demodulator->to_sum;
            while (--to_sum != 0 && next != end) {
                sum += *next++;
            }
            if (to_sum != 0) {
                demodulator->sum = sum;
                demodulator->to_sum = (uint8_t)to_sum;
                break;
            }
            demodulator->sum = 0;
            demodulator->to_sum = demodulator->decimation;
            sum >>= demodulator->shift;
        }

        /* A carrier that is off tune leaves an offset in the audio. */
        const int32_t sample = sum - (demodulator->offset >> 5);
        demodulator->offset += sample;
        CORRELATE(demodulator->tones[0], sample);
        CORRELATE(demodulator->tones[1], sample);

        demodulator->clock -= demodulator->clock_step;
        if (demodulator->clock < 0) {
            demodulator->clock += HALF_BIT;
            status = end_half_bit(demodulator, decoder);
            if (status != BEACON_PENDING) {
                break;
            }
        }
    }
    *used = (size_t)(next - samples);
    return status;
}
