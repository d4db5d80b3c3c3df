/* The 406 MHz codecs. Random bits with a good parity reach every protocol. */
#include "target.h"

static char text[BEACON_SARSAT_HEX_SIZE];
static beacon_sarsat_message message;
static beacon_fgb_decoded fgb;
static beacon_sgb_decoded sgb;

static bool from_hex(const char *hex)
{
    return succeeds(beacon_sarsat_from_hex(hex, length_of(hex), &message));
}

/* The examples of C/S T.001 annex B and T.018 appendix B. */
static void known_answers(void)
{
    static const char first[] = "FFFE2F56E6804002202009655250";
    static const char second[] = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";
    expect("first generation",
           from_hex(first) && succeeds(beacon_fgb_decode(&message, &fgb)) &&
               same_text(fgb.hex_id, "ADCD00800440401") && fgb.identity.country == 366 &&
               succeeds(beacon_fgb_encode(&fgb.identity, &fgb.burst, &message)) &&
               succeeds(beacon_sarsat_to_hex(&message, BEACON_HEX_WHOLE, text)) &&
               same_text(text, first));
    expect("second generation", from_hex(second) && succeeds(beacon_sgb_decode(&message, &sgb)) &&
                                    same_text(sgb.hex_id, "9934039823D000000000000") &&
                                    sgb.burst.position.lat_e7 / 100 == 4879315 &&
                                    sgb.burst.position.lon_e7 / 1000 == 690087 &&
                                    sgb.burst.altitude_m == 432);
}

/* Through hex, and then through a channel that flips up to `most` bits. */
static void send(unsigned round, uint32_t most)
{
    beacon_sarsat_checks checks;
    mix(beacon_sarsat_to_hex(&message, (beacon_hex_form)(round % 3), text));
    mix_text(text);
    (void)from_hex(text);
    for (uint32_t errors = draw(0, most); errors > 0; errors--) {
        const uint32_t bit = draw(24, message.bit_count - 1U);
        message.bytes[bit / 8] ^= (uint8_t)(0x80U >> bit % 8);
    }
    mix(beacon_sarsat_correct(&message, &checks));
    MIX(checks.first.state, checks.first.corrected, checks.second.state, checks.second.corrected);
}

static void read_fgb(void)
{
    const beacon_fgb_identity *id = &fgb.identity;
    mix(beacon_fgb_decode(&message, &fgb));
    MIX((int64_t)id->data, id->mmsi, id->serial, id->country, id->tac, id->protocol, id->type,
        id->homer, id->number, id->return_link.provider, fgb.has, fgb.aircraft_address,
        fgb.resolution_arcsec, fgb.burst.position.lat_e7, fgb.burst.position.lon_e7,
        fgb.burst.emergency_code, fgb.tracking.altitude_band, fgb.tracking.cancellation);
    mix_text(fgb.hex_id);
    mix_text(id->call_sign);
    mix_text(fgb.registration);
    mix_text(fgb.aircraft_operator);
    mix_text(beacon_fgb_protocol_name(id->protocol));
}

static void first_generation(void)
{
    for (unsigned round = 0; round < 256; round++) {
        draw_bytes(message.bytes, 18);
        memcpy(message.bytes, "\xFF\xFE\x2F", 3);
        message.bit_count = message.bytes[3] & 0x80 ? 144 : 112;
        beacon_bch_encode(&beacon_bch_82_61, message.bytes, 24);
        beacon_bch_encode(&beacon_bch_38_26, message.bytes, 106);
        read_fgb();
        memcpy(text, fgb.hex_id, sizeof fgb.hex_id);
        fgb.identity.country = 227;
        fgb.identity.mmsi = 227000000 + fgb.identity.mmsi % 1000000;
        fgb.burst.position = draw_position();
        if (succeeds(beacon_fgb_encode(&fgb.identity, &fgb.burst, &message))) {
            send(round, 4);
            read_fgb();
        } else if (succeeds(beacon_fgb_decode_id(text, length_of(text), &fgb))) {
            MIX(fgb.identity.serial, fgb.identity.mmsi, fgb.has);
        }
    }
    print_digest("first generation");
}

static void read_sgb(void)
{
    const beacon_sgb_identity *id = &sgb.identity;
    const beacon_sgb_burst *b = &sgb.burst;
    mix(beacon_sgb_decode(&message, &sgb));
    MIX((int64_t)id->data, id->mmsi, id->aircraft_address, id->tac, id->serial, id->country,
        id->ais, id->operator_serial, id->type, id->vessel, sgb.has, sgb.cancellation);
    MIX((int64_t)b->data, b->position.lat_e7, b->position.lon_e7, b->active_s, b->fix_age_s,
        b->fix_time_s, b->feedback, b->altitude_m, b->hdop_e2, b->vdop_e2, b->field, b->quality,
        b->trigger, b->battery_percent, b->two_way.questions[2]);
    mix_text(sgb.hex_id);
    mix_text(id->name);
}

static void draw_burst(beacon_sgb_burst *burst, unsigned round)
{
    burst->field = (beacon_sgb_field)(round % 6 == 5 ? 15 : round % 6);
    burst->position = draw_position();
    burst->active_s = draw(0, 250000);
    burst->fix_age_s = draw(0, 130000);
    burst->fix_time_s = draw(0, 86399);
    burst->feedback = draw(0, 0xFFFFF);
    burst->altitude_m = (int16_t)((int32_t)draw(0, 33767) - 1000);
    burst->hdop_e2 = (uint16_t)draw(0, 6000);
    burst->quality = (beacon_fix_quality)draw(1, 3);
    burst->battery_percent = (uint8_t)draw(0, 100);
}

static void second_generation(void)
{
    for (unsigned round = 0; round < 128; round++) {
        draw_bytes(message.bytes, 32);
        message.bit_count = 250;
        beacon_bch_encode(&beacon_bch_250_202, message.bytes, 0);
        read_sgb();
        sgb.identity.type = BEACON_SARSAT_EPIRB;
        sgb.identity.return_link.provider = BEACON_PROVIDER_GALILEO;
        sgb.identity.return_link.automatic = true;
        draw_burst(&sgb.burst, round);
        if (succeeds(beacon_sgb_encode(&sgb.identity, &sgb.burst, &message))) {
            send(round, 7);
            read_sgb();
        }
        memcpy(text, sgb.hex_id, sizeof sgb.hex_id);
        mix(beacon_sgb_decode_id(text, round % 2 ? 15 : 23, &sgb));
        MIX(sgb.identity.tac, sgb.identity.serial, sgb.identity.mmsi, sgb.has);
    }
    print_digest("second generation");
}

static void return_link(void)
{
    for (unsigned round = 0; round < 32; round++) {
        beacon_rlm rlm;
        uint8_t minute = 0;
        draw_bytes(message.bytes, 20);
        if (succeeds(beacon_rlm_from_bits(message.bytes, round % 2 ? 80 : 160, &rlm))) {
            rlm.time_ms = draw(0, 86399999);
            mix(beacon_rlm_to_sentence(&rlm, text));
            mix_text(text);
            mix(beacon_rlm_from_sentence(text, length_of(text), &rlm));
            mix(beacon_rlm_moffset(rlm.hex_id, &minute));
            MIX(rlm.time_ms, beacon_rlm_feedback(&rlm), minute);
        }
    }
    print_digest("return link");
}

static bool is_free(void *user, uint32_t interval_ms)
{
    (void)user;
    return interval_ms % 2000 > 700;
}

static void schedules(void)
{
    for (unsigned generation = 1; generation <= 2; generation++) {
        beacon_sarsat_schedule schedule = {.second_generation = generation == 2};
        beacon_random random;
        beacon_random_seed(&random, generation, 974000001);
        for (unsigned burst = 0; burst < 200; burst++) {
            mix(beacon_sarsat_schedule_next_ms(&schedule, &random, is_free, NULL));
        }
    }
    print_digest("406 MHz schedules");
}

int main(void)
{
    known_answers();
    first_generation();
    second_generation();
    return_link();
    schedules();
    return finish();
}
