// The boundaries that stand for more of the same flow: its mirror image, its turn about the axis,
// or its shifted copy.
#include "solver/boundary/maxwell.h"

static const char *prepare_mirror(Boundary *mirror, const BoundaryInput *input) {
    mirror->kernel = &maxwell_kernel;
    return mirror->kind->role == BOUNDARY_AXIS && !input->axisymmetric
               ? "an axis needs mesh.axisymmetric: true; in planar flow use type symmetry"
               : NULL;
}

const BoundaryKind symmetry_boundary = {.role = BOUNDARY_SYMMETRY, .prepare = prepare_mirror};
const BoundaryKind axis_boundary = {.role = BOUNDARY_AXIS, .prepare = prepare_mirror};
const BoundaryKind periodic_boundary = {.role = BOUNDARY_PERIODIC, .keys = {{"partner"}}};
