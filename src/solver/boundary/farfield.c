// Outside is gas in equilibrium at a given state, whatever leaves the domain.
#include "solver/boundary/boundary.h"

static const char *prepare(Boundary *farfield, const BoundaryInput *input) {
    farfield->state = input->values[0].state;
    farfield->makeup = input->values[0].makeup;
    return NULL;
}

static Primitive outside(const OpenFace *face) {
    return face->given;
}

const BoundaryKind farfield_boundary = {
    .role = BOUNDARY_OPEN,
    .keys = {{"state", "freestream"}},
    .prepare = prepare,
    .outside = outside,
};
