#include "../base/common.h"
#include <beacon/crc.h>
#include <beacon/record.h>

/* Byte offsets. Numbers are stored highest byte first, and spare bytes as 0. */
enum {
    VERSION = 0,
    FLAGS = 1,
    ID = 2,
    OWN_MMSI = 6,
    EXPIRES_DAY = 10,
    STEP_DAY = 12,
    OFFSET = 14,
    STEP = 15,
    GNSS_TESTS = 16,
    CRC = BEACON_RECORD_SIZE - 2
};
enum {
    HAS_BEEN_ACTIVATED = 1,
    ACTIVATED = 2,
    ALERTED = 4
};

static uint32_t get(const uint8_t *bytes, unsigned count)
{
    uint32_t value = 0;
    while (count-- > 0) {
        value = value << 8 | *bytes++;
    }
    return value;
}

static void put(uint8_t *bytes, unsigned count, uint32_t value)
{
    for (; count-- > 0; value >>= 8) {
        bytes[count] = (uint8_t)value;
    }
}

/* A write that stops early leaves an erased end, which one such copy in 65536 has as its CRC. */
static bool read_whole(const beacon_hal *hal, uint8_t copy, uint8_t *bytes)
{
    return hal->read_record != NULL && hal->read_record(hal->user, copy, bytes) &&
           get(bytes + CRC - 1, 3) != UINT32_C(0xFFFFFF) &&
           get(bytes + CRC, 2) == beacon_crc16_x25(bytes, CRC);
}

beacon_status beacon_record_load(const beacon_hal *hal, beacon_record *record)
{
    uint8_t bytes[BEACON_RECORD_SIZE];
    memset(record, 0, sizeof *record);
    if (!read_whole(hal, 0, bytes) && !read_whole(hal, 1, bytes)) {
        return BEACON_E_CHECK;
    }
    if (bytes[VERSION] != BEACON_RECORD_VERSION) {
        return BEACON_E_UNSUPPORTED;
    }
    record->id = get(bytes + ID, 4);
    record->own_mmsi = get(bytes + OWN_MMSI, 4);
    record->leap.expires_day = (uint16_t)get(bytes + EXPIRES_DAY, 2);
    record->leap.step_day = (uint16_t)get(bytes + STEP_DAY, 2);
    record->leap.offset_s = (int8_t)bytes[OFFSET];
    record->leap.step_s = (int8_t)bytes[STEP];
    record->gnss_tests = bytes[GNSS_TESTS];
    record->has_been_activated = (bytes[FLAGS] & HAS_BEEN_ACTIVATED) != 0;
    record->activated = (bytes[FLAGS] & ACTIVATED) != 0;
    record->alerted = (bytes[FLAGS] & ALERTED) != 0;
    return BEACON_OK;
}

beacon_status beacon_record_store(const beacon_hal *hal, const beacon_record *record)
{
    uint8_t bytes[BEACON_RECORD_SIZE];
    /* The copy that a load would use now is overwritten last, and only if the other took. */
    const uint8_t first = read_whole(hal, 0, bytes) ? 1 : 0;
    memset(bytes, 0, sizeof bytes);
    bytes[VERSION] = BEACON_RECORD_VERSION;
    bytes[FLAGS] = (uint8_t)(record->has_been_activated * HAS_BEEN_ACTIVATED |
                             record->activated * ACTIVATED | record->alerted * ALERTED);
    put(bytes + ID, 4, record->id);
    put(bytes + OWN_MMSI, 4, record->own_mmsi);
    put(bytes + EXPIRES_DAY, 2, record->leap.expires_day);
    put(bytes + STEP_DAY, 2, record->leap.step_day);
    bytes[OFFSET] = (uint8_t)record->leap.offset_s;
    bytes[STEP] = (uint8_t)record->leap.step_s;
    bytes[GNSS_TESTS] = record->gnss_tests;
    put(bytes + CRC, 2, beacon_crc16_x25(bytes, CRC));
    const bool written = hal->write_record != NULL && hal->write_record(hal->user, first, bytes) &&
                         hal->write_record(hal->user, first ^ 1U, bytes);
    return written ? BEACON_OK : BEACON_E_PORT;
}
