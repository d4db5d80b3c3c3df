/* 406 MHz bursts with chosen faults. The modulators are in floating point, and share nothing with
 * the library's generators or its receivers. */
#ifndef BEACON_TEST_SARSAT_AIR_H
#define BEACON_TEST_SARSAT_AIR_H

#include <beacon/random.h>
#include <beacon/sarsat_rx.h>
#include <beacon/signal_check.h>

#define SARSAT_AMPLITUDE 0.25

/* C/S T.001 annex B, a test-protocol frame heard from a real beacon, and C/S T.018 appendix B. */
#define FGB_SHORT_HEX "FFFE2F56E6804002202009655250"
#define FGB_LONG_HEX "FFFE2F8E3E0425A72AC0626AE5B716C2DB8E"
#define SGB_HEX "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"

typedef enum {
    PULSE_HALF_SINE,
    PULSE_ROOT_COSINE, /* With a roll-off of 0.8. */
    PULSE_SQUARE
} sarsat_pulse;

typedef struct {
    beacon_sarsat_message message;
    double start_s; /* At 90 % of the power. */
    double extra_s; /* From the last bit to 90 % of the power. */
    double amplitude, phase_turns;
    double carrier_hz, drift_hz_s; /* The first is for the middle of the burst. */
    double up_s, down_s;           /* Of the power, which is linear, between 10 and 90 %. */
    double spur_hz, spur_dbc;      /* A tone beside the carrier, unless at 0 Hz. */
    double symbol_hz;              /* Bits or chips. */
    bool mirrored;                 /* The spectrum is turned over, about the carrier. */

    /* First generation. Edges are raised cosines, timed between 90 % of each peak. */
    double carrier_s, plus_rad, minus_rad, rise_s, fall_s;
    double skew_s; /* How late each rising edge is. */

    /* Second generation. */
    double chip_drift;                  /* In chips/s^2, about the middle of the burst. */
    double preamble_hz, preamble_drift; /* Added to the chip rate in the preamble alone. */
    double q_delay_chips, q_gain;
    double ripple; /* The rms of a 20 Hz ripple on the amplitude, as a fraction. */
    sarsat_pulse pulse;
} sarsat_sent;

/* A faultless burst of either generation, 50 ms into the capture. */
sarsat_sent sarsat_faultless(const char *hex);

/* A faultless burst of random bits under valid codes, with a random phase, up to 0.3 s later and
 * anywhere in the receiver's search. A first-generation one is long. */
sarsat_sent sarsat_random(beacon_random *random, beacon_signal signal);

/* Turns over a bit, counted from 1. */
void sarsat_flip(beacon_sarsat_message *message, size_t bit);

/* Makes the parity right again. */
void sarsat_seal(beacon_sarsat_message *message);

typedef struct {
    beacon_cf32 *samples; /* The caller frees this. */
    size_t count;
    uint32_t rate_hz;
} sarsat_air;

sarsat_air sarsat_silence(uint32_t rate_hz, double seconds);
void sarsat_add(sarsat_air *air, const sarsat_sent *sent);

/* One burst, and 50 ms after it. */
sarsat_air sarsat_alone(const sarsat_sent *sent, uint32_t rate_hz);

/* What the library's generator makes of a message, with `margin_s` of silence on each side. */
sarsat_air sarsat_generated(const beacon_sarsat_message *message, uint32_t rate_hz,
                            double margin_s);

/* C is the power of a burst of SARSAT_AMPLITUDE, and N0 the variance over the rate. */
void sarsat_add_noise(sarsat_air *air, beacon_random *random, double cn0_dbhz);

/* Turns I/Q into an FM receiver's audio, with de-emphasis if that has a time constant. */
void sarsat_discriminate(sarsat_air *air, double de_emphasis_s);

typedef struct {
    beacon_sarsat_burst bursts[16];
    size_t count;
} sarsat_heard;

/* Runs a new receiver over the samples, `block` at a time. It sets the rate and the callback. */
sarsat_heard sarsat_listen(beacon_sarsat_rx_config config, const sarsat_air *air, size_t block);

/* Runs an EPIRB's signal check over the samples. It sets the profile and the rate. */
void sarsat_check(beacon_capture capture, const sarsat_air *air, const beacon_report *report);

bool sarsat_same(const beacon_sarsat_message *a, const beacon_sarsat_message *b);

#endif
