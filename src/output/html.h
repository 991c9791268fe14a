// Pieces of a page that opens without any other file.
#pragma once

#include "output/frames.h"

#include <stdbool.h>
#include <stdio.h>

// So that it stays text, in an element or an attribute.
void html_text(FILE *page, const char *text);

// Embeds the last frame of a series, if it can be read. A slider shows the others from their files.
void html_frames(FILE *page, const Frame *frames, size_t count);

typedef struct {
    double x, y, error; // the bar reaches `error` each way
} Mark;

typedef struct {
    const char *title, *x_label;
    const Mark *marks;
    size_t count;
    bool joined;      // by a line; otherwise they are dots
    bool logarithmic; // in y
    size_t unscaled;  // this many at the start, a transient, may run off the chart
    double goal;      // a level that is drawn across, or 0
} Chart;

// Draws nothing if no mark is finite.
void html_chart(FILE *page, const Chart *chart);

typedef struct {
    Mark mark;
    double x_error;
    size_t curve;             // the dots of one come in a row, and are joined
    const char *title, *link; // for a pointer that rests on it, and for a click
    bool hollow;
} Dot;

typedef struct {
    const char *title, *x_label;
    const Dot *dots;
    size_t count;
    const char *const *words; // if not null, what x = 0, 1, ... stand for
    size_t word_count;
} Plot;

// Curves with error bars. An axis that spans decades is logarithmic. A dot that is not finite
// breaks its curve, and nothing is drawn if all are such.
void html_plot(FILE *page, const Plot *plot);

const char *html_curve_colour(size_t curve);
