#include "io/json_reader.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char escapes[] = "\"\\/bfnrt";
static const char escaped[] = "\"\\/\b\f\n\r\t";

/* Each skip_ function returns the place after what it names, or NULL if that is not there. */

static const char *skip_space(const char *text)
{
    while (*text == ' ' || *text == '\t' || *text == '\r' || *text == '\n') {
        text++;
    }
    return text;
}

static const char *skip_character(const char *text, char *character)
{
    *character = *text;
    if (*text != '\\') {
        return (unsigned char)*text < ' ' ? NULL : text + 1;
    }
    if (text[1] == 'u') {
        char digits[5] = {0};
        for (int n = 0; n < 4; n++) {
            digits[n] = text[2 + n];
            if (!isxdigit((unsigned char)digits[n])) {
                return NULL;
            }
        }
        const unsigned long code = strtoul(digits, NULL, 16);
        *character = (char)(code > 0 && code < 0x80 ? code : '?');
        return text + 6;
    }
    const char *escape = text[1] != '\0' ? strchr(escapes, text[1]) : NULL;
    if (escape == NULL) {
        return NULL;
    }
    *character = escaped[escape - escapes];
    return text + 2;
}

static const char *skip_string(const char *text)
{
    char character;
    if (*text++ != '"') {
        return NULL;
    }
    while (text != NULL && *text != '"') {
        text = skip_character(text, &character);
    }
    return text != NULL ? text + 1 : NULL;
}

static const char *skip_digits(const char *text)
{
    const char *start = text;
    while (*text >= '0' && *text <= '9') {
        text++;
    }
    return text > start ? text : NULL;
}

static const char *skip_number(const char *text)
{
    text = skip_digits(text + (*text == '-'));
    if (text != NULL && *text == '.') {
        text = skip_digits(text + 1);
    }
    if (text != NULL && (*text == 'e' || *text == 'E')) {
        text = skip_digits(text + 1 + (text[1] == '+' || text[1] == '-'));
    }
    return text;
}

static const char *skip_scalar(const char *text)
{
    static const char *const words[] = {"true", "false", "null"};
    if (*text == '"') {
        return skip_string(text);
    }
    for (size_t n = 0; n < LENGTH_OF(words); n++) {
        if (*text == words[n][0] && strncmp(text, words[n], strlen(words[n])) == 0) {
            return text + strlen(words[n]);
        }
    }
    return skip_number(text);
}

static const char *skip_key(const char *text)
{
    text = skip_string(text);
    text = text != NULL ? skip_space(text) : NULL;
    return text != NULL && *text == ':' ? skip_space(text + 1) : NULL;
}

typedef struct {
    char closers[JSON_DEPTH_LIMIT];
    int depth;
    bool too_deep;
} nesting;

/* Opens containers, up to and over the first thing that holds no other. */
static const char *descend(const char *text, nesting *open)
{
    while (text != NULL && (*text == '{' || *text == '[')) {
        const char closer = *text == '{' ? '}' : ']';
        if (open->depth == JSON_DEPTH_LIMIT) {
            open->too_deep = true;
            return NULL;
        }
        text = skip_space(text + 1);
        if (*text == closer) {
            return text + 1;
        }
        open->closers[open->depth++] = closer;
        text = closer == '}' ? skip_key(text) : text;
    }
    return text != NULL ? skip_scalar(text) : NULL;
}

/* With the space that follows. */
static const char *skip_value(const char *text, nesting *open)
{
    open->depth = 0;
    open->too_deep = false;
    while ((text = descend(text, open)) != NULL) {
        text = skip_space(text);
        while (open->depth > 0 && *text == open->closers[open->depth - 1]) {
            text = skip_space(text + 1);
            open->depth--;
        }
        if (open->depth == 0) {
            return text;
        }
        if (*text != ',') {
            return NULL;
        }
        text = skip_space(text + 1);
        text = open->closers[open->depth - 1] == '}' ? skip_key(text) : text;
    }
    return NULL;
}

json_value json_parse(const char *text, problem *why)
{
    nesting open;
    json_value value = skip_space(text);
    const char *end = skip_value(value, &open);
    if (end != NULL && *end == '\0') {
        return value;
    }
    if (open.too_deep) {
        explain(why, "JSON nested deeper than %d levels", JSON_DEPTH_LIMIT);
    } else {
        explain(why, "JSON that is malformed or cut short");
    }
    return NULL;
}

json_value json_next(json_value element)
{
    nesting open;
    const char *end = element != NULL ? skip_value(element, &open) : NULL;
    return end != NULL && *end == ',' ? skip_space(end + 1) : NULL;
}

json_value json_first(json_value array)
{
    json_value first = array != NULL && *array == '[' ? skip_space(array + 1) : NULL;
    return first != NULL && *first != ']' ? first : NULL;
}

json_value json_member(json_value object, const char *key)
{
    const char *name = object != NULL && *object == '{' ? skip_space(object + 1) : NULL;
    while (name != NULL && *name == '"') {
        char found[64];
        json_value value = skip_key(name);
        if (value != NULL && json_string(name, found, sizeof found) && strcmp(found, key) == 0) {
            return value;
        }
        name = json_next(value);
    }
    return NULL;
}

bool json_is_null(json_value value)
{
    return value == NULL || *value == 'n';
}

bool json_number(json_value value, double *number)
{
    const bool quoted = value != NULL && *value == '"';
    const char *end = value != NULL ? skip_number(value + quoted) : NULL;
    if (end == NULL || (quoted && *end != '"')) {
        return false;
    }
    *number = strtod(value + quoted, NULL);
    return isfinite(*number);
}

bool json_bool(json_value value, bool *truth)
{
    if (value == NULL || (*value != 't' && *value != 'f')) {
        return false;
    }
    *truth = *value == 't';
    return true;
}

bool json_string(json_value value, char *text, size_t size)
{
    if (value == NULL || *value++ != '"') {
        return false;
    }
    for (size_t length = 0; value != NULL && length < size; length++) {
        if (*value == '"') {
            text[length] = '\0';
            return true;
        }
        value = skip_character(value, &text[length]);
    }
    return false;
}
