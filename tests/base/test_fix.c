#include "support.h"
#include <beacon/fix.h>

TEST(the_earth_ends_at_the_poles_and_the_date_line)
{
    for (int side = 0; side < 2; side++) {
        const int32_t sign = side == 0 ? -1 : 1;
        assert_true(beacon_position_known((beacon_position){sign * 900000000, sign * 1800000000}));
        assert_false(beacon_position_known((beacon_position){sign * 900000001, 0}));
        assert_false(beacon_position_known((beacon_position){0, sign * 1800000001}));
    }
}

TEST(a_cleared_fix_claims_nothing)
{
    beacon_fix fix;
    memset(&fix, 1, sizeof fix);
    beacon_fix_clear(&fix);
    assert_int_equal(fix.quality, BEACON_FIX_VOID);
    assert_false(beacon_position_known(fix.position));
    assert_int_equal(fix.time_ms, BEACON_TIME_NONE);
    assert_int_equal(fix.day, BEACON_DAY_NONE);
    assert_int_equal(fix.speed_dkn, BEACON_SPEED_NONE);
    assert_int_equal(fix.course_ddeg, BEACON_COURSE_NONE);
    assert_int_equal(fix.altitude_m, BEACON_ALTITUDE_NONE);
    assert_int_equal(fix.hdop_e2, BEACON_DOP_NONE);
    assert_int_equal(fix.vdop_e2, BEACON_DOP_NONE);
    assert_int_equal(fix.raim, BEACON_RAIM_NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_earth_ends_at_the_poles_and_the_date_line),
        cmocka_unit_test(a_cleared_fix_claims_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
