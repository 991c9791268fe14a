// The loads of a sweep's points, whichever their summaries hold. Local.
#pragma once

#include "app/sweep/sweep.h"

typedef enum { PART_VALUE, PART_STDERR, PART_MESH_ERROR, PART_COUNT } LoadPart;

// Its strings but the first belong to a point's record.
typedef struct {
    char *heading;              // as in "body.force_x"
    const char *section, *name; // of the summary, and of the boundary; no name for the thrust
    const char *key;
    int component;        // or -1
    bool has[PART_COUNT]; // at any point
} SweptLoad;

typedef ARRAY(SweptLoad) SweptLoads;

SweptLoads loads_find(const Sweep *sweep);
void loads_release(SweptLoads *loads);

// NaN if the point has none.
double load_part(const SweptLoad *load, const Point *point, LoadPart part);

// Its key in the summary; empty for the value.
const char *load_part_name(LoadPart part);
