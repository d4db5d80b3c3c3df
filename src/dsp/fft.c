#include "fft.h"
#include "cf32.h"

beacon_fft beacon_fft_make(beacon_arena *arena, size_t least_size)
{
    beacon_fft fft = {4, NULL, NULL};
    while (fft.size < least_size) {
        fft.size *= 2;
    }
    fft.twiddles = beacon_arena_take(arena, fft.size, sizeof *fft.twiddles);
    fft.reversed = beacon_arena_take(arena, fft.size, sizeof *fft.reversed);
    if (!beacon_arena_fits(arena)) {
        return fft;
    }
    /* Each stage's factors lie together, from index `half`, so that its loop vectorises. */
    for (size_t half = 1; half < fft.size; half *= 2) {
        for (size_t k = 0; k < half; k++) {
            fft.twiddles[half + k] = beacon_phasor(-0.5 * (double)k / (double)half);
            fft.reversed[half + k] = fft.reversed[k] + (uint32_t)(fft.size / half / 2);
        }
    }
    return fft;
}

/* The first two stages at once: their factors are 1 and -j. */
static void transform_four(beacon_cf32 *x)
{
    const beacon_cf32 a = {x[0].i + x[1].i, x[0].q + x[1].q};
    const beacon_cf32 b = {x[0].i - x[1].i, x[0].q - x[1].q};
    const beacon_cf32 c = {x[2].i + x[3].i, x[2].q + x[3].q};
    const beacon_cf32 d = {x[2].q - x[3].q, x[3].i - x[2].i};
    x[0] = (beacon_cf32){a.i + c.i, a.q + c.q};
    x[1] = (beacon_cf32){b.i + d.i, b.q + d.q};
    x[2] = (beacon_cf32){a.i - c.i, a.q - c.q};
    x[3] = (beacon_cf32){b.i - d.i, b.q - d.q};
}

static void join_halves(beacon_cf32 *restrict even, beacon_cf32 *restrict odd,
                        const beacon_cf32 *restrict twiddles, size_t half)
{
    for (size_t k = 0; k < half; k++) {
        const float i = odd[k].i * twiddles[k].i - odd[k].q * twiddles[k].q;
        const float q = odd[k].i * twiddles[k].q + odd[k].q * twiddles[k].i;
        odd[k].i = even[k].i - i;
        odd[k].q = even[k].q - q;
        even[k].i += i;
        even[k].q += q;
    }
}

void beacon_fft_run(const beacon_fft *fft, beacon_cf32 *data)
{
    for (size_t n = 0; n < fft->size; n++) {
        const size_t other = fft->reversed[n];
        if (n < other) {
            const beacon_cf32 kept = data[n];
            data[n] = data[other];
            data[other] = kept;
        }
    }
    for (size_t start = 0; start < fft->size; start += 4) {
        transform_four(data + start);
    }
    for (size_t half = 4; half < fft->size; half *= 2) {
        for (size_t start = 0; start < fft->size; start += 2 * half) {
            join_halves(data + start, data + start + half, fft->twiddles + half, half);
        }
    }
}
