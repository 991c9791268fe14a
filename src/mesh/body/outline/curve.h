// The smooth curve that the points of a mended outline were taken from.
#pragma once

#include "mesh/body/outline/segments.h"

// A point of the outline, and the arc from it to the next.
typedef struct {
    Vec3 point;
    uint32_t part;
    bool pinned;   // it must stay a point: a corner, a border of parts, or on the mirror plane
    double corner; // rad: the jump of the tangent here
    // rad, counterclockwise: from the arc's tangent at its start to its chord, and from that to its
    // tangent at its end. Both are 0 if it is straight.
    double lead, trail;
} Knot;

// A closed ring. A piece that ends on the mirror plane is closed by its image, which comes after
// its own `arcs`.
typedef struct {
    ARRAY(Knot) knots;
    size_t arcs;
} Curve;

typedef ARRAY(Curve) Curves;

// Unless `smooth`, every point is pinned and every arc is straight.
Curves outline_curves(const Body *body, MirrorAxis axis, bool smooth);
void curves_release(Curves *curves);

// The point at a share, from 0 to 1, of an arc.
Vec3 curve_point(const Curve *curve, size_t arc, double share);

// Of the arc's chord.
double arc_length(const Curve *curve, size_t arc);
