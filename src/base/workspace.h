/* Lays a lab object out in the caller's workspace. One function does the layout for both the
 * size query, on an arena with no memory, and the init call, so the two cannot disagree. */
#ifndef BEACON_BASE_WORKSPACE_H
#define BEACON_BASE_WORKSPACE_H

#include "common.h"

typedef struct {
    uint8_t *memory; /* NULL only counts. */
    size_t capacity;
    size_t used; /* The size to ask for; over `capacity` if something did not fit. */
} beacon_arena;

/* Zeroed room, aligned for any type wherever the workspace lies.
 * NULL when the arena only counts or is full. */
void *beacon_arena_take(beacon_arena *arena, size_t count, size_t item_size);

static inline bool beacon_arena_fits(const beacon_arena *arena)
{
    return arena->memory != NULL && arena->used <= arena->capacity;
}

#endif
