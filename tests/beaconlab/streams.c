#include "streams.h"

FILE *stream_of(const void *bytes, size_t size)
{
    FILE *file = tmpfile();
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    rewind(file);
    return file;
}

const char *contents_of(FILE *file)
{
    static char text[262144];
    rewind(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    assert_int_equal(fclose(file), 0);
    return text;
}

text_reader *reader_of(const char *bytes, size_t size)
{
    static text_reader reader;
    if (reader.file != NULL) {
        assert_int_equal(fclose(reader.file), 0);
    }
    text_reader_init(&reader, stream_of(bytes, size), NULL);
    return &reader;
}

void check_holds(const char *text, const char *words, const char *file, int line)
{
    if (strstr(text, words) == NULL) {
        print_error("'%s' is not in '%.2000s'\n", words, text);
        _fail(file, line);
    }
}
