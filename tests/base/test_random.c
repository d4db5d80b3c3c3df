#include "support.h"

/* With 9 degrees of freedom, chance exceeds 33.7 once in 10000. */
static void assert_uniform(const unsigned counts[10], double draws)
{
    double chi_square = 0;
    for (size_t i = 0; i < 10; i++) {
        chi_square += (counts[i] - draws / 10) * (counts[i] - draws / 10) / (draws / 10);
    }
    assert_true(chi_square < 33.7);
}

TEST(draws_are_uniform_where_a_modulo_would_be_biased)
{
    beacon_random random = seeded(13);
    unsigned small[10] = {0};
    unsigned large[10] = {0};
    for (unsigned i = 0; i < 50000; i++) {
        const uint32_t draw = beacon_random_between(&random, 2025, 2034);
        assert_in_range(draw, 2025, 2034);
        small[draw - 2025]++;
        large[beacon_random_between(&random, 0, 2999999999) / 300000000]++;
    }
    assert_uniform(small, 50000);
    assert_uniform(large, 50000);
    assert_int_equal(beacon_random_between(&random, 7, 7), 7);
    beacon_random twin = random;
    assert_int_equal(beacon_random_between(&random, 0, UINT32_MAX), beacon_random_next(&twin));
}

TEST(neighbouring_identities_without_entropy_draw_independently)
{
    unsigned differences[10] = {0};
    for (uint32_t identity = 972000000; identity < 972020000; identity += 2) {
        beacon_random one;
        beacon_random other;
        beacon_random_seed(&one, 0, identity);
        beacon_random_seed(&other, 0, identity + 1);
        differences[(beacon_random_between(&one, 10, 19) - beacon_random_between(&other, 0, 9)) %
                    10]++;
    }
    assert_uniform(differences, 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_are_uniform_where_a_modulo_would_be_biased),
        cmocka_unit_test(neighbouring_identities_without_entropy_draw_independently),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
