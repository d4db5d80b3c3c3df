#include "dsc_keying.h"
#include "../dsp/cf32.h"

#define CELL_S 0.00025
#define MOST_ROUGHNESS 0.1F /* against the power; noise alone has 0.43 */

beacon_dsc_keying beacon_dsc_keying_make(beacon_arena *arena, double rate_hz)
{
    beacon_dsc_keying keying = {.rate_hz = rate_hz, .cell_size = (size_t)lround(rate_hz * CELL_S)};
    keying.cell_s = (double)keying.cell_size / rate_hz;
    keying.time_s = -keying.cell_s * (KEYING_CELLS - 1);
    keying.cells = beacon_arena_take(arena, KEYING_CELLS, sizeof *keying.cells);
    keying.samples =
        beacon_arena_take(arena, KEYING_CELLS * keying.cell_size, sizeof *keying.samples);
    return keying;
}

size_t beacon_dsc_keying_cells_in(const beacon_dsc_keying *keying, double seconds)
{
    return (size_t)lround(seconds / keying->cell_s);
}

static size_t place(const beacon_dsc_keying *keying, size_t ahead)
{
    return (keying->oldest + ahead) % KEYING_CELLS;
}

const beacon_dsc_cell *beacon_dsc_keying_cell(const beacon_dsc_keying *keying, size_t ahead)
{
    return &keying->cells[place(keying, ahead)];
}

const beacon_cf32 *beacon_dsc_keying_samples(const beacon_dsc_keying *keying)
{
    return keying->samples + keying->oldest * keying->cell_size;
}

bool beacon_dsc_keying_steady(const beacon_dsc_keying *keying, const beacon_dsc_cell *cell)
{
    return cell->level && cell->power > keying->power / 10;
}

/* Marks the cell whose fall time has just passed. */
static void look_back(beacon_dsc_keying *keying)
{
    const size_t fall = beacon_dsc_keying_cells_in(keying, KEYING_FALL_S);
    const size_t span = beacon_dsc_keying_cells_in(keying, KEYING_SETTLE_S) + fall + 1;
    float least = HUGE_VALF;
    float most = 0;
    float power = 0;
    float roughness = 0;
    for (size_t back = 1; back <= span; back++) {
        const beacon_dsc_cell *cell = beacon_dsc_keying_cell(keying, KEYING_CELLS - back);
        least = MIN(least, cell->power);
        most = MAX(most, cell->power);
        power += cell->power;
        roughness += cell->roughness;
        if (most >= 2 * least) {
            return;
        }
    }
    if (roughness < MOST_ROUGHNESS * power) {
        keying->cells[place(keying, KEYING_CELLS - 1 - fall)].level = true;
        if (power / (float)span > keying->power) {
            keying->power = power / (float)span;
            keying->noise = HUGE_VALF;
        }
        if (power / (float)span > keying->power / 2) {
            keying->noise = MIN(keying->noise, roughness / (float)span);
        }
    }
}

void beacon_dsc_keying_advance(beacon_dsc_keying *keying)
{
    beacon_dsc_cell *cell = &keying->cells[place(keying, KEYING_CELLS - 1)];
    *cell = keying->filling;
    cell->power /= (float)MAX(cell->count, 1);
    cell->roughness /= (float)MAX(cell->count, 1);
    memset(&keying->filling, 0, sizeof keying->filling);
    look_back(keying);
    keying->oldest = place(keying, 1);
    keying->time_s += keying->cell_s;
}

bool beacon_dsc_keying_push(beacon_dsc_keying *keying, beacon_cf32 sample)
{
    beacon_dsc_cell *cell = &keying->filling;
    const beacon_cf32 turn = beacon_against(sample, keying->previous);
    const float step = sqrtf(beacon_power(sample)) - sqrtf(beacon_power(keying->previous));
    keying->samples[place(keying, KEYING_CELLS - 1) * keying->cell_size + cell->count++] = sample;
    keying->previous = sample;
    cell->power += beacon_power(sample);
    cell->roughness += step * step;
    cell->turn.i += turn.i;
    cell->turn.q += turn.q;
    if (cell->count < keying->cell_size) {
        return false;
    }
    beacon_dsc_keying_advance(keying);
    return true;
}
