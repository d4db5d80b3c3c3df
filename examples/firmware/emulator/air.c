/* The DAC, the mixer, and a recorder tuned to 162 MHz that writes air.cs16 on the host. Each block
 * lands in the file at the true time at which it was played. */
#include "../nrf51.h"
#include "../port.h"
#include "emulator.h"

#define SAMPLE_US (1000000 / DAC_RATE_HZ)
#define LONGEST_BLOCK 64

static struct {
    const beacon_iq *samples;
    size_t count;
} queue[2];
static volatile unsigned queued, played;
static volatile bool running;
static bool recording, upper;
static uint32_t position;
static uintptr_t file;

static void record(uint32_t at, const beacon_iq *samples, size_t count)
{
    if (recording && (semihost(HOST_SEEK, (const uintptr_t[]){file, at * sizeof *samples}) != 0 ||
                      semihost(HOST_WRITE, (const uintptr_t[]){file, (uintptr_t)samples,
                                                               count * sizeof *samples}) != 0)) {
        board_print("cannot write air.cs16");
        on_fault();
    }
}

void air_open(void)
{
    static const char name[] = "air.cs16";
    const uintptr_t write_binary = 5;
    file = semihost(HOST_OPEN, (const uintptr_t[]){(uintptr_t)name, write_binary, sizeof name - 1});
    recording = true;
}

void air_close(void)
{
    record(RUN_S * DAC_RATE_HZ - 1, &(beacon_iq){0, 0}, 1);
}

/* The channels lie a quarter of the sample rate from the centre, so mixing is by quarter turns. */
static void mix(const beacon_iq *samples, size_t count)
{
    beacon_iq mixed[LONGEST_BLOCK];
    for (size_t n = 0; n < count; n++) {
        const uint32_t turns = upper ? position + (uint32_t)n : 0 - position - (uint32_t)n;
        const int sign = turns & 2U ? -1 : 1;
        const int i = sign * samples[n].i / 2;
        const int q = sign * samples[n].q / 2;
        mixed[n].i = (int16_t)(turns & 1U ? -q : i);
        mixed[n].q = (int16_t)(turns & 1U ? i : q);
    }
    record(position, mixed, count);
    position += (uint32_t)count;
}

static void play_next(uint32_t from_ticks)
{
    running = played != queued;
    if (running) {
        nrf_timer2[TIMER_CHANNEL] = from_ticks + (uint32_t)queue[played % 2].count * SAMPLE_US;
    }
}

void on_timer2(void)
{
    nrf_timer2[TIMER_EVENT] = 0;
    /* A short block may have ended while the one before it was mixed. */
    while (running && (int32_t)(timer_capture(nrf_timer2, 1) - nrf_timer2[TIMER_CHANNEL]) >= -2) {
        mix(queue[played % 2].samples, queue[played % 2].count);
        played++;
        radio_on_block_played();
        play_next(nrf_timer2[TIMER_CHANNEL]);
    }
}

bool board_radio_tune(uint32_t frequency_hz)
{
    upper = frequency_hz == BEACON_AIS_2_HZ;
    return upper || frequency_hz == BEACON_AIS_1_HZ;
}

void board_dac_queue(const beacon_iq *block, size_t count)
{
    if (count > LONGEST_BLOCK || queued - played == 2) {
        on_fault();
    }
    const uint32_t mask = irq_mask();
    queue[queued % 2].samples = block;
    queue[queued % 2].count = count;
    queued++;
    irq_restore(mask);
}

bool board_dac_running(void)
{
    return running;
}

void board_radio_key(void)
{
    const uint32_t ticks = timer_capture(nrf_timer2, 1);
    position = (uint32_t)((uint64_t)(ticks - FALL_S * SECOND_TICKS) * DAC_RATE_HZ / SECOND_TICKS);
    play_next(ticks);
}

void board_radio_off(void)
{
    running = false;
    played = queued;
}
