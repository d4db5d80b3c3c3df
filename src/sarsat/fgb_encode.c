/* C/S T.001 A2 and A3. */
#include "../base/scale.h"
#include "fgb_layout.h"
#include <beacon/bch.h>

#define PROTOCOL(name) (UINT32_C(1) << BEACON_FGB_##name)
#define NOT_ENCODED                                                                                \
    (PROTOCOL(SPARE_0) | PROTOCOL(SPARE_1) | PROTOCOL(STANDARD_ELT_ADDRESS) |                      \
     PROTOCOL(STANDARD_ELT_OPERATOR) | PROTOCOL(ELT_DT) | PROTOCOL(ORBITOGRAPHY) |                 \
     PROTOCOL(USER_AVIATION) | PROTOCOL(SECOND_GENERATION))

static uint32_t mmsi_tail(beacon_packer *packer, const beacon_fgb_identity *identity)
{
    const uint32_t tail = identity->mmsi - identity->country * FGB_MMSI_TAIL;
    require(packer, tail < FGB_MMSI_TAIL);
    return tail;
}

static void pack_maritime(beacon_packer *packer, const beacon_fgb_identity *identity)
{
    if (identity->mmsi == 0) {
        unsigned digits = 0;
        while (digits < 6 && (unsigned)(identity->call_sign[digits] - '0') <= 9) {
            digits++;
        }
        require(packer, digits < 6); /* It would be read as an MMSI. */
        beacon_pack_text(packer, identity->call_sign, 6, true);
        return;
    }
    const uint32_t tail = mmsi_tail(packer, identity);
    for (uint32_t place = FGB_MMSI_TAIL / 10; place > 0; place /= 10) {
        beacon_pack_character(packer, 6, (char)('0' + tail / place % 10));
    }
}

static void pack_call_sign(beacon_packer *packer, const char *call_sign)
{
    const unsigned length = beacon_pack_length(packer, call_sign, 7);
    require(packer, length > 0);
    for (unsigned i = 0; i < 7; i++) {
        const char character = (char)(i < length ? call_sign[i] : ' ');
        if (i < 4) {
            beacon_pack_character(packer, 6, character);
        } else if (character == ' ') {
            beacon_pack(packer, 4, FGB_BCD_SPACE);
        } else {
            beacon_pack_between(packer, 4, (uint32_t)(character - '0'), 0, 9);
        }
    }
}

static void pack_vessel_number(beacon_packer *packer, unsigned number)
{
    require(packer, number < 36);
    beacon_pack_character(packer, 6, (char)(number < 10 ? '0' + number : 'A' - 10 + number));
    beacon_pack(packer, 2, 0);
}

static void pack_user_serial(beacon_packer *packer, const beacon_fgb_identity *identity)
{
    const unsigned epirb = identity->float_free ? 2 : 4;
    const unsigned other = identity->type == BEACON_SARSAT_PLB ? 6 : 0;
    require(packer, identity->type >= BEACON_SARSAT_EPIRB && identity->type <= BEACON_SARSAT_ELT);
    beacon_pack(packer, 3, identity->type == BEACON_SARSAT_EPIRB ? epirb : other);
    beacon_pack(packer, 1, identity->tac != 0);
    beacon_pack(packer, 20, identity->serial);
    const unsigned tac_bits = identity->tac != 0 ? 10 : 0;
    beacon_pack(packer, 20 - tac_bits, (uint32_t)identity->data);
    beacon_pack(packer, tac_bits, identity->tac);
}

static void pack_user_identity(beacon_packer *packer, const beacon_fgb_identity *identity)
{
    beacon_pack(packer, 3, (uint32_t)identity->protocol - BEACON_FGB_ORBITOGRAPHY);
    if (identity->protocol == BEACON_FGB_USER_TEST ||
        identity->protocol == BEACON_FGB_USER_NATIONAL) {
        beacon_pack_wide(packer, 46, &identity->data);
        return;
    }
    require(packer, identity->data >> 32 == 0);
    if (identity->protocol == BEACON_FGB_USER_SERIAL) {
        pack_user_serial(packer, identity);
    } else {
        if (identity->protocol == BEACON_FGB_USER_MARITIME) {
            pack_maritime(packer, identity);
        } else {
            pack_call_sign(packer, identity->call_sign);
        }
        pack_vessel_number(packer, identity->number);
    }
    beacon_pack(packer, 2, identity->homer);
}

static void pack_rls_identity(beacon_packer *packer, const beacon_fgb_identity *identity)
{
    /* By beacon_sarsat_type; 4 does not fit the field, and so is refused. */
    static const uint8_t codes[] = {4, 1, 2, 0, 4, 4, 4, 3};
    const unsigned code = (unsigned)identity->type < COUNT_OF(codes) ? codes[identity->type] : 4;
    if (identity->mmsi != 0) {
        const bool epirb = identity->type == BEACON_SARSAT_EPIRB;
        require(packer, identity->type != BEACON_SARSAT_ELT && identity->number <= epirb);
        beacon_pack(packer, 2, epirb ? identity->number : code);
        beacon_pack(packer, 4, FGB_RLS_MMSI_MARK);
        beacon_pack(packer, 20, mmsi_tail(packer, identity));
    } else {
        beacon_pack(packer, 2, code);
        beacon_pack_between(packer, 10, (uint32_t)identity->tac - rls_series(code), 1, 949);
        beacon_pack_between(packer, 14, identity->serial, 1, ONES(14));
    }
}

static void pack_location_identity(beacon_packer *packer, const beacon_fgb_identity *identity,
                                   const beacon_fgb_grid *grid)
{
    const beacon_fgb_protocol protocol = identity->protocol;
    beacon_pack(packer, 4, protocol);
    require(packer, identity->data >> 32 == 0 && identity->homer <= BEACON_FGB_HOMER_OTHER);
    if (protocol == BEACON_FGB_RLS) {
        pack_rls_identity(packer, identity);
    } else if (grid == &beacon_fgb_national_grid) {
        beacon_pack(packer, 18, identity->serial);
        packer->next_bit = 127;
        beacon_pack(packer, 6, (uint32_t)identity->data);
    } else if (protocol == BEACON_FGB_STANDARD_TEST) {
        beacon_pack(packer, 24, (uint32_t)identity->data);
    } else if (protocol == BEACON_FGB_STANDARD_MMSI || protocol == BEACON_FGB_SHIP_SECURITY) {
        beacon_pack(packer, 20, mmsi_tail(packer, identity));
        beacon_pack(packer, 4, identity->number);
        require(packer, protocol == BEACON_FGB_STANDARD_MMSI ||
                            (identity->number == 0 && identity->homer == BEACON_FGB_HOMER_NONE));
    } else {
        beacon_pack_between(packer, 10, identity->tac, 1, ONES(10));
        beacon_pack_between(packer, 14, identity->serial, 1, ONES(14));
    }
}

/* From bit 107 to the start of the position or its offsets. */
static void pack_supplement(beacon_packer *packer, const beacon_fgb_identity *identity,
                            const beacon_fgb_burst *burst)
{
    const bool rls = identity->protocol == BEACON_FGB_RLS;
    const bool user = is_user_protocol(identity->protocol);
    if (!rls && !user) {
        beacon_pack(packer, 4, 0xD);
    }
    beacon_pack(packer, 1, !identity->external_source);
    if (!user) {
        beacon_pack(packer, 1, identity->homer == BEACON_FGB_HOMER_121_5);
    }
    if (rls) {
        const beacon_return_link_request *request = &identity->return_link;
        beacon_pack_between(packer, 2, 2U * request->automatic + request->manual, 1, 3);
        beacon_pack(packer, 2, 2U * burst->automatic_received + burst->manual_received);
        beacon_pack_between(packer, 2, request->provider, 1, 3);
    }
}

/* A3.3.1: the coarse step is the one nearest the position itself, not its rounded value.
 * Returns the offset from that step, away from the equator or from Greenwich. */
static int32_t pack_coarse(beacon_packer *packer, const beacon_fgb_grid *grid, unsigned degree_bits,
                           int32_t degrees_e7)
{
    const int32_t magnitude = (int32_t)magnitude_of(degrees_e7);
    const unsigned per_degree = grid->steps_per_degree;
    const uint32_t steps = (uint32_t)beacon_scale(magnitude, per_degree, DEGREE_E7);
    beacon_pack(packer, 1, degrees_e7 < 0);
    beacon_pack(packer, degree_bits, steps / per_degree);
    beacon_pack(packer, grid->fraction_bits, steps % per_degree);
    return beacon_scale(magnitude, FGB_FINE_PER_DEGREE, DEGREE_E7) -
           (int32_t)(steps * (FGB_FINE_PER_DEGREE / per_degree));
}

static void pack_position(beacon_packer *packer, const beacon_fgb_grid *grid,
                          const beacon_position *position)
{
    const bool known = beacon_position_known(*position);
    int32_t offsets[2] = {0, 0};
    if (known) {
        packer->next_bit = grid->first_bit;
        offsets[0] = pack_coarse(packer, grid, 7, position->lat_e7);
        offsets[1] = pack_coarse(packer, grid, 8, position->lon_e7);
    } else {
        beacon_fgb_pack_default(packer, grid);
    }
    if (grid->offset_bit == 0) {
        /* 0 N 0 E from an external source would be all zeros, and be taken for filler. */
        if (field(packer->bytes, 107, 132) == 0) {
            beacon_bits_put(packer->bytes, 120 - 1, 1, 1);
        }
        return;
    }
    packer->next_bit = grid->offset_bit;
    for (unsigned axis = 0; axis < 2; axis++) {
        const uint32_t size = magnitude_of(offsets[axis]);
        beacon_pack(packer, 1, offsets[axis] >= 0);
        beacon_pack(packer, grid->minute_bits, size / FGB_FINE_PER_MINUTE);
        beacon_pack(packer, 4, known ? size % FGB_FINE_PER_MINUTE : FGB_NO_OFFSET);
    }
}

beacon_status beacon_fgb_encode(const beacon_fgb_identity *identity, const beacon_fgb_burst *burst,
                                beacon_sarsat_message *message)
{
    const beacon_fgb_protocol protocol = identity->protocol;
    memset(message, 0, sizeof *message);
    if ((unsigned)protocol > BEACON_FGB_USER_TEST || (NOT_ENCODED >> protocol & 1U) != 0) {
        return BEACON_E_UNSUPPORTED;
    }
    const beacon_fgb_grid *grid = beacon_fgb_grid_of(protocol);
    const bool user = is_user_protocol(protocol);
    const bool is_long = !user || identity->user_location;
    beacon_packer packer = {message->bytes, 1, is_long && grid == NULL};
    beacon_pack(&packer, 24, burst->self_test ? FGB_SELF_TEST_SYNC : FGB_SYNC);
    beacon_pack(&packer, 2, 2U * is_long + user);
    beacon_pack_between(&packer, 10, identity->country, 1, 999);
    if (user) {
        pack_user_identity(&packer, identity);
    } else {
        pack_location_identity(&packer, identity, grid);
    }
    packer.next_bit = 107;
    if (is_long && grid != NULL) {
        pack_supplement(&packer, identity, burst);
        pack_position(&packer, grid, &burst->position);
        beacon_bch_encode(&beacon_bch_38_26, message->bytes, FGB_SECOND_WORD);
    } else {
        beacon_pack(&packer, 1, burst->emergency_entered);
        beacon_pack(&packer, 1, identity->automatic || identity->float_free);
        beacon_pack(&packer, 4, burst->emergency_code);
    }
    beacon_bch_encode(&beacon_bch_82_61, message->bytes, FGB_FIRST_WORD);
    return beacon_pack_finish(&packer, message,
                              is_long ? BEACON_FGB_LONG_BITS : BEACON_FGB_SHORT_BITS);
}
