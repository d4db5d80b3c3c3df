#include "../base/sentence.h"
#include "aivdm_time.h"
#include <beacon/aivdm.h>

#define LONGEST_SENTENCE 80U /* without CR LF */
#define CHECKSUM_LENGTH 3U
#define ADDRESS_LENGTH 5U
#define LONGEST_STAMP 14U /* digits */

/* A part that is this many sentences late belongs to some later message with the same number. */
#define LONGEST_WAIT 250U

typedef struct {
    beacon_aivdm_envelope envelope;
    beacon_span payload;
    uint32_t source; /* Equal for the parts of one message. */
    unsigned total, number, fill, warnings;
} sentence;

const char *beacon_aivdm_warning_name(beacon_aivdm_warning warning)
{
    static const char *const names[] = {
        "lower-case checksum",      "channel is not A or B",           "over 82 characters",
        "text around the sentence", "missing or misplaced fill count", "not whole bytes",
        "damaged TAG block",        "does not start with '!'",
    };
    for (unsigned i = 0; i < COUNT_OF(names); i++) {
        if ((unsigned)warning == 1U << i) {
            return names[i];
        }
    }
    return "unknown warning";
}

static beacon_span after(beacon_span span, size_t count)
{
    return (beacon_span){span.text + count, span.length - count};
}

/* Takes what precedes the next `separator`, and that too, off the front of `rest`. */
static beacon_span take(beacon_span *rest, char separator)
{
    beacon_span front = {rest->text, 0};
    while (front.length < rest->length && front.text[front.length] != separator) {
        front.length++;
    }
    *rest = after(*rest, MIN(front.length + 1, rest->length));
    return front;
}

static beacon_span trimmed(beacon_span span)
{
    while (span.length > 0 && (uint8_t)span.text[0] <= ' ') {
        span = after(span, 1);
    }
    while (span.length > 0 && (uint8_t)span.text[span.length - 1] <= ' ') {
        span.length--;
    }
    return span;
}

static uint32_t hashed(uint32_t hash, beacon_span span)
{
    for (size_t i = 0; i < span.length; i++) {
        hash = (hash ^ (uint8_t)span.text[i]) * UINT32_C(16777619);
    }
    return hash;
}

static bool read_time(beacon_span field, beacon_aivdm_envelope *envelope)
{
    const beacon_span whole = take(&field, '.');
    if (whole.length == 0 || whole.length > LONGEST_STAMP) {
        return false;
    }
    uint64_t stamp = 0;
    for (size_t i = 0; i < whole.length; i++) {
        const unsigned digit = (unsigned)(whole.text[i] - '0');
        if (digit > 9) {
            return false;
        }
        stamp = stamp * 10 + digit;
    }
    uint32_t step = stamp < FIRST_MILLISECOND_STAMP ? US_PER_S : 1000;
    stamp *= step;
    for (size_t i = 0; i < field.length; i++) {
        const unsigned digit = (unsigned)(field.text[i] - '0');
        if (digit > 9) {
            return false;
        }
        if (step > 1) {
            step /= 10;
            stamp += (uint64_t)digit * step;
        }
    }
    envelope->utc_us = (int64_t)stamp;
    envelope->utc_step_us = stamp != 0 ? step : 0; /* a logger without a clock writes 0 */
    return true;
}

/* `block` runs from the first backslash to just before the second. */
static void read_tag(beacon_span block, sentence *out)
{
    beacon_span rest;
    if (beacon_sentence_open(block.text, block.length, &rest) != BEACON_OK) {
        out->warnings |= BEACON_AIVDM_BAD_TAG;
        return;
    }
    uint32_t group = 0;
    while (rest.length > 0) {
        beacon_span value = take(&rest, ',');
        const beacon_span key = take(&value, ':');
        if (key.length != 1) {
            continue;
        }
        if (key.text[0] == 'c' && !read_time(value, &out->envelope)) {
            out->warnings |= BEACON_AIVDM_BAD_TAG;
        } else if (key.text[0] == 'g') {
            /* part-total-group: a merged feed's stations reuse each other's sequence numbers */
            (void)take(&value, '-');
            (void)take(&value, '-');
            group = hashed(1, value);
        }
    }
    out->source ^= group;
}

static void read_prefix(beacon_span prefix, sentence *out)
{
    while (prefix.length > 0) {
        if (trimmed(take(&prefix, '\\')).length > 0) {
            out->warnings |= BEACON_AIVDM_EXTRA_TEXT;
        }
        if (prefix.length > 0) {
            const beacon_span inside = take(&prefix, '\\');
            read_tag((beacon_span){inside.text - 1, inside.length + 1}, out);
        }
    }
}

/* Shore networks add fields after the checksum, among them ten digits of POSIX time. */
static void read_suffix(beacon_span suffix, sentence *out)
{
    if (suffix.length > 0) {
        out->warnings |= BEACON_AIVDM_EXTRA_TEXT;
    }
    while (suffix.length > 0 && out->envelope.utc_step_us == 0) {
        const beacon_span field = take(&suffix, ',');
        beacon_span rest = field;
        if (take(&rest, '.').length == 10) {
            (void)read_time(field, &out->envelope);
        }
    }
}

/* A field of one digit; `absent` for an empty one, and over 10 for any other. */
static unsigned take_digit(beacon_span *rest, unsigned absent)
{
    const beacon_span field = take(rest, ',');
    if (field.length == 0) {
        return absent;
    }
    return field.length == 1 && field.text[0] >= '0' && field.text[0] <= '9'
               ? (unsigned)(field.text[0] - '0')
               : 11;
}

static void read_channel(beacon_span field, sentence *out)
{
    const int given = field.length == 1 ? field.text[0] : 0;
    if (given == 'A' || given == 'a' || given == '1') {
        out->envelope.channel = 'A';
    } else if (given == 'B' || given == 'b' || given == '2') {
        out->envelope.channel = 'B';
    }
    if (given != 'A' && given != 'B' && !(out->envelope.own && field.length == 0)) {
        out->warnings |= BEACON_AIVDM_CHANNEL;
    }
}

static beacon_status read_fields(beacon_span body, sentence *out)
{
    const unsigned absent = 10;
    const beacon_span address = take(&body, ',');
    out->envelope.own = address.length == ADDRESS_LENGTH && address.text[ADDRESS_LENGTH - 1] == 'O';
    out->total = take_digit(&body, absent);
    out->number = take_digit(&body, absent);
    const beacon_span sequence = take(&body, ',');
    read_channel(take(&body, ','), out);
    out->payload = take(&body, ',');
    out->fill = take_digit(&body, absent);
    if (out->fill == absent || (out->fill != 0 && out->fill <= 5 && out->number < out->total)) {
        out->warnings |= BEACON_AIVDM_FILL;
        out->fill = 0;
    }
    uint32_t number = 0;
    if (out->total > 9 || out->number == 0 || out->number > out->total || out->fill > 5 ||
        body.length > 0 || (sequence.length > 0 && !beacon_span_number(sequence, 0, &number))) {
        return BEACON_E_FORMAT;
    }
    out->envelope.sequence = (uint8_t)(number % 10);
    out->source = hashed(hashed(out->source, address), sequence);
    return BEACON_OK;
}

/* Where the sentence starts, or the length of the line. One that was torn off before its checksum
 * gives way to the next. */
static size_t find_sentence(beacon_span line)
{
    size_t found = line.length;
    for (size_t at = 0; at < line.length; at++) {
        if (line.text[at] == '*' && found < at) {
            break;
        }
        const beacon_span body = after(line, at + 1);
        if ((line.text[at] == '!' || line.text[at] == '$') &&
            (beacon_sentence_is(body, "VDM") || beacon_sentence_is(body, "VDO"))) {
            found = at;
        }
    }
    return found;
}

static beacon_status read_sentence(beacon_span line, sentence *out)
{
    const size_t at = find_sentence(line);
    if (at == line.length) {
        return BEACON_E_UNSUPPORTED;
    }
    beacon_span body;
    const beacon_status status = beacon_sentence_open(line.text + at, line.length - at, &body);
    if (status != BEACON_OK) {
        return status;
    }
    const beacon_span rest = after(line, at + 1 + body.length + 1);
    if (rest.text[0] >= 'a' || rest.text[1] >= 'a') {
        out->warnings |= BEACON_AIVDM_LOWER_CASE;
    }
    if (1 + body.length + CHECKSUM_LENGTH > LONGEST_SENTENCE) {
        out->warnings |= BEACON_AIVDM_LONG;
    }
    if (line.text[at] != '!') {
        out->warnings |= BEACON_AIVDM_DELIMITER;
    }
    read_prefix((beacon_span){line.text, at}, out);
    read_suffix(after(rest, 2), out);
    return read_fields(body, out);
}

static beacon_status append(beacon_aivdm_message *message, const sentence *part)
{
    if (part->payload.length > BEACON_AIS_MAX_BYTES * 8 / 6) {
        return BEACON_E_LENGTH;
    }
    const size_t bits = message->bit_count + part->payload.length * 6;
    if (bits <= part->fill || bits > sizeof message->bytes * 8) {
        return BEACON_E_LENGTH;
    }
    uint8_t *out = message->bytes + message->bit_count / 8;
    unsigned held = message->bit_count % 8U;
    unsigned window = held != 0 ? (unsigned)*out >> (8 - held) : 0;
    for (size_t i = 0; i < part->payload.length; i++) {
        const unsigned code = (unsigned)(part->payload.text[i] - '0');
        if (code >= 72 || code - 40 < 8) {
            return BEACON_E_FORMAT;
        }
        window = window << 6 | (code < 40 ? code : code - 8);
        held += 6;
        if (held >= 8) {
            held -= 8;
            *out++ = (uint8_t)(window >> held);
        }
    }
    if (held != 0) {
        *out = (uint8_t)(window << (8 - held));
    }
    message->bit_count = (uint16_t)(bits - part->fill);
    message->warnings |= (uint16_t)part->warnings;
    if (message->envelope.utc_step_us == 0) {
        message->envelope.utc_us = part->envelope.utc_us;
        message->envelope.utc_step_us = part->envelope.utc_step_us;
    }
    return BEACON_OK;
}

static beacon_status start(beacon_aivdm_message *message, const sentence *part)
{
    message->envelope = part->envelope;
    message->bit_count = 0;
    message->warnings = 0;
    return append(message, part);
}

static void finish(beacon_aivdm_message *message)
{
    const unsigned odd = message->bit_count % 8U;
    if (odd != 0) {
        message->bytes[message->bit_count / 8] &= (uint8_t)(0xFF00U >> odd);
        message->warnings |= BEACON_AIVDM_ODD_BITS;
    }
}

static void abandon(beacon_aivdm_reader *reader, beacon_aivdm_partial *partial)
{
    reader->abandoned += partial->total != 0;
    partial->total = 0;
}

static uint32_t age(const beacon_aivdm_reader *reader, const beacon_aivdm_partial *partial)
{
    return partial->total == 0 ? UINT32_MAX : reader->sentences - partial->started;
}

static bool belongs(const beacon_aivdm_partial *partial, const sentence *part)
{
    return partial->total == part->total && partial->source == part->source &&
           partial->message.envelope.channel == part->envelope.channel;
}

/* The message that `part` belongs to, or else a free place, or else the oldest. */
static beacon_aivdm_partial *place_for(beacon_aivdm_reader *reader, const sentence *part)
{
    beacon_aivdm_partial *oldest = reader->partial;
    for (size_t i = 0; i < BEACON_AIVDM_PENDING; i++) {
        beacon_aivdm_partial *partial = &reader->partial[i];
        if (age(reader, partial) > LONGEST_WAIT) {
            abandon(reader, partial);
        }
        if (belongs(partial, part)) {
            return partial;
        }
        oldest = age(reader, partial) > age(reader, oldest) ? partial : oldest;
    }
    return oldest;
}

static beacon_status join(beacon_aivdm_reader *reader, const sentence *part,
                          beacon_aivdm_message *message)
{
    beacon_aivdm_partial *partial = place_for(reader, part);
    beacon_status status = BEACON_E_STATE;
    if (part->number == 1) {
        abandon(reader, partial);
        partial->source = part->source;
        partial->started = reader->sentences;
        status = start(&partial->message, part);
    } else if (!belongs(partial, part)) {
        return status;
    } else if (part->number == partial->received + 1U) {
        status = append(&partial->message, part);
    }
    if (status != BEACON_OK) {
        abandon(reader, partial);
        return status;
    }
    partial->received = (uint8_t)part->number;
    if (part->number < part->total) {
        partial->total = (uint8_t)part->total;
        return BEACON_PENDING;
    }
    partial->total = 0;
    *message = partial->message;
    return BEACON_OK;
}

beacon_status beacon_aivdm_read(beacon_aivdm_reader *reader, const char *line, size_t length,
                                beacon_aivdm_message *message)
{
    sentence part = {.source = 0};
    beacon_status status = read_sentence(trimmed((beacon_span){line, length}), &part);
    if (status != BEACON_OK) {
        return status;
    }
    reader->sentences++;
    status = part.total == 1 ? start(message, &part) : join(reader, &part, message);
    if (status == BEACON_OK) {
        finish(message);
    }
    return status;
}

unsigned beacon_aivdm_pending(const beacon_aivdm_reader *reader)
{
    unsigned count = 0;
    for (size_t i = 0; i < BEACON_AIVDM_PENDING; i++) {
        count += reader->partial[i].total != 0;
    }
    return count;
}
