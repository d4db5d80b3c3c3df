/* Lab tier. The symbol error ratio of a DSC receiver (EN 303 132 6.7), judged for clause 9. */
#ifndef BEACON_DSC_METER_H
#define BEACON_DSC_METER_H

#include <beacon/dsc.h>
#include <beacon/dsc_stimulus.h>
#include <beacon/result.h>
#include <beacon/status.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** With fewer symbols sent than this, a receiver can fail but cannot pass. */
#define BEACON_DSC_METER_MIN_SYMBOLS 1000

/** All fields are private. */
typedef struct {
    beacon_dsc_symbols sent;
    uint64_t calls_sent, calls_heard, wrong, wrong_squares;
} beacon_dsc_meter;

/** Expects `call_count` copies of `sent`. BEACON_E_RANGE for none, or for a list that is too short
 *  or too long to send; the result is then not measured. */
beacon_status beacon_dsc_meter_init(beacon_dsc_meter *meter, const beacon_dsc_symbols *sent,
                                    uint32_t call_count);

/** Takes what the receiver made of one call, damaged or not; a symbol that it could not read may be
 *  any value over 127. Returns BEACON_E_FORMAT, and counts nothing, if no more than half of the
 *  symbols are those sent: that is some other call. */
beacon_status beacon_dsc_meter_add(beacon_dsc_meter *meter, const beacon_dsc_symbols *received);

/** Wrong information symbols over all that were sent, in per cent, against the limit of `test`.
 *  They run from the second format specifier to the EOS, and through any expansion. Every symbol of
 *  a call that was not received is wrong. Not measured if more calls came than were sent. */
beacon_result beacon_dsc_meter_result(const beacon_dsc_meter *meter, beacon_dsc_rx_test test);

#ifdef __cplusplus
}
#endif

#endif
