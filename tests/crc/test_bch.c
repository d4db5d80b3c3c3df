#include "../../src/base/bits.h"
#include "support.h"
#include <beacon/bch.h>

#define OFFSET 5U

typedef struct {
    uint8_t bytes[33];
} word;

static const struct {
    const beacon_bch *code;
    unsigned bits, capacity;
    double share_corrected; /* The words within capacity of a codeword, among all words. */
} codes[] = {{&beacon_bch_38_26, 38, 2, 742.0 / 4096},
             {&beacon_bch_82_61, 82, 3, 91964.0 / 2097152},
             {&beacon_bch_250_202, 250, 6, 0.001162}};

static word any_word(beacon_random *random)
{
    word made;
    for (size_t i = 0; i < sizeof made.bytes; i++) {
        made.bytes[i] = (uint8_t)beacon_random_next(random);
    }
    return made;
}

static void flip(word *in, unsigned place)
{
    beacon_bits_put(in->bytes, OFFSET + place, 1, !beacon_bit(in->bytes, OFFSET + place));
}

static void assert_mended(const beacon_bch *code, word received, const word *sent, unsigned errors)
{
    uint8_t corrected = 99;
    assert_int_equal(beacon_bch_holds(code, received.bytes, OFFSET), errors == 0);
    assert_int_equal(beacon_bch_correct(code, received.bytes, OFFSET, &corrected), BEACON_OK);
    assert_int_equal(corrected, errors);
    assert_memory_equal(received.bytes, sent->bytes, sizeof sent->bytes);
}

static void assert_parity(const beacon_bch *code, const char *hex, size_t offset, size_t data_bits)
{
    word expected = {{0}};
    const size_t count = from_hex(hex, expected.bytes);
    word made = expected;
    for (size_t bit = offset + data_bits; bit < count; bit++) {
        beacon_bits_put(made.bytes, bit, 1, bit % 2);
    }
    beacon_bch_encode(code, made.bytes, offset);
    assert_memory_equal(made.bytes, expected.bytes, sizeof made.bytes);
}

TEST(the_worked_examples_of_t001_and_t018)
{
    assert_parity(&beacon_bch_82_61, "15B9A010008808025954 9", 2, 61);
    assert_parity(&beacon_bch_38_26, "2570017 151", 2, 26);
    assert_parity(&beacon_bch_250_202,
                  "0039823D32618658622811F0000000000003FFF004030680258 492A4FC57A49", 2, 202);
}

/* The codes are linear, so one codeword stands for all. */
TEST(every_pattern_within_the_first_generation_codes_is_corrected)
{
    beacon_random random = seeded(1);
    for (size_t i = 0; i < 2; i++) {
        const unsigned bits = codes[i].bits;
        const unsigned stride = 10 / repeats(10);
        word sent = any_word(&random);
        beacon_bch_encode(codes[i].code, sent.bytes, OFFSET);
        for (unsigned a = 0; a < bits; a += stride) {
            word one = sent;
            flip(&one, a);
            assert_mended(codes[i].code, one, &sent, 1);
            for (unsigned b = 0; b < a; b++) {
                word two = one;
                flip(&two, b);
                assert_mended(codes[i].code, two, &sent, 2);
                for (unsigned c = 0; c < b && codes[i].capacity == 3; c++) {
                    word three = two;
                    flip(&three, c);
                    assert_mended(codes[i].code, three, &sent, 3);
                }
            }
        }
    }
}

TEST(any_six_errors_are_corrected_in_the_second_generation)
{
    beacon_random random = seeded(2);
    for (unsigned i = 0; i < repeats(7000); i++) {
        word sent = any_word(&random);
        beacon_bch_encode(&beacon_bch_250_202, sent.bytes, OFFSET);
        word received = sent;
        for (unsigned errors = 0; errors < i % 7;) {
            const unsigned place = beacon_random_between(&random, 0, 249);
            if (beacon_bit(received.bytes, OFFSET + place) ==
                beacon_bit(sent.bytes, OFFSET + place)) {
                flip(&received, place);
                errors++;
            }
        }
        assert_mended(&beacon_bch_250_202, received, &sent, i % 7);
    }
}

TEST(a_random_word_becomes_a_near_codeword_or_is_left_alone)
{
    beacon_random random = seeded(3);
    const unsigned count = repeats(5000);
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        unsigned mended = 0;
        for (unsigned n = 0; n < count; n++) {
            const word before = any_word(&random);
            word after = before;
            uint8_t corrected = 99;
            const bool ok =
                beacon_bch_correct(codes[i].code, after.bytes, OFFSET, &corrected) == BEACON_OK;
            unsigned changed = 0;
            for (size_t bit = 0; bit < 8 * sizeof after.bytes; bit++) {
                changed += beacon_bit(after.bytes, bit) != beacon_bit(before.bytes, bit);
            }
            assert_int_equal(changed, corrected);
            assert_true(corrected <= (ok ? codes[i].capacity : 0));
            assert_int_equal(beacon_bch_holds(codes[i].code, after.bytes, OFFSET), ok);
            mended += ok;
        }
        const double expected = count * codes[i].share_corrected;
        assert_true((mended - expected) * (mended - expected) < 16 * expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_examples_of_t001_and_t018),
        cmocka_unit_test(every_pattern_within_the_first_generation_codes_is_corrected),
        cmocka_unit_test(any_six_errors_are_corrected_in_the_second_generation),
        cmocka_unit_test(a_random_word_becomes_a_near_codeword_or_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
