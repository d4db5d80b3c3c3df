#include "fgb_layout.h"

const beacon_fgb_grid beacon_fgb_standard_grid = {65, 4, 2, 3, 113, 5};
const beacon_fgb_grid beacon_fgb_national_grid = {59, 30, 5, 0, 113, 2};
const beacon_fgb_grid beacon_fgb_rls_grid = {67, 2, 1, 1, 115, 4};
const beacon_fgb_grid beacon_fgb_user_grid = {108, 15, 4, 0, 0, 0};

const beacon_fgb_grid *beacon_fgb_grid_of(beacon_fgb_protocol protocol)
{
    switch (protocol) {
    case BEACON_FGB_SPARE_0:
    case BEACON_FGB_SPARE_1:
    case BEACON_FGB_ORBITOGRAPHY:
    case BEACON_FGB_USER_NATIONAL:
    case BEACON_FGB_SECOND_GENERATION:
        return NULL;
    case BEACON_FGB_NATIONAL_ELT:
    case BEACON_FGB_NATIONAL_EPIRB:
    case BEACON_FGB_NATIONAL_PLB:
    case BEACON_FGB_NATIONAL_TEST:
        return &beacon_fgb_national_grid;
    case BEACON_FGB_ELT_DT:
    case BEACON_FGB_RLS:
        return &beacon_fgb_rls_grid;
    default:
        return is_user_protocol(protocol) ? &beacon_fgb_user_grid : &beacon_fgb_standard_grid;
    }
}

void beacon_fgb_pack_default(beacon_packer *packer, const beacon_fgb_grid *grid)
{
    packer->next_bit = grid->first_bit;
    for (unsigned degree_bits = 7; degree_bits <= 8; degree_bits++) {
        beacon_pack(packer, 1 + degree_bits, ONES(degree_bits));
        beacon_pack(packer, grid->fraction_bits, grid->default_fraction);
    }
}
