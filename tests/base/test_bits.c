#include "../../src/base/bits.h"
#include "support.h"

TEST(fields_are_read_highest_bit_first)
{
    static const uint8_t bytes[] = {0x12, 0x34, 0x56, 0x78, 0x9A};
    assert_int_equal(beacon_bits_get(bytes, 4, 32), 0x23456789);
    assert_int_equal(beacon_bits_get(bytes, 3, 4), 9);
    assert_int_equal(beacon_bits_get(bytes, 40, 0), 0);
    assert_int_equal(beacon_bits_get_signed(bytes, 3, 4), -7);
    assert_int_equal(beacon_bits_get_signed(bytes, 3, 1), -1);
    assert_true(beacon_bit(bytes, 3) && !beacon_bit(bytes, 4));
}

TEST(a_field_of_any_place_and_width_changes_only_itself)
{
    beacon_random random = seeded(11);
    for (unsigned trial = 0; trial < 32 * 32 * 4; trial++) {
        const unsigned offset = trial % 32;
        const unsigned width = 1 + trial / 32 % 32;
        const uint32_t value = beacon_random_next(&random);
        const uint64_t before =
            (uint64_t)beacon_random_next(&random) << 32 | beacon_random_next(&random);
        const uint64_t mask = (UINT64_C(1) << width) - 1;
        const unsigned shift = 64 - offset - width;
        const uint64_t after = (before & ~(mask << shift)) | (value & mask) << shift;
        uint8_t bytes[8];
        uint8_t expected[8];
        for (unsigned i = 0; i < 8; i++) {
            bytes[i] = (uint8_t)(before >> (56 - 8 * i));
            expected[i] = (uint8_t)(after >> (56 - 8 * i));
        }
        beacon_bits_put(bytes, offset, width, value);
        assert_memory_equal(bytes, expected, sizeof bytes);
        assert_int_equal(beacon_bits_get(bytes, offset, width), value & mask);
        const uint64_t sign = value & (mask + 1) / 2;
        assert_int_equal(beacon_bits_get_signed(bytes, offset, width),
                         (int64_t)(value & mask) - 2 * (int64_t)sign);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_are_read_highest_bit_first),
        cmocka_unit_test(a_field_of_any_place_and_width_changes_only_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
