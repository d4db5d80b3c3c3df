/* A radio with an I/Q DAC: one block plays while an interrupt makes the next. */
#include "nrf51.h"
#include "port.h"
#include <beacon/gmsk.h>

#define BLOCK 64
#define LATEST_START_US 100

enum {
    IDLE,
    BUSY,
    SENT,
    FAILED
};

static beacon_gmsk gmsk;
static beacon_iq blocks[2][BLOCK];
static uint64_t start_us;
static uint8_t turn;
static volatile uint8_t state;

/* False once the generator has no more. */
static bool queue_block(void)
{
    const size_t count = beacon_gmsk_iq(&gmsk, blocks[turn], BLOCK);
    if (count > 0) {
        board_dac_queue(blocks[turn], count);
        turn ^= 1U;
    }
    return count > 0;
}

static void end_job(uint8_t result)
{
    board_radio_off();
    state = result;
    clock_wake();
}

bool radio_transmit(void *user, const beacon_job *job)
{
    (void)user;
    const beacon_status status =
        job->signal == BEACON_SIGNAL_CARRIER
            ? beacon_gmsk_carrier_init(&gmsk, job->duration_us, DAC_RATE_HZ)
            : beacon_gmsk_init(&gmsk, job->bits, job->bit_count, DAC_RATE_HZ);
    if (status != BEACON_OK || !board_radio_tune(job->frequency_hz)) {
        return false;
    }
    (void)queue_block();
    (void)queue_block();
    start_us = job->start_us;
    state = BUSY;
    irq_enable(IRQ_SOFTWARE, 3);
    clock_start_radio_at(start_us);
    return true;
}

void radio_stop(void *user)
{
    (void)user;
    const uint32_t mask = irq_mask();
    clock_start_radio_at(UINT64_MAX);
    board_radio_off();
    state = IDLE;
    irq_restore(mask);
}

/* A late burst would spill into another station's slot. */
void radio_on_start(void)
{
    if (clock_now_us() - start_us > LATEST_START_US) {
        end_job(FAILED);
    } else {
        board_radio_key();
    }
}

/* Samples are made at the lowest priority, so that they delay no other interrupt. */
void radio_on_block_played(void)
{
    irq_pend(IRQ_SOFTWARE);
}

void on_software(void)
{
    if (state == BUSY) {
        const bool ran_dry = !board_dac_running();
        const bool more = queue_block();
        if (ran_dry || (more && !board_dac_running())) {
            end_job(more ? FAILED : SENT);
        }
    }
}

bool radio_take_end(bool *sent)
{
    const uint8_t result = state;
    if (result != SENT && result != FAILED) {
        return false;
    }
    state = IDLE;
    *sent = result == SENT;
    return true;
}
