#include "report/plot.h"

#include "report/markup.h"
#include <math.h>

/* The frame, in SVG units. */
enum {
    WIDTH = 860,
    LEFT = 96,
    RIGHT = 840,
    TOP = 10,
    TRACE_BOTTOM = 250,
    LABEL_HEIGHT = 44,
    LANE_HEIGHT = 24
};

typedef struct {
    double low, high, step;
    double from, to; /* Where `low` and `high` lie on the page. */
} axis;

static double place(const axis *a, double value)
{
    return a->from + (value - a->low) / (a->high - a->low) * (a->to - a->from);
}

/* Chooses a step of 1, 2 or 5 times a power of ten, for at most `ticks` ticks. */
static void settle(axis *a, double ticks)
{
    if (!(a->low <= a->high)) {
        a->low = a->high = 0;
    }
    const double least = fmax(fabs(a->low) * 1e-5, 1e-9);
    if (a->high - a->low < least) {
        a->low -= fmax(least, 1);
        a->high += fmax(least, 1);
    }
    const double rough = (a->high - a->low) / ticks;
    const double power = pow(10, floor(log10(rough)));
    const double ratio = rough / power;
    a->step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static void draw_ticks(FILE *out, const axis *a, bool upright, int bottom)
{
    const long last = lround(floor(a->high / a->step + 1e-6));
    for (long n = lround(ceil(a->low / a->step - 1e-6)); n <= last; n++) {
        const double value = (double)n * a->step;
        const double at = place(a, value);
        if (upright) {
            fprintf(out, "<path class='grid' d='M%d %.1fH%d'/>", LEFT, at, RIGHT);
            fprintf(out, "<text class='end' x='%d' y='%.1f'>", LEFT - 8, at + 4);
        } else {
            fprintf(out, "<path class='grid' d='M%.1f %dV%d'/>", at, TOP, bottom);
            fprintf(out, "<text x='%.1f' y='%d'>", at, bottom + 17);
        }
        fprintf(out, "%.9g</text>\n", value);
    }
}

static void open_figure(FILE *out, const char *title, const char *key, const axis *x,
                        const char *x_label, int bottom)
{
    put_text(out, "<figure><figcaption>", title, key);
    fprintf(out, "</figcaption>\n<svg viewBox='0 0 %d %d' role='img'>", WIDTH,
            bottom + LABEL_HEIGHT);
    put_text(out, "<title>", title, "</title>\n");
    draw_ticks(out, x, false, bottom);
    fprintf(out, "<text x='%d' y='%d'>", (LEFT + RIGHT) / 2, bottom + 37);
    put_text(out, "", x_label, "</text>\n");
}

static void close_figure(FILE *out, int bottom)
{
    fprintf(out, "<path class='frame' d='M%d %dH%dV%dH%dZ'/></svg></figure>\n", LEFT, TOP, RIGHT,
            bottom, LEFT);
}

static bool is_drawn(beacon_point point)
{
    return isfinite(point.x) && isfinite(point.y);
}

static void take_in(axis *a, const beacon_curve *curve, bool upright)
{
    for (size_t n = 0; n < curve->count; n++) {
        const double value = (double)(upright ? curve->points[n].y : curve->points[n].x);
        if (is_drawn(curve->points[n])) {
            a->low = fmin(a->low, value);
            a->high = fmax(a->high, value);
        }
    }
}

static void draw_curve(FILE *out, const char *style, const beacon_curve *curve, const axis *x,
                       const axis *y)
{
    bool joined = false;
    if (curve->count == 0) {
        return;
    }
    fprintf(out, "<path class='%s' d='", style);
    for (size_t n = 0; n < curve->count; n++) {
        const beacon_point point = curve->points[n];
        if (is_drawn(point)) {
            /* A line of no length shows a point that stands alone. */
            fprintf(out, joined ? "L%.1f %.1f" : "M%.1f %.1fh0", place(x, (double)point.x),
                    place(y, (double)point.y));
        }
        joined = is_drawn(point);
    }
    fputs("'/>\n", out);
}

void plot_trace(FILE *out, const beacon_trace *trace)
{
    const bool masked = trace->upper_mask.count + trace->lower_mask.count > 0;
    axis x = {HUGE_VAL, -HUGE_VAL, 0, LEFT, RIGHT};
    axis y = {HUGE_VAL, -HUGE_VAL, 0, TRACE_BOTTOM, TOP};
    take_in(&x, &trace->measured, false);
    take_in(&y, &trace->measured, true);
    take_in(&y, &trace->upper_mask, true);
    take_in(&y, &trace->lower_mask, true);
    settle(&x, 10);
    settle(&y, 7);
    y.low = floor(y.low / y.step - 0.05) * y.step;
    y.high = ceil(y.high / y.step + 0.05) * y.step;

    open_figure(out, trace->title,
                masked ? "<span class='key'><i></i>measured<i class='limit'></i>limit</span>" : "",
                &x, trace->x_label, TRACE_BOTTOM);
    draw_ticks(out, &y, true, TRACE_BOTTOM);
    fprintf(out, "<text transform='translate(24 %d)rotate(-90)'>", (TOP + TRACE_BOTTOM) / 2);
    put_text(out, "", trace->y_label, "</text>\n");
    /* An inner svg cuts off a mask that reaches beyond the measurement. */
    fprintf(out, "<svg x='%d' width='%d' height='%d' viewBox='%d 0 %d %d'>\n", LEFT, RIGHT - LEFT,
            TRACE_BOTTOM, LEFT, RIGHT - LEFT, TRACE_BOTTOM);
    draw_curve(out, "measured", &trace->measured, &x, &y);
    draw_curve(out, "mask", &trace->upper_mask, &x, &y);
    draw_curve(out, "mask", &trace->lower_mask, &x, &y);
    fputs("</svg>", out);
    close_figure(out, TRACE_BOTTOM);
}

static void draw_lane(FILE *out, const timeline_view *view, timeline_lane lane, int64_t span_us,
                      int top)
{
    const double bin_width = (double)(RIGHT - LEFT) * (double)view->bin_us / (double)span_us;
    const int64_t used = span_us / view->bin_us + 1;
    const int bins = used < TIMELINE_BINS ? (int)used : TIMELINE_BINS;
    fprintf(out, "<text class='end' x='%d' y='%d'>%s</text><path class='%s' d='", LEFT - 8,
            top + 16, timeline_lane_name(lane), lane < LANE_DSC_RX ? "sent" : "seen");
    for (int first = 0, end = 0; first < bins; first = end + 1) {
        for (end = first; end < bins && (view->bins[end] >> lane & 1) != 0; end++) {
        }
        if (end > first) {
            const double from = LEFT + first * bin_width;
            const double to = fmin(from + fmax((end - first) * bin_width, 1), RIGHT);
            fprintf(out, "M%.1f %dH%.1fv%dH%.1fz", from, top + 5, to, LANE_HEIGHT - 10, from);
        }
    }
    fputs("'/>\n", out);
}

void plot_timeline(FILE *out, const timeline *line, const timeline_view *view, int64_t span_us,
                   const char *title)
{
    static const struct {
        double us, up_to;
        const char *label;
    } units[] = {{1e6, 300, "Time (s)"}, {60e6, 300, "Time (min)"}, {3600e6, HUGE_VAL, "Time (h)"}};
    size_t unit = 0;
    int bottom = TOP;
    while ((double)span_us / units[unit].us > units[unit].up_to) {
        unit++;
    }
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        bottom += line->counts[lane] > 0 ? LANE_HEIGHT : 0;
    }
    axis x = {0, (double)span_us / units[unit].us, 0, LEFT, RIGHT};
    settle(&x, 12);
    open_figure(out, title, "", &x, units[unit].label, bottom);
    for (int lane = 0, top = TOP; lane < LANE_COUNT; lane++) {
        if (line->counts[lane] > 0) {
            draw_lane(out, view, (timeline_lane)lane, span_us, top);
            top += LANE_HEIGHT;
        }
    }
    close_figure(out, bottom);
}
