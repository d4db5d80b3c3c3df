/* The AIS modulator: GMSK at 9600 bit/s, BT 0.4, with the power ramps (EN 303 098-1 8.4 to 8.6). */
#ifndef BEACON_GMSK_H
#define BEACON_GMSK_H

#include <beacon/samples.h>
#include <beacon/status.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_GMSK_BIT_HZ 9600U
#define BEACON_GMSK_DEVIATION_HZ 2400
#define BEACON_GMSK_MIN_RATE_HZ 38400UL
#define BEACON_GMSK_MAX_RATE_HZ 10000000UL

/** A burst is a ramp up from T0, the levels, and a ramp down. The ramps are unmodulated. */
#define BEACON_GMSK_RAMP_UP_BITS 8U
#define BEACON_GMSK_RAMP_DOWN_BITS 6U

/** Private. Each serves one kind of word: for two kinds from one burst, copy it after init. */
typedef struct {
    uint32_t time, step, gap;
    int32_t sign;
    const struct beacon_gmsk_shape *shape;
    uint32_t phase, window;
    uint32_t bit, last_level, bit_count, rate_hz;
    const uint8_t *levels;
} beacon_gmsk;

/** `levels` come from beacon_ais_frame(), highest bit first, and must outlast the burst; 1 is the
 *  higher frequency. BEACON_E_RANGE for a bad rate or no levels; it then gives no samples. */
beacon_status beacon_gmsk_init(beacon_gmsk *gmsk, const uint8_t *levels, uint16_t level_count,
                               uint32_t rate_hz);

/** A plain carrier (6.5). `duration_us` includes both ramps, is rounded down to whole bits and
 *  must be 1563 or more. Errors as above. */
beacon_status beacon_gmsk_carrier_init(beacon_gmsk *gmsk, uint32_t duration_us, uint32_t rate_hz);

/* Each writes the next samples and returns their count, which is short only at the end. The first
 * sample is at T0. They may be called from an interrupt. */
size_t beacon_gmsk_iq(beacon_gmsk *gmsk, beacon_iq *out, size_t capacity);

/** The offset from the carrier in Hz: within 35 Hz of an ideal modulator, 15 Hz at the peaks. */
size_t beacon_gmsk_frequency(beacon_gmsk *gmsk, int16_t *out, size_t capacity);

/** The envelope, 0 to BEACON_FULL_SCALE. */
size_t beacon_gmsk_amplitude(beacon_gmsk *gmsk, uint16_t *out, size_t capacity);

/** The samples of storage that a table needs. */
#define BEACON_GMSK_TABLE_SAMPLES(rate_hz) (32 * (size_t)((rate_hz) / BEACON_GMSK_BIT_HZ))

/** Private. Every waveform that a bit can have at one rate; any number of bursts may share it. */
typedef struct {
    const beacon_iq *samples;
    uint32_t rate_hz;
} beacon_gmsk_table;

/** Fills `storage`, which must outlast the table. BEACON_E_RANGE, BEACON_E_SPACE, or
 *  BEACON_E_UNSUPPORTED for a rate that is not a multiple of 9600; the table is then empty. */
beacon_status beacon_gmsk_table_init(beacon_gmsk_table *table, beacon_iq *storage, size_t capacity,
                                     uint32_t rate_hz);

/** The very samples of beacon_gmsk_iq(), several times faster if `table` is for the burst's rate.
 *  With an empty table, or one for another rate, it is beacon_gmsk_iq(). */
size_t beacon_gmsk_table_iq(beacon_gmsk *gmsk, const beacon_gmsk_table *table, beacon_iq *out,
                            size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
