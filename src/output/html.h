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
