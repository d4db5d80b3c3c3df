#include "io/csv.h"
#include "streams.h"

TEST(cells_are_split_outside_quotes)
{
    char line[] = "a; \"b;c\" ;\"1,5\";5\" pipe;";
    csv_row row;
    assert_int_equal(csv_delimiter(line), ';');
    assert_true(csv_split(line, ';', &row));
    assert_int_equal(row.count, 5);
    assert_string_equal(row.cells[1], "b;c");
    assert_string_equal(row.cells[2], "1,5");
    assert_string_equal(row.cells[3], "5\" pipe");
    assert_string_equal(row.cells[4], "");
}

TEST(numbers_are_read_as_people_write_them)
{
    static const struct {
        const char *cell;
        char delimiter;
        double number;
        const char *rest;
    } cases[] = {
        {"-1.5", ',', -1.5, ""},
        {"+1,5", '\t', 1.5, ""},
        {"1,234", ';', 1.234, ""},
        {"0,234", ',', 0.234, ""},
        {"1.234", ',', 1.234, ""},
        {"1,234.5", ',', 1234.5, ""},
        {"1.234,5", ';', 1234.5, ""},
        {"1,234,567", ',', 1234567, ""},
        {"1 234,5 mW", ';', 1234.5, "mW"},
        {"1\xC2\xA0"
         "234",
         ';', 1234, ""},
        {"1'234.5", ';', 1234.5, ""},
        {"\xE2\x88\x92"
         "36dBm",
         ',', -36, "dBm"},
        {"2,5E-03", ';', 0.0025, ""},
        {".5", ',', 0.5, ""},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        double number;
        const char *rest;
        problem why;
        assert_true(csv_number(cases[n].cell, cases[n].delimiter, &number, &rest, &why));
        assert_near(number, cases[n].number, 1e-12);
        assert_string_equal(rest, cases[n].rest);
    }
}

TEST(a_doubtful_number_is_refused)
{
    static const char *const cells[] = {"1,234", "",      "-",   "nan", "inf",
                                        "1e999", "1.2.3", "1 2", "<5",  "--1"};
    for (size_t n = 0; n < COUNT_OF(cells); n++) {
        double number;
        const char *rest;
        problem why;
        assert_false(csv_number(cells[n], ',', &number, &rest, &why));
        assert_holds(why.text, cells[n]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_are_split_outside_quotes),
        cmocka_unit_test(numbers_are_read_as_people_write_them),
        cmocka_unit_test(a_doubtful_number_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
