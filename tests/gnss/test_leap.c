#include "../../src/gnss/day.h"
#include "support.h"
#include <beacon/leap.h>

#define NEW_YEAR_2017 17167 /* the last leap second took GPS time less UTC from 17 s to 18 s */
#define ROLLOVER (1024 * 7)

static const beacon_leap announced = {NEW_YEAR_2017 + 180, NEW_YEAR_2017, 17, 1};

static beacon_fix corrected(const beacon_leap *leap, int8_t assumed_s, int day, uint32_t second)
{
    beacon_fix fix = {.day = (uint16_t)day, .time_ms = second * 1000};
    beacon_leap_correct(leap, assumed_s, &fix);
    return fix;
}

TEST(a_receiver_with_an_old_offset_is_brought_to_utc_through_a_leap_second)
{
    /* It assumes 15 s and knows of no leap, so it runs 2 s ahead and then 3 s. */
    const int rows[][4] = {
        {-1, 86399, -1, 86397}, {0, 0, -1, 86398}, {0, 1, -1, 86399}, {0, 2, -1, 86400},
        {0, 3, 0, 0},           {0, 4, 0, 1},      {1, 2, 0, 86399},  {-2, 100, -2, 98},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const beacon_fix fix =
            corrected(&announced, 15, NEW_YEAR_2017 + rows[i][0], (uint32_t)rows[i][1]);
        assert_int_equal(fix.day, NEW_YEAR_2017 + rows[i][2]);
        assert_int_equal(fix.time_ms, rows[i][3] * 1000);
    }
}

TEST(a_negative_leap_removes_the_last_second)
{
    const beacon_leap leap = {NEW_YEAR_2017 + 180, NEW_YEAR_2017, 17, -1};
    assert_int_equal(corrected(&leap, 17, NEW_YEAR_2017 - 1, 86398).time_ms, 86398000);
    const beacon_fix fix = corrected(&leap, 17, NEW_YEAR_2017 - 1, 86399);
    assert_int_equal(fix.day, NEW_YEAR_2017);
    assert_int_equal(fix.time_ms, 0);
}

TEST(expired_or_missing_data_change_nothing)
{
    const beacon_leap none = {0};
    assert_int_equal(corrected(&announced, 15, NEW_YEAR_2017 + 179, 100).time_ms, 97000);
    assert_int_equal(corrected(&announced, 15, NEW_YEAR_2017 + 180, 100).time_ms, 100000);
    assert_int_equal(corrected(&announced, 15, BEACON_DAY_NONE, 100).time_ms, 100000);
    assert_int_equal(corrected(&none, 15, NEW_YEAR_2017, 100).time_ms, 100000);
    beacon_fix timeless = {.day = NEW_YEAR_2017, .time_ms = BEACON_TIME_NONE};
    beacon_leap_correct(&announced, 15, &timeless);
    assert_int_equal(timeless.time_ms, BEACON_TIME_NONE);
}

TEST(a_week_rollover_does_not_change_the_distance_to_a_day)
{
    for (int rollovers = -2; rollovers <= 2; rollovers++) {
        const uint16_t day = (uint16_t)(NEW_YEAR_2017 + rollovers * ROLLOVER);
        assert_int_equal(beacon_days_until(NEW_YEAR_2017 + 5, day), 5);
        assert_int_equal(beacon_days_until(NEW_YEAR_2017 - 5, day), -5);
        assert_int_equal(corrected(&announced, 15, day, 100).time_ms, 97000);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_receiver_with_an_old_offset_is_brought_to_utc_through_a_leap_second),
        cmocka_unit_test(a_negative_leap_removes_the_last_second),
        cmocka_unit_test(expired_or_missing_data_change_nothing),
        cmocka_unit_test(a_week_rollover_does_not_change_the_distance_to_a_day),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
