/* The AIS and DSC codecs, and what they are built on. */
#include "../ais/vectors.h"
#include "target.h"

#define ROUNDS 40

static char text[BEACON_AIVDM_TEXT_SIZE];
static beacon_aivdm_reader reader;
static beacon_aivdm_message message;
static beacon_dsc_decoder decoder;
static uint8_t bits[BEACON_DSC_MAX_BYTES];

static bool bit_at(uint16_t index)
{
    return (bits[index / 8] >> (7 - index % 8) & 1) != 0;
}

static void known_answers(void)
{
    beacon_ais_report report;
    uint16_t count = 0;
    expect("CRC-16/X-25", beacon_crc16_x25((const uint8_t *)"123456789", 9) == 0x906E);
    const bool read = beacon_aivdm_read(&reader, REPORT_SENTENCE, sizeof REPORT_SENTENCE - 1,
                                        &message) == BEACON_OK &&
                      beacon_ais_report_decode(message.bytes, 168, &report) == BEACON_OK;
    expect("AIS report", read && report.mmsi == MOB_ID && report.lat == 28950000 &&
                             report.lon == -2700000 && report.course_ddeg == 2254);
    expect("AIS frame",
           read && beacon_ais_report_encode(&report, message.bytes) == BEACON_OK &&
               beacon_crc16_x25(message.bytes, 21) == 0x48B1 &&
               beacon_ais_frame(message.bytes, 168, bits, sizeof bits, &count) == BEACON_OK &&
               count == 228);
    expect("AIS text",
           beacon_ais_text_encode(MOB_ID, "MOB TEST", bits, sizeof bits, &count) == BEACON_OK &&
               beacon_aivdm_write(bits, count, &message.envelope, text, sizeof text) == BEACON_OK &&
               same_text(text, "!AIVDM,1,1,,A,>>Nv;0@lt:1@E=@,2*3C"));

    static const char adrift[] = "$CDDSC,12,3380400790,12,06,00,1423108312,2019,,,S,E*6A";
    beacon_dsc_call call;
    expect("DSC sentence", beacon_dsc_read(adrift, sizeof adrift - 1, &call, NULL) == BEACON_OK &&
                               call.from == 338040079 && call.time_min == 20 * 60 + 19 &&
                               call.position.lon_e7 == -832000000);
}

static void random_numbers(void)
{
    for (uint32_t high = UINT32_MAX; high > 0; high /= 3) {
        mix(draw(high / 2, high));
    }
    for (unsigned status = 0; status <= BEACON_E_PORT; status++) {
        mix_text(beacon_status_name((beacon_status)status));
    }
    print_digest("random numbers");
}

static void ais_reports(void)
{
    for (unsigned round = 0; round < 4 * ROUNDS; round++) {
        beacon_ais_report r;
        uint8_t utc[2] = {0, 0};
        draw_bytes(bits, BEACON_AIS_REPORT_BYTES);
        bits[0] = (uint8_t)((1 + round % 3) << 2);
        if (!succeeds(beacon_ais_report_decode(bits, 168, &r))) {
            continue;
        }
        const beacon_position position = beacon_ais_report_position(&r);
        MIX(r.mmsi, r.status, r.turn, r.speed_dkn, r.lon, r.lat, r.course_ddeg, r.heading_deg,
            r.second, r.timeout, r.sub_message, beacon_ais_report_radio(&r), position.lat_e7,
            position.lon_e7, beacon_ais_report_utc(&r, utc, utc + 1), beacon_ais_class_of(r.mmsi));
        mix_bytes(utc, 2);
        r.sub_message %= 2250;
        r.heading_deg %= 360;
        beacon_ais_report_set_position(&r, draw_position());
        if (succeeds(beacon_ais_report_encode(&r, bits))) {
            mix_bytes(bits, BEACON_AIS_REPORT_BYTES);
        }
    }
    print_digest("AIS reports");
}

static void through_sentences(const uint8_t *bytes, uint16_t bit_count)
{
    beacon_aivdm_envelope envelope = {.channel = 'B', .sequence = 7};
    envelope.utc_us = (int64_t)draw(200000000, UINT32_MAX) * 1000003;
    envelope.utc_step_us = draw(0, 2) * 500000;
    mix(beacon_aivdm_write(bytes, bit_count, &envelope, text, sizeof text));
    mix_text(text);
    text[draw(0, sizeof text - 2)] ^= 1;
    for (size_t from = 0, to = 0; text[from] != '\0'; from = to) {
        while (text[to] != '\0' && text[to++] != '\n') {
        }
        if (succeeds(beacon_aivdm_read(&reader, text + from, to - from, &message))) {
            MIX(message.envelope.utc_us, message.envelope.utc_step_us, message.warnings);
            mix_bytes(message.bytes, message.bit_count / 8);
        }
    }
    MIX(beacon_aivdm_pending(&reader), reader.abandoned);
}

static void ais_frames(void)
{
    static beacon_ais_deframer deframer;
    uint8_t bytes[BEACON_AIS_MAX_BYTES];
    uint16_t prbs = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        const uint16_t bit_count = (uint16_t)draw(40, 8 * sizeof bytes);
        uint16_t level_count = 0;
        draw_bytes(bytes, sizeof bytes);
        bytes[0] = BEACON_AIS_TYPE_TEXT << 2;
        mix(beacon_ais_text_decode(bytes, bit_count, text, sizeof text));
        mix_text(text);
        through_sentences(bytes, bit_count);
        mix(beacon_ais_frame(bytes, bit_count, bits, sizeof bits, &level_count));
        mix_bytes(bits, level_count / 8);
        bits[draw(0, sizeof bits - 1)] ^= 8;
        for (uint16_t i = 0; i < level_count; i++) {
            if (succeeds(beacon_ais_deframer_push(&deframer, bit_at(i)))) {
                mix_bytes(deframer.bytes, deframer.bit_count / 8);
            }
        }
        mix(beacon_ais_test_frame((beacon_signal)(BEACON_SIGNAL_AIS_TEST_1 + round % 3), &prbs,
                                  bits));
        mix_bytes(bits, BEACON_AIS_TEST_BYTES);
    }
    print_digest("AIS frames and sentences");
}

static void mix_call(const beacon_dsc_call *c)
{
    MIX(c->position.lat_e7, c->position.lon_e7, c->to, c->from, c->casualty, c->frequency[0],
        c->frequency[1], c->time_min, c->area.west_deg, c->area.north_deg, c->kind, c->format,
        c->category, c->nature, c->eos, c->refined);
}

static void hear(beacon_status status)
{
    const beacon_dsc_reception *heard = &decoder.reception;
    beacon_dsc_call call;
    if (succeeds(status) && succeeds(beacon_dsc_decode(&heard->symbols, &call))) {
        MIX(heard->age_bits, heard->character_errors, heard->symbol_errors, heard->expansion_lost);
        mix_call(&call);
    }
}

static void draw_call(beacon_dsc_call *call, unsigned round)
{
    static const uint8_t formats[] = {120, 120, 114, 116, 102};
    beacon_dsc_call_init(call, (beacon_dsc_kind)(round % 13), formats[round % 5]);
    call->to = draw(0, 999999999);
    call->from = draw(0, 999999999);
    call->casualty = round % 2 ? call->from : draw(0, 999999999);
    call->position = draw_position();
    call->time_min = (uint16_t)draw(0, 1439);
    call->area = (beacon_dsc_area){-170, -40, 12, 99};
    call->refined = draw(0, 1);
    if (call->kind <= BEACON_DSC_CALL_ACK) {
        call->frequency[0] = round % 2 ? draw(0, 299999) : draw(40000000, 42999999);
        call->frequency[1] = BEACON_DSC_VHF_CHANNEL(72);
    }
}

static void dsc_calls(void)
{
    for (unsigned round = 0; round < 65; round++) {
        beacon_dsc_call call;
        beacon_dsc_symbols symbols;
        uint16_t count = 0;
        draw_call(&call, round);
        if (!succeeds(beacon_dsc_encode(&call, &symbols))) {
            continue;
        }
        mix(beacon_dsc_frame(&symbols, bits, sizeof bits, &count));
        mix_bytes(bits, count / 8);
        beacon_dsc_decoder_init(&decoder);
        for (uint16_t i = 0; i < count; i++) {
            const int32_t soft = (int32_t)draw(0, 94 + round % 7) - (int32_t)(round % 7) * 2;
            hear(beacon_dsc_decoder_push(&decoder, (int8_t)(bit_at(i) ? soft : -soft)));
        }
        hear(beacon_dsc_decoder_flush(&decoder));

        beacon_dsc_call read = call;
        mix(beacon_dsc_write(&call, text, sizeof text));
        mix_text(text);
        mix(beacon_dsc_read(text, length_of(text), &read, NULL));
        mix(beacon_dse_write(&call, text, sizeof text));
        mix_text(text);
        mix(beacon_dse_read(text, length_of(text), &read));
        mix_call(&read);
    }
    print_digest("DSC calls and sentences");
}

int main(void)
{
    known_answers();
    random_numbers();
    ais_reports();
    ais_frames();
    dsc_calls();
    return finish();
}
