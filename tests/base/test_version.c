#include "support.h"
#include <beacon/version.h>

TEST(the_library_has_the_version_of_its_headers)
{
    assert_string_equal(beacon_version(), BEACON_VERSION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_library_has_the_version_of_its_headers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
