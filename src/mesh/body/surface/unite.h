// From a hull to a surface without flaws.
#pragma once

#include "mesh/body/surface/tally.h"
#include "mesh/body/surface/triangle.h"

// Where solids of different parts have a face in common, rounding would decide which shows, facet
// by facet. This grows the earlier parts by just enough that they do. Returns whether there was
// need.
bool rank_parts(Body *body, double size, const Tally *tally);

// Sets `result` to the hull, tidied, and with the solids that barely touch grown into each other.
// Returns how far the hull is from it at most, or a negative number with the place of a flaw.
double unite_solids(const Body *hull, double size, Body *result, Tally *tally, Vec3 *place);

// Cuts such a result at the mirror plane. Returns false with the place of a flaw.
bool cut_soundly(Body *body, MirrorAxis mirror, double size, Vec3 *place);
