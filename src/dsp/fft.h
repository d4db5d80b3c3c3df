/* The discrete Fourier transform, for sizes that are powers of two. */
#ifndef BEACON_DSP_FFT_H
#define BEACON_DSP_FFT_H

#include "../base/workspace.h"
#include <beacon/samples.h>

typedef struct {
    size_t size;
    beacon_cf32 *twiddles;
    uint32_t *reversed;
} beacon_fft;

/* A plan for the least power of two, 4 or more, that is at least `least_size`. Its `size` is set
 * even when the arena only counts. */
beacon_fft beacon_fft_make(beacon_arena *arena, size_t least_size);

/* In place and unscaled: X[k] = sum of x[n] exp(-2 pi j k n / size).
 * For the inverse, conjugate before and after. */
void beacon_fft_run(const beacon_fft *fft, beacon_cf32 *data);

#endif
