/* The vector table, and the way to main. */
#include "nrf51.h"

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);

static void unexpected(void)
{
    on_fault();
}

void on_timer0(void) __attribute__((weak, alias("unexpected")));
void on_timer1(void) __attribute__((weak, alias("unexpected")));
void on_timer2(void) __attribute__((weak, alias("unexpected")));
void on_software(void) __attribute__((weak, alias("unexpected")));

void on_reset(void)
{
    const uint32_t *from = data_image;
    for (uint32_t *to = data_start; to != data_end; to++) {
        *to = *from++;
    }
    for (uint32_t *to = bss_start; to != bss_end; to++) {
        *to = 0;
    }
    (void)main();
    on_fault();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*exceptions[15])(void);
    void (*interrupts[32])(void);
} vectors = {
    stack_top,
    {on_reset, on_fault, on_fault},
    {[IRQ_TIMER0] = on_timer0,
     [IRQ_TIMER1] = on_timer1,
     [IRQ_TIMER2] = on_timer2,
     [IRQ_SOFTWARE] = on_software},
};
