/* The $--DSC and $--DSE sentences of IEC 61162-1, both ways. */
#ifndef BEACON_DSC_SENTENCE_H
#define BEACON_DSC_SENTENCE_H

#include <beacon/dsc.h>
#include <beacon/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Holds either sentence and its terminator. */
#define BEACON_DSC_SENTENCE_SIZE 83

/** Writes "$CDDSC,...*hh" as a radio reports a received call, with a terminator but no line end.
 *  If its last field is E, send beacon_dse_write()'s sentence next. BEACON_E_RANGE for a call
 *  that beacon_dsc_encode() refuses, BEACON_E_SPACE; the text is then empty. */
beacon_status beacon_dsc_write(const beacon_dsc_call *call, char *text, size_t capacity);

/** Writes "$CDDSE,...*hh" likewise. BEACON_E_STATE if the call has no refined position. */
beacon_status beacon_dse_write(const beacon_dsc_call *call, char *text, size_t capacity);

/** Reads a $--DSC sentence of any talker. It names only the sender, so `to` is "none" and `area`
 *  zero. `*continued`, unless that is NULL, says whether a $--DSE sentence is announced; the call
 *  is whole even if that never comes. BEACON_E_UNSUPPORTED for another sentence, BEACON_E_CHECK,
 *  BEACON_E_FORMAT or BEACON_E_LENGTH, and `*call` is unchanged. */
beacon_status beacon_dsc_read(const char *text, size_t length, beacon_dsc_call *call,
                              bool *continued);

/** Refines the position of the call that was read before a $--DSE sentence. BEACON_E_STATE if the
 *  sentence is from another station or the call has no position, BEACON_E_UNSUPPORTED if it is
 *  another sentence or holds no finer position, BEACON_E_CHECK or BEACON_E_FORMAT; `*call` is
 *  then unchanged. */
beacon_status beacon_dse_read(const char *text, size_t length, beacon_dsc_call *call);

#ifdef __cplusplus
}
#endif

#endif
