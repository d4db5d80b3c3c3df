#include "report/markup.h"

#include "io/utf8.h"
#include <string.h>

void put_text(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    while (text != NULL && *text != '\0') {
        const size_t size = utf8_size(text);
        if (size == 0 || (unsigned char)*text < ' ') {
            fputs("&#65533;", out);
        } else if (strchr("<>&\"'", *text) != NULL) {
            fprintf(out, "&#%d;", *text);
        } else {
            fwrite(text, 1, size, out);
        }
        text += size > 0 ? size : 1;
    }
    fputs(after, out);
}
