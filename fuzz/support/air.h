/* Samples from a script, since random bytes would never get past a receiver's front end.
 *   m SIGNAL MS BYTE...  a burst of a beacon_signal; the bytes are its message, or DSC symbols
 *   h HIGH LOW SWEEP EDGE MARK DEPTH   the homer's tone
 *   g DB    gain       f HZ    carrier offset    k PPM   clock error    c COUNT  cuts bursts short
 *   x BIT   flips a bit on the air               z DB    noise on all samples
 *   q COUNT silence    b COUNT goes back, to overlap     v COUNT BITS   floats of any pattern */
#ifndef BEACON_FUZZ_AIR_H
#define BEACON_FUZZ_AIR_H

#include "fuzz.h"
#include <beacon/samples.h>

/* Returns the count. The samples are the caller's to free, and have no room to spare. */
size_t air_render(input script, uint32_t rate_hz, bool audio, beacon_cf32 **samples);

#endif
