/* C/S T.018 tables 3.1 to 3.10. */
#include "../base/scale.h"
#include "sgb_layout.h"
#include <beacon/bch.h>

static void read_vessel(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    beacon_sgb_identity *identity = &out->identity;
    switch (identity->vessel) {
    case BEACON_SGB_VESSEL_MMSI:
        identity->mmsi = field(bytes, 94, 123);
        identity->ais = (uint16_t)field(bytes, 124, 137);
        if (identity->mmsi != BEACON_SGB_NO_SHIP && identity->mmsi <= 999999999UL) {
            out->has |= BEACON_HAS_MMSI;
        }
        out->has |= identity->ais <= 9999 ? BEACON_HAS_AIS : 0;
        break;
    case BEACON_SGB_VESSEL_CALL_SIGN:
    case BEACON_SGB_VESSEL_REGISTRATION:
        beacon_unpack_text(bytes, 94, 6, 7, identity->name);
        beacon_trim_spaces(identity->name);
        if (identity->name[0] != '\0') {
            out->has |= identity->vessel == BEACON_SGB_VESSEL_CALL_SIGN ? BEACON_HAS_CALL_SIGN
                                                                        : BEACON_HAS_REGISTRATION;
        }
        break;
    case BEACON_SGB_VESSEL_ADDRESS:
        identity->aircraft_address = field(bytes, 94, 117);
        out->has |= BEACON_HAS_ADDRESS;
        if (field(bytes, 118, 132) != 0) {
            beacon_unpack_text(bytes, 118, 5, 3, identity->name);
            out->has |= BEACON_HAS_OPERATOR;
        }
        break;
    case BEACON_SGB_VESSEL_OPERATOR:
        beacon_unpack_text(bytes, 94, 5, 3, identity->name);
        identity->operator_serial = (uint16_t)field(bytes, 109, 120);
        out->has |= BEACON_HAS_OPERATOR | BEACON_HAS_OPERATOR_SERIAL;
        break;
    default:
        identity->data = wide_field(bytes, 94, 137);
        out->has |= identity->data != 0 ? BEACON_HAS_DATA : 0;
    }
}

/* What the first 15 digits of the Hex ID hold in full. */
static void read_approval(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    out->identity.tac = (uint16_t)field(bytes, 1, 16);
    out->identity.serial = (uint16_t)field(bytes, 17, 30);
    out->identity.country = (uint16_t)field(bytes, 31, 40);
    out->identity.test = flag(bytes, 43);
    out->identity.vessel = (beacon_sgb_vessel)field(bytes, 91, 93);
    out->has = BEACON_HAS_TAC | BEACON_HAS_SERIAL;
}

/* `count` if the code is not in the table. */
static unsigned index_of(uint32_t code, const uint8_t *codes, unsigned count)
{
    unsigned index = 0;
    while (index < count && codes[index] != code) {
        index++;
    }
    return index;
}

static int32_t to_degrees(bool negative, uint32_t steps)
{
    return beacon_scale(negative ? -(int32_t)steps : (int32_t)steps, DEGREE_E7,
                        SGB_STEPS_PER_DEGREE);
}

static void read_position(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    const uint32_t lat = field(bytes, 45, 66);
    const uint32_t lon = field(bytes, 68, 90);
    if (lat <= 90 * SGB_STEPS_PER_DEGREE && lon <= 180 * SGB_STEPS_PER_DEGREE) {
        out->burst.position.lat_e7 = to_degrees(flag(bytes, 44), lat);
        out->burst.position.lon_e7 = to_degrees(flag(bytes, 67), lon);
    }
    out->identity.no_receiver =
        lat == SGB_DEFAULT_LAT && lon == SGB_DEFAULT_LON && flag(bytes, 44) && flag(bytes, 67);
}

static uint16_t dop_of(uint32_t code)
{
    const size_t bands = sizeof beacon_sgb_dop_bands;
    if (code == SGB_NO_DOP) {
        return BEACON_DOP_NONE;
    }
    return (uint16_t)(100U * beacon_sgb_dop_bands[MIN(code, bands - 1)] + (code == bands));
}

static uint8_t battery_of(uint32_t code, const uint8_t *tops, size_t count)
{
    if (code > count) {
        return BEACON_BATTERY_NONE;
    }
    return code < count ? tops[code] : 100;
}

static void read_fix(const uint8_t *bytes, unsigned quality_bit, beacon_sgb_burst *burst)
{
    static const uint8_t qualities[] = {BEACON_FIX_VOID, BEACON_FIX_2D, BEACON_FIX_3D,
                                        BEACON_FIX_VOID};
    const uint32_t steps = field(bytes, 176, 185);
    if (steps != SGB_NO_ALTITUDE) {
        burst->altitude_m = (int16_t)((int32_t)steps * SGB_ALTITUDE_STEP_M + SGB_LOWEST_M);
    }
    burst->quality = (beacon_fix_quality)qualities[field(bytes, quality_bit, quality_bit + 1)];
}

static void read_status(const uint8_t *bytes, beacon_sgb_burst *burst)
{
    const uint32_t minutes = field(bytes, 165, 175);
    burst->active_s = 3600 * field(bytes, 159, 164);
    burst->fix_age_s = minutes == SGB_NO_AGE ? BEACON_SGB_SECONDS_NONE : 60 * minutes;
    burst->hdop_e2 = dop_of(field(bytes, 186, 189));
    burst->vdop_e2 = dop_of(field(bytes, 190, 193));
    burst->trigger = (beacon_trigger)field(bytes, 194, 195);
    burst->battery_percent = battery_of(field(bytes, 196, 198), beacon_sgb_battery_bands,
                                        sizeof beacon_sgb_battery_bands);
    read_fix(bytes, 199, burst);
}

static void read_in_flight(const uint8_t *bytes, beacon_sgb_burst *burst)
{
    const uint32_t second = field(bytes, 159, 175);
    burst->fix_time_s = second <= SGB_SECONDS_PER_DAY ? second : BEACON_SGB_SECONDS_NONE;
    burst->trigger = (beacon_trigger)index_of(field(bytes, 186, 189), beacon_sgb_flight_triggers,
                                              sizeof beacon_sgb_flight_triggers);
    burst->battery_percent = battery_of(field(bytes, 192, 193), beacon_sgb_flight_battery_bands,
                                        sizeof beacon_sgb_flight_battery_bands);
    read_fix(bytes, 190, burst);
}

static void read_provider(const uint8_t *bytes, unsigned first, beacon_sgb_decoded *out)
{
    const uint32_t code = field(bytes, first, first + 2);
    out->identity.return_link.provider = (beacon_provider)(code <= BEACON_PROVIDER_BDS ? code : 0);
    out->has |= BEACON_HAS_RETURN_LINK;
}

static void read_rls(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    out->identity.return_link.automatic = flag(bytes, 161);
    out->identity.return_link.manual = flag(bytes, 162);
    read_provider(bytes, 167, out);
    out->burst.automatic_received = flag(bytes, 170);
    out->burst.manual_received = flag(bytes, 171);
    out->burst.feedback = field(bytes, 172, 191);
}

static void read_two_way(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    beacon_sgb_two_way *two_way = &out->burst.two_way;
    read_provider(bytes, 159, out);
    two_way->version = (uint8_t)field(bytes, 162, 166);
    out->burst.automatic_received = flag(bytes, 167);
    for (unsigned i = 0, first = 170; i < 3; i++, first += 11) {
        two_way->questions[i] = (uint8_t)field(bytes, first, first + 6);
        two_way->answers[i] = (uint8_t)field(bytes, first + 7, first + 10);
    }
}

static void read_cancellation(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    static const uint8_t triggers[] = {[0] = BEACON_TRIGGER_SPARE,
                                       [SGB_CANCELLED_EXTERNALLY] = BEACON_TRIGGER_EXTERNAL,
                                       [SGB_CANCELLED_BY_HAND] = BEACON_TRIGGER_MANUAL,
                                       [3] = BEACON_TRIGGER_SPARE};
    out->burst.trigger = (beacon_trigger)triggers[field(bytes, 201, 202)];
    out->cancellation = field(bytes, 141, 154) == 0 && field(bytes, 159, 179) == ONES(21) &&
                        field(bytes, 180, 200) == ONES(21);
}

static void read_rotating(const uint8_t *bytes, beacon_sgb_decoded *out)
{
    out->burst.field = (beacon_sgb_field)field(bytes, 155, 158);
    switch (out->burst.field) {
    case BEACON_SGB_FIELD_STATUS:
        read_status(bytes, &out->burst);
        break;
    case BEACON_SGB_FIELD_IN_FLIGHT:
        read_in_flight(bytes, &out->burst);
        break;
    case BEACON_SGB_FIELD_RLS:
        read_rls(bytes, out);
        break;
    case BEACON_SGB_FIELD_TWO_WAY:
        read_two_way(bytes, out);
        break;
    case BEACON_SGB_FIELD_CANCEL:
        read_cancellation(bytes, out);
        break;
    default:
        out->burst.data = wide_field(bytes, 159, 202);
    }
}

static void clear(beacon_sgb_decoded *decoded)
{
    memset(decoded, 0, sizeof *decoded);
    beacon_sgb_burst_clear(&decoded->burst);
}

beacon_status beacon_sgb_decode(const beacon_sarsat_message *message, beacon_sgb_decoded *decoded)
{
    const uint8_t *bytes = message->bytes;
    clear(decoded);
    if (!is_sgb_length(message->bit_count)) {
        return BEACON_E_LENGTH;
    }
    (void)beacon_sarsat_hex_id(message, decoded->hex_id);
    read_approval(bytes, decoded);
    read_vessel(bytes, decoded);
    read_position(bytes, decoded);
    read_rotating(bytes, decoded);
    const unsigned type =
        index_of(field(bytes, 138, 140), beacon_sgb_type_codes, sizeof beacon_sgb_type_codes);
    decoded->identity.type = (beacon_sarsat_type)(type < sizeof beacon_sgb_type_codes ? type : 0);
    decoded->burst.homer = flag(bytes, 41);
    decoded->burst.self_test = message->self_test;
    decoded->return_link_enabled = flag(bytes, 42);
    decoded->has |= BEACON_HAS_HOMER;
    const bool trusted = message->bit_count == BEACON_SGB_DATA_BITS ||
                         beacon_bch_holds(&beacon_bch_250_202, bytes, 0);
    return trusted ? BEACON_OK : BEACON_E_CHECK;
}

beacon_status beacon_sgb_decode_id(const char *text, size_t length, beacon_sgb_decoded *decoded)
{
    uint8_t id[12] = {0};
    uint8_t bytes[18] = {0};
    size_t digits = 0;
    clear(decoded);
    if (!beacon_pack_hex(text, length, id, sizeof id, &digits)) {
        return BEACON_E_FORMAT;
    }
    if (digits != BEACON_HEX_ID_DIGITS && digits != BEACON_SGB_HEX_ID_DIGITS) {
        return BEACON_E_LENGTH;
    }
    if (!flag(id, 1) || field(id, 12, 14) != SGB_ID_MARK) {
        return BEACON_E_FORMAT;
    }
    for (size_t i = 0; i < COUNT_OF(beacon_sgb_id_parts); i++) {
        const beacon_sgb_id_part *part = &beacon_sgb_id_parts[i];
        beacon_copy_bits(bytes, part->message_bit, id, part->id_bit, part->count);
    }
    beacon_unpack_hex(id, 1, (unsigned)digits, decoded->hex_id);
    read_approval(bytes, decoded);
    if (digits == BEACON_SGB_HEX_ID_DIGITS) {
        read_vessel(bytes, decoded);
    }
    return BEACON_OK;
}
