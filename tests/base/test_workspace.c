#include "../../src/base/workspace.h"
#include "support.h"

TEST(the_counted_size_is_enough_at_any_address)
{
    static const uint8_t zeros[40] = {0};
    beacon_arena counter = {NULL, 0, 0};
    assert_null(beacon_arena_take(&counter, 3, 1));
    assert_null(beacon_arena_take(&counter, 5, 8));
    assert_false(beacon_arena_fits(&counter));
    for (size_t shift = 0; shift < 32; shift++) {
        uint8_t memory[256];
        memset(memory, 0xFF, sizeof memory);
        beacon_arena arena = {memory + shift, counter.used, 0};
        const uint8_t *first = beacon_arena_take(&arena, 3, 1);
        const uint8_t *second = beacon_arena_take(&arena, 5, 8);
        assert_true(beacon_arena_fits(&arena));
        assert_int_equal(((uintptr_t)first | (uintptr_t)second) % 32, 0);
        assert_true(first >= arena.memory && first + 3 <= second);
        assert_true(second + 40 <= arena.memory + arena.capacity);
        assert_memory_equal(second, zeros, sizeof zeros);
        assert_null(beacon_arena_take(&arena, 1, 1));
        assert_false(beacon_arena_fits(&arena));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_counted_size_is_enough_at_any_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
