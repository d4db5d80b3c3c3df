#include "support.h"
#include <beacon/dst.h>

TEST(zero_takes_a_default_that_suits_both_profiles)
{
    const beacon_dst_settings one = {.low_hz = 500};
    const char *field = "";
    assert_int_equal(beacon_dst_resolve(&one).low_hz, 500);
    assert_int_equal(beacon_dst_resolve(&one).high_hz, 1450);
    assert_int_equal(beacon_dst_validate(NULL, BEACON_PROFILE_HOMER, NULL), BEACON_OK);
    assert_int_equal(beacon_dst_validate(NULL, BEACON_PROFILE_EPIRB, &field), BEACON_OK);
    assert_null(field);
    assert_int_equal(beacon_dst_validate(NULL, BEACON_PROFILE_AIS_MOB, &field),
                     BEACON_E_UNSUPPORTED);
    assert_string_equal(field, "profile");
}

static void assert_refuses(const beacon_dst_settings *settings, beacon_profile profile,
                           const char *expected)
{
    const char *field = NULL;
    assert_int_equal(beacon_dst_validate(settings, profile, &field),
                     expected != NULL ? BEACON_E_RANGE : BEACON_OK);
    assert_string_equal(field != NULL ? field : "", expected != NULL ? expected : "");
}

TEST(each_limit_from_both_sides_names_its_field)
{
    static const struct {
        beacon_dst_settings settings;
        const char *homer, *epirb;
    } rows[] = {
        {{.high_hz = 1599}, NULL, NULL},
        {{.high_hz = 1600}, NULL, "high_hz"},
        {{.high_hz = 1601}, "high_hz", "high_hz"},
        {{.high_hz = 1001, .low_hz = 301}, NULL, "high_hz"},
        {{.high_hz = 600}, "high_hz", "high_hz"},
        {{.low_hz = 300}, "low_hz", "low_hz"},
        {{.low_hz = 301}, NULL, NULL},
        {{.low_hz = 749}, NULL, NULL},
        {{.low_hz = 750}, NULL, "low_hz"},
        {{.low_hz = 751}, "low_hz", "low_hz"},
        {{.sweep_mhz = 1999}, "sweep_mhz", "sweep_mhz"},
        {{.sweep_mhz = 2000}, NULL, NULL},
        {{.sweep_mhz = 4000}, NULL, NULL},
        {{.sweep_mhz = 4001}, "sweep_mhz", "sweep_mhz"},
        {{.mark_percent = 32}, "mark_percent", "mark_percent"},
        {{.mark_percent = 33}, NULL, "mark_percent"},
        {{.mark_percent = 34}, NULL, NULL},
        {{.mark_percent = 55}, NULL, NULL},
        {{.mark_percent = 56}, "mark_percent", "mark_percent"},
        {{.depth_percent = 84}, "depth_percent", "depth_percent"},
        {{.depth_percent = 85}, NULL, NULL},
        {{.depth_percent = 99}, NULL, NULL},
        {{.depth_percent = 100}, NULL, "depth_percent"},
        {{.depth_percent = 101}, "depth_percent", "depth_percent"},
        {{.edge_us = 149}, "edge_us", "edge_us"},
        {{.edge_us = 150}, NULL, NULL},
        {{.edge_us = 310}, NULL, NULL},
        {{.edge_us = 311}, "edge_us", "edge_us"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_refuses(&rows[i].settings, BEACON_PROFILE_HOMER, rows[i].homer);
        assert_refuses(&rows[i].settings, BEACON_PROFILE_EPIRB, rows[i].epirb);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zero_takes_a_default_that_suits_both_profiles),
        cmocka_unit_test(each_limit_from_both_sides_names_its_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
