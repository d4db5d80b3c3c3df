#include "support.h"
#include <beacon/status.h>

TEST(every_status_has_a_name_of_its_own)
{
    const char *unknown = beacon_status_name((beacon_status)(BEACON_E_PORT + 1));
    assert_string_equal(unknown, "unknown status");
    for (int status = BEACON_OK; status <= BEACON_E_PORT; status++) {
        const char *name = beacon_status_name((beacon_status)status);
        assert_string_not_equal(name, unknown);
        for (int earlier = BEACON_OK; earlier < status; earlier++) {
            assert_string_not_equal(name, beacon_status_name((beacon_status)earlier));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_status_has_a_name_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
