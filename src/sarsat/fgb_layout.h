/* What the first generation's encoder, decoder and Hex ID agree on. C/S T.001 annex A. */
#ifndef BEACON_SARSAT_FGB_LAYOUT_H
#define BEACON_SARSAT_FGB_LAYOUT_H

#include "fields.h"
#include <beacon/fgb.h>

#define FGB_SYNC UINT32_C(0xFFFE2F)
#define FGB_SELF_TEST_SYNC UINT32_C(0xFFFED0)
#define FGB_FORMAT_BIT 25U
#define FGB_ID_BIT 26U
#define FGB_FIRST_WORD 24U /* Where the BCH words start, as offsets. */
#define FGB_SECOND_WORD 106U

#define FGB_FINE_PER_DEGREE 900U /* Offsets are in steps of 4 seconds. */
#define FGB_FINE_PER_MINUTE 15U
#define FGB_NO_OFFSET 15U /* In the seconds. */
#define FGB_BCD_SPACE 10U
#define FGB_RLS_MMSI_MARK 15U
#define FGB_MMSI_TAIL UINT32_C(1000000)

/* Each axis is a hemisphere flag, degrees (7 bits, then 8) and a fraction of a degree. Its offset
 * is a sign, minutes and 4 bits of seconds. */
typedef struct {
    uint8_t first_bit;
    uint8_t steps_per_degree;
    uint8_t fraction_bits;
    uint8_t default_fraction;
    uint8_t offset_bit; /* 0 if there are no offsets. */
    uint8_t minute_bits;
} beacon_fgb_grid;

extern const beacon_fgb_grid beacon_fgb_standard_grid, beacon_fgb_national_grid,
    beacon_fgb_rls_grid, beacon_fgb_user_grid;

static inline bool is_user_protocol(beacon_fgb_protocol protocol)
{
    return protocol >= BEACON_FGB_ORBITOGRAPHY;
}

static inline beacon_fgb_protocol protocol_of(const uint8_t *bytes)
{
    const uint32_t code = field(bytes, 37, 40);
    return (beacon_fgb_protocol)(flag(bytes, 26) ? BEACON_FGB_ORBITOGRAPHY + code / 2 : code);
}

/* An RLS message leaves the thousands of its type approval number to bits 41-42. */
static inline unsigned rls_series(uint32_t type_code)
{
    static const uint8_t thousands[] = {2, 1, 3, 0};
    return 1000U * thousands[type_code & 3U];
}

/* Ground systems put this in place of a second field that they lack. */
static inline bool has_filler(const uint8_t *bytes)
{
    const uint32_t tail = field(bytes, 113, 144);
    return tail == 0 || tail == UINT32_MAX;
}

/* NULL for a protocol that never has a position. */
const beacon_fgb_grid *beacon_fgb_grid_of(beacon_fgb_protocol protocol);

/* Writes the "no position" pattern in the coarse field. */
void beacon_fgb_pack_default(beacon_packer *packer, const beacon_fgb_grid *grid);

#endif
