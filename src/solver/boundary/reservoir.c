// A vessel that feeds the flow, at a total pressure and temperature.
#include "solver/boundary/vessel.h"

enum { PRESSURE, TEMPERATURE };

static const char *prepare(Boundary *reservoir, const BoundaryInput *input) {
    const BoundaryValue *values = input->values;
    if (!values[PRESSURE].given || !values[TEMPERATURE].given)
        return "a reservoir needs its total pressure and temperature; give both";
    if (values[PRESSURE].number == 0)
        return "a reservoir without pressure holds no gas; use type vacuum";
    double theta = input->gas->gas_constant * values[TEMPERATURE].number;
    reservoir->state = (Primitive){.density = values[PRESSURE].number / theta, .theta = theta};
    reservoir->has_temperature = true;
    return NULL;
}

const BoundaryKind reservoir_boundary = {
    .role = BOUNDARY_OPEN,
    .keys = {[PRESSURE] = {"pressure"}, [TEMPERATURE] = {"temperature"}},
    .prepare = prepare,
    .outside = vessel_outside,
    .on_face = vessel_on_face,
    .feeds = true,
};
