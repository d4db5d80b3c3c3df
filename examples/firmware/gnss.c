/* Carries the receiver's bytes and PPS edges from their interrupts to the main loop. */
#include "nrf51.h"
#include "port.h"

/* The last byte of a sentence may take this long, which would make a step late. */
#define PARSING_US 3000

/* A quarter of a second at 9600 baud. Each index has one writer, and wraps by itself. */
static volatile uint8_t ring[UINT8_MAX + 1], head, tail;

static uint64_t last_edge_us;
static bool has_edge;

/* A byte that does not fit is dropped, and its sentence then fails the checksum. */
void gnss_on_byte(uint8_t byte)
{
    const uint8_t waiting = (uint8_t)(head - tail);
    if (waiting < UINT8_MAX) {
        ring[head] = byte;
        head++;
    }
    if (byte == '\n' || waiting > UINT8_MAX / 2) {
        clock_wake();
    }
}

bool gnss_take_byte(uint8_t *byte, uint64_t wake_us)
{
    if (tail == head) {
        return false;
    }
    if (clock_now_us() + PARSING_US > wake_us) {
        clock_wake();
        return false;
    }
    *byte = ring[tail];
    tail++;
    return true;
}

void gnss_on_pps(void)
{
    last_edge_us = clock_captured_us();
    has_edge = true;
    clock_wake();
}

bool gnss_take_edge(uint64_t *edge_us)
{
    const uint32_t mask = irq_mask();
    const bool taken = has_edge;
    *edge_us = last_edge_us;
    has_edge = false;
    irq_restore(mask);
    return taken;
}
