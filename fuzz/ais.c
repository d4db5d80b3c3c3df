/* The input is read as AIVDM sentences, as a message and as line levels. */
#include "fuzz.h"
#include <beacon/ais_frame.h>
#include <beacon/aivdm.h>

#define YEAR_1974_US INT64_C(126230400000000)
#define YEAR_5000_US INT64_C(95617584000000000)

static size_t bytes_of(unsigned bit_count)
{
    return (bit_count + 7U) / 8U;
}

static void report_encodes_back(const uint8_t *bytes, uint16_t bit_count)
{
    beacon_ais_report report;
    uint8_t again[BEACON_AIS_REPORT_BYTES];
    uint8_t hour;
    uint8_t minute;
    if (beacon_ais_report_decode(bytes, bit_count, &report) != BEACON_OK) {
        return;
    }
    REQUIRE(report.type >= 1 && report.type <= 3);
    REQUIRE(beacon_ais_report_radio(&report) >> 19 == 0);
    REQUIRE(!beacon_ais_report_utc(&report, &hour, &minute) || (hour < 24 && minute < 60));
    const beacon_position position = beacon_ais_report_position(&report);
    require_sound_position(position);
    if (beacon_position_known(position)) {
        beacon_ais_report moved = report;
        beacon_ais_report_set_position(&moved, position);
        REQUIRE(moved.lat == report.lat && moved.lon == report.lon);
    }
    if (beacon_ais_report_encode(&report, again) == BEACON_OK) {
        REQUIRE(bit_count >= BEACON_AIS_REPORT_BITS && memcmp(again, bytes, sizeof again) == 0);
    }
}

static void text_encodes_back(const uint8_t *bytes, uint16_t bit_count)
{
    beacon_ais_header header;
    char text[BEACON_AIS_TEXT_MAX + 1];
    char read_back[sizeof text];
    uint8_t again[BEACON_AIS_MAX_BYTES];
    if (beacon_ais_text_decode(bytes, bit_count, text, sizeof text) != BEACON_OK) {
        REQUIRE(text[0] == '\0');
        return;
    }
    REQUIRE(beacon_ais_header_decode(bytes, bit_count, &header) == BEACON_OK);
    if (header.mmsi <= 999999999) {
        REQUIRE(beacon_ais_text_encode(header.mmsi, text, again, sizeof again, &bit_count) ==
                BEACON_OK);
        REQUIRE(beacon_ais_text_decode(again, bit_count, read_back, sizeof text) == BEACON_OK);
        REQUIRE(strcmp(text, read_back) == 0);
    }
}

static void frame_deframes(const uint8_t *bytes, uint16_t bit_count)
{
    const size_t capacity = (size_t)BEACON_AIS_FRAME_BYTES(bit_count);
    uint8_t *levels = allocate(capacity);
    beacon_ais_deframer deframer = {0};
    beacon_status status = BEACON_PENDING;
    uint16_t level_count;
    REQUIRE(beacon_ais_frame(bytes, bit_count, levels, capacity, &level_count) == BEACON_OK);
    for (size_t n = 0; n < level_count; n++) {
        REQUIRE(status != BEACON_OK);
        status = beacon_ais_deframer_push(&deframer, bit_at(levels, n) != (bytes[0] & 1));
    }
    REQUIRE((status == BEACON_OK) == (bytes_of(bit_count) >= 5));
    if (status == BEACON_OK) {
        REQUIRE(deframer.bit_count == 8 * bytes_of(bit_count));
        REQUIRE(memcmp(deframer.bytes, bytes, bit_count / 8U) == 0);
    }
    free(levels);
}

static void try_message(const uint8_t *message, uint16_t bit_count)
{
    uint8_t *bytes = exact_copy(message, bytes_of(bit_count));
    report_encodes_back(bytes, bit_count);
    text_encodes_back(bytes, bit_count);
    frame_deframes(bytes, bit_count);
    free(bytes);
}

typedef struct {
    beacon_aivdm_reader reader;
    beacon_aivdm_message message;
    beacon_status status;
} reading;

static void read_line(void *user, const char *line, size_t length)
{
    reading *so_far = user;
    so_far->status = beacon_aivdm_read(&so_far->reader, line, length, &so_far->message);
    REQUIRE(beacon_aivdm_pending(&so_far->reader) <= BEACON_AIVDM_PENDING);
}

static void sentences_read_back(const beacon_aivdm_message *a)
{
    char text[BEACON_AIVDM_TEXT_SIZE];
    reading again = {.status = BEACON_PENDING};
    const beacon_aivdm_message *b = &again.message;
    beacon_aivdm_envelope envelope = a->envelope;
    if (envelope.utc_us < YEAR_1974_US || envelope.utc_us > YEAR_5000_US) {
        envelope.utc_step_us = 0;
    }
    REQUIRE(beacon_aivdm_write(a->bytes, a->bit_count, &envelope, text, sizeof text) == BEACON_OK);
    const uint8_t *written = (const uint8_t *)text;
    each_line((input){written, written + strlen(text)}, false, read_line, &again);
    REQUIRE(again.status == BEACON_OK);
    SAME(bit_count);
    SAME(envelope.channel);
    SAME(envelope.own);
    REQUIRE(memcmp(a->bytes, b->bytes, bytes_of(a->bit_count)) == 0);
    REQUIRE((envelope.utc_step_us == 0) == (b->envelope.utc_step_us == 0));
    REQUIRE(envelope.utc_step_us == 0 || llabs(a->envelope.utc_us - b->envelope.utc_us) < 1000);
    REQUIRE((b->warnings & ~(BEACON_AIVDM_CHANNEL | BEACON_AIVDM_ODD_BITS)) == 0);
}

static void try_line(void *user, const char *line, size_t length)
{
    const reading *so_far = user;
    read_line(user, line, length);
    if (so_far->status == BEACON_OK) {
        sentences_read_back(&so_far->message);
        try_message(so_far->message.bytes, so_far->message.bit_count);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    reading sentences = {.status = BEACON_PENDING};
    beacon_ais_deframer deframer = {0};
    if (size == 0) {
        return 0;
    }
    each_line((input){data, data + size}, data[size - 1] == '\n', try_line, &sentences);
    if (size <= BEACON_AIS_MAX_BYTES) {
        try_message(data, (uint16_t)(8 * size - data[size - 1] % 8U));
    }
    for (size_t n = 0; data[0] >= 128 && n < 8 * size; n++) {
        if (beacon_ais_deframer_push(&deframer, bit_at(data, n)) == BEACON_OK) {
            REQUIRE(deframer.bit_count >= 40 && deframer.bit_count <= 8 * BEACON_AIS_MAX_BYTES);
            try_message(deframer.bytes, deframer.bit_count);
        }
    }
    return 0;
}
