// Reads a body's file: STL, OBJ, PLY, STEP, a SPARTA surface, or a table of an outline's points.
#pragma once

#include "mesh/body/body.h"

// The points are in the file's own unit, except that IGES gives millimetres. Only STEP and IGES set
// `body->unit`. Release `body` whether or not this succeeds.
bool body_read(const char *path, Body *body, Error *error);
