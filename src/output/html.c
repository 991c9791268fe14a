#include "output/html.h"

#include "base/base64.h"
#include "base/files.h"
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
