#include "solver/boundary/boundary.h"

#include <string.h>

// ROW(x) is `type: x` in a case file, and the x_boundary that a file of this folder defines.
// clang-format off
#define KINDS(ROW)                                                                 \
    ROW(wall) ROW(farfield) ROW(outflow) ROW(symmetry) ROW(axis) ROW(periodic)     \
    ROW(vacuum) ROW(reservoir) ROW(pressure_outlet) ROW(mass_flow_inlet)
// clang-format on

#define DECLARATION(type) extern const BoundaryKind type##_boundary;
#define NAME(type) #type,
#define ADDRESS(type) &type##_boundary,

KINDS(DECLARATION)
const char *const boundary_type_names[] = {KINDS(NAME) NULL};
const BoundaryKind *const boundary_kinds[] = {KINDS(ADDRESS) NULL};

bool boundary_has_type(const Boundary *boundary, const char *type) {
    for (int k = 0; boundary_kinds[k]; k++)
        if (boundary_kinds[k] == boundary->kind)
            return strcmp(boundary_type_names[k], type) == 0;
    return false;
}
