/* A sentence shows a call's symbols as two digits each, so both directions go by way of the
 * symbol list and share the call codec's checks. */
#include "../base/sentence.h"
#include "fields.h"
#include <beacon/dsc_sentence.h>

enum {
    FORMAT = 1,
    ADDRESS,
    CATEGORY,
    FIRST_COMMAND_OR_NATURE,
    SECOND_COMMAND_OR_COMMUNICATION,
    PLACE,
    TIME,
    CASUALTY,
    NATURE,
    END,
    EXPANDED
};

enum {
    DSE_ADDRESS = 4,
    DSE_FIRST_CODE
};

static const struct {
    char letter;
    uint8_t eos;
} endings[] = {
    {'R', BEACON_DSC_EOS_REQUEST}, {'B', BEACON_DSC_EOS_ANSWER}, {'S', BEACON_DSC_EOS_OTHER}};

/* The sentences do not say whom a received call addressed, so a call read from one cannot. */
static beacon_status encode_unaddressed(const beacon_dsc_call *call, beacon_dsc_symbols *symbols)
{
    beacon_dsc_call copy = *call;
    copy.to = 0;
    return beacon_dsc_encode(&copy, symbols);
}

static const uint8_t *sender_of(const beacon_dsc_symbols *symbols)
{
    const unsigned format = symbols->symbols[0];
    return symbols->symbols + (beacon_dsc_has_address(format) ? 7 : 2) +
           (format != BEACON_DSC_FORMAT_ALERT);
}

static void write_command(beacon_writer *writer, unsigned symbol)
{
    beacon_write_char(writer, ',');
    beacon_write_number(writer, symbol, 2, 10);
}

/* A field of up to `count` digit pairs, which ends at the first symbol that is not one. */
static void write_digits(beacon_writer *writer, const uint8_t *at, unsigned count)
{
    beacon_write_char(writer, ',');
    for (unsigned i = 0; i < count && at[i] < FIRST_COMMAND; i++) {
        beacon_write_number(writer, at[i], 2, 10);
    }
}

/* Fields 3 to 9. `at` follows the sender, and `end` is the EOS. */
static void write_content(beacon_writer *writer, const beacon_dsc_call *call, const uint8_t *at,
                          const uint8_t *end)
{
    const bool alert = call->format == BEACON_DSC_FORMAT_ALERT;
    if (alert) {
        beacon_write_char(writer, ',');
    } else {
        write_command(writer, call->category);
    }
    write_command(writer, at[0]);
    if (beacon_dsc_has_distress(call)) {
        write_command(writer, call->communication);
        write_digits(writer, end - 8, 5);
        write_digits(writer, end - 3, 2);
    } else {
        const bool marked = at[2] == POSITION_MARK;
        const bool reply = beacon_dsc_classify(call) == BEACON_DSC_POSITION_REPLY;
        write_command(writer, at[1]);
        write_digits(writer, at + 2, marked ? 6 : 8);
        write_digits(writer, end - 2, reply ? 2 : 0);
    }
    if (!alert && beacon_dsc_has_distress(call)) {
        write_digits(writer, at + 1, 5);
        write_command(writer, call->nature);
    } else {
        beacon_write_text(writer, ",,");
    }
}

static beacon_status start_writing(const beacon_dsc_call *call, beacon_dsc_symbols *symbols,
                                   char *text, size_t capacity)
{
    if (capacity > 0) {
        text[0] = '\0';
    }
    return encode_unaddressed(call, symbols) == BEACON_OK ? BEACON_OK : BEACON_E_RANGE;
}

beacon_status beacon_dsc_write(const beacon_dsc_call *call, char *text, size_t capacity)
{
    beacon_dsc_symbols symbols;
    const beacon_status status = start_writing(call, &symbols, text, capacity);
    if (status != BEACON_OK) {
        return status;
    }
    beacon_writer writer = {text, capacity, 0};
    const uint8_t *const sender = sender_of(&symbols);
    beacon_write_text(&writer, "$CDDSC");
    write_command(&writer, call->format);
    write_digits(&writer, sender, 5);
    write_content(&writer, call, sender + 5, symbols.symbols + symbols.symbol_count - 1);
    beacon_write_char(&writer, ',');
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (endings[i].eos == call->eos) {
            beacon_write_char(&writer, endings[i].letter);
        }
    }
    beacon_write_text(&writer, symbols.expansion_count > 0 ? ",E" : ",");
    return beacon_write_checksum(&writer, 0);
}

beacon_status beacon_dse_write(const beacon_dsc_call *call, char *text, size_t capacity)
{
    beacon_dsc_symbols symbols;
    const beacon_status status = start_writing(call, &symbols, text, capacity);
    if (status != BEACON_OK || symbols.expansion_count == 0) {
        return status != BEACON_OK ? status : BEACON_E_STATE;
    }
    beacon_writer writer = {text, capacity, 0};
    beacon_write_text(&writer, "$CDDSE,1,1,A");
    write_digits(&writer, sender_of(&symbols), 5);
    write_command(&writer, FINER_POSITION);
    write_digits(&writer, symbols.expansion + 1, 4);
    return beacon_write_checksum(&writer, 0);
}

/* Rebuilds a symbol list from the fields of a sentence. */
typedef struct {
    beacon_span body;
    beacon_dsc_symbols symbols;
    bool malformed;
} reader;

static beacon_status start_reading(reader *from, const char *text, size_t length, const char *type)
{
    memset(from, 0, sizeof *from);
    const beacon_status status = beacon_sentence_open(text, length, &from->body);
    if (status != BEACON_OK) {
        return status;
    }
    return beacon_sentence_is(from->body, type) ? BEACON_OK : BEACON_E_UNSUPPORTED;
}

static size_t field_length(const reader *from, unsigned index)
{
    return beacon_sentence_field(from->body, index).length;
}

static void add(reader *from, unsigned symbol, size_t count)
{
    while (count-- > 0) {
        from->symbols.symbols[from->symbols.symbol_count++] = (uint8_t)symbol;
    }
}

/* Adds `count` symbols: a field's digit pairs plus `base`, or `absent` if it is empty. */
static void add_field(reader *from, unsigned index, size_t count, unsigned base, unsigned absent)
{
    const beacon_span field = beacon_sentence_field(from->body, index);
    if (field.length == 0) {
        add(from, absent, count);
        return;
    }
    /* Some radios leave out an identity's tenth digit. */
    const bool identity = count == 5 && index != PLACE;
    from->malformed |= field.length != 2 * count && !(identity && field.length == 9);
    for (size_t i = 0; i < 2 * count; i += 2) {
        const unsigned tens = i < field.length ? (unsigned)(field.text[i] - '0') : 0;
        const unsigned units = i + 1 < field.length ? (unsigned)(field.text[i + 1] - '0') : 0;
        from->malformed |= tens > 9 || units > 9;
        add(from, base + tens * 10 + units, 1);
    }
}

static void add_digits(reader *from, unsigned index, size_t count)
{
    add_field(from, index, count, 0, BEACON_DSC_NO_INFORMATION);
}

static unsigned add_command(reader *from, unsigned index, unsigned absent)
{
    add_field(from, index, 1, FIRST_COMMAND, absent);
    return from->symbols.symbols[from->symbols.symbol_count - 1];
}

static void add_distress(reader *from, unsigned nature_field)
{
    add_command(from, nature_field, BEACON_DSC_NATURE_UNDESIGNATED);
    add_digits(from, PLACE, 5);
    add_digits(from, TIME, 2);
    add_command(from, SECOND_COMMAND_OR_COMMUNICATION, BEACON_DSC_NO_INFORMATION);
}

static void add_message(reader *from, unsigned telecommand)
{
    size_t pairs = MIN(field_length(from, PLACE) / 2, 8);
    add_command(from, SECOND_COMMAND_OR_COMMUNICATION, BEACON_DSC_NO_INFORMATION);
    if (telecommand == BEACON_DSC_COMMAND_POSITION && pairs == 5) {
        add_digits(from, PLACE, 5);
        add(from, BEACON_DSC_NO_INFORMATION, 1);
        add_digits(from, TIME, 2);
        return;
    }
    const size_t marks = pairs == 5;
    add(from, POSITION_MARK, marks);
    add_digits(from, PLACE, pairs);
    pairs += marks;
    add(from, BEACON_DSC_NO_INFORMATION, pairs < 6 ? 6 - pairs : 0);
}

static void add_content(reader *from)
{
    const unsigned format = add_command(from, FORMAT, 0);
    add(from, format, 1);
    if (format == BEACON_DSC_FORMAT_ALERT) {
        add_digits(from, ADDRESS, 5);
        add_distress(from, FIRST_COMMAND_OR_NATURE);
        return;
    }
    add(from, 0, beacon_dsc_has_address(format) ? 5 : 0);
    add_command(from, CATEGORY, 0);
    add_digits(from, ADDRESS, 5);
    const unsigned telecommand =
        add_command(from, FIRST_COMMAND_OR_NATURE, BEACON_DSC_NO_INFORMATION);
    if (beacon_dsc_names_casualty(telecommand)) {
        add_digits(from, CASUALTY, 5);
        add_distress(from, NATURE);
    } else {
        add_message(from, telecommand);
    }
}

static char field_letter(const reader *from, unsigned index)
{
    const beacon_span field = beacon_sentence_field(from->body, index);
    return (char)(field.length == 1 ? field.text[0] : '\0');
}

static unsigned ending_of(const reader *from)
{
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (endings[i].letter == field_letter(from, END)) {
            return endings[i].eos;
        }
    }
    /* An alert can end in only one way, and must not be lost for want of the letter. */
    return from->symbols.symbols[0] == BEACON_DSC_FORMAT_ALERT ? BEACON_DSC_EOS_OTHER : 0;
}

beacon_status beacon_dsc_read(const char *text, size_t length, beacon_dsc_call *call,
                              bool *continued)
{
    reader from;
    beacon_status status = start_reading(&from, text, length, "DSC");
    if (status != BEACON_OK) {
        return status;
    }
    add_content(&from);
    const unsigned eos = ending_of(&from);
    add(&from, eos, 1);
    beacon_dsc_call read;
    status = from.malformed || eos == 0 ? BEACON_E_FORMAT : beacon_dsc_decode(&from.symbols, &read);
    if (status != BEACON_OK) {
        return status;
    }
    read.to = BEACON_DSC_ID_NONE;
    *call = read;
    if (continued != NULL) {
        *continued = field_letter(&from, EXPANDED) == 'E';
    }
    return BEACON_OK;
}

/* The field that holds the finer position, or 0. */
static unsigned find_finer_position(const reader *from)
{
    for (unsigned code = DSE_FIRST_CODE; field_length(from, code) > 0; code += 2) {
        uint32_t value = 1;
        if (beacon_span_number(beacon_sentence_field(from->body, code), 0, &value) && value == 0) {
            return field_length(from, code + 1) > 0 ? code + 1 : 0;
        }
    }
    return 0;
}

beacon_status beacon_dse_read(const char *text, size_t length, beacon_dsc_call *call)
{
    reader from;
    const beacon_status status = start_reading(&from, text, length, "DSE");
    const unsigned data = status == BEACON_OK ? find_finer_position(&from) : 0;
    if (data == 0) {
        return status == BEACON_OK ? BEACON_E_UNSUPPORTED : status;
    }
    add_digits(&from, DSE_ADDRESS, 5);
    add_digits(&from, data, 4);
    if (from.malformed) {
        return BEACON_E_FORMAT;
    }
    beacon_dsc_call refined = *call;
    beacon_dsc_symbols symbols;
    refined.refined = true;
    if (encode_unaddressed(&refined, &symbols) != BEACON_OK || symbols.expansion_count == 0 ||
        memcmp(sender_of(&symbols), from.symbols.symbols, 5) != 0) {
        return BEACON_E_STATE;
    }
    memcpy(symbols.expansion + 1, from.symbols.symbols + 5, 4);
    if (beacon_dsc_decode(&symbols, &refined) != BEACON_OK || !refined.refined) {
        return BEACON_E_FORMAT;
    }
    call->position = refined.position;
    call->refined = true;
    return BEACON_OK;
}
