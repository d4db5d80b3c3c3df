#include "io/progress.h"

#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static bool started, terminal, showing;
static double next_s;

void progress_show(double done, double total, const char *unit)
{
    struct timespec now;
    if ((started && !terminal) || clock_gettime(CLOCK_MONOTONIC, &now) != 0) {
        return;
    }
    const double now_s = (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
    if (!started) {
        started = true;
        terminal = isatty(STDERR_FILENO);
        next_s = now_s + 1;
    } else if (now_s >= next_s) {
        next_s = now_s + 0.25;
        showing = true;
        fprintf(stderr, "\033[K%.0f %s", done, unit);
        if (total > 0) {
            fprintf(stderr, " of %.0f (%.0f %%)", total, 100 * done / total);
        }
        fputc('\r', stderr);
    }
}

void progress_clear(void)
{
    if (showing) {
        fputs("\033[K", stderr);
        showing = false;
    }
}
