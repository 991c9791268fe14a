// The given surface, on which the new vertices are put.
#pragma once

#include "mesh/body/surface/fabric.h"
#include "mesh/body/surface/tree.h"

typedef struct {
    uint32_t patch, lines[3];
    Vec3 normal, corner_normals[3]; // its own, and those of the smooth surface that it stands for
} GuideFacet;

typedef struct {
    const Body *body; // borrowed
    Tree tree;
    GuideFacet *facets;
} Guide;

// From a body and its lined fabric, before any edit. Sets the normals of the vertices.
Guide guide_create(const Body *body, Fabric *fabric);
void guide_release(Guide *guide);

typedef struct {
    Vec3 at, normal; // of the smooth surface; zero on a line
} Spot;

// The nearest point of a triangle's patch that faces its way, and so is on its side of a thin wall.
Vec3 guide_on_patch(const Guide *guide, const Triangle *near, Vec3 point);
Vec3 guide_on_line(const Guide *guide, const Triangle *near, uint32_t line, Vec3 point);

// The same, with its normal. Beside a ridge far tighter than the triangles, the nearest point is on
// a flank, and the ridge would wear away. So if the normal is far from an `expected` one that is
// not zero, a point within `reach` that has such a normal is taken instead.
Spot guide_spot(const Guide *guide, const Triangle *near, Vec3 point, Vec3 expected, double reach);

// The thickness of the wall or the width of the gap at a triangle's foot; infinite beyond `reach`.
double guide_clearance(const Guide *guide, const Triangle *triangle, double reach);

// Brings every triangle's home, foot and normal up to date.
void guide_locate(const Guide *guide, Fabric *fabric);
