#include "support.h"
#include <beacon/crc.h>

TEST(the_catalogue_check_value)
{
    assert_int_equal(beacon_crc16_x25((const uint8_t *)"123456789", 9), 0x906E);
}

TEST(an_ais_position_report)
{
    uint8_t bytes[21];
    from_hex("04E7BE2C07A000CFEB66901B9BDF08CEFFCA005C8C", bytes);
    assert_int_equal(beacon_crc16_x25(bytes, sizeof bytes), 0x48B1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_catalogue_check_value),
        cmocka_unit_test(an_ais_position_report),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
