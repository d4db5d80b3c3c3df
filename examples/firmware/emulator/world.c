/* The GNSS receiver, the switches and the console. */
#include "../nrf51.h"
#include "../port.h"
#include "emulator.h"
#include <beacon/device.h>

#define REPORT_DELAY_US 80000
#define BYTE_US 1042 /* 9600 baud */
#define COLD_START_S 35
#define HOT_START_S 2

static char sentences[] =
    "$GPRMC,hhmmss.00,A,4815.0000,N,00430.0000,W,1.2,225.0,211226,,,A*ss\r\n"
    "$GPGGA,hhmmss.00,4815.0000,N,00430.0000,W,1,09,0.9,1.0,M,51.0,M,,*ss\r\n";
static const char *next_byte = "";
static volatile uint32_t second, fix_s = UINT32_MAX;

static void put_digits(char *text, uint32_t value, uint32_t base)
{
    text[0] = "0123456789ABCDEF"[value / base];
    text[1] = "0123456789ABCDEF"[value % base];
}

static void date_sentences(uint32_t utc_s)
{
    uint8_t sum = 0;
    for (char *at = sentences; *at != '\0'; at++) {
        if (*at == '$') {
            put_digits(at + 7, utc_s / 3600, 10);
            put_digits(at + 9, utc_s / 60 % 60, 10);
            put_digits(at + 11, utc_s % 60, 10);
        } else if (*at == '*') {
            put_digits(at + 1, sum, 16);
        }
        sum = *at == '$' ? 0 : sum ^ (uint8_t)*at;
    }
}

static void start_second(void)
{
    if (++second >= fix_s) {
        nrf_timer0[TIMER_CAPTURE + CLOCK_PPS_CHANNEL] = 1;
        gnss_on_pps();
        date_sentences(10 * 3600 + second - FALL_S);
        next_byte = sentences;
    }
    if (second == FALL_S) {
        air_open();
        clock_wake();
    } else if (second == FALL_S + RUN_S) {
        air_close();
        host_exit(0);
    }
}

void on_timer1(void)
{
    uint32_t wait_us = BYTE_US;
    if (*next_byte != '\0') {
        gnss_on_byte((uint8_t)*next_byte++);
    } else {
        start_second();
        wait_us = REPORT_DELAY_US;
    }
    nrf_timer1[TIMER_CHANNEL] =
        *next_byte != '\0' ? nrf_timer1[TIMER_CHANNEL] + wait_us : (second + 1) * SECOND_TICKS;
    nrf_timer1[TIMER_EVENT] = 0;
}

void board_init(void)
{
    nrf_timer1[TIMER_CHANNEL] = SECOND_TICKS;
    timer_start(nrf_timer1, 1);
    timer_start(nrf_timer2, 1);
    irq_enable(IRQ_TIMER1, 0);
    irq_enable(IRQ_TIMER2, 1);
}

void board_gnss_power(void *user, bool on, bool cold_start)
{
    (void)user;
    fix_s = on ? second + (cold_start ? COLD_START_S : HOT_START_S) : UINT32_MAX;
}

uint8_t board_controls(void)
{
    return BEACON_CONTROL_ARMED | (second >= FALL_S ? BEACON_CONTROL_WATER : 0);
}

void board_indicate(void *user, beacon_output output, uint8_t value)
{
    (void)user;
    if (output == BEACON_OUTPUT_STATE) {
        board_print(value == BEACON_STATE_ACTIVE ? "light: active\n" : "light: no position\n");
    }
}

bool board_in_factory(void)
{
    return true;
}

void board_print(const char *text)
{
    (void)semihost(HOST_PRINT, text);
}

uint32_t board_factory_id(void)
{
    return 972000123;
}

void on_fault(void)
{
    board_print("\nthe firmware has stopped\n");
    host_exit(1);
}
