#include "../../src/base/scale.h"
#include "support.h"

TEST(halves_round_away_from_zero_and_nothing_overflows)
{
    assert_int_equal(beacon_scale(25, 3, 50), 2);
    assert_int_equal(beacon_scale(24, 3, 50), 1);
    assert_int_equal(beacon_scale(-25, 3, 50), -2);
    assert_int_equal(beacon_scale(-24, 3, 50), -1);
    assert_int_equal(beacon_scale(INT32_MIN, UINT32_MAX, UINT32_MAX), INT32_MIN);
    assert_int_equal(beacon_scale(INT32_MAX, UINT32_MAX, UINT32_MAX), INT32_MAX);
}

TEST(quotient_and_remainder_make_up_the_value)
{
    beacon_random random = seeded(14);
    for (unsigned trial = 0; trial < 10000; trial++) {
        const uint64_t high = beacon_random_next(&random);
        const uint64_t value = (high << 32 | beacon_random_next(&random)) >> trial % 61;
        const uint32_t divisor = beacon_random_between(&random, 1, UINT32_MAX >> trial % 32);
        uint64_t quotient = value;
        const uint32_t rest = beacon_divide(&quotient, divisor);
        assert_true(rest < divisor);
        assert_int_equal(quotient * divisor + rest, value);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(halves_round_away_from_zero_and_nothing_overflows),
        cmocka_unit_test(quotient_and_remainder_make_up_the_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
