// Pieces of a page that needs no other file and no script.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// So that it stays text, in an element or an attribute.
void html_text(FILE *page, const char *text);

// Embeds a PNG file, if it can be read.
void html_image(FILE *page, const char *path, const char *caption);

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
} Chart;

// Draws nothing if no mark is finite.
void html_chart(FILE *page, const Chart *chart);
