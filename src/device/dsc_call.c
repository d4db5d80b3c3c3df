/* Which calls a class M device sends, and which ones answer them. EN 303 132 4.5 and 10. */
#include "internal.h"

#define POSITION_LIFE_US (UINT64_C(84600) * SECOND) /* 23.5 hours, M.493 8.1 */

static bool is_group(uint32_t mmsi)
{
    return mmsi < 100000000;
}

bool beacon_dsc_mmsi_valid(uint32_t mmsi)
{
    /* M.585: MIDxxxxxx is a ship, 0MIDxxxxx a group and 98MIDxxxx a ship's own craft. */
    uint32_t country = mmsi / (is_group(mmsi) ? 100000 : 1000000);
    if (country / 10 == 98) {
        country = mmsi / 10000 % 1000;
    }
    return country >= 200 && country <= 799;
}

uint32_t beacon_dsc_own_mmsi(const beacon_device *device)
{
    return device->record.own_mmsi != 0 ? device->record.own_mmsi : device->config.dsc.own_mmsi;
}

beacon_status beacon_device_set_own_mmsi(beacon_device *device, uint32_t mmsi)
{
    if (!beacon_dsc_mmsi_valid(mmsi)) {
        return BEACON_E_RANGE;
    }
    if (device->mode != BEACON_MODE_OFF) {
        return BEACON_E_STATE;
    }
    const uint32_t before = device->record.own_mmsi;
    device->record.own_mmsi = mmsi;
    const beacon_status status = beacon_record_store(&device->hal, &device->record);
    if (status != BEACON_OK) {
        device->record.own_mmsi = before;
    }
    return status;
}

uint16_t beacon_dsc_compose(beacon_device *device, beacon_dsc_kind kind, bool with_position)
{
    const struct beacon_gnss_state *gnss = &device->parts.gnss;
    const uint32_t own = beacon_dsc_own_mmsi(device);
    const bool to_group = is_group(own) && kind == BEACON_DSC_RELAY;
    beacon_dsc_call call;
    beacon_dsc_call_init(&call, kind,
                         to_group ? BEACON_DSC_FORMAT_GROUP : BEACON_DSC_FORMAT_INDIVIDUAL);
    call.to = own;
    call.from = call.casualty = beacon_identity(device);
    if (kind == BEACON_DSC_TEST) {
        if (device->config.dsc.test_command_118) {
            call.telecommand[1] = BEACON_DSC_COMMAND_TEST;
        }
    } else if (with_position && device->now_us < gnss->last.at_us + POSITION_LIFE_US) {
        call.position = gnss->last.fix.position;
        call.refined = true;
        if (gnss->last.fix.time_ms != BEACON_TIME_NONE) {
            call.time_min = (uint16_t)MIN(gnss->last.fix.time_ms / 60000, 24 * 60 - 1);
        }
    }
    beacon_dsc_symbols symbols;
    uint16_t bit_count = 0;
    if (beacon_dsc_encode(&call, &symbols) == BEACON_OK) {
        (void)beacon_dsc_frame(&symbols, device->bits, sizeof device->bits, &bit_count);
    }
    return bit_count;
}

bool beacon_dsc_answers(const beacon_device *device, const beacon_dsc_symbols *symbols)
{
    const struct beacon_dsc_state *dsc = &device->parts.dsc;
    const uint32_t id = beacon_identity(device);
    beacon_dsc_call call;
    if (!dsc->called || beacon_dsc_decode(symbols, &call) != BEACON_OK || call.from == id) {
        return false;
    }
    const bool to_us = call.format == BEACON_DSC_FORMAT_INDIVIDUAL && call.to == id;
    if (dsc->sent_kind == BEACON_DSC_TEST) {
        return call.kind == BEACON_DSC_TEST_ACK && to_us;
    }
    /* Whoever answers a call without a position does not yet know where to look: 10.1.2.2 b). */
    if (call.casualty != id || !dsc->position_sent || !beacon_position_known(call.position)) {
        return false;
    }
    if (dsc->sent_kind == BEACON_DSC_ALERT) {
        return call.kind == BEACON_DSC_DISTRESS_ACK;
    }
    const uint32_t own = beacon_dsc_own_mmsi(device);
    const bool to_group =
        call.format == BEACON_DSC_FORMAT_GROUP && (call.to == own || call.to == id);
    return call.kind == BEACON_DSC_RELAY_ACK &&
           (is_group(own) ? to_us || to_group : to_us && call.from == own);
}
