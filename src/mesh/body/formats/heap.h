// Adds what a reader finds to a body, within the limits of size. A fault refuses the file at the
// scanner's place.
#pragma once

#include "mesh/body/body.h"
#include "mesh/body/formats/words.h"

// Far above real use. A mended surface of this size takes some gigabytes.
enum {
    MOST_TRIANGLES = 20000000,
    MOST_POINTS = 3 * MOST_TRIANGLES,
    MOST_SEGMENTS = 100000,
    MOST_PARTS = 1000,
    MOST_POLYGON_CORNERS = 2000
};

// A fourth power of such lengths is still far from overflow.
#define LARGEST_COORDINATE 1e15

// A part is listed with its first facet, so that none is empty.
typedef struct {
    Scanner in;
    Body *body;
    char name[MAX_NAME]; // of the part that the next facets go to
    bool listed;
    uint32_t part;
} Heap;

void heap_name_part(Heap *heap, const char *name);

// Takes the name from the rest of the line, without any quotes round it.
void heap_scan_name(Heap *heap);

// Both give the point's index.
uint32_t heap_add_point(Heap *heap, Vec3 point);
uint32_t heap_scan_point(Heap *heap);

// Both take indices of points that have been added. A segment has no third corner.
void heap_add_facet(Heap *heap, uint32_t first, uint32_t second, uint32_t third);

// Cuts a polygon, which may be concave, into triangles that turn the same way. Spoils `corners`.
void heap_add_polygon(Heap *heap, uint32_t *corners, size_t count);
