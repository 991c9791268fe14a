// What needs exact arithmetic, from CGAL. Points are rows of three numbers, and facets rows of
// three corners and a part.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Whether two triangles meet anywhere but in the corners and the edge that they share. One of no
// area meets every other.
bool exact_crossing(const double *points, const uint32_t *one, const uint32_t *other);

typedef struct {
    uint32_t corners[3];
    uint32_t facet;     // that it is a piece of, and runs the same way as; the first of several
    uint32_t shells[2]; // before and behind it. A shell is the sides that face one connected space
} Piece;

// Release both arrays with free(). Shells are numbered below twice the count of pieces.
typedef struct {
    double *points; // the given ones, and then the new ones, rounded
    Piece *pieces;
    size_t point_count, piece_count;
} Arrangement;

// Cuts the facets along each other, so that the pieces meet only in whole edges and corners. All
// have an area, no two points are the same, and `pairs` holds every two facets that cross.
Arrangement exact_arrangement(const double *points, size_t point_count, const uint32_t *facets,
                              size_t facet_count, const uint32_t *pairs, size_t pair_count);

#ifdef __cplusplus
}
#endif
