// Turns the facets of a file into the boundary of one body or several: see body.h.
#pragma once

#include "mesh/body/body.h"

typedef struct {
    char *done;   // what was mended, with counts, as a list; null if nothing was. Free it
    double moved; // how far that took the surface from the file's at most, in the points' unit
    double
        lopsided; // how far the half that a mirror drops is from the image of the other, likewise
} Mending;

// Both work in place, and refuse what is not safe to mend, with `name` and the place.
bool surface_mend(const char *name, MirrorAxis mirror, Body *body, Mending *mending, Error *error);
bool outline_mend(const char *name, MirrorAxis mirror, Body *body, Mending *mending, Error *error);
