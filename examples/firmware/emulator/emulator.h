/* A board for QEMU, which has only the processor. TIMER1 and TIMER2 play the outside world, at
 * priorities above the port's. Nothing in this folder belongs in a product. */
#ifndef EMULATOR_H
#define EMULATOR_H

#include <stdint.h>

/* A true second, on a crystal that is 20 ppm fast. */
#define SECOND_TICKS UINT32_C(1000020)

/* The wearer falls in at 10:00:00 UTC, 95 s before the processor's timer wraps. */
#define FALL_S UINT32_C(4200)
#define RUN_S UINT32_C(560)

enum {
    HOST_OPEN = 1,
    HOST_PRINT = 4,
    HOST_WRITE = 5,
    HOST_SEEK = 10,
    HOST_EXIT = 32
};
uintptr_t semihost(unsigned operation, const void *argument);

static inline void host_exit(uintptr_t status)
{
    (void)semihost(HOST_EXIT, (const uintptr_t[]){0x20026, status});
}

/* Records the band from the fall until air_close(). */
void air_open(void);
void air_close(void);

#endif
