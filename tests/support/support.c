#include "support.h"
#include "../../src/base/bits.h"
#include "../../src/base/sentence.h"
#include <math.h>
#include <stdlib.h>

void check_near(double value, double expected, double tolerance, const char *file, int line)
{
    if (!(fabs(value - expected) <= tolerance)) {
        print_error("%.10g is not within %g of %.10g\n", value, tolerance, expected);
        _fail(file, line);
    }
}

unsigned repeats(unsigned count)
{
    return getenv("BEACON_TEST_QUICK") != NULL ? (count + 9) / 10 : count;
}

const char *field_path(const char *name)
{
    static char path[1024];
    const char *root = getenv("BEACON_FIELD_DATA");
    if (root == NULL || root[0] == '\0') {
        skip();
    }
    snprintf(path, sizeof path, "%s/%s", root, name);
    return path;
}

FILE *field_open(const char *name)
{
    FILE *file = fopen(field_path(name), "rb");
    if (file == NULL) {
        fail_msg("cannot open %s", field_path(name));
    }
    return file;
}

beacon_random seeded(uint32_t seed)
{
    beacon_random random;
    beacon_random_seed(&random, seed, 0);
    return random;
}

double uniform(beacon_random *random)
{
    return (beacon_random_next(random) + 0.5) / 4294967296.0;
}

double gaussian(beacon_random *random)
{
    const double radius = sqrt(-2 * log(uniform(random)));
    return radius * cos(2 * PI * uniform(random));
}

static size_t from_digits(const char *text, unsigned width, uint8_t *bytes)
{
    size_t count = 0;
    for (; *text != '\0'; text++) {
        const int digit = beacon_hex_value(*text);
        if (digit >= 0) {
            if (count % 8 == 0) {
                bytes[count / 8] = 0;
            }
            beacon_bits_put(bytes, count, width, (uint32_t)digit);
            count += width;
        }
    }
    return count;
}

size_t from_binary(const char *text, uint8_t *bytes)
{
    return from_digits(text, 1, bytes);
}

size_t from_hex(const char *text, uint8_t *bytes)
{
    return from_digits(text, 4, bytes);
}

static void keep_result(void *user, const beacon_result *result)
{
    findings *found = user;
    assert_true(found->count < COUNT_OF(found->results));
    found->results[found->count++] = *result;
}

beacon_report collect(findings *into)
{
    const beacon_report report = {keep_result, NULL, into};
    into->count = 0;
    return report;
}

size_t count_verdicts(const findings *found, beacon_verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++) {
        count += found->results[i].verdict == verdict;
    }
    return count;
}

const beacon_result *finding(const findings *found, const char *clause, const char *words)
{
    for (size_t i = 0; i < found->count; i++) {
        const beacon_limit *limit = &found->results[i].limit;
        if (strcmp(limit->clause, clause) == 0 && strstr(limit->name, words) != NULL) {
            return &found->results[i];
        }
    }
    fail_msg("no result for %s %s", clause, words);
    abort();
}

void assert_no_failure(const findings *found)
{
    for (size_t i = 0; i < found->count; i++) {
        const beacon_result *result = &found->results[i];
        if (result->verdict == BEACON_FAIL) {
            print_error("%s %s, %s: %g %s at %.3f s\n", result->limit.standard,
                        result->limit.clause, result->limit.name, result->value, result->limit.unit,
                        result->at_s);
        }
    }
    assert_int_equal(count_verdicts(found, BEACON_FAIL), 0);
}
