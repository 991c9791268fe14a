// The planes of symmetry of a half or quarter model, and the way from the whole into that part.
#pragma once

#include "solver/solver.h"

// The plane dot(normal, x) = offset. The normal points out of the mesh.
typedef struct {
    Vec3 normal;
    double offset;
} Mirror;

typedef ARRAY(Mirror) Mirrors;

// The planes of `symmetry` boundaries that have the whole mesh behind them. Collective, and the
// same on any number of ranks.
Mirrors mirrors_find(const Solver *solver);

typedef struct {
    Vec3 point;
    Vec3 axes[3]; // where the same reflections take x, y and z
} Image;

// Reflects a point until it is behind every mirror.
Image mirrors_fold(const Mirrors *mirrors, Vec3 point);

// A vector at the image, as it is at the point itself.
static inline Vec3 image_unfold(const Image *image, Vec3 vector) {
    return (Vec3){dot(image->axes[0], vector), dot(image->axes[1], vector),
                  dot(image->axes[2], vector)};
}
