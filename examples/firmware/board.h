/* What is wired to the processor: write these for your board. emulator/ has them for QEMU.
 * Besides, the board's interrupts call the functions that port.h marks for them, and its on_fault
 * takes RF off the air and resets the processor; the stored record then resumes an alert. */
#ifndef BOARD_H
#define BOARD_H

#include <beacon/hal.h>
#include <beacon/samples.h>

#define DAC_RATE_HZ 100000

/* Also routes the PPS pin to the capture of CLOCK_PPS_CHANNEL, through GPIOTE and PPI. */
void board_init(void);

/* The debounced BEACON_CONTROL_* levels. */
uint8_t board_controls(void);

void board_indicate(void *user, beacon_output output, uint8_t value);
void board_gnss_power(void *user, bool on, bool cold_start);

/* Starts the synthesiser, with the power amplifier off. False if it cannot make that frequency. */
bool board_radio_tune(uint32_t frequency_hz);

/* The I/Q DAC holds two blocks, which it reads in place. It stops when it runs dry. */
void board_dac_queue(const beacon_iq *block, size_t count);
bool board_dac_running(void);

/* Keys the amplifier, raises the T0 pin and starts the DAC. */
void board_radio_key(void);

/* Everything off, and the DAC's queue emptied. */
void board_radio_off(void);

/* Whether the factory's fixture and its dummy load are attached; its console; and the identity that
 * it assigns to this unit. */
bool board_in_factory(void);
void board_print(const char *text);
uint32_t board_factory_id(void);

#endif
