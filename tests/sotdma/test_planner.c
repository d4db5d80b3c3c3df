#include "support.h"
#include <beacon/sotdma.h>

TEST(a_set_follows_annex_b)
{
    beacon_random random = seeded(1);
    beacon_sotdma plan;
    beacon_sotdma_start(&plan, 2200, false, &random);
    const beacon_time_of_day utc = {14 * 3600 + 35 * 60 + 59, 0};
    const unsigned increment = plan.increment;
    for (unsigned message = 0; message < 64; message++) {
        const unsigned burst = message / 8 + 1;
        const unsigned index = message % 8;
        const unsigned slot = (2200 + 75 * index) % 2250;
        const unsigned sub_messages[] = {0, slot, 0, slot, 0, slot, 14 << 9 | 35 << 2, increment};
        assert_int_equal(plan.slot, slot);
        assert_int_equal(plan.timeout, 8 - burst);
        assert_int_equal(beacon_sotdma_channel(&plan), index % 2 ? BEACON_AIS_2 : BEACON_AIS_1);
        assert_int_equal(beacon_sotdma_is_text(&plan),
                         (burst == 1 || burst == 5) && (index == 4 || index == 5));
        assert_int_equal(beacon_sotdma_sub_message(&plan, &utc), sub_messages[burst - 1]);
        if (burst == 7) {
            assert_int_equal(beacon_sotdma_sub_message(&plan, NULL), 24 << 9 | 60 << 2);
        }
        const unsigned to_next_burst = (burst == 8 ? increment : 2250) - 525;
        assert_int_equal(beacon_sotdma_advance(&plan, &random), index < 7 ? 75 : to_next_burst);
    }
    assert_int_equal(plan.slot, (2200 + increment) % 2250);
    assert_int_equal(plan.timeout, 7);
}

TEST(a_test_is_one_burst_between_two_texts)
{
    beacon_random random = seeded(1);
    beacon_sotdma plan;
    beacon_sotdma_start(&plan, 5, true, &random);
    for (unsigned index = 0; index < 8; index++) {
        assert_int_equal(beacon_sotdma_is_text(&plan), index == 0 || index == 7);
        assert_int_equal(plan.timeout + beacon_sotdma_sub_message(&plan, NULL), 0);
        assert_int_equal(beacon_sotdma_advance(&plan, &random), index < 7 ? 75 : 0);
    }
}

TEST(the_increment_is_uniform_over_its_range)
{
    enum {
        VALUES = 451,
        EACH = 400
    };
    unsigned counts[VALUES] = {0};
    for (uint32_t unit = 0; unit < VALUES * EACH; unit++) {
        beacon_random random;
        beacon_sotdma plan;
        beacon_random_seed(&random, 0, 972000000 + unit); /* even with no entropy at all */
        beacon_sotdma_start(&plan, 0, false, &random);
        assert_in_range(plan.increment, 2025, 2475);
        counts[plan.increment - 2025]++;
    }
    double chi_square = 0;
    for (unsigned i = 0; i < VALUES; i++) {
        chi_square += ((double)counts[i] - EACH) * ((double)counts[i] - EACH) / EACH;
    }
    assert_near(chi_square, VALUES - 1, 4 * 30); /* four standard deviations */
}

TEST(looking_ahead_agrees_with_advancing)
{
    beacon_random random = seeded(3);
    beacon_sotdma plan;
    beacon_sotdma_start(&plan, 0, false, &random);
    for (unsigned message = 0; message < 200; message++) {
        beacon_sotdma later = plan;
        beacon_random same = random;
        for (unsigned ahead = 0; ahead < 17000;) {
            const unsigned next = ahead + beacon_sotdma_advance(&later, &same);
            assert_int_equal(beacon_sotdma_first_from(&plan, (uint16_t)ahead), ahead);
            assert_int_equal(beacon_sotdma_first_from(&plan, (uint16_t)(ahead + 1)), next);
            ahead = next;
        }
        assert_int_equal(beacon_sotdma_first_from(&plan, 30000), UINT16_MAX);
        (void)beacon_sotdma_advance(&plan, &random);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_set_follows_annex_b),
        cmocka_unit_test(a_test_is_one_burst_between_two_texts),
        cmocka_unit_test(the_increment_is_uniform_over_its_range),
        cmocka_unit_test(looking_ahead_agrees_with_advancing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
