/* One face for all of the library's generators. */
#ifndef BEACONLAB_SIGNALS_MODULATOR_H
#define BEACONLAB_SIGNALS_MODULATOR_H

#include "io/problem.h"
#include <beacon/config.h>
#include <beacon/dsc.h>
#include <beacon/dsc_fsk.h>
#include <beacon/dst.h>
#include <beacon/fgb_generator.h>
#include <beacon/gmsk.h>
#include <beacon/hal.h>
#include <beacon/sgb_generator.h>

#define MODULATOR_BLOCK 4096

typedef struct {
    beacon_signal signal;
    uint8_t bits[BEACON_DSC_MAX_BYTES]; /* As on the air. */
    uint16_t bit_count;
    uint64_t duration_us;     /* Of a signal without bits. */
    beacon_dst_settings tone; /* Of a homer. */
    uint16_t data_bit_hz;
} transmission;

/* The job's bits must fit. */
void transmission_of(const beacon_job *job, const beacon_homer_config *homer, transmission *sent);

typedef struct {
    const struct modulation *modulation;
    union {
        beacon_gmsk gmsk;
        beacon_dsc_fsk fsk;
        beacon_dst dst;
        beacon_fgb_generator fgb;
        beacon_sgb_generator sgb;
    } as;
    bool audio;
    float previous; /* Audio: the last phase, or a homer's mean envelope. */
} modulator;

/* The rate that holds the signal and its spectrum mask. */
uint32_t usual_rate_hz(beacon_signal signal, bool audio);

/* How far the signal reaches on each side of its carrier. */
double half_width_hz(beacon_signal signal);

/* `sent` must outlast the modulator. `audio` is a receiver's, in `i`. */
bool modulator_init(modulator *m, const transmission *sent, uint32_t rate_hz, bool audio,
                    problem *why);

/* Writes up to MODULATOR_BLOCK samples, of amplitude 1 at most. The count is short at the end. */
size_t modulator_read(modulator *m, beacon_cf32 *samples, size_t capacity);

#endif
