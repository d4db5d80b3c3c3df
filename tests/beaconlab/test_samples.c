#include "samples/reader.h"
#include "streams.h"

typedef struct {
    uint8_t bytes[256];
    size_t size;
} wav_file;

static void put_bytes(wav_file *wav, const char *bytes, size_t size)
{
    memcpy(wav->bytes + wav->size, bytes, size);
    wav->size += size;
}

static void put_number(wav_file *wav, uint32_t value, size_t width)
{
    for (; width > 0; width--, value >>= 8) {
        wav->bytes[wav->size++] = (uint8_t)value;
    }
}

typedef struct {
    uint32_t tag, width;
    const char *pair; /* 0.5 and -0.25 */
} coding;

static const coding codings[] = {
    {1, 1, "\xC0\x60"},
    {1, 2, "\0\x40\0\xE0"},
    {1, 3, "\0\0\x40\0\0\xE0"},
    {1, 4, "\0\0\0\x40\0\0\0\xE0"},
    {3, 4, "\0\0\0\x3F\0\0\x80\xBE"},
    {3, 8, "\0\0\0\0\0\0\xE0\x3F\0\0\0\0\0\0\xD0\xBF"},
};

/* One stereo sample, behind a chunk of odd length. */
static wav_file wav_of(const coding *code, bool extensible, uint32_t stated_size)
{
    wav_file wav = {{0}, 0};
    put_bytes(&wav, "RIFF\xFF\xFF\xFF\xFFWAVEJUNK\3\0\0\0odd\0fmt ", 28);
    put_number(&wav, extensible ? 40 : 16, 4);
    put_number(&wav, extensible ? 0xFFFE : code->tag, 2);
    put_number(&wav, 2, 2);
    put_number(&wav, 44100, 4);
    put_number(&wav, 44100 * 2 * code->width, 4);
    put_number(&wav, 2 * code->width, 2);
    put_number(&wav, 8 * code->width, 2);
    if (extensible) {
        put_number(&wav, 22, 2);
        put_number(&wav, 8 * code->width, 2);
        put_number(&wav, 3, 4);
        put_number(&wav, code->tag, 2);
        put_bytes(&wav, "\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71", 14);
    }
    put_bytes(&wav, "data", 4);
    put_number(&wav, stated_size, 4);
    put_bytes(&wav, code->pair, 2 * (size_t)code->width);
    return wav;
}

static sample_reader reader;
static problem why;

/* Reads the one sample that a file holds; false, with `why`, if it is refused. */
static bool read_one(const char *format_name, const void *bytes, size_t size, const char *meta,
                     bool audio, beacon_cf32 *sample)
{
    sample_format format;
    beacon_cf32 more;
    FILE *meta_file = stream_of(meta, strlen(meta));
    const sample_info given = {.rate_hz = 8000, .audio = audio};
    assert_true(sample_format_find(&format, format_name, "", &why));
    const bool started =
        sample_reader_start(&reader, stream_of(bytes, size), meta_file, &format, &given, &why);
    if (started) {
        assert_int_equal(sample_reader_read(&reader, sample, 1), 1);
        assert_int_equal(sample_reader_read(&reader, &more, 1), 0);
    }
    sample_reader_close(&reader);
    assert_int_equal(fclose(meta_file), 0);
    return started;
}

static void assert_wav(const wav_file *wav, bool audio, bool cut_short)
{
    beacon_cf32 sample = {0, 0};
    assert_true(read_one("wav", wav->bytes, wav->size, "", audio, &sample));
    assert_near(sample.i, 0.5, 0.005);
    assert_near(sample.q, audio ? 0 : -0.25, 0.005);
    assert_int_equal(reader.info.rate_hz, 44100);
    assert_int_equal(reader.cut_short, cut_short);
}

TEST(every_wav_coding_gives_the_same_sample)
{
    for (size_t n = 0; n < 2 * COUNT_OF(codings); n++) {
        const coding *code = &codings[n / 2];
        wav_file wav = wav_of(code, n % 2 == 1, 2 * code->width);
        put_bytes(&wav, "LIST\4\0\0\0INFO", 12);
        assert_wav(&wav, false, false);
        assert_wav(&wav, true, false);
    }
}

TEST(the_length_that_a_pipe_leaves_is_no_fault)
{
    static const uint32_t sizes[] = {0, 0x7FFFF000, 0x7FFFFFFF, 0xFFFFFFFF};
    for (size_t n = 0; n < COUNT_OF(sizes); n++) {
        const wav_file wav = wav_of(&codings[1], false, sizes[n]);
        assert_wav(&wav, false, false);
    }
    const wav_file cut = wav_of(&codings[1], false, 400);
    assert_wav(&cut, false, true);
}

TEST(a_wav_that_cannot_be_read_says_why)
{
    static const coding mu_law = {7, 1, "ab"};
    beacon_cf32 sample;
    const wav_file compressed = wav_of(&mu_law, false, 2);
    assert_false(read_one("wav", compressed.bytes, compressed.size, "", false, &sample));
    assert_holds(why.text, "compressed");
    const wav_file whole = wav_of(&codings[1], true, 4);
    for (size_t size = 0; size < whole.size - 4; size++) {
        assert_false(read_one("wav", whole.bytes, size, "", false, &sample));
    }
}

TEST(raw_formats_have_their_own_zero)
{
    beacon_cf32 sample = {0, 0};
    assert_true(read_one("cu8", "\xFF\x00", 2, "", false, &sample));
    assert_near(sample.i, 1, 1e-6);
    assert_near(sample.q, -1, 1e-6);
    assert_true(read_one("cs8", "\x81\x00", 2, "", false, &sample));
    assert_near(sample.i, -1, 1e-6);
    assert_near(sample.q, 0, 0);
    assert_true(read_one("cf32", "\0\0\xC0\x7F\0\0\0\0", 8, "", false, &sample));
    assert_int_equal(reader.not_finite, 1);
}

TEST(sigmf_gives_type_rate_centre_and_start)
{
    beacon_cf32 sample = {0, 0};
    assert_true(read_one("sigmf-data", "skip\x40\0\xE0\0", 8,
                         "{\"global\":{\"core:datatype\":\"ci16_be\",\"core:sample_rate\":2.4e6},\n"
                         "\"captures\":[{\"core:frequency\":162e6,\"core:header_bytes\":4,"
                         "\"core:datetime\":\"2026-12-21T10:00:00.5Z\"}]}",
                         false, &sample));
    assert_near(sample.i, 0.5, 1e-4);
    assert_near(sample.q, -0.25, 1e-4);
    assert_int_equal(reader.info.rate_hz, 2400000);
    assert_near(reader.info.center_hz, 162e6, 0);
    assert_int_equal(reader.info.start_us, INT64_C(1797847200500000));
}

TEST(sigmf_with_a_gap_is_refused)
{
    static const struct {
        const char *later;
        bool unbroken;
    } cases[] = {{"\"core:global_index\":1550", true},
                 {"\"core:global_index\":1551", false},
                 {"\"core:datetime\":\"2026-12-21T10:00:01.503Z\"", true},
                 {"\"core:datetime\":\"2026-12-21T10:00:01.53Z\"", false},
                 {"\"core:datetime\":\"2026-12-21T10:00:01Z\"", true},
                 {"\"core:datetime\":\"2026-12-21T10:00:03Z\"", false}};
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        char meta[400];
        beacon_cf32 sample;
        snprintf(meta, sizeof meta,
                 "{\"global\":{\"core:datatype\":\"ci8\",\"core:sample_rate\":1000},\"captures\":["
                 "{\"core:global_index\":50,\"core:datetime\":\"2026-12-21T10:00:00Z\"},"
                 "{\"core:sample_start\":1500,%s}]}",
                 cases[n].later);
        assert_int_equal(read_one("sigmf-data", "ab", 2, meta, false, &sample), cases[n].unbroken);
        if (!cases[n].unbroken) {
            assert_holds(why.text, "a gap at sample 1500");
        }
    }
}

TEST(sigmf_that_cannot_be_read_says_why)
{
    static const char *const cases[][2] = {
        {"{\"global\":{}}", "no core:datatype"},
        {"{\"global\":{\"core:datatype\":\"cf24_le\"}}", "cf24_le"},
        {"{\"global\":{\"core:datatype\":\"ci8\",\"core:sample_rate\":1e9}}", "core:sample_rate"},
        {"{\"global\":{\"core:datatype\":\"ci8\"},\"captures\":[{\"core:frequency\":1},{\"core:"
         "frequency\":2}]}",
         "retuned"},
        {"{\"global\":{\"core:datatype\":\"ci8\"", "cut short"},
    };
    beacon_cf32 sample;
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        assert_false(read_one("sigmf-data", "ab", 2, cases[n][0], false, &sample));
        assert_holds(why.text, cases[n][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_wav_coding_gives_the_same_sample),
        cmocka_unit_test(the_length_that_a_pipe_leaves_is_no_fault),
        cmocka_unit_test(a_wav_that_cannot_be_read_says_why),
        cmocka_unit_test(raw_formats_have_their_own_zero),
        cmocka_unit_test(sigmf_gives_type_rate_centre_and_start),
        cmocka_unit_test(sigmf_with_a_gap_is_refused),
        cmocka_unit_test(sigmf_that_cannot_be_read_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
