/* The encoder, the decoder and the grammar that they share. */
#include "calls.h"
#include "support.h"
#include <inttypes.h>
#include <stdlib.h>

#define GROUP 23500001
#define COAST 2320001
#define SHIP_TO_DEVICE "97 20 1 23 40 112 23 50 0 0 10 112 97 20 1 23 40 110 "
#define DEVICE_RELAYS " 112 97 20 1 23 40 112 97 20 1 23 40 110 "
#define NO_FIX "99 99 99 99 99 88 88 126 "
#define FIX "15 4 50 1 17 12 34 126 "
#define NO_FREQUENCY " 126 126 126 126 126 126 "
#define ALERT "112 112 97 20 1 23 40 110 "

/* 50 45.1234 N, 1 17.5678 W */
static const beacon_position fix = {507520567, -12927967};

static const struct {
    beacon_dsc_kind kind;
    uint32_t to, from;
    uint8_t format, second_telecommand, ecc, expansion_ecc;
    const char *symbols;
} vectors[] = {
    {BEACON_DSC_RELAY, VESSEL, DEVICE, 120, 126, 81, 0,
     "120 120 23 50 0 0 10" DEVICE_RELAYS NO_FIX "117"},
    {BEACON_DSC_RELAY, VESSEL, DEVICE, 120, 126, 53, 73,
     "120 120 23 50 0 0 10" DEVICE_RELAYS FIX "117"},
    {BEACON_DSC_RELAY_ACK, DEVICE, VESSEL, 120, 126, 94, 0, "120 120 " SHIP_TO_DEVICE NO_FIX "122"},
    {BEACON_DSC_RELAY_ACK, DEVICE, VESSEL, 120, 126, 58, 70, "120 120 " SHIP_TO_DEVICE FIX "122"},
    {BEACON_DSC_RELAY, GROUP, DEVICE, 114, 126, 49, 67,
     "114 114 2 35 0 0 10" DEVICE_RELAYS FIX "127"},
    {BEACON_DSC_RELAY_ACK, GROUP, VESSEL, 114, 126, 80, 70,
     "114 114 2 35 0 0 10 112 23 50 0 0 10 112 97 20 1 23 40 110 " FIX "122"},
    {BEACON_DSC_ALERT, 0, DEVICE, 0, 126, 55, 0, ALERT NO_FIX "127"},
    {BEACON_DSC_ALERT, 0, DEVICE, 0, 126, 83, 67, ALERT FIX "127"},
    {BEACON_DSC_DISTRESS_ACK, 0, VESSEL, 0, 126, 102, 67,
     "116 116 112 23 50 0 0 10 110 97 20 1 23 40 110 " FIX "127"},
    {BEACON_DSC_DISTRESS_ACK, 0, COAST, 0, 126, 64, 67,
     "116 116 112 0 23 20 0 10 110 97 20 1 23 40 110 " FIX "127"},
    {BEACON_DSC_SELF_CANCEL, 0, DEVICE, 0, 126, 2, 67,
     "116 116 112 97 20 1 23 40 110 97 20 1 23 40 110 " FIX "127"},
    {BEACON_DSC_TEST, VESSEL, DEVICE, 120, 126, 13, 0,
     "120 120 23 50 0 0 10 108 97 20 1 23 40 118 126" NO_FREQUENCY "117"},
    {BEACON_DSC_TEST, VESSEL, DEVICE, 120, 118, 5, 0,
     "120 120 23 50 0 0 10 108 97 20 1 23 40 118 118" NO_FREQUENCY "117"},
    {BEACON_DSC_TEST_ACK, DEVICE, VESSEL, 120, 126, 2, 0,
     "120 120 97 20 1 23 40 108 23 50 0 0 10 118 126" NO_FREQUENCY "122"},
};

static beacon_dsc_call decoded(const char *text, const char *expansion)
{
    const beacon_dsc_symbols symbols = symbols_of(text, expansion);
    beacon_dsc_call call;
    assert_int_equal(beacon_dsc_decode(&symbols, &call), BEACON_OK);
    return call;
}

TEST(the_worked_vectors_match_both_ways)
{
    for (size_t i = 0; i < COUNT_OF(vectors); i++) {
        beacon_dsc_call call;
        beacon_dsc_call_init(&call, vectors[i].kind, vectors[i].format);
        call.to = vectors[i].to;
        call.from = vectors[i].from;
        call.casualty = DEVICE;
        call.telecommand[1] = vectors[i].second_telecommand;
        call.refined = true;
        beacon_dsc_symbols expected = symbols_of(vectors[i].symbols, "");
        if (vectors[i].expansion_ecc != 0) {
            call.position = fix;
            call.time_min = 12 * 60 + 34;
            expected = symbols_of(vectors[i].symbols, "100 12 34 56 78 0");
            expected.expansion[5] = expected.symbols[expected.symbol_count - 1];
        }
        beacon_dsc_symbols symbols;
        assert_int_equal(beacon_dsc_encode(&call, &symbols), BEACON_OK);
        assert_true(same_symbols(&symbols, &expected));
        assert_int_equal(beacon_dsc_ecc(&symbols), vectors[i].ecc);
        assert_int_equal(beacon_dsc_expansion_ecc(&symbols), vectors[i].expansion_ecc);

        beacon_dsc_call back;
        assert_int_equal(beacon_dsc_decode(&expected, &back), BEACON_OK);
        assert_int_equal(back.kind, vectors[i].kind);
        assert_int_equal(back.from, call.from);
        assert_int_equal(back.to, call.to != 0 ? call.to : BEACON_DSC_ID_NONE);
        assert_int_equal(back.casualty, back.category == 112 ? DEVICE : BEACON_DSC_ID_NONE);
        assert_memory_equal(&back.position, &call.position, sizeof fix);
        assert_int_equal(back.time_min, call.time_min);
    }
}

/* The digits that follow `key` in a row's fields; false if there are none. */
static bool field(const char *fields, const char *key, uint64_t *value)
{
    const char *at = strstr(fields, key);
    if (at == NULL || at[strlen(key)] == '*') {
        return false;
    }
    *value = strtoull(at + strlen(key), NULL, 10);
    return true;
}

static void expect_field(const char *fields, const char *key, uint64_t got, uint64_t absent)
{
    field(fields, key, &absent);
    if (got != absent) {
        fail_msg("%s%" PRIu64 " in %s", key, got, fields);
    }
}

static void expect_place(const char *fields, const beacon_dsc_call *call)
{
    uint64_t digits = 0;
    if (!field(fields, "pos=", &digits) || digits >= 4000000000 || digits == 1000000000 ||
        digits / 100000 % 100 >= 60) {
        assert_false(beacon_position_known(call->position));
        return;
    }
    const uint64_t quadrant = digits / 1000000000;
    const uint64_t lat = digits / 10000000 % 100 * 60 + digits / 100000 % 100;
    const uint64_t lon = digits / 100 % 1000 * 60 + digits % 100;
    const double cut = call->refined ? 0.5 : 0;
    assert_near(call->position.lat_e7 * (quadrant & 2U ? -6e-6 : 6e-6), (double)lat + cut,
                cut + 1e-5);
    assert_near(call->position.lon_e7 * (quadrant & 1U ? -6e-6 : 6e-6), (double)lon + cut,
                cut + 1e-5);
}

static void expect_fields(const char *fields, const beacon_dsc_call *call)
{
    const uint64_t no_id = BEACON_DSC_ID_NONE * UINT64_C(10);
    const uint64_t from = call->from * UINT64_C(10) + call->from_unit;
    const unsigned time = call->time_min;
    expect_field(fields, "fmt=", call->format, 0);
    expect_field(fields, "cat=", call->category, 112);
    expect_field(fields, "to=", call->to * UINT64_C(10) + call->to_unit, no_id);
    expect_field(fields, "from=", from, 0);
    expect_field(fields, "distress_id=", call->casualty * UINT64_C(10) + call->casualty_unit,
                 call->format == 112 ? from : no_id);
    expect_field(fields, "tc1=", call->telecommand[0], 126);
    expect_field(fields, "tc2=", call->telecommand[1], 126);
    expect_field(fields, "rx=", call->frequency[0], BEACON_DSC_FREQUENCY_NONE);
    expect_field(fields, "tx=", call->frequency[1], BEACON_DSC_FREQUENCY_NONE);
    expect_field(fields, "nature=", call->nature, 126);
    expect_field(fields, "comm=", call->communication, 126);
    expect_field(fields, "utc=", time == BEACON_DSC_TIME_NONE ? 8888 : time / 60 * 100 + time % 60,
                 8888);
    expect_field(fields, "eos=", call->eos, 0);
    expect_place(fields, call);
}

TEST(every_good_call_from_the_air_decodes_to_its_fields)
{
    FILE *file = field_open("dsc/symbols.tsv");
    char line[1024];
    unsigned good = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        char *columns[10];
        if (split_columns(line, columns, 10) < 8 || strcmp(columns[5], "ok") != 0) {
            continue;
        }
        beacon_dsc_symbols symbols = symbols_of_row(columns[3], columns[6]);
        beacon_dsc_call call;
        assert_int_equal(beacon_dsc_decode(&symbols, &call), BEACON_OK);
        assert_int_equal(beacon_dsc_ecc(&symbols), strtol(columns[4], NULL, 10));
        expect_fields(columns[7], &call);
        assert_int_equal(call.refined, symbols.expansion_count > 0);
        assert_int_equal(strstr(beacon_dsc_kind_name(call.kind), "ack") != NULL,
                         strstr(columns[2], "ack") != NULL);

        beacon_dsc_symbols again;
        assert_int_equal(beacon_dsc_encode(&call, &again), BEACON_OK);
        assert_true(same_symbols(&again, &symbols) || strstr(columns[7], "pos=1000000000") != NULL);
        good++;
    }
    assert_int_equal(fclose(file), 0);
    assert_int_equal(good, 209);
}

TEST(other_layouts_go_both_ways)
{
    static const char *const lists[] = {
        "102 102 36 1 79 8 14 112 0 23 20 0 10 112 126 126 126 126 126 107 " NO_FIX "127",
        "120 120 23 50 0 0 10 108 23 50 0 0 20 121 126 15 4 50 1 17 126 12 34 122",
        "120 120 23 50 0 0 10 108 23 50 0 0 20 109 126 40 82 91 5 40 82 91 5 117",
        "120 120 23 50 0 0 10 100 23 50 0 0 20 104 102 90 0 8 126 126 126 122"};
    beacon_dsc_call calls[COUNT_OF(lists)];
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const beacon_dsc_symbols symbols = symbols_of(lists[i], "");
        beacon_dsc_symbols again;
        calls[i] = decoded(lists[i], "");
        assert_int_equal(beacon_dsc_encode(&calls[i], &again), BEACON_OK);
        assert_true(same_symbols(&again, &symbols));
    }
    assert_int_equal(calls[0].kind, BEACON_DSC_RELAY);
    assert_true(calls[0].area.north_deg == -60 && calls[0].area.west_deg == -179);
    assert_true(calls[0].area.height_deg == 8 && calls[0].area.width_deg == 14);
    assert_int_equal(calls[1].kind, BEACON_DSC_POSITION_REPLY);
    assert_int_equal(calls[1].position.lat_e7, 507500000);
    assert_int_equal(calls[1].time_min, 754);
    assert_int_equal(calls[2].frequency[1], 40829105);
    assert_int_equal(calls[3].kind, BEACON_DSC_CALL_ACK);
    assert_int_equal(calls[3].frequency[0], BEACON_DSC_VHF_CHANNEL(8));
}

static void expect_position_survives(beacon_position position)
{
    beacon_dsc_call call;
    beacon_dsc_call_init(&call, BEACON_DSC_ALERT, 0);
    call.from = DEVICE;
    call.position = position;
    for (unsigned refined = 0; refined < 2; refined++) {
        beacon_dsc_symbols symbols;
        beacon_dsc_call back;
        call.refined = refined;
        assert_int_equal(beacon_dsc_encode(&call, &symbols), BEACON_OK);
        assert_int_equal(beacon_dsc_decode(&symbols, &back), BEACON_OK);
        assert_near(back.position.lat_e7, position.lat_e7, refined ? 9 : 166667);
        assert_near(back.position.lon_e7, position.lon_e7, refined ? 9 : 166667);
        assert_true(labs(back.position.lat_e7) <= labs(position.lat_e7) + 9); /* cut, not rounded */
    }
}

TEST(positions_survive_in_every_quadrant_and_at_the_edges)
{
    static const beacon_position edges[] = {
        {900000000, 1800000000},  {-900000000, -1800000000}, {0, 0}, {1, -1}, {100, -100},
        {509999999, -1799999999}, {-166666, 166659}};
    beacon_random random = seeded(1);
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        expect_position_survives(edges[i]);
    }
    for (unsigned i = 0; i < repeats(20000); i++) {
        expect_position_survives((beacon_position){(int32_t)((uniform(&random) - 0.5) * 180e7),
                                                   (int32_t)((uniform(&random) - 0.5) * 360e7)});
    }
}

TEST(an_impossible_position_or_time_does_not_lose_the_alert)
{
    static const char *const lists[] = {
        ALERT "9 99 99 99 99 24 0 126 127", ALERT "10 0 0 0 0 12 60 126 127",
        ALERT "15 6 0 1 17 88 88 126 127",  ALERT "19 0 10 1 17 88 88 126 127",
        ALERT "15 4 51 80 1 88 88 126 127", ALERT "45 4 50 1 17 126 126 126 127"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const beacon_dsc_call call = decoded(lists[i], "");
        assert_int_equal(call.casualty, DEVICE);
        assert_int_equal(call.position.lat_e7, BEACON_DEGREES_NONE);
        assert_int_equal(call.time_min, BEACON_DSC_TIME_NONE);
    }
    assert_false(decoded(ALERT NO_FIX "127", "100 99 99 99 99 127").refined);
    assert_false(decoded(ALERT FIX "127", "100 126 0 0 0 127").refined);
    assert_int_equal(decoded(ALERT FIX "127", "104 12 34 56 78 127").position.lat_e7, 507500000);
}

TEST(unlawful_lists_are_refused)
{
    static const struct {
        const char *symbols;
        beacon_status status;
    } lists[] = {
        {"100 100 97 20 1 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"113 113 97 20 1 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"115 115 97 20 1 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"118 118 97 20 1 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"112 116 97 20 1 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"112 112 97 20 101 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"112 112 97 20 1 23 40 111 " FIX "127", BEACON_E_FORMAT},
        {"116 116 108 23 50 0 0 10 110 97 20 1 23 40 110 " FIX "127", BEACON_E_FORMAT},
        {"102 102 46 0 3 8 14 108 0 21 91 0 0 109 126" NO_FREQUENCY "127", BEACON_E_FORMAT},
        {"", BEACON_E_LENGTH},
        {ALERT FIX, BEACON_E_LENGTH},
        {ALERT "15 4 50 1 17 127", BEACON_E_LENGTH},
        {ALERT FIX "127 127", BEACON_E_LENGTH},
        {"123 123 0 23 20 0 10 100 23 50 0 0 10 101 126 126 126 126 106 12 34 117",
         BEACON_E_UNSUPPORTED}};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const beacon_dsc_symbols symbols = symbols_of(lists[i].symbols, "");
        beacon_dsc_call call;
        assert_int_equal(beacon_dsc_decode(&symbols, &call), lists[i].status);
    }
}

TEST(the_encoder_refuses_a_field_out_of_range)
{
    beacon_dsc_call calls[12] = {0};
    for (size_t i = 1; i < COUNT_OF(calls); i++) {
        calls[i] = decoded(vectors[i < 10 ? 1 : 11].symbols, "");
    }
    calls[1].to = BEACON_DSC_ID_NONE;
    calls[2].from = 1000000000;
    calls[3].casualty_unit = 10;
    calls[4].position.lat_e7 = 900000001;
    calls[5].position.lon_e7 = BEACON_DEGREES_NONE;
    calls[6].time_min = 1440;
    calls[7].nature = 10;
    calls[8].eos = 126;
    calls[9].format = BEACON_DSC_FORMAT_AREA;
    calls[9].area.west_deg = 181;
    calls[10].frequency[0] = 550000;
    calls[11].frequency[1] = 50000000;
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        beacon_dsc_symbols symbols;
        assert_int_equal(beacon_dsc_encode(&calls[i], &symbols), BEACON_E_RANGE);
        assert_int_equal(symbols.symbol_count + symbols.expansion_count, 0);
    }
}

TEST(whatever_decodes_encodes_to_the_same_fields)
{
    beacon_random random = seeded(2);
    unsigned lawful = 0;
    for (unsigned i = 0; i < repeats(100000); i++) {
        beacon_dsc_symbols symbols =
            symbols_of(vectors[i % COUNT_OF(vectors)].symbols, "100 1 2 3 4 127");
        for (unsigned n = 0; n <= i % 3; n++) {
            symbols.symbols[beacon_random_between(&random, 0, symbols.symbol_count)] =
                (uint8_t)beacon_random_between(&random, 0, 130);
        }
        beacon_dsc_call call;
        beacon_dsc_call back;
        if (beacon_dsc_decode(&symbols, &call) == BEACON_OK) {
            assert_int_equal(beacon_dsc_encode(&call, &symbols), BEACON_OK);
            assert_int_equal(beacon_dsc_decode(&symbols, &back), BEACON_OK);
            assert_memory_equal(&call, &back, offsetof(beacon_dsc_call, area));
            lawful++;
        }
    }
    assert_true(lawful > repeats(20000));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_vectors_match_both_ways),
        cmocka_unit_test(every_good_call_from_the_air_decodes_to_its_fields),
        cmocka_unit_test(other_layouts_go_both_ways),
        cmocka_unit_test(positions_survive_in_every_quadrant_and_at_the_edges),
        cmocka_unit_test(an_impossible_position_or_time_does_not_lose_the_alert),
        cmocka_unit_test(unlawful_lists_are_refused),
        cmocka_unit_test(the_encoder_refuses_a_field_out_of_range),
        cmocka_unit_test(whatever_decodes_encodes_to_the_same_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
