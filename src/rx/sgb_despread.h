/* Reads a second-generation burst whose preamble has been found. */
#ifndef BEACON_RX_SGB_DESPREAD_H
#define BEACON_RX_SGB_DESPREAD_H

#include "sarsat_search.h"
#include <beacon/sgb_generator.h>

#define CHIP_HZ ((double)BEACON_SGB_CHIP_HZ)

/* The level, +1 or -1, of channel 0 (I) or 1 (Q) in a byte from the spreader. */
static inline float beacon_sgb_level(uint8_t chips, size_t channel)
{
    return (chips & (channel == 0 ? BEACON_SGB_CHIP_I : BEACON_SGB_CHIP_Q)) != 0 ? -1.0F : 1.0F;
}

/* All BEACON_SGB_CHIPS of a message. */
void beacon_sgb_spread(const beacon_sarsat_message *message, uint8_t *chips);

/* The half-sine matched filter, `per_chip` times a chip: out[0] is for a chip that starts at
 * `start_s`. `carrier_hz` is moved to 0 Hz. */
void beacon_sgb_filter(const beacon_stretch *held, double start_s, double carrier_hz,
                       unsigned per_chip, beacon_cf32 *out, size_t count);

typedef struct {
    double start_s;    /* Within 2 chips, over the preamble. */
    double carrier_hz; /* Within 2 Hz. */
    bool self_test;
    const uint8_t *prn;
} beacon_sgb_preamble;

typedef struct beacon_sgb_despreader beacon_sgb_despreader;

beacon_sgb_despreader *beacon_sgb_despreader_make(beacon_arena *arena);

/* False if the rest of the PRN is not there. */
bool beacon_sgb_despread(beacon_sgb_despreader *work, const beacon_stretch *held,
                         const beacon_sgb_preamble *preamble, beacon_sarsat_burst *burst);

#endif
