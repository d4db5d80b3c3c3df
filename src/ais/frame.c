#include "../base/bits.h"
#include "unchecked.h"
#include <beacon/ais_frame.h>
#include <beacon/crc.h>

#define FLAG 0x7EU
#define FLAG_BITS 8U
#define FCS_BYTES 2U
#define STUFF_AFTER 5U
#define SHORTEST_MESSAGE_BYTES 5U
#define PRBS_START 0x1FFU

typedef enum {
    RAW,
    NRZI,
    STUFFED
} coding;

typedef struct {
    uint8_t *levels;
    unsigned count, ones, level;
} line;

static void send_level(line *out, unsigned level)
{
    /* A new byte starts clean, so the buffer needs no clearing. */
    uint8_t *byte = &out->levels[out->count / 8];
    const unsigned place = out->count++ % 8;
    *byte = (uint8_t)((place == 0 ? 0U : *byte) | level << (7 - place));
    out->level = level;
}

/* Lowest bit first. */
static void send_byte(line *out, unsigned byte, coding how)
{
    for (unsigned i = 0; i < 8; i++, byte >>= 1) {
        const unsigned bit = byte & 1U;
        send_level(out, how == RAW ? bit : out->level ^ bit ^ 1U);
        out->ones = bit != 0 && how == STUFFED ? out->ones + 1 : 0;
        if (out->ones == STUFF_AFTER) {
            send_level(out, out->level ^ 1U);
            out->ones = 0;
        }
    }
}

static uint16_t send_frame(const uint8_t *bytes, size_t count, uint16_t fcs, coding how,
                           uint8_t *levels)
{
    static const uint8_t opening[] = {0xAA, 0xAA, 0xAA, FLAG};
    line out = {NULL, 0, 0, 0};
    out.levels = levels;
    for (size_t i = 0; i < sizeof opening; i++) {
        send_byte(&out, opening[i], NRZI);
    }
    for (size_t i = 0; i < count; i++) {
        send_byte(&out, bytes[i], how);
    }
    send_byte(&out, fcs, how);
    send_byte(&out, fcs >> 8, how);
    send_byte(&out, FLAG, NRZI);
    return (uint16_t)out.count;
}

uint16_t beacon_ais_frame_bytes(const uint8_t *bytes, size_t count, uint8_t *levels)
{
    return send_frame(bytes, count, beacon_crc16_x25(bytes, count), STUFFED, levels);
}

beacon_status beacon_ais_frame(const uint8_t *bytes, uint16_t bit_count, uint8_t *levels,
                               size_t capacity, uint16_t *level_count)
{
    if (bit_count == 0 || bit_count > BEACON_AIS_MAX_BYTES * 8) {
        return BEACON_E_LENGTH;
    }
    const size_t needed = BEACON_AIS_FRAME_BYTES((size_t)bit_count);
    if (capacity < needed) {
        return BEACON_E_SPACE;
    }
    /* The last byte needs its filling, and the stack is small: the message is copied to the end of
     * `levels`, where the frame, even fully stuffed, reaches each byte only after reading it. */
    const size_t count = (bit_count + 7U) / 8;
    uint8_t *message = memmove(levels + needed - count, bytes, count);
    message[count - 1] &= (uint8_t)(0xFFU << (count * 8 - bit_count));
    *level_count = beacon_ais_frame_bytes(message, count, levels);
    return BEACON_OK;
}

/* O.153 2.1: s[n] = s[n-5] ^ s[n-9]. The state is the next nine bits, the first lowest. */
static uint8_t next_prbs_byte(uint16_t *state)
{
    const uint8_t byte = (uint8_t)*state;
    for (unsigned i = 0; i < 8; i++) {
        *state = (uint16_t)(*state >> 1 | ((*state ^ *state >> 4) & 1) << 8);
    }
    return byte;
}

beacon_status beacon_ais_test_frame(beacon_signal signal, uint16_t *prbs,
                                    uint8_t levels[BEACON_AIS_TEST_BYTES])
{
    uint8_t data[BEACON_AIS_REPORT_BYTES];
    uint16_t fcs = signal == BEACON_SIGNAL_AIS_TEST_1 ? 0xAAAAU : 0xF0F0U;
    if (signal == BEACON_SIGNAL_AIS_TEST_3) {
        uint16_t state = prbs != NULL ? *prbs & PRBS_START : 0;
        state = state != 0 ? state : PRBS_START;
        for (size_t i = 0; i < sizeof data; i++) {
            data[i] = next_prbs_byte(&state);
        }
        fcs = beacon_crc16_x25(data, sizeof data);
        if (prbs != NULL) {
            *prbs = state;
        }
    } else if (signal == BEACON_SIGNAL_AIS_TEST_1 || signal == BEACON_SIGNAL_AIS_TEST_2) {
        memset(data, (uint8_t)fcs, sizeof data);
    } else {
        return BEACON_E_RANGE;
    }
    (void)send_frame(data, sizeof data, fcs, RAW, levels);
    return BEACON_OK;
}

/* At a flag, whose first six bits have been taken as data. */
static beacon_status close_frame(beacon_ais_deframer *deframer)
{
    const unsigned taken = deframer->bits_taken;
    if (!deframer->in_frame || taken < (SHORTEST_MESSAGE_BYTES + FCS_BYTES) * 8) {
        return BEACON_PENDING;
    }
    if (taken % 8 != STUFF_AFTER + 1) {
        return BEACON_E_LENGTH;
    }
    const size_t count = taken / 8 - FCS_BYTES;
    const uint8_t *fcs = deframer->bytes + count;
    if (beacon_crc16_x25(deframer->bytes, count) != (fcs[0] | (unsigned)fcs[1] << 8)) {
        return BEACON_E_CHECK;
    }
    deframer->bit_count = (uint16_t)(count * 8);
    deframer->level_count = (uint16_t)(deframer->levels_taken + FLAG_BITS);
    return BEACON_OK;
}

static beacon_status take_bit(beacon_ais_deframer *deframer, bool bit)
{
    const size_t index = deframer->bits_taken++ / 8U;
    if (index == sizeof deframer->bytes) {
        deframer->in_frame = false;
        return BEACON_E_LENGTH;
    }
    deframer->bytes[index] = (uint8_t)(deframer->bytes[index] >> 1 | (bit ? 0x80 : 0));
    return BEACON_PENDING;
}

beacon_status beacon_ais_deframer_push(beacon_ais_deframer *deframer, bool level)
{
    const bool bit = level == deframer->level;
    const unsigned ones = deframer->ones;
    deframer->level = level;
    deframer->ones = (uint8_t)(bit ? MIN(ones + 1, FLAG_BITS) : 0);
    deframer->levels_taken++;
    if (ones < STUFF_AFTER) {
        return deframer->in_frame ? take_bit(deframer, bit) : BEACON_PENDING;
    }
    if (ones == STUFF_AFTER) {
        return BEACON_PENDING; /* a stuffed 0, or the sixth 1 of a flag */
    }
    const bool flag = ones == STUFF_AFTER + 1 && !bit;
    const beacon_status status = flag ? close_frame(deframer) : BEACON_PENDING;
    deframer->in_frame = flag;
    deframer->bits_taken = 0;
    deframer->levels_taken = 0;
    return status;
}
