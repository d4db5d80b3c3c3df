#include "../base/bits.h"
#include "../base/scale.h"
#include "unchecked.h"

#define MMSI_MAX 999999999UL
#define UNITS_PER_DEGREE 600000L
#define LAST_SLOT 2249U
#define SUB_MESSAGE_BITS 14U
#define HEADER_BITS 38U
#define TEXT_OFFSET 40U
#define CHARACTER_BITS 6U

/* The fields of a position report in the order of the air. Every message starts like it. */
enum {
    TYPE,
    REPEAT,
    MMSI,
    STATUS,
    TURN,
    SPEED,
    ACCURACY,
    LON,
    LAT,
    COURSE,
    HEADING,
    SECOND,
    MANEUVER,
    SPARE,
    RAIM,
    SYNC_STATE,
    TIMEOUT,
    SUB_MESSAGE,
    FIELD_COUNT
};

static const uint8_t widths[FIELD_COUNT] = {6,  2, 30, 4, 8, 10, 1, 28, 27,
                                            12, 9, 6,  2, 3, 1,  2, 3,  SUB_MESSAGE_BITS};

/* Returns the bits that did not fit. */
static uint32_t pack(const uint32_t *fields, unsigned count, uint8_t *bytes)
{
    size_t offset = 0;
    uint32_t excess = 0;
    for (unsigned i = 0; i < count; offset += widths[i++]) {
        beacon_bits_put(bytes, offset, widths[i], fields[i]);
        excess |= fields[i] >> widths[i];
    }
    return excess;
}

static void unpack(const uint8_t *bytes, unsigned count, uint32_t *fields)
{
    uint64_t window = 0;
    unsigned held = 0;
    for (unsigned i = 0; i < count; i++) {
        for (; held < widths[i]; held += 8) {
            window = window << 8 | *bytes++;
        }
        held -= widths[i];
        fields[i] = (uint32_t)(window >> held) & ((UINT32_C(1) << widths[i]) - 1);
    }
}

static int32_t signed_field(const uint32_t *fields, unsigned index)
{
    const uint32_t sign = UINT32_C(1) << (widths[index] - 1);
    return (int32_t)(fields[index] ^ sign) - (int32_t)sign;
}

static bool within_degrees(int32_t units, int32_t degrees)
{
    return units >= -degrees * UNITS_PER_DEGREE && units <= degrees * UNITS_PER_DEGREE;
}

static bool is_report(unsigned type)
{
    return type >= 1 && type <= 3;
}

beacon_ais_class beacon_ais_class_of(uint32_t mmsi)
{
    switch (mmsi / 1000000UL) {
    case 970:
        return BEACON_AIS_CLASS_SART;
    case 972:
        return BEACON_AIS_CLASS_MOB;
    case 974:
        return BEACON_AIS_CLASS_EPIRB;
    default:
        return BEACON_AIS_CLASS_OTHER;
    }
}

beacon_status beacon_ais_header_decode(const uint8_t *bytes, uint16_t bit_count,
                                       beacon_ais_header *header)
{
    uint32_t fields[MMSI + 1];
    if (bit_count < HEADER_BITS) {
        return BEACON_E_LENGTH;
    }
    unpack(bytes, MMSI + 1, fields);
    header->type = (uint8_t)fields[TYPE];
    header->repeat = (uint8_t)fields[REPEAT];
    header->mmsi = fields[MMSI];
    return BEACON_OK;
}

void beacon_ais_report_init(beacon_ais_report *report, uint32_t mmsi)
{
    *report = (beacon_ais_report){
        .type = BEACON_AIS_TYPE_REPORT,
        .mmsi = mmsi,
        .status = BEACON_AIS_STATUS_TEST,
        .turn = BEACON_AIS_TURN_NONE,
        .speed_dkn = BEACON_AIS_SPEED_NONE,
        .lon = BEACON_AIS_LON_NONE,
        .lat = BEACON_AIS_LAT_NONE,
        .course_ddeg = BEACON_AIS_COURSE_NONE,
        .heading_deg = BEACON_AIS_HEADING_NONE,
        .second = BEACON_AIS_SECOND_NONE,
        .sync_state = BEACON_AIS_SYNC_NONE,
    };
}

void beacon_ais_report_set_position(beacon_ais_report *report, beacon_position position)
{
    report->lon = BEACON_AIS_LON_NONE;
    report->lat = BEACON_AIS_LAT_NONE;
    if (beacon_position_known(position)) {
        report->lon = beacon_scale(position.lon_e7, 3, 50);
        report->lat = beacon_scale(position.lat_e7, 3, 50);
    }
}

beacon_position beacon_ais_report_position(const beacon_ais_report *report)
{
    beacon_position position = {BEACON_DEGREES_NONE, BEACON_DEGREES_NONE};
    if (within_degrees(report->lon, 180) && within_degrees(report->lat, 90)) {
        position.lon_e7 = beacon_scale(report->lon, 50, 3);
        position.lat_e7 = beacon_scale(report->lat, 50, 3);
    }
    return position;
}

uint32_t beacon_ais_report_radio(const beacon_ais_report *report)
{
    const uint32_t head = (uint32_t)report->sync_state << widths[TIMEOUT] | report->timeout;
    return head << SUB_MESSAGE_BITS |
           (report->sub_message == BEACON_AIS_SUB_MESSAGE_NONE ? 0U : report->sub_message);
}

bool beacon_ais_report_utc(const beacon_ais_report *report, uint8_t *hour, uint8_t *minute)
{
    const uint8_t hours = (uint8_t)(report->sub_message >> 9);
    const uint8_t minutes = (report->sub_message >> 2) & 0x7FU;
    if (report->type == 3 || report->timeout != 1 || hours > 23 || minutes > 59) {
        return false;
    }
    *hour = hours;
    *minute = minutes;
    return true;
}

/* The limits that are narrower than the fields. */
static bool is_meaningful(const beacon_ais_report *report)
{
    const bool names_slot = report->type != 3 && report->timeout != 0 && report->timeout % 2 == 0;
    return is_report(report->type) && report->mmsi <= MMSI_MAX &&
           (within_degrees(report->lon, 180) || report->lon == BEACON_AIS_LON_NONE) &&
           (within_degrees(report->lat, 90) || report->lat == BEACON_AIS_LAT_NONE) &&
           report->course_ddeg <= BEACON_AIS_COURSE_NONE &&
           (report->heading_deg < 360 || report->heading_deg == BEACON_AIS_HEADING_NONE) &&
           report->maneuver <= 2 && (!names_slot || report->sub_message <= LAST_SLOT);
}

uint32_t beacon_ais_report_pack(const beacon_ais_report *report,
                                uint8_t bytes[BEACON_AIS_REPORT_BYTES])
{
    const uint32_t fields[FIELD_COUNT] = {
        [TYPE] = report->type,
        [REPEAT] = report->repeat,
        [MMSI] = report->mmsi,
        [STATUS] = report->status,
        [TURN] = (uint8_t)report->turn,
        [SPEED] = report->speed_dkn,
        [ACCURACY] = report->accuracy,
        [LON] = (uint32_t)report->lon << 4 >> 4,
        [LAT] = (uint32_t)report->lat << 5 >> 5,
        [COURSE] = report->course_ddeg,
        [HEADING] = report->heading_deg,
        [SECOND] = report->second,
        [MANEUVER] = report->maneuver,
        [SPARE] = report->spare,
        [RAIM] = report->raim,
        [SYNC_STATE] = report->sync_state,
        [TIMEOUT] = report->timeout,
        [SUB_MESSAGE] = report->sub_message,
    };
    return pack(fields, FIELD_COUNT, bytes);
}

beacon_status beacon_ais_report_encode(const beacon_ais_report *report,
                                       uint8_t bytes[BEACON_AIS_REPORT_BYTES])
{
    uint8_t packed[BEACON_AIS_REPORT_BYTES] = {0};
    if (beacon_ais_report_pack(report, packed) != 0 || !is_meaningful(report)) {
        return BEACON_E_RANGE;
    }
    memcpy(bytes, packed, sizeof packed);
    return BEACON_OK;
}

beacon_status beacon_ais_report_decode(const uint8_t *bytes, uint16_t bit_count,
                                       beacon_ais_report *report)
{
    uint32_t fields[FIELD_COUNT];
    if (bit_count >= HEADER_BITS && !is_report(bytes[0] >> 2)) {
        return BEACON_E_UNSUPPORTED;
    }
    if (bit_count <= BEACON_AIS_REPORT_BITS - CHARACTER_BITS) {
        return BEACON_E_LENGTH;
    }
    unpack(bytes, FIELD_COUNT, fields);
    *report = (beacon_ais_report){
        .type = (uint8_t)fields[TYPE],
        .repeat = (uint8_t)fields[REPEAT],
        .mmsi = fields[MMSI],
        .status = (uint8_t)fields[STATUS],
        .turn = (int8_t)signed_field(fields, TURN),
        .speed_dkn = (uint16_t)fields[SPEED],
        .accuracy = fields[ACCURACY] != 0,
        .lon = signed_field(fields, LON),
        .lat = signed_field(fields, LAT),
        .course_ddeg = (uint16_t)fields[COURSE],
        .heading_deg = (uint16_t)fields[HEADING],
        .second = (uint8_t)fields[SECOND],
        .maneuver = (uint8_t)fields[MANEUVER],
        .spare = (uint8_t)fields[SPARE],
        .raim = fields[RAIM] != 0,
        .sync_state = (uint8_t)fields[SYNC_STATE],
        .timeout = (uint8_t)fields[TIMEOUT],
        .sub_message = (uint16_t)fields[SUB_MESSAGE],
    };
    if (bit_count < BEACON_AIS_REPORT_BITS) {
        report->sub_message = BEACON_AIS_SUB_MESSAGE_NONE;
    }
    return BEACON_OK;
}

size_t beacon_ais_text_pack(uint32_t mmsi, const char *text, uint8_t *bytes)
{
    const uint32_t fields[] = {[TYPE] = BEACON_AIS_TYPE_TEXT, [MMSI] = mmsi};
    size_t offset = TEXT_OFFSET;
    (void)pack(fields, MMSI + 1, bytes);
    for (; *text != '\0'; offset += CHARACTER_BITS) {
        beacon_bits_put(bytes, offset, CHARACTER_BITS, (uint8_t)*text++);
    }
    return (offset + 7) / 8;
}

beacon_status beacon_ais_text_encode(uint32_t mmsi, const char *text, uint8_t *bytes,
                                     size_t capacity, uint16_t *bit_count)
{
    size_t length = 0;
    while (text[length] >= ' ' && text[length] <= '_' && text[length] != '@') {
        length++;
    }
    if (text[length] != '\0' || length > BEACON_AIS_TEXT_MAX || mmsi > MMSI_MAX) {
        return BEACON_E_RANGE;
    }
    const size_t size = (TEXT_OFFSET + length * CHARACTER_BITS + 7) / 8;
    if (size > capacity) {
        return BEACON_E_SPACE;
    }
    memset(bytes, 0, size);
    *bit_count = (uint16_t)(beacon_ais_text_pack(mmsi, text, bytes) * 8);
    return BEACON_OK;
}

beacon_status beacon_ais_text_decode(const uint8_t *bytes, uint16_t bit_count, char *text,
                                     size_t capacity)
{
    if (capacity == 0) {
        return BEACON_E_SPACE;
    }
    text[0] = '\0';
    if (bit_count >= HEADER_BITS && bytes[0] >> 2 != BEACON_AIS_TYPE_TEXT) {
        return BEACON_E_UNSUPPORTED;
    }
    if (bit_count < TEXT_OFFSET) {
        return BEACON_E_LENGTH;
    }
    size_t length = 0;
    for (size_t i = 0; i < (bit_count - TEXT_OFFSET) / CHARACTER_BITS; i++) {
        const uint32_t code =
            beacon_bits_get(bytes, TEXT_OFFSET + i * CHARACTER_BITS, CHARACTER_BITS);
        if (code == 0) {
            break;
        }
        if (i < capacity) {
            text[i] = (char)(code < ' ' ? code + '@' : code);
        }
        length = code == ' ' ? length : i + 1;
    }
    if (length > BEACON_AIS_TEXT_MAX || length >= capacity) {
        text[0] = '\0';
        return length > BEACON_AIS_TEXT_MAX ? BEACON_E_LENGTH : BEACON_E_SPACE;
    }
    text[length] = '\0';
    return BEACON_OK;
}
