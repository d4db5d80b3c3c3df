#include "workspace.h"

#define ALIGNMENT 32U /* enough for vector loads */

void *beacon_arena_take(beacon_arena *arena, size_t count, size_t item_size)
{
    const size_t size = count * item_size;
    const size_t start = arena->used;
    arena->used += size + ALIGNMENT - 1;
    if (!beacon_arena_fits(arena)) {
        return NULL;
    }
    uint8_t *room = arena->memory + start;
    return memset(room + (0U - (uintptr_t)room) % ALIGNMENT, 0, size);
}
