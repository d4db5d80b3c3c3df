#include "support.h"
#include <beacon/sotdma.h>

#define EDGE_US UINT64_C(100000000)

static beacon_clock locked_at(uint32_t second, int8_t leap_step_s)
{
    beacon_clock clock = {0};
    const beacon_fix fix = {.time_ms = second * 1000, .day = 100, .quality = BEACON_FIX_3D};
    const beacon_leap leap = {200, 101, 18, leap_step_s};
    beacon_clock_pps(&clock, EDGE_US);
    beacon_clock_report(&clock, EDGE_US + 1000, &fix, &leap);
    return clock;
}

TEST(slots_start_as_the_table_of_8_7_2_says)
{
    const beacon_clock clock = locked_at(600, 0);
    const uint32_t rows[][2] = {{0, 0},        {1, 26667},    {2, 53333},    {37, 986667},
                                {38, 1013333}, {74, 1973333}, {75, 2000000}, {2249, 59973333}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (int away_s = -29; away_s <= 29; away_s += 29) {
            uint64_t at_us = EDGE_US + rows[i][1] + (uint64_t)(away_s * INT64_C(1000000));
            assert_true(beacon_slot_start(&clock, (uint16_t)rows[i][0], &at_us));
            assert_near(at_us - EDGE_US, rows[i][1], 1);
        }
        const beacon_time_of_day utc = {600 + rows[i][1] / 1000000, rows[i][1] % 1000000 + 1};
        assert_int_equal(beacon_slot_of(utc), rows[i][0]);
    }
}

TEST(a_leap_second_delays_the_next_minute)
{
    const beacon_clock clock = locked_at(86390, 1);
    uint64_t at_us = EDGE_US + 10000000;
    assert_true(beacon_slot_start(&clock, 0, &at_us));
    assert_near(at_us - EDGE_US, 11000000, 1);
    at_us = EDGE_US + 10500000;
    assert_true(beacon_slot_start(&clock, 2220, &at_us));
    assert_near(at_us - EDGE_US, 9200000, 1);
    assert_int_equal(beacon_slot_of((beacon_time_of_day){86400, 500000}), 2231);
}

TEST(there_is_no_slot_in_a_removed_second_or_without_utc)
{
    const beacon_clock clock = locked_at(86390, -1);
    const beacon_clock unlocked = {0};
    uint64_t at_us = EDGE_US + 9200000;
    assert_false(beacon_slot_start(&clock, 2220, &at_us));
    assert_false(beacon_slot_start(&unlocked, 0, &at_us));
    assert_int_equal(at_us, EDGE_US + 9200000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slots_start_as_the_table_of_8_7_2_says),
        cmocka_unit_test(a_leap_second_delays_the_next_minute),
        cmocka_unit_test(there_is_no_slot_in_a_removed_second_or_without_utc),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
