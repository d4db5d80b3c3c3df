/* Microseconds in 64 bits from TIMER0, its alarms, and sleep. */
#include "nrf51.h"
#include "port.h"

/* The counter wraps every 71 minutes, and must be read more often than that. */
#define LONGEST_SLEEP_US UINT32_C(1000000000)

enum {
    READ_CHANNEL = 0,
    WAKE_CHANNEL = 1,
    RADIO_CHANNEL = 3
};

static uint64_t last_us, radio_us = UINT64_MAX;
static volatile bool woken;

void clock_init(void)
{
    nrf_clock[TASK_START] = 1; /* the crystal */
    while (!nrf_clock[EVENT_READY]) {
    }
    timer_start(nrf_timer0, 1U << WAKE_CHANNEL | 1U << RADIO_CHANNEL);
    irq_enable(IRQ_TIMER0, 2);
}

uint64_t clock_now_us(void)
{
    const uint32_t mask = irq_mask();
    last_us += timer_capture(nrf_timer0, READ_CHANNEL) - (uint32_t)last_us;
    const uint64_t now_us = last_us;
    irq_restore(mask);
    return now_us;
}

uint64_t clock_captured_us(void)
{
    const uint32_t captured = nrf_timer0[TIMER_CHANNEL + CLOCK_PPS_CHANNEL];
    const uint64_t now_us = clock_now_us();
    return now_us - ((uint32_t)now_us - captured);
}

void clock_start_radio_at(uint64_t at_us)
{
    const uint32_t mask = irq_mask();
    radio_us = at_us;
    nrf_timer0[TIMER_CHANNEL + RADIO_CHANNEL] = (uint32_t)at_us;
    irq_pend(IRQ_TIMER0); /* in case that time has just passed */
    irq_restore(mask);
}

void on_timer0(void)
{
    nrf_timer0[TIMER_EVENT + WAKE_CHANNEL] = 0;
    nrf_timer0[TIMER_EVENT + RADIO_CHANNEL] = 0;
    if (clock_now_us() >= radio_us) {
        radio_us = UINT64_MAX;
        radio_on_start();
    }
}

void clock_wake(void)
{
    woken = true;
}

/* Interrupts are masked from the test to the sleep, or one between them would be slept through. */
void clock_sleep_until(uint64_t wake_us)
{
    for (bool awake = false; !awake;) {
        const uint32_t mask = irq_mask();
        const uint64_t latest_us = last_us + LONGEST_SLEEP_US;
        const uint64_t alarm_us = wake_us < latest_us ? wake_us : latest_us;
        nrf_timer0[TIMER_CHANNEL + WAKE_CHANNEL] = (uint32_t)alarm_us;
        awake = clock_now_us() >= alarm_us || woken;
        woken = false;
        if (!awake) {
            __asm__ volatile("wfi");
        }
        irq_restore(mask);
    }
}
