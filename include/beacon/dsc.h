/* VHF digital selective calls (ITU-R M.493, M.821): fields, symbols and on-air bits. */
#ifndef BEACON_DSC_H
#define BEACON_DSC_H

#include <beacon/fix.h>
#include <beacon/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BEACON_DSC_BIT_HZ 1200
#define BEACON_DSC_MAX_SYMBOLS 40
#define BEACON_DSC_MAX_EXPANSION 32
/** Holds the on-air bits of any symbol list. */
#define BEACON_DSC_MAX_BYTES 213
/** Holds the on-air bits of whatever beacon_dsc_encode() makes: 960, for a refined relay. */
#define BEACON_DSC_CALL_BYTES 120

#define BEACON_DSC_ID_NONE UINT32_MAX
#define BEACON_DSC_TIME_NONE UINT16_MAX

/** Command symbols (M.493 table A1-3). */
enum {
    BEACON_DSC_FORMAT_AREA = 102,
    BEACON_DSC_FORMAT_ALERT = 112,
    BEACON_DSC_FORMAT_GROUP = 114,
    BEACON_DSC_FORMAT_ALL_SHIPS = 116,
    BEACON_DSC_FORMAT_INDIVIDUAL = 120,
    BEACON_DSC_FORMAT_AUTOMATIC = 123,

    BEACON_DSC_CATEGORY_ROUTINE = 100,
    BEACON_DSC_CATEGORY_SAFETY = 108,
    BEACON_DSC_CATEGORY_URGENCY = 110,
    BEACON_DSC_CATEGORY_DISTRESS = 112,

    BEACON_DSC_NATURE_UNDESIGNATED = 107,
    BEACON_DSC_NATURE_MAN_OVERBOARD = 110,

    BEACON_DSC_COMMAND_TELEPHONY = 100,
    BEACON_DSC_COMMAND_POLLING = 103,
    BEACON_DSC_COMMAND_UNABLE = 104,
    BEACON_DSC_COMMAND_DISTRESS_ACK = 110,
    BEACON_DSC_COMMAND_RELAY = 112,
    BEACON_DSC_COMMAND_TEST = 118,
    BEACON_DSC_COMMAND_POSITION = 121,

    BEACON_DSC_EOS_REQUEST = 117, /**< Asks for an answer. */
    BEACON_DSC_EOS_ANSWER = 122,
    BEACON_DSC_EOS_OTHER = 127,

    BEACON_DSC_NO_INFORMATION = 126
};

/** A call as symbols of 0 to 127, without the error-check characters. */
typedef struct {
    uint8_t symbols[BEACON_DSC_MAX_SYMBOLS];     /**< From the first format specifier to one EOS. */
    uint8_t expansion[BEACON_DSC_MAX_EXPANSION]; /**< From its specifier to one EOS. */
    uint8_t symbol_count, expansion_count;
} beacon_dsc_symbols;

typedef enum {
    BEACON_DSC_CALL, /**< Any other routine, safety or urgency call; see its category. */
    BEACON_DSC_CALL_ACK,
    BEACON_DSC_ALERT,
    BEACON_DSC_DISTRESS_ACK,
    BEACON_DSC_SELF_CANCEL, /**< A distress acknowledgement whose casualty is its sender. */
    BEACON_DSC_RELAY,
    BEACON_DSC_RELAY_ACK,
    BEACON_DSC_TEST,
    BEACON_DSC_TEST_ACK,
    BEACON_DSC_POSITION_REQUEST,
    BEACON_DSC_POSITION_REPLY,
    BEACON_DSC_POLL,
    BEACON_DSC_POLL_ACK
} beacon_dsc_kind;

/** The address of an area call, in whole degrees. */
typedef struct {
    int16_t west_deg;   /**< The longitude of its western edge; east is positive. */
    int8_t north_deg;   /**< The latitude of its northern edge; north is positive. */
    uint8_t height_deg; /**< 0 to 99. */
    uint8_t width_deg;
} beacon_dsc_area;

/** A frequency element is held as its six decimal digits (M.493 table A1-5): below 300000 a
 *  frequency in 100 Hz, 3xxxxx an MF/HF channel, 90Mxxx VHF channel xxx with simplex digit M.
 *  4xxxxxxx, of eight digits, is a frequency in 10 Hz. */
#define BEACON_DSC_VHF_CHANNEL(number) (UINT32_C(900000) + (number))
#define BEACON_DSC_FREQUENCY_NONE UINT32_MAX

/** A call's fields. Those that its kind does not have are "none", or BEACON_DSC_NO_INFORMATION,
 *  after decoding, and are ignored by the encoder. */
typedef struct {
    beacon_position position; /**< Cut to whole minutes on the air, unless `refined`. */
    uint32_t to;              /**< Nine digits. Only individual and group calls have it. */
    uint32_t from;
    uint32_t casualty;     /**< Who is in distress; in an alert, decoded as equal to `from`. */
    uint32_t frequency[2]; /**< Where the called station is to receive, and where to send. */
    uint16_t time_min;     /**< Of the position, in minutes since UTC midnight. */
    beacon_dsc_area area;
    beacon_dsc_kind kind;   /**< The encoder goes by the fields below, and not by this. */
    uint8_t format;         /**< BEACON_DSC_FORMAT_* */
    uint8_t category;       /**< BEACON_DSC_CATEGORY_*; DISTRESS for an alert. */
    uint8_t telecommand[2]; /**< Relays and distress acknowledgements have only the first. */
    uint8_t nature;         /**< Of the distress. */
    uint8_t communication;  /**< What is to follow a distress call. */
    uint8_t eos;            /**< BEACON_DSC_EOS_* */
    uint8_t to_unit, from_unit, casualty_unit; /**< Each identity's tenth digit; normally 0. */
    bool refined; /**< A known position comes with the expansion that gives 0.0001 minute. */
} beacon_dsc_call;

/** Prepares a call of `kind` as a class M device sends it: man overboard, no subsequent
 *  communication, and identities, position and time "none". `format` says whom it addresses, and
 *  is ignored for an alert, a distress acknowledgement and a self-cancel, which have no choice.
 *  Then set `from`, `to`, `casualty` (in a self-cancel too), `position`, `time_min`, `refined`. */
void beacon_dsc_call_init(beacon_dsc_call *call, beacon_dsc_kind kind, uint8_t format);

/** BEACON_E_RANGE, with both counts 0, for a missing identity, a value out of range or a symbol
 *  that M.493 does not assign to its place. BEACON_E_UNSUPPORTED for the automatic service. */
beacon_status beacon_dsc_encode(const beacon_dsc_call *call, beacon_dsc_symbols *symbols);

/** BEACON_E_FORMAT for a symbol that is not assigned to its place, BEACON_E_LENGTH, or
 *  BEACON_E_UNSUPPORTED for the automatic service; `*call` is then not to be used. A position
 *  or time that cannot exist is "none" and does not lose the call. An expansion that does not
 *  begin with a finer position is ignored. */
beacon_status beacon_dsc_decode(const beacon_dsc_symbols *symbols, beacon_dsc_call *call);

/** Such as "distress alert"; never NULL. */
const char *beacon_dsc_kind_name(beacon_dsc_kind kind);

/** The error-check character of the call, and of its expansion (M.493 10.2). */
uint8_t beacon_dsc_ecc(const beacon_dsc_symbols *symbols);
uint8_t beacon_dsc_expansion_ecc(const beacon_dsc_symbols *symbols);

/** The number of on-air bits, from the first of the 20 dots. */
uint16_t beacon_dsc_bit_count(const beacon_dsc_symbols *symbols);

/** Writes the on-air bits, most significant first; 1 is Y. The symbols need not make a lawful
 *  call. BEACON_E_LENGTH for fewer than 3 symbols or a count beyond its array, BEACON_E_RANGE for
 *  a symbol over 127, BEACON_E_SPACE; `*bit_count` is then 0 and `bits` untouched. */
beacon_status beacon_dsc_frame(const beacon_dsc_symbols *symbols, uint8_t *bits, size_t capacity,
                               uint16_t *bit_count);

#ifdef __cplusplus
}
#endif

#endif
