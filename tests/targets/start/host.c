#include "../target.h"
#include <stdio.h>

void target_write(const char *text, size_t length)
{
    fwrite(text, 1, length, stdout);
}

void target_exit(void)
{
    fflush(stdout);
}
