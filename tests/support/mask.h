/* A generator's output against a spectrum mask. */
#ifndef BEACON_TEST_MASK_H
#define BEACON_TEST_MASK_H

#include <beacon/result.h>
#include <beacon/samples.h>

/* The least room, in dB, under a mask of straight lines through (Hz, dBc) points, on both sides of
 * the carrier. Peak hold, with silence around the samples; 0 dBc is the peak within 500 Hz. */
double room_under_mask(const beacon_iq *samples, size_t count, uint32_t rate_hz, double rbw_hz,
                       beacon_curve mask);

#endif
