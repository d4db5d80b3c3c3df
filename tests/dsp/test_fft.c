#include "../../src/dsp/fft.h"
#include "support.h"
#include <math.h>

static uint8_t memory[16384];

TEST(it_equals_the_defining_sum)
{
    beacon_random random = seeded(1);
    for (size_t size = 4; size <= 512; size *= 2) {
        beacon_arena arena = {memory, sizeof memory, 0};
        const beacon_fft fft = beacon_fft_make(&arena, size);
        beacon_cf32 in[512];
        beacon_cf32 out[512];
        assert_true(beacon_arena_fits(&arena));
        for (size_t n = 0; n < size; n++) {
            out[n] = in[n] = (beacon_cf32){(float)gaussian(&random), (float)gaussian(&random)};
        }
        beacon_fft_run(&fft, out);
        for (size_t k = 0; k < size; k++) {
            double i = 0;
            double q = 0;
            for (size_t n = 0; n < size; n++) {
                const double angle = -2 * PI * (double)(k * n) / (double)size;
                i += (double)in[n].i * cos(angle) - (double)in[n].q * sin(angle);
                q += (double)in[n].i * sin(angle) + (double)in[n].q * cos(angle);
            }
            assert_near(hypot((double)out[k].i - i, (double)out[k].q - q), 0, 3e-5);
        }
    }
}

TEST(the_size_is_rounded_up_even_when_only_counting)
{
    beacon_arena arena = {NULL, 0, 0};
    assert_int_equal(beacon_fft_make(&arena, 0).size, 4);
    assert_int_equal(beacon_fft_make(&arena, 64).size, 64);
    assert_int_equal(beacon_fft_make(&arena, 65).size, 128);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_equals_the_defining_sum),
        cmocka_unit_test(the_size_is_rounded_up_even_when_only_counting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
