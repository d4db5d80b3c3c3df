/* C/S T.018 tables 3.1 to 3.10. */
#include "../base/scale.h"
#include "sgb_layout.h"
#include <beacon/bch.h>

void beacon_sgb_burst_clear(beacon_sgb_burst *burst)
{
    memset(burst, 0, sizeof *burst);
    burst->position.lat_e7 = BEACON_DEGREES_NONE;
    burst->position.lon_e7 = BEACON_DEGREES_NONE;
    burst->fix_age_s = BEACON_SGB_SECONDS_NONE;
    burst->fix_time_s = BEACON_SGB_SECONDS_NONE;
    burst->altitude_m = BEACON_ALTITUDE_NONE;
    burst->hdop_e2 = BEACON_DOP_NONE;
    burst->vdop_e2 = BEACON_DOP_NONE;
    burst->battery_percent = BEACON_BATTERY_NONE;
}

static void pack_axis(beacon_packer *packer, unsigned width, int32_t degrees_e7)
{
    beacon_pack(packer, 1, degrees_e7 < 0);
    beacon_pack(packer, width,
                magnitude_of(beacon_scale(degrees_e7, SGB_STEPS_PER_DEGREE, DEGREE_E7)));
}

static void pack_position(beacon_packer *packer, const beacon_position *position, bool no_receiver)
{
    if (beacon_position_known(*position)) {
        pack_axis(packer, 22, position->lat_e7);
        pack_axis(packer, 23, position->lon_e7);
    } else {
        beacon_pack(packer, 23, (uint32_t)no_receiver << 22 | SGB_DEFAULT_LAT);
        beacon_pack(packer, 24, (uint32_t)no_receiver << 23 | SGB_DEFAULT_LON);
    }
}

static void pack_operator(beacon_packer *packer, const char *name)
{
    require(packer, name[3] == '\0');
    for (unsigned i = 0; i < 3; i++) {
        beacon_pack_character(packer, 5, name[i]);
    }
}

/* Bits that a type leaves unwritten stay 0. */
static void pack_vessel(beacon_packer *packer, const beacon_sgb_identity *identity)
{
    const beacon_sgb_vessel vessel = identity->vessel;
    const bool named = identity->name[0] != '\0';
    beacon_pack(packer, 3, vessel);
    if (vessel == BEACON_SGB_VESSEL_MMSI) {
        beacon_pack_between(packer, 30, identity->mmsi, 1, 999999999UL);
        require(packer, identity->ais <= 9999 || identity->ais == BEACON_SGB_NO_AIS);
        beacon_pack(packer, 14, identity->ais);
    } else if (vessel == BEACON_SGB_VESSEL_CALL_SIGN || vessel == BEACON_SGB_VESSEL_REGISTRATION) {
        beacon_pack_text(packer, named ? identity->name : " ", 7,
                         vessel == BEACON_SGB_VESSEL_REGISTRATION);
    } else if (vessel == BEACON_SGB_VESSEL_ADDRESS) {
        beacon_pack(packer, 24, identity->aircraft_address);
        if (named) {
            pack_operator(packer, identity->name);
        }
    } else if (vessel == BEACON_SGB_VESSEL_OPERATOR) {
        pack_operator(packer, identity->name);
        beacon_pack_between(packer, 12, identity->operator_serial, 1, ONES(12));
        beacon_pack(packer, 17, ONES(17));
    } else {
        require(packer, vessel == BEACON_SGB_VESSEL_NONE ||
                            (vessel == BEACON_SGB_VESSEL_SYSTEM_TEST && identity->test));
        beacon_pack_wide(packer, 44, &identity->data);
    }
}

static unsigned band_of(unsigned value, const uint8_t *tops, unsigned count, unsigned scale)
{
    unsigned band = 0;
    while (band < count && value > tops[band] * scale) {
        band++;
    }
    return band;
}

static void pack_dop(beacon_packer *packer, uint16_t dop_e2)
{
    const unsigned band = band_of(dop_e2, beacon_sgb_dop_bands, sizeof beacon_sgb_dop_bands, 100);
    beacon_pack(packer, 4, dop_e2 == BEACON_DOP_NONE ? SGB_NO_DOP : band);
}

static void pack_battery(beacon_packer *packer, unsigned width, uint8_t percent,
                         const uint8_t *tops, unsigned count)
{
    beacon_pack(packer, width,
                percent == BEACON_BATTERY_NONE ? ONES(width) : band_of(percent, tops, count, 1));
}

static void pack_altitude(beacon_packer *packer, const beacon_sgb_burst *burst)
{
    const int32_t above_m = (int32_t)burst->altitude_m - SGB_LOWEST_M + SGB_ALTITUDE_STEP_M / 2;
    const uint32_t steps = above_m < 0 ? 0 : (uint32_t)above_m / SGB_ALTITUDE_STEP_M;
    const bool known = burst->quality == BEACON_FIX_3D && burst->altitude_m != BEACON_ALTITUDE_NONE;
    beacon_pack(packer, 10, known ? MIN(steps, SGB_NO_ALTITUDE - 1) : SGB_NO_ALTITUDE);
}

static void pack_quality(beacon_packer *packer, beacon_fix_quality quality)
{
    beacon_pack(packer, 2, 2U * (quality == BEACON_FIX_3D) + (quality == BEACON_FIX_2D));
}

static void pack_status(beacon_packer *packer, const beacon_sgb_burst *burst)
{
    const uint32_t hours = burst->active_s / 3600;
    const uint32_t minutes = burst->fix_age_s / 60;
    beacon_pack(packer, 6, MIN(hours, 63));
    beacon_pack(packer, 11,
                burst->fix_age_s == BEACON_SGB_SECONDS_NONE ? SGB_NO_AGE
                                                            : MIN(minutes, SGB_NO_AGE - 1));
    pack_altitude(packer, burst);
    pack_dop(packer, burst->hdop_e2);
    pack_dop(packer, burst->vdop_e2);
    beacon_pack(packer, 2, burst->trigger);
    pack_battery(packer, 3, burst->battery_percent, beacon_sgb_battery_bands,
                 sizeof beacon_sgb_battery_bands);
    pack_quality(packer, burst->quality);
}

static void pack_in_flight(beacon_packer *packer, const beacon_sgb_burst *burst)
{
    beacon_pack(packer, 17,
                burst->fix_time_s <= SGB_SECONDS_PER_DAY ? burst->fix_time_s : ONES(17));
    pack_altitude(packer, burst);
    beacon_pack(packer, 4, beacon_sgb_flight_triggers[burst->trigger]);
    pack_quality(packer, burst->quality);
    pack_battery(packer, 2, burst->battery_percent, beacon_sgb_flight_battery_bands,
                 sizeof beacon_sgb_flight_battery_bands);
}

static void pack_rls(beacon_packer *packer, const beacon_return_link_request *request,
                     const beacon_sgb_burst *burst)
{
    beacon_pack(packer, 4, 2U * request->automatic + request->manual);
    beacon_pack_between(packer, 7, request->provider, 1, BEACON_PROVIDER_BDS);
    if (request->provider == BEACON_PROVIDER_GALILEO) {
        beacon_pack(packer, 2, 2U * burst->automatic_received + burst->manual_received);
        beacon_pack(packer, 20, burst->feedback);
    }
}

static void pack_two_way(beacon_packer *packer, beacon_provider provider,
                         const beacon_sgb_burst *burst)
{
    beacon_pack_between(packer, 3, provider, 1, BEACON_PROVIDER_BDS);
    beacon_pack(packer, 5, burst->two_way.version);
    beacon_pack(packer, 3, 4U * burst->automatic_received);
    for (unsigned i = 0; i < 3; i++) {
        beacon_pack(packer, 7, burst->two_way.questions[i]);
        beacon_pack(packer, 4, burst->two_way.answers[i]);
    }
}

static void pack_rotating(beacon_packer *packer, const beacon_return_link_request *request,
                          const beacon_sgb_burst *burst)
{
    const beacon_sgb_field rotating = burst->field;
    beacon_pack(packer, 14, rotating == BEACON_SGB_FIELD_CANCEL ? 0 : ONES(14));
    beacon_pack(packer, 4, rotating);
    if ((unsigned)burst->trigger > BEACON_TRIGGER_EXTERNAL) {
        packer->refused = true;
    } else if (rotating == BEACON_SGB_FIELD_STATUS) {
        pack_status(packer, burst);
    } else if (rotating == BEACON_SGB_FIELD_IN_FLIGHT) {
        pack_in_flight(packer, burst);
    } else if (rotating == BEACON_SGB_FIELD_RLS) {
        pack_rls(packer, request, burst);
    } else if (rotating == BEACON_SGB_FIELD_NATIONAL) {
        beacon_pack_wide(packer, 44, &burst->data);
    } else if (rotating == BEACON_SGB_FIELD_TWO_WAY) {
        pack_two_way(packer, request->provider, burst);
    } else {
        require(packer, rotating == BEACON_SGB_FIELD_CANCEL);
        beacon_pack(packer, 21, ONES(21));
        beacon_pack(packer, 21, ONES(21));
        beacon_pack(packer, 2,
                    burst->trigger == BEACON_TRIGGER_EXTERNAL ? SGB_CANCELLED_EXTERNALLY
                                                              : SGB_CANCELLED_BY_HAND);
    }
}

beacon_status beacon_sgb_encode(const beacon_sgb_identity *identity, const beacon_sgb_burst *burst,
                                beacon_sarsat_message *message)
{
    const beacon_return_link_request *request = &identity->return_link;
    const bool return_link = request->provider != BEACON_PROVIDER_NONE;
    const unsigned type = MIN((unsigned)identity->type, (unsigned)BEACON_SARSAT_TEST);
    beacon_packer packer = {message->bytes, 1, false};
    memset(message, 0, sizeof *message);
    message->self_test = burst->self_test;
    require(&packer, (unsigned)request->provider <= BEACON_PROVIDER_BDS);
    require(&packer, !return_link || request->automatic || request->manual);
    beacon_pack_between(&packer, 16, identity->tac, 1, ONES(16));
    beacon_pack(&packer, 14, identity->serial);
    beacon_pack_between(&packer, 10, identity->country, 1, 999);
    beacon_pack(&packer, 3, 4U * burst->homer + 2U * return_link + identity->test);
    pack_position(&packer, &burst->position, identity->no_receiver);
    pack_vessel(&packer, identity);
    packer.next_bit = 138;
    beacon_pack(&packer, 3, beacon_sgb_type_codes[type]);
    pack_rotating(&packer, request, burst);
    beacon_bch_encode(&beacon_bch_250_202, message->bytes, 0);
    return beacon_pack_finish(&packer, message, BEACON_SGB_BITS);
}
