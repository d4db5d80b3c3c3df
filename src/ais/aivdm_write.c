#include "../base/bits.h"
#include "../base/scale.h"
#include "../base/sentence.h"
#include "aivdm_time.h"
#include <beacon/aivdm.h>

#define PART_CHARACTERS 60U

static bool is_writable(const beacon_aivdm_envelope *envelope)
{
    const bool time_fits = envelope->utc_us >= (int64_t)FIRST_MILLISECOND_STAMP * 1000 &&
                           envelope->utc_us < (int64_t)FIRST_MILLISECOND_STAMP * US_PER_S;
    return (envelope->channel == 0 || envelope->channel == 'A' || envelope->channel == 'B') &&
           envelope->sequence <= 9 && (envelope->utc_step_us == 0 || time_fits);
}

static void write_tag(beacon_writer *writer, const beacon_aivdm_envelope *envelope)
{
    char digits[sizeof "99999999999999"] = "";
    char *first = digits + sizeof digits - 1;
    uint64_t stamp = (uint64_t)envelope->utc_us;
    (void)beacon_divide(&stamp, envelope->utc_step_us >= US_PER_S ? US_PER_S : 1000);
    while (stamp != 0) {
        *--first = (char)('0' + beacon_divide(&stamp, 10));
    }
    beacon_write_text(writer, "\\c:");
    beacon_write_text(writer, first);
    if (beacon_write_checksum(writer, 0) != BEACON_OK) {
        writer->length = writer->capacity;
    }
    beacon_write_char(writer, '\\');
}

static void write_digit(beacon_writer *writer, unsigned digit)
{
    beacon_write_char(writer, (char)('0' + digit));
}

static beacon_status write_part(beacon_writer *writer, const uint8_t *bytes, unsigned bit_count,
                                const beacon_aivdm_envelope *envelope, unsigned offset)
{
    const unsigned part_bits = PART_CHARACTERS * 6;
    const unsigned end = MIN(bit_count, offset + part_bits);
    const size_t start = writer->length;
    beacon_write_text(writer, envelope->own ? "!AIVDO," : "!AIVDM,");
    write_digit(writer, (bit_count + part_bits - 1) / part_bits);
    beacon_write_char(writer, ',');
    write_digit(writer, offset / part_bits + 1);
    beacon_write_char(writer, ',');
    if (bit_count > part_bits) {
        write_digit(writer, envelope->sequence);
    }
    beacon_write_char(writer, ',');
    if (envelope->channel != 0) {
        beacon_write_char(writer, envelope->channel);
    }
    beacon_write_char(writer, ',');
    for (; offset < end; offset += 6) {
        const unsigned width = MIN(6, end - offset);
        const uint32_t value = beacon_bits_get(bytes, offset, width) << (6 - width);
        beacon_write_char(writer, (char)(value + (value < 40 ? 48 : 56)));
    }
    beacon_write_char(writer, ',');
    write_digit(writer, offset - end);
    return beacon_write_checksum(writer, start);
}

beacon_status beacon_aivdm_write(const uint8_t *bytes, uint16_t bit_count,
                                 const beacon_aivdm_envelope *envelope, char *text, size_t capacity)
{
    beacon_writer writer = {text, capacity, 0};
    if (capacity > 0) {
        text[0] = '\0';
    }
    if (bit_count == 0 || bit_count > BEACON_AIS_MAX_BYTES * 8) {
        return BEACON_E_LENGTH;
    }
    if (!is_writable(envelope)) {
        return BEACON_E_RANGE;
    }
    if (envelope->utc_step_us != 0) {
        write_tag(&writer, envelope);
    }
    beacon_status status = BEACON_OK;
    for (unsigned at = 0; at < bit_count && status == BEACON_OK; at += PART_CHARACTERS * 6) {
        beacon_write_text(&writer, at == 0 ? "" : "\r\n");
        status = write_part(&writer, bytes, bit_count, envelope, at);
    }
    return status;
}
