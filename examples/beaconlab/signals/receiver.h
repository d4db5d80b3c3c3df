/* One face for all of the library's receivers. */
#ifndef BEACONLAB_SIGNALS_RECEIVER_H
#define BEACONLAB_SIGNALS_RECEIVER_H

#include "samples/format.h"
#include <beacon/ais_rx.h>
#include <beacon/dsc_rx.h>
#include <beacon/event.h>
#include <beacon/sarsat_rx.h>

/* A number that the receiver does not give is NaN. */
typedef struct {
    beacon_event event; /* Its time counts from the first sample. */
    double carrier_error_hz, level_db, ebn0_db, cn0_dbhz;
    bool repaired;
    const char *damage; /* Why this is no message, or NULL. */
    const beacon_dsc_reception *dsc;
} reception;

typedef struct {
    beacon_signal signal; /* AIS, DSC, FGB or SGB. */
    sample_info info;     /* With a centre, the signal is looked for on its own frequency. */
    double offset_hz;     /* Where the carrier lies; with a centre, how far it is displaced. */
    double nominal_hz;    /* 0 is the usual one. Not for AIS. */
    bool no_repair;
    void (*sink)(void *user, const reception *heard);
    void *user;
} receiver_config;

typedef struct {
    receiver_config config;
    const struct receiver_family *family;
    void *workspace;
    union {
        beacon_ais_rx *ais;
        beacon_dsc_rx *dsc;
        beacon_sarsat_rx *sarsat;
    } as;
} receiver;

/* Where a carrier lies in the capture. `nominal_hz` counts if it and the centre are known. */
double carrier_offset_hz(const sample_info *info, double nominal_hz, double offset_hz);

/* `rx` must stay where it is until it is finished. */
bool receiver_open(receiver *rx, const receiver_config *config, problem *why);

void receiver_push(void *rx, const beacon_cf32 *samples, size_t count);

/* Reports what is still held, and frees the receiver. */
void receiver_finish(receiver *rx);

#endif
