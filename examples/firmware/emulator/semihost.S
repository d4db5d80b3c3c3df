/* uintptr_t semihost(unsigned operation, const void *argument) */
    .syntax unified
    .thumb
    .text
    .global semihost
    .thumb_func
semihost:
    bkpt 0xab
    bx lr
