// Outside is the gas that is inside, which is right where it leaves faster than sound.
#include "solver/boundary/boundary.h"

static Primitive outside(const OpenFace *face) {
    return face->inside;
}

const BoundaryKind outflow_boundary = {
    .role = BOUNDARY_OPEN, .outside = outside, .extrapolates = true};
