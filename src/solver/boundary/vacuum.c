// An empty vessel: no molecule comes back, and dense gas leaves at the speed of sound or above.
#include "solver/boundary/vessel.h"

static Primitive outside(const OpenFace *face) {
    return face->given;
}

const BoundaryKind vacuum_boundary = {
    .role = BOUNDARY_OPEN, .outside = outside, .on_face = vessel_on_face};
