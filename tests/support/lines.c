#include "lines.h"
#include "support.h"
#include <math.h>
#include <stdlib.h>

const char *sealed(const char *sentence)
{
    static char text[512];
    unsigned sum = 0;
    for (const char *next = sentence + 1; *next != '\0'; next++) {
        sum ^= (unsigned char)*next;
    }
    assert_in_range(snprintf(text, sizeof text, "%s*%02X", sentence, sum), 4, sizeof text - 1);
    return text;
}

const char *member_text(const char *line, const char *key)
{
    char name[64];
    snprintf(name, sizeof name, "\"%s\":", key);
    const char *found = strstr(line, name);
    return found != NULL ? found + strlen(name) : NULL;
}

double member_number(const char *line, const char *key)
{
    const char *value = member_text(line, key);
    if (value == NULL) {
        return (double)NAN;
    }
    return value[0] == 't' ? 1 : strtod(value, NULL);
}
