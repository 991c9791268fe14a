// What mending has done.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t welded;     // points that were near another, but not the same
    size_t junctions;  // points that were put into an edge that they lay on
    size_t duplicates; // triangles
    size_t slivers;    // triangles of next to no area that were dropped
    size_t holes, sheets, flaps;
    size_t crossings; // pairs of triangles
    size_t hidden;    // triangles of which the gas sees nothing
    size_t flipped;   // triangles
    size_t smoothed;  // slivers and steps
    size_t simplified_from, simplified_to;
    double widest_hole, widest_weld, thickness;
    bool was_swollen, was_other_half;
} Tally;

// In plain words, as a list; null if nothing was done. The counts are divided by `copies`.
char *tally_words(const Tally *tally, size_t copies);
