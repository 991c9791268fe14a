// What keeps a surface from being that of a mended body. Those that return true give a place.
#pragma once

#include "mesh/body/surface/triangle.h"

// The facets that cross, two by two. The search ends beyond MOST_CROSSINGS.
Indices find_crossings(const Body *body);
bool has_crossing(const Body *body, Vec3 *place);

// An edge that is open off the mirror plane or lies in it between two facets, one that has over two
// facets or two that disagree, or a point where the surface touches itself.
bool has_pinch(const Body *body, MirrorAxis mirror, Vec3 *place);

// Faces that look at each other across less than `width`, over an area that is more than a seam's.
bool has_gap(const Body *body, double width, Vec3 *place);

// The most that the corners and centroids of one surface are from another, and where.
double farthest_from(const Body *body, const Body *other, Vec3 *place);
