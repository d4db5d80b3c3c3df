/* AIVDM and AIVDO sentences (IEC 61162-1), with TAG blocks. */
#ifndef BEACON_AIVDM_H
#define BEACON_AIVDM_H

#include <beacon/ais.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Room for the sentences of any message, with their TAG blocks and the terminator. */
#define BEACON_AIVDM_TEXT_SIZE 400

/** How many multi-part messages may be under way at once. One more displaces the oldest. */
#define BEACON_AIVDM_PENDING 10

/** What the sentences say beside the message. Zero is !AIVDM with no channel and no time. */
typedef struct {
    int64_t utc_us; /**< POSIX time of reception, where `utc_step_us` is not 0. */
    /** The resolution of that time: 1000000 for whole seconds; 0 if there is none. */
    uint32_t utc_step_us;
    char channel;     /**< 'A', 'B', or 0 if not stated. */
    uint8_t sequence; /**< 0 to 9; ties the parts of a multi-part message together. */
    bool own;         /**< VDO: the station's own transmission. */
} beacon_aivdm_envelope;

/** Ways in which a sentence can be off the standard and still unambiguous. */
typedef enum {
    BEACON_AIVDM_LOWER_CASE = 1, /**< In the checksum. */
    BEACON_AIVDM_CHANNEL = 2,    /**< None on a VDM, or not written as A or B. */
    BEACON_AIVDM_LONG = 4,       /**< Over 82 characters. */
    BEACON_AIVDM_EXTRA_TEXT = 8, /**< Before the sentence, or after its checksum. */
    BEACON_AIVDM_FILL = 16,      /**< No fill count, or one on a part that is not the last. */
    BEACON_AIVDM_ODD_BITS = 32, /**< The message is not whole bytes, so was not on air like this. */
    BEACON_AIVDM_BAD_TAG = 64,  /**< A TAG block is damaged; nothing was taken from it. */
    BEACON_AIVDM_DELIMITER = 128 /**< '$' in place of '!'. */
} beacon_aivdm_warning;

/** A short phrase for one warning; never NULL. */
const char *beacon_aivdm_warning_name(beacon_aivdm_warning warning);

typedef struct {
    beacon_aivdm_envelope envelope;
    uint16_t bit_count;
    uint16_t warnings;                   /**< beacon_aivdm_warning bits, of all the parts. */
    uint8_t bytes[BEACON_AIS_MAX_BYTES]; /**< The last byte in use is filled with zeros. */
} beacon_aivdm_message;

/** Private. */
typedef struct {
    beacon_aivdm_message message;
    uint32_t source, started;
    uint8_t total, received;
} beacon_aivdm_partial;

/** Joins multi-part messages, which may be interleaved. Zero-initialise it. */
typedef struct {
    uint32_t abandoned; /**< Messages dropped so far because a part never came. */
    /* Private. */
    uint32_t sentences;
    beacon_aivdm_partial partial[BEACON_AIVDM_PENDING];
} beacon_aivdm_reader;

/** Reads one line, of any talker; it needs no terminator and may keep its line end. The time is a
 *  TAG block's c: (seconds, with or without decimals, or milliseconds), or else POSIX seconds in a
 *  field after the checksum; that of the first part that has one.
 *
 *  BEACON_OK: `*message` is complete; after any other result it holds nothing of use.
 *  BEACON_PENDING: a part was stored. BEACON_E_UNSUPPORTED: the line has no VDM or VDO sentence.
 *  BEACON_E_CHECK: wrong checksum. BEACON_E_FORMAT: none, or a bad field. BEACON_E_LENGTH: no
 *  payload, or too much. BEACON_E_STATE: the part before this one is missing. */
beacon_status beacon_aivdm_read(beacon_aivdm_reader *reader, const char *line, size_t length,
                                beacon_aivdm_message *message);

/** The multi-part messages that still lack a part: at the end of the input, they are lost. */
unsigned beacon_aivdm_pending(const beacon_aivdm_reader *reader);

/** Writes a message's sentences with CR LF between them, none after the last, and a terminator.
 *  A time, from 1974 to 5000, goes in a TAG block before the first: in seconds if its step is a
 *  second or more, else in milliseconds. BEACON_E_LENGTH, BEACON_E_RANGE for the envelope, or
 *  BEACON_E_SPACE; the text is then empty. */
beacon_status beacon_aivdm_write(const uint8_t *bytes, uint16_t bit_count,
                                 const beacon_aivdm_envelope *envelope, char *text,
                                 size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
