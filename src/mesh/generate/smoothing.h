// Smooths values at a body's points over a distance r, along its surface: (1 - r^2 Laplacian) u =
// f.
#pragma once

#include "mesh/body/body.h"

typedef struct {
    uint32_t from, to;
    double weight;
} Link;

typedef struct {
    size_t count;
    double *areas; // about each point
    ARRAY(Link) links;
} Smoother;

// For the facets with their corners at `points`, leaving out those with a corner that is `absent`,
// if that is not null.
Smoother smoother_create(const Body *body, const Vec3 *points, const bool *absent);
void smoother_release(Smoother *smoother);

// In place. Values that are `held`, if that is not null, stay.
void smooth(const Smoother *smoother, double radius, const bool *held, double *values);

// Whether a facet has a corner that is marked, if there are marks.
bool facet_touches(int dimension, const Facet *facet, const bool *marks);
