/* C/S T.001 A2 and A3. */
#include "../base/scale.h"
#include "../base/sentence.h"
#include "fgb_layout.h"
#include <beacon/bch.h>

#define ARCSEC_PER_FINE 4U

static void set_mmsi(beacon_fgb_decoded *out, uint32_t tail)
{
    if (tail < FGB_MMSI_TAIL && out->identity.country <= 999) {
        out->identity.mmsi = out->identity.country * FGB_MMSI_TAIL + tail;
        out->has |= BEACON_HAS_MMSI;
    }
}

static void set_number(beacon_fgb_decoded *out, uint32_t number)
{
    out->identity.number = (uint8_t)number;
    out->has |= BEACON_HAS_NUMBER;
}

static void set_serial(beacon_fgb_decoded *out, uint32_t serial)
{
    out->identity.serial = serial;
    out->has |= BEACON_HAS_SERIAL;
}

static void set_tac(beacon_fgb_decoded *out, uint32_t tac)
{
    out->identity.tac = (uint16_t)tac;
    out->has |= BEACON_HAS_TAC;
}

static void set_data(beacon_fgb_decoded *out, uint64_t data)
{
    out->identity.data = data;
    out->has |= BEACON_HAS_DATA;
}

static void read_address(const uint8_t *bytes, unsigned first, beacon_fgb_decoded *out)
{
    out->aircraft_address = field(bytes, first, first + 23);
    out->has |= BEACON_HAS_ADDRESS;
}

static void read_operator(const uint8_t *bytes, unsigned first, unsigned width,
                          beacon_fgb_decoded *out)
{
    beacon_unpack_text(bytes, first, width, 3, out->aircraft_operator);
    out->has |= BEACON_HAS_OPERATOR;
}

static void read_vessel(const uint8_t *bytes, beacon_fgb_decoded *out)
{
    char *name = out->identity.call_sign;
    beacon_unpack_text(bytes, 40, 6, 6, name);
    const beacon_span digits = {name, 6};
    uint32_t tail = 0;
    if (out->identity.protocol == BEACON_FGB_USER_CALL_SIGN) {
        for (unsigned i = 0; i < 3; i++) {
            name[4 + i] = "0123456789 ?????"[field(bytes, 64 + 4 * i, 67 + 4 * i)];
        }
    } else if (beacon_span_number(digits, 0, &tail)) {
        set_mmsi(out, tail);
        name[0] = '\0';
    }
    beacon_trim_spaces(name);
    out->has |= name[0] != '\0' ? BEACON_HAS_CALL_SIGN : 0;

    char number[2];
    beacon_unpack_text(bytes, 76, 6, 1, number);
    if (number[0] >= '0' && number[0] <= '9') {
        set_number(out, (uint32_t)(number[0] - '0'));
    } else if (number[0] >= 'A') {
        set_number(out, (uint32_t)(number[0] - 'A' + 10));
    }
}

static void read_user_serial(const uint8_t *bytes, beacon_fgb_decoded *out)
{
    static const uint8_t types[] = {
        BEACON_SARSAT_ELT,   BEACON_SARSAT_ELT,       BEACON_SARSAT_EPIRB, BEACON_SARSAT_ELT,
        BEACON_SARSAT_EPIRB, BEACON_SARSAT_TYPE_NONE, BEACON_SARSAT_PLB,   BEACON_SARSAT_TYPE_NONE};
    const uint32_t code = field(bytes, 40, 42);
    const bool has_tac = flag(bytes, 43);
    out->identity.type = (beacon_sarsat_type)types[code];
    out->identity.float_free = code == 2;
    if (code == 3) {
        read_address(bytes, 44, out);
        set_number(out, field(bytes, 68, 73));
    } else if (code == 1) {
        read_operator(bytes, 44, 6, out);
        set_serial(out, field(bytes, 62, 73));
    } else {
        set_serial(out, field(bytes, 44, 63));
        set_data(out, field(bytes, 64, has_tac ? 73 : 83));
    }
    if (has_tac) {
        set_tac(out, field(bytes, 74, 83));
    }
}

static void read_user_identity(const uint8_t *bytes, beacon_fgb_decoded *out)
{
    switch (out->identity.protocol) {
    case BEACON_FGB_USER_MARITIME:
    case BEACON_FGB_USER_CALL_SIGN:
        read_vessel(bytes, out);
        break;
    case BEACON_FGB_USER_SERIAL:
        read_user_serial(bytes, out);
        break;
    case BEACON_FGB_USER_AVIATION:
        beacon_unpack_text(bytes, 40, 6, 7, out->registration);
        beacon_trim_spaces(out->registration);
        out->has |= BEACON_HAS_REGISTRATION;
        set_number(out, field(bytes, 82, 83));
        break;
    default:
        set_data(out, wide_field(bytes, 40, 85));
        return;
    }
    out->identity.homer = (beacon_fgb_homer)field(bytes, 84, 85);
    out->has |= BEACON_HAS_HOMER;
}

static void read_rls_identity(const uint8_t *bytes, beacon_fgb_decoded *out)
{
    static const uint8_t types[] = {BEACON_SARSAT_ELT, BEACON_SARSAT_EPIRB, BEACON_SARSAT_PLB,
                                    BEACON_SARSAT_TEST};
    const uint32_t code = field(bytes, 41, 42);
    out->identity.type = (beacon_sarsat_type)types[code];
    if (field(bytes, 43, 46) != FGB_RLS_MMSI_MARK) {
        set_tac(out, rls_series(code) + field(bytes, 43, 52));
        set_serial(out, field(bytes, 53, 66));
        return;
    }
    set_mmsi(out, field(bytes, 47, 66));
    if (code <= 1) {
        out->identity.type = BEACON_SARSAT_EPIRB;
        set_number(out, code);
    }
}

/* The three ways in which an aircraft is named in 24 bits, numbered as an ELT(DT) does. */
enum {
    BY_ADDRESS,
    BY_OPERATOR,
    BY_APPROVAL,
    BY_NOTHING
};

static void read_24_bits(const uint8_t *bytes, unsigned first, uint32_t kind,
                         beacon_fgb_decoded *out)
{
    if (kind == BY_ADDRESS) {
        read_address(bytes, first, out);
    } else if (kind == BY_OPERATOR) {
        read_operator(bytes, first, 5, out);
        set_serial(out, field(bytes, first + 15, first + 23));
    } else if (kind == BY_APPROVAL) {
        set_tac(out, field(bytes, first, first + 9));
        set_serial(out, field(bytes, first + 10, first + 23));
    } else {
        set_data(out, field(bytes, first, first + 23));
    }
}

static void read_location_identity(const uint8_t *bytes, const beacon_fgb_grid *grid,
                                   beacon_fgb_decoded *out)
{
    const uint32_t tracked = field(bytes, 43, 66);
    switch (out->identity.protocol) {
    case BEACON_FGB_STANDARD_MMSI:
    case BEACON_FGB_SHIP_SECURITY:
        set_mmsi(out, field(bytes, 41, 60));
        set_number(out, field(bytes, 61, 64));
        break;
    case BEACON_FGB_STANDARD_ELT_ADDRESS:
        read_24_bits(bytes, 41, BY_ADDRESS, out);
        break;
    case BEACON_FGB_STANDARD_ELT_OPERATOR:
        read_24_bits(bytes, 41, BY_OPERATOR, out);
        break;
    case BEACON_FGB_STANDARD_TEST:
        read_24_bits(bytes, 41, BY_NOTHING, out);
        break;
    case BEACON_FGB_RLS:
        read_rls_identity(bytes, out);
        break;
    case BEACON_FGB_ELT_DT:
        if (tracked == 0 || tracked == ONES(24)) {
            out->identity.type = BEACON_SARSAT_TEST;
        }
        read_24_bits(bytes, 43, field(bytes, 41, 42), out);
        break;
    default:
        if (grid == &beacon_fgb_national_grid) {
            set_serial(out, field(bytes, 41, 58));
        } else if (grid != NULL) {
            read_24_bits(bytes, 41, BY_APPROVAL, out);
        }
    }
}

static beacon_sarsat_type type_of(beacon_fgb_protocol protocol)
{
    static const uint8_t types[BEACON_FGB_USER_TEST + 1] = {
        [BEACON_FGB_STANDARD_MMSI] = BEACON_SARSAT_EPIRB,
        [BEACON_FGB_STANDARD_ELT_ADDRESS] = BEACON_SARSAT_ELT,
        [BEACON_FGB_STANDARD_ELT] = BEACON_SARSAT_ELT,
        [BEACON_FGB_STANDARD_ELT_OPERATOR] = BEACON_SARSAT_ELT,
        [BEACON_FGB_STANDARD_EPIRB] = BEACON_SARSAT_EPIRB,
        [BEACON_FGB_STANDARD_PLB] = BEACON_SARSAT_PLB,
        [BEACON_FGB_NATIONAL_ELT] = BEACON_SARSAT_ELT,
        [BEACON_FGB_ELT_DT] = BEACON_SARSAT_ELT_DT,
        [BEACON_FGB_NATIONAL_EPIRB] = BEACON_SARSAT_EPIRB,
        [BEACON_FGB_NATIONAL_PLB] = BEACON_SARSAT_PLB,
        [BEACON_FGB_SHIP_SECURITY] = BEACON_SARSAT_SHIP_SECURITY,
        [BEACON_FGB_STANDARD_TEST] = BEACON_SARSAT_TEST,
        [BEACON_FGB_NATIONAL_TEST] = BEACON_SARSAT_TEST,
        [BEACON_FGB_ORBITOGRAPHY] = BEACON_SARSAT_SYSTEM,
        [BEACON_FGB_USER_AVIATION] = BEACON_SARSAT_ELT,
        [BEACON_FGB_USER_MARITIME] = BEACON_SARSAT_EPIRB,
        [BEACON_FGB_USER_CALL_SIGN] = BEACON_SARSAT_EPIRB,
        [BEACON_FGB_USER_TEST] = BEACON_SARSAT_TEST};
    return (beacon_sarsat_type)types[protocol];
}

static void read_identity(const beacon_sarsat_message *message, beacon_fgb_decoded *out)
{
    const beacon_fgb_protocol protocol = protocol_of(message->bytes);
    (void)beacon_sarsat_hex_id(message, out->hex_id);
    out->identity.protocol = protocol;
    out->identity.type = type_of(protocol);
    out->identity.country = (uint16_t)field(message->bytes, 27, 36);
    if (is_user_protocol(protocol)) {
        read_user_identity(message->bytes, out);
    } else {
        read_location_identity(message->bytes, beacon_fgb_grid_of(protocol), out);
    }
}

static void read_source(const uint8_t *bytes, unsigned first, beacon_fgb_decoded *out)
{
    out->identity.external_source = !flag(bytes, first);
    out->has |= BEACON_HAS_SOURCE;
    if (!is_user_protocol(out->identity.protocol)) {
        out->identity.homer = (beacon_fgb_homer)flag(bytes, first + 1);
        out->has |= BEACON_HAS_HOMER;
    }
}

static bool read_tracking(const uint8_t *bytes, beacon_fgb_decoded *out)
{
    beacon_fgb_tracking *tracking = &out->tracking;
    tracking->cancellation =
        field(bytes, 67, 85) == 0x7EBFAUL && field(bytes, 107, 132) == 0xF1E0F0UL;
    if (tracking->cancellation) {
        tracking->altitude_band = 15;
        return false;
    }
    tracking->trigger = (beacon_trigger)field(bytes, 107, 108);
    tracking->altitude_band = (uint8_t)field(bytes, 109, 112);
    tracking->freshness = (uint8_t)field(bytes, 113, 114);
    if (field(bytes, 113, 117) == 0) {
        read_operator(bytes, 118, 5, out);
    }
    return tracking->freshness != 0;
}

/* Returns whether the field holds offsets. */
static bool read_second_field(const uint8_t *bytes, const beacon_fgb_grid *grid,
                              beacon_fgb_decoded *out)
{
    if (out->identity.protocol == BEACON_FGB_ELT_DT) {
        return read_tracking(bytes, out);
    }
    if (grid == &beacon_fgb_user_grid) {
        read_source(bytes, 107, out);
        return false;
    }
    if (grid == &beacon_fgb_rls_grid) {
        read_source(bytes, 107, out);
        out->identity.return_link.automatic = flag(bytes, 109);
        out->identity.return_link.manual = flag(bytes, 110);
        out->burst.automatic_received = flag(bytes, 111);
        out->burst.manual_received = flag(bytes, 112);
        out->identity.return_link.provider = (beacon_provider)field(bytes, 113, 114);
        out->has |= BEACON_HAS_RETURN_LINK;
        return true;
    }
    if (field(bytes, 107, 109) != 6) {
        return false;
    }
    read_source(bytes, 111, out);
    if (grid == &beacon_fgb_national_grid) {
        set_data(out, field(bytes, 127, 132));
    }
    return flag(bytes, 110);
}

/* False for the default, and for more than the 30 minutes that A3.3.5 allows. */
static bool read_offset(const uint8_t *bytes, const beacon_fgb_grid *grid, unsigned axis,
                        int32_t *offset)
{
    const unsigned sign = grid->offset_bit + axis * (5U + grid->minute_bits);
    const unsigned last = sign + grid->minute_bits;
    const uint32_t minutes = field(bytes, sign + 1, last);
    const uint32_t seconds = field(bytes, last + 1, last + 4);
    if (seconds == FGB_NO_OFFSET || minutes > 30) {
        return false;
    }
    const int32_t size = (int32_t)(minutes * FGB_FINE_PER_MINUTE + seconds);
    *offset = flag(bytes, sign) ? size : -size;
    return true;
}

static int32_t read_axis(const uint8_t *bytes, const beacon_fgb_grid *grid, unsigned axis,
                         int32_t offset)
{
    const unsigned hemisphere = grid->first_bit + axis * (8U + grid->fraction_bits);
    const unsigned last = hemisphere + 7 + axis;
    const uint32_t degrees = field(bytes, hemisphere + 1, last);
    const uint32_t fraction = field(bytes, last + 1, last + grid->fraction_bits);
    if (degrees > 90U << axis || fraction >= grid->steps_per_degree) {
        return BEACON_DEGREES_NONE;
    }
    const int32_t fine =
        offset + (int32_t)(degrees * FGB_FINE_PER_DEGREE +
                           fraction * FGB_FINE_PER_DEGREE / grid->steps_per_degree);
    return beacon_scale(flag(bytes, hemisphere) ? -fine : fine, DEGREE_E7, FGB_FINE_PER_DEGREE);
}

static void read_position(const uint8_t *bytes, const beacon_fgb_grid *grid, bool has_offsets,
                          beacon_fgb_decoded *out)
{
    int32_t offsets[2] = {0, 0};
    unsigned refined = 0;
    for (unsigned axis = 0; has_offsets && axis < 2; axis++) {
        refined += read_offset(bytes, grid, axis, &offsets[axis]);
    }
    const beacon_position position = {read_axis(bytes, grid, 0, offsets[0]),
                                      read_axis(bytes, grid, 1, offsets[1])};
    if (beacon_position_known(position)) {
        const unsigned fine = refined == 2 ? 1 : FGB_FINE_PER_DEGREE / grid->steps_per_degree;
        out->burst.position = position;
        out->resolution_arcsec = (uint16_t)(ARCSEC_PER_FINE * fine);
    }
}

static void clear(beacon_fgb_decoded *decoded)
{
    memset(decoded, 0, sizeof *decoded);
    decoded->burst.position.lat_e7 = BEACON_DEGREES_NONE;
    decoded->burst.position.lon_e7 = BEACON_DEGREES_NONE;
}

beacon_status beacon_fgb_decode(const beacon_sarsat_message *message, beacon_fgb_decoded *decoded)
{
    const uint8_t *bytes = message->bytes;
    clear(decoded);
    if (!is_fgb_length(message->bit_count)) {
        return BEACON_E_LENGTH;
    }
    read_identity(message, decoded);
    const beacon_fgb_grid *grid = beacon_fgb_grid_of(decoded->identity.protocol);
    const bool user = is_user_protocol(decoded->identity.protocol);
    decoded->burst.self_test = field(bytes, 1, 24) == FGB_SELF_TEST_SYNC;
    decoded->sync_known = decoded->burst.self_test || field(bytes, 1, 24) == FGB_SYNC;
    decoded->long_format = flag(bytes, FGB_FORMAT_BIT);
    decoded->identity.user_location = user && decoded->long_format && grid != NULL;
    if (user && !decoded->long_format) {
        decoded->burst.emergency_entered = flag(bytes, 107);
        decoded->identity.automatic = flag(bytes, 108);
        decoded->burst.emergency_code = (uint8_t)field(bytes, 109, 112);
    }
    if (grid != NULL) {
        decoded->second_field = decoded->long_format &&
                                message->bit_count == BEACON_FGB_LONG_BITS && !has_filler(bytes) &&
                                beacon_bch_holds(&beacon_bch_38_26, bytes, FGB_SECOND_WORD);
        const bool has_offsets = decoded->second_field && read_second_field(bytes, grid, decoded);
        if (!user || decoded->second_field) {
            read_position(bytes, grid, has_offsets, decoded);
        }
    }
    return beacon_bch_holds(&beacon_bch_82_61, bytes, FGB_FIRST_WORD) ? BEACON_OK : BEACON_E_CHECK;
}

beacon_status beacon_fgb_decode_id(const char *text, size_t length, beacon_fgb_decoded *decoded)
{
    uint8_t id[8] = {0};
    size_t digits = 0;
    clear(decoded);
    if (!beacon_pack_hex(text, length, id, sizeof id, &digits)) {
        return BEACON_E_FORMAT;
    }
    if (digits != BEACON_HEX_ID_DIGITS) {
        return BEACON_E_LENGTH;
    }
    beacon_sarsat_message message = {{0}, BEACON_FGB_SHORT_BITS, false};
    beacon_copy_bits(message.bytes, FGB_ID_BIT, id, 1, 4 * BEACON_HEX_ID_DIGITS);
    read_identity(&message, decoded);
    return BEACON_OK;
}
