#include "output/html.h"

#include "base/base64.h"
#include "base/files.h"
#include "base/memory.h"
#include "base/vec3.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void html_text(FILE *page, const char *text) {
    for (; *text; text++)
        fprintf(page, strchr("<>&\"'", *text) ? "&#%d;" : "%c", *text);
}

static void put_caption(FILE *page, const char *caption) {
    fputs("<figcaption>", page);
    html_text(page, caption);
    fputs("</figcaption>", page);
}

// Each option of the list holds a step and its file.
static void put_slider(FILE *page, const Frame *frames, size_t count) {
    fprintf(
        page,
        "<input type=\"range\" aria-label=\"step\" max=\"%zu\" value=\"%zu\" oninput=\""
        "const f=this.parentNode,o=f.querySelectorAll('option')[this.value];"
        "f.querySelector('img').src='frames/'+encodeURIComponent(o.label);"
        "f.querySelector('output').value='step '+o.value\"><output>step %lld</output><datalist>",
        count - 1, count - 1, (long long)frames[count - 1].step);
    for (const Frame *frame = frames; frame < frames + count; frame++) {
        fprintf(page, "<option value=\"%lld\" label=\"", (long long)frame->step);
        html_text(page, frame_file(frame));
        fputs("\">", page);
    }
    fputs("</datalist>", page);
}

void html_frames(FILE *page, const Frame *frames, size_t count) {
    size_t size;
    char *bytes = file_read(frames[count - 1].path, SIZE_MAX, &size);
    if (!bytes)
        return;
    fputs("<figure class=\"wide\">", page);
    put_caption(page, frames->name);
    fputs("<img alt=\"\" src=\"data:image/png;base64,", page);
    base64_write(page, bytes, size);
    fputs("\">", page);
    if (count > 1)
        put_slider(page, frames, count);
    fputs("</figure>\n", page);
    free(bytes);
}

enum { WIDTH = 360, HEIGHT = 220, LEFT = 62, RIGHT = 340, TOP = 8, BOTTOM = 180 };

typedef struct {
    double low, high, tick;
} Axis;

// Widens a range to about four round ticks.
static Axis round_axis(double low, double high, double least_tick) {
    double span = greater(high - low, 1e-3 * greater(fabs(low), fabs(high)));
    span = span > 0 ? span : 1;
    double power = pow(10, floor(log10(span / 4))), ratio = span / 4 / power;
    double tick = greater(least_tick, power * (ratio > 5 ? 10 : ratio > 2 ? 5 : 2));
    low = tick * floor(low / tick);
    return (Axis){low, greater(tick * ceil(high / tick), low + tick), tick};
}

static double place(Axis axis, double value, double from, double to) {
    return from + (to - from) * clamp((value - axis.low) / (axis.high - axis.low), -10, 10);
}

static double height_of(const Chart *chart, double y) {
    return chart->logarithmic ? log10(y) : y;
}

static void put_axes(FILE *page, const Chart *chart, Axis x, Axis y) {
    for (int k = 0; k <= lround((x.high - x.low) / x.tick); k++) {
        double value = (round(x.low / x.tick) + k) * x.tick, at = place(x, value, LEFT, RIGHT);
        fprintf(page, "<path class=\"grid\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\">%g</text>",
                at, TOP, BOTTOM, at, BOTTOM + 15, value);
    }
    for (int k = 0; k <= lround((y.high - y.low) / y.tick); k++) {
        double value = (round(y.low / y.tick) + k) * y.tick, at = place(y, value, BOTTOM, TOP);
        fprintf(page,
                "<path class=\"grid\" d=\"M%d %.1fH%d\"/><text class=\"y\" x=\"%d\" "
                "y=\"%.1f\">%g</text>",
                LEFT, at, RIGHT, LEFT - 4, at + 4, chart->logarithmic ? pow(10, value) : value);
    }
    fprintf(page, "<text x=\"%d\" y=\"%d\">%s</text>", (LEFT + RIGHT) / 2, HEIGHT - 6,
            chart->x_label);
}

// The inner svg clips them.
static void put_marks(FILE *page, const Chart *chart, Axis x, Axis y) {
    fprintf(page, "<svg y=\"%d\" height=\"%d\"><path class=\"%s\" d=\"", TOP, BOTTOM - TOP,
            chart->joined ? "line" : "dots");
    bool drawing = false;
    for (const Mark *mark = chart->marks; mark < chart->marks + chart->count; mark++) {
        double height = height_of(chart, mark->y), error = isfinite(mark->error) ? mark->error : 0;
        if (!isfinite(height))
            continue;
        fprintf(page, "%c%.1f %.1f", drawing ? 'L' : 'M', place(x, mark->x, LEFT, RIGHT),
                place(y, height - error, BOTTOM - TOP, 0));
        if (!chart->joined)
            fprintf(page, "V%.1f", place(y, height + error, BOTTOM - TOP, 0));
        drawing = chart->joined;
    }
    fputs("\"/></svg>", page);
}

void html_chart(FILE *page, const Chart *chart) {
    Box box = empty_box();
    for (size_t i = chart->unscaled; i < chart->count; i++)
        if (isfinite(height_of(chart, chart->marks[i].y)))
            box = box_with(box, (Vec3){chart->marks[i].x, height_of(chart, chart->marks[i].y), 0});
    if (box.low.x > box.high.x)
        return;
    if (chart->goal != 0)
        box = box_with(box, (Vec3){box.low.x, height_of(chart, chart->goal), 0});
    Axis x = round_axis(lesser(box.low.x, chart->marks[0].x), box.high.x, 0),
         y = round_axis(box.low.y, box.high.y, chart->logarithmic);
    fputs("<figure>", page);
    put_caption(page, chart->title);
    fprintf(page, "<svg viewBox=\"0 0 %d %d\">", WIDTH, HEIGHT);
    put_axes(page, chart, x, y);
    if (chart->goal != 0)
        fprintf(page, "<path class=\"goal\" d=\"M%d %.1fH%d\"/>", LEFT,
                place(y, height_of(chart, chart->goal), BOTTOM, TOP), RIGHT);
    put_marks(page, chart, x, y);
    fputs("</svg></figure>\n", page);
}

const char *html_curve_colour(size_t curve) {
    static const char *const colours[] = {"#1f5fa8", "#d55e00", "#00916a", "#b5529a",
                                          "#c99700", "#4aa8dd", "#222222", "#8c564b"};
    return colours[curve % LENGTH(colours)];
}

// One direction of a plot. The axis of a logarithmic one holds the logarithms.
typedef struct {
    Axis axis;
    bool logarithmic;
    double from, to; // on the page
} Scale;

static bool is_drawn(const Dot *dot) {
    return isfinite(dot->mark.x) && isfinite(dot->mark.y);
}

static double bar_length(double error) {
    return isfinite(error) ? error : 0;
}

static Scale fit_scale(const Plot *plot, bool upright) {
    double low = INFINITY, high = -INFINITY;
    for (const Dot *dot = plot->dots; dot < plot->dots + plot->count; dot++) {
        double value = upright ? dot->mark.y : dot->mark.x,
               bar = bar_length(upright ? dot->mark.error : dot->x_error);
        low = is_drawn(dot) ? lesser(low, value - bar) : low;
        high = is_drawn(dot) ? greater(high, value + bar) : high;
    }
    Scale scale = {.from = upright ? BOTTOM : LEFT, .to = upright ? TOP : RIGHT};
    scale.logarithmic = low > 0 && high > 50 * low;
    scale.axis =
        scale.logarithmic ? round_axis(log10(low), log10(high), 1) : round_axis(low, high, 0);
    return scale;
}

static double on_scale(const Scale *scale, double value) {
    return place(scale->axis, scale->logarithmic ? log10(value) : value, scale->from, scale->to);
}

static void put_ticks(FILE *page, const Scale *scale, bool upright) {
    Axis axis = scale->axis;
    for (int k = 0; k <= lround((axis.high - axis.low) / axis.tick); k++) {
        double value = (round(axis.low / axis.tick) + k) * axis.tick;
        value = scale->logarithmic ? pow(10, value) : value;
        double at = on_scale(scale, value);
        if (upright)
            fprintf(page,
                    "<path class=\"grid\" d=\"M%d %.1fH%d\"/><text class=\"y\" x=\"%d\" "
                    "y=\"%.1f\">%g</text>",
                    LEFT, at, RIGHT, LEFT - 6, at + 4, value);
        else
            fprintf(page,
                    "<path class=\"grid\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\">%g</text>",
                    at, TOP, BOTTOM, at, BOTTOM + 15, value);
    }
}

static void put_dot(FILE *page, const Dot *dot, const Dot *before, const Scale *x, const Scale *y) {
    Mark m = dot->mark;
    double across = on_scale(x, m.x), up = on_scale(y, m.y), wide = bar_length(dot->x_error),
           tall = bar_length(m.error);
    const char *colour = html_curve_colour(dot->curve);
    fprintf(page, "<g stroke=\"%s\">", colour);
    if (before)
        fprintf(page, "<path d=\"M%.1f %.1fL%.1f %.1f\"/>", on_scale(x, before->mark.x),
                on_scale(y, before->mark.y), across, up);
    if (tall > 0)
        fprintf(page, "<path class=\"bar\" d=\"M%.1f %.1fh8h-4V%.1fh-4h8\"/>", across - 4,
                on_scale(y, m.y - tall), on_scale(y, m.y + tall));
    if (wide > 0)
        fprintf(page, "<path class=\"bar\" d=\"M%.1f %.1fv8v-4H%.1fv-4v8\"/>",
                on_scale(x, m.x - wide), up - 4, on_scale(x, m.x + wide));
    fputs("<a href=\"", page);
    html_text(page, dot->link);
    fprintf(page, "\"><circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" fill=\"%s\"><title>", across, up,
            dot->hollow ? "#fff" : colour);
    html_text(page, dot->title);
    fprintf(page, ": %.5g</title></circle></a></g>\n", m.y);
}

void html_plot(FILE *page, const Plot *plot) {
    size_t drawn = 0;
    for (size_t i = 0; i < plot->count; i++)
        drawn += is_drawn(&plot->dots[i]);
    if (drawn == 0)
        return;
    Scale x = fit_scale(plot, false), y = fit_scale(plot, true);
    fputs("<figure>", page);
    put_caption(page, plot->title);
    fprintf(page, "<svg viewBox=\"0 0 %d %d\">", WIDTH, HEIGHT);
    if (plot->words)
        x = (Scale){{-0.5, (double)plot->word_count - 0.5, 1}, false, LEFT, RIGHT};
    else
        put_ticks(page, &x, false);
    for (size_t k = 0; plot->words && k < plot->word_count; k++) {
        fprintf(page, "<text x=\"%.1f\" y=\"%d\">", on_scale(&x, (double)k), BOTTOM + 15);
        html_text(page, plot->words[k]);
        fputs("</text>", page);
    }
    put_ticks(page, &y, true);
    fprintf(page, "<text x=\"%d\" y=\"%d\">", (LEFT + RIGHT) / 2, HEIGHT - 6);
    html_text(page, plot->x_label);
    fputs("</text>\n", page);
    for (const Dot *dot = plot->dots; dot < plot->dots + plot->count; dot++) {
        bool joined =
            !plot->words && dot > plot->dots && dot[-1].curve == dot->curve && is_drawn(dot - 1);
        if (is_drawn(dot))
            put_dot(page, dot, joined ? dot - 1 : NULL, &x, &y);
    }
    fputs("</svg></figure>\n", page);
}
