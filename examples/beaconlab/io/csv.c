#include "io/csv.h"

#include "io/text_reader.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define UNICODE_MINUS "\xE2\x88\x92"

char csv_delimiter(const char *line)
{
    static const char marks[] = ";\t|,";
    size_t counts[sizeof marks - 1] = {0};
    size_t best = 0;
    for (bool quoted = false; *line != '\0'; line++) {
        const char *mark = strchr(marks, *line);
        quoted ^= *line == '"';
        if (mark != NULL && !quoted) {
            counts[mark - marks]++;
        }
    }
    for (size_t n = 1; n < LENGTH_OF(counts); n++) {
        best = counts[n] > counts[best] ? n : best;
    }
    return (char)(counts[best] > 0 ? marks[best] : ' ');
}

bool csv_split(char *line, char delimiter, csv_row *row)
{
    row->count = 0;
    while (row->count < CSV_CELL_LIMIT) {
        char *cell = line + strspn(line, " ");
        bool quoted = false;
        for (line = cell; *line != '\0' && (quoted || *line != delimiter); line++) {
            quoted ^= *line == '"' && *cell == '"';
        }
        const bool more = *line != '\0';
        *line++ = '\0';
        row->cells[row->count++] = unquote(cell);
        if (!more) {
            return true;
        }
    }
    return false;
}

/* The bytes of a mark that parts groups of three digits, if one stands at `text`. */
static size_t group_mark_size(const char *text, char decimal_mark)
{
    static const char *const marks[] = {",", ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"};
    for (size_t n = 0; n < LENGTH_OF(marks); n++) {
        const size_t size = strlen(marks[n]);
        if (*text != decimal_mark && strncmp(text, marks[n], size) == 0 &&
            strspn(text + size, DIGITS) == 3) {
            return size;
        }
    }
    return 0;
}

/* The last point or comma, unless it repeats; 0 if the number could be read in two ways. */
static char find_decimal_mark(const char *text, char delimiter)
{
    const char *first = text + strspn(text, DIGITS);
    const char *last = text + strspn(text, DIGITS ".,' \xC2\xA0\xE2\x80\xAF");
    while (last > text && *--last != '.' && *last != ',') {
    }
    if (*last != '.' && *last != ',') {
        return '.';
    }
    if (last > first && *first == *last) {
        return *last == '.' ? ',' : '.';
    }
    const bool like_thousands = last == first && first > text && first - text <= 3 &&
                                *text != '0' && strspn(last + 1, DIGITS) == 3;
    return (char)(like_thousands && *last == ',' && delimiter != ';' ? '\0' : *last);
}

bool csv_number(const char *cell, char delimiter, double *number, const char **rest, problem *why)
{
    char plain[64];
    size_t length = 0;
    const bool long_minus = strncmp(cell, UNICODE_MINUS, 3) == 0;
    const char *text = cell + (long_minus ? 3 : *cell == '-' || *cell == '+');
    const char decimal_mark = find_decimal_mark(text, delimiter);
    if (decimal_mark == '\0') {
        return refuse(why,
                      "'%.40s' may have a decimal comma or thousands; write it with a point or "
                      "without the comma",
                      cell);
    }
    for (; length < sizeof plain - 1; text++) {
        text += length > 0 ? group_mark_size(text, decimal_mark) : 0;
        const bool exponent =
            length > 0 && (*text == 'e' || *text == 'E') && strspn(text + 1, DIGITS "+-") > 0;
        const bool sign = length > 0 && (*text == '-' || *text == '+') && plain[length - 1] == 'e';
        if (strspn(text, DIGITS) == 0 && *text != decimal_mark && !exponent && !sign) {
            break;
        }
        plain[length++] = (char)(*text == decimal_mark ? '.' : exponent ? 'e' : *text);
    }
    plain[length] = '\0';
    char *end;
    *number = strtod(plain, &end) * (long_minus || *cell == '-' ? -1 : 1);
    *rest = text + strspn(text, " ");
    return (length > 0 && *end == '\0' && isfinite(*number) && strspn(*rest, DIGITS ".,") == 0) ||
           refuse(why, "'%.40s' is not a number", cell);
}
