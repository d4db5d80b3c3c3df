#include "bench.h"

#define LEFT 56.0
#define TOP 14.0
#define WIDTH 570.0
#define HEIGHT 270.0
#define FIRST_DB 3
#define LAST_DB 15
#define DECADES 3

static double x_of(double db)
{
    return LEFT + WIDTH * (db - FIRST_DB) / (LAST_DB - FIRST_DB);
}

static double y_of(double loss)
{
    return TOP - HEIGHT * log10(loss) / DECADES;
}

static void draw_axes(FILE *file)
{
    static const double losses[] = {1, 0.2, 0.1, 0.01, 0.001};
    for (int db = FIRST_DB; db <= LAST_DB; db++) {
        fprintf(file, "<path d='M%.0f %g v%g' stroke='#e4e4e4'/><text x='%.0f' y='%g'>%d</text>\n",
                x_of(db), TOP, HEIGHT, x_of(db), TOP + HEIGHT + 16, db);
    }
    for (size_t n = 0; n < COUNT_OF(losses); n++) {
        const double y = y_of(losses[n]);
        fprintf(file,
                "<path d='M%g %.0f h%g' stroke='%s'/><text x='%g' y='%.0f' "
                "text-anchor='end'>%g</text>\n",
                LEFT, y, WIDTH, n == 1 ? "#999" : "#e4e4e4", LEFT - 6, y + 4, 100 * losses[n]);
    }
    fprintf(file, "<text x='%g' y='%g'>Eb/N0, dB</text>\n", LEFT + WIDTH / 2, TOP + HEIGHT + 34);
    fprintf(file, "<text transform='translate(18 %g) rotate(-90)'>Frames lost, %%</text>\n",
            TOP + HEIGHT / 2);
}

/* A curve ends at its last point before it leaves the plot. */
static void draw_curve(FILE *file, const loss_curve *curve, size_t index)
{
    static const char *const styles[] = {
        "stroke='#0060b0'", "stroke='#0060b0' stroke-dasharray='6 3'", "stroke='#d05500'",
        "stroke='#d05500' stroke-dasharray='6 3'", "stroke='#555' stroke-dasharray='2 3'"};
    const size_t column = index / 2;
    const double x = LEFT + 172 * (double)column;
    const double y = TOP + HEIGHT + 54 + 18 * (double)(index % 2);
    fprintf(file, "<text x='%g' y='%g' text-anchor='start'>%s</text>\n", x + 30, y + 4,
            curve->name);
    fprintf(file, "<path fill='none' stroke-width='2' %s d='M%g %g h24",
            styles[index % COUNT_OF(styles)], x, y);
    for (size_t n = 0; n < curve->count && curve->loss[n] > 0.99 * pow(10, -DECADES); n++) {
        fprintf(file, " %c%.1f %.1f", n == 0 ? 'M' : 'L', x_of(curve->ebn0_db[n]),
                y_of(curve->loss[n]));
    }
    fputs("'/>\n", file);
}

void plot_loss(const char *path, const loss_curve *curves, size_t count)
{
    FILE *file = fopen(path, "w");
    require(file != NULL, path);
    fputs("<svg xmlns='http://www.w3.org/2000/svg' width='640' height='370' viewBox='0 0 640 370' "
          "font-family='sans-serif' font-size='12' text-anchor='middle'>\n"
          "<title>AIS frames lost against Eb/N0</title>\n<rect width='640' height='370' "
          "fill='#fff'/>\n",
          file);
    draw_axes(file);
    for (size_t n = 0; n < count; n++) {
        if (curves[n].count > 0) {
            draw_curve(file, &curves[n], n);
        }
    }
    fputs("</svg>\n", file);
    require(fclose(file) == 0, path);
}
