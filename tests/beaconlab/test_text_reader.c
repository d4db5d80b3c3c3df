#include "streams.h"

#define BYTES(literal) literal, sizeof(literal) - 1

TEST(every_encoding_gives_the_same_lines)
{
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        {BYTES("ab\n\xC2\xB5\n")},
        {BYTES("\xEF\xBB\xBF"
               "ab\r\n\xC2\xB5")},
        {BYTES("\xC2\xA0"
               "ab\t\r\xC2\xB5\xE2\x80\x8B\r")},
        {BYTES("\xFF\xFE"
               "a\0b\0\r\0\n\0\xB5\0")},
        {BYTES("\xFE\xFF\0a\0b\0\n\0\xB5")},
        {BYTES("a\0b\0\n\0\xB5\0")},
        {BYTES("\xFF\xFE\0\0a\0\0\0b\0\0\0\n\0\0\0\xB5\0\0\0")},
        {BYTES("\0\0\xFE\xFF\0\0\0a\0\0\0b\0\0\0\n\0\0\0\xB5")},
        {BYTES("ab\0\0\0\n\xC2\xB5\n\0\0\0")},
    };
    for (size_t n = 0; n < COUNT_OF(files); n++) {
        text_reader *reader = reader_of(files[n].bytes, files[n].size);
        assert_string_equal(text_reader_next(reader), "ab");
        assert_string_equal(text_reader_next(reader), "\xC2\xB5");
        assert_int_equal(reader->line, 2);
        assert_null(text_reader_next(reader));
        assert_int_equal(reader->skipped, 0);
    }
}

TEST(blank_lines_and_comments_keep_their_numbers)
{
    text_reader *reader = reader_of(BYTES("# one\r\n\r\n  // three\n\nfive"));
    assert_string_equal(text_reader_next(reader), "five");
    assert_int_equal(reader->line, 5);
    assert_true(reader->unterminated);
}

TEST(lines_of_any_length_cross_the_buffer_whole)
{
    static char file[1 << 20];
    size_t lengths[80];
    size_t size = 0;
    unsigned long too_long = 0;
    beacon_random random = seeded(1);
    for (size_t n = 0; n < COUNT_OF(lengths); n++) {
        const size_t edges[] = {LINE_LIMIT, LINE_LIMIT + 1, 4 * (size_t)LINE_LIMIT};
        lengths[n] = n % 8 == 1 ? edges[n % 3] : beacon_random_between(&random, 1, 9000);
        memset(file + size, 'A' + (int)(n % 26), lengths[n]);
        size += lengths[n];
        file[size++] = '\r';
        file[size++] = '\n';
    }
    text_reader *reader = reader_of(file, size);
    for (size_t n = 0; n < COUNT_OF(lengths); n++) {
        too_long += lengths[n] > LINE_LIMIT;
        if (lengths[n] <= LINE_LIMIT) {
            const char letter[] = {(char)('A' + n % 26), '\0'};
            const char *line = text_reader_next(reader);
            assert_int_equal(strspn(line, letter), lengths[n]);
            assert_int_equal(reader->length, lengths[n]);
            assert_int_equal(reader->line, n + 1);
        }
    }
    assert_null(text_reader_next(reader));
    assert_int_equal(reader->skipped, too_long);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_lines),
        cmocka_unit_test(blank_lines_and_comments_keep_their_numbers),
        cmocka_unit_test(lines_of_any_length_cross_the_buffer_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
