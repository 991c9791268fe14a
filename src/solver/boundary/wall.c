// A wall of given temperature and velocity, with Maxwell's kernel.
#include "solver/boundary/maxwell.h"

enum { TEMPERATURE, ACCOMMODATION, VELOCITY };

static const char *prepare(Boundary *wall, const BoundaryInput *input) {
    const BoundaryValue *values = input->values;
    wall->kernel = &maxwell_kernel;
    wall->accommodation =
        (Accommodation){values[ACCOMMODATION].number, values[ACCOMMODATION].number};
    wall->state = (Primitive){.velocity = values[VELOCITY].vector,
                              .theta = input->gas->gas_constant * values[TEMPERATURE].number};
    return values[TEMPERATURE].given || boundary_is_mirror(wall)
               ? NULL
               : "a wall needs its temperature; add it";
}

const BoundaryKind wall_boundary = {
    .role = BOUNDARY_WALL,
    .keys = {[TEMPERATURE] = {"temperature"},
             [ACCOMMODATION] = {"accommodation", "1"},
             [VELOCITY] = {"velocity", "[0, 0, 0]"}},
    .prepare = prepare,
};
