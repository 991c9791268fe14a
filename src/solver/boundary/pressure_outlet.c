// A vessel that takes the flow, at a back pressure.
#include "solver/boundary/vessel.h"

enum { PRESSURE, TEMPERATURE };

static const char *prepare(Boundary *outlet, const BoundaryInput *input) {
    const BoundaryValue *values = input->values;
    if (!values[PRESSURE].given)
        return "a pressure outlet needs its pressure; add it";
    if (values[PRESSURE].number == 0)
        return "there is no gas behind an outlet without pressure; use type vacuum";
    outlet->has_temperature = values[TEMPERATURE].given;
    double theta = input->gas->gas_constant * (outlet->has_temperature ? values[TEMPERATURE].number
                                                                       : input->usual_temperature);
    if (theta == 0)
        return "nothing in the case tells how warm the gas behind this outlet is; add its "
               "temperature";
    outlet->state = (Primitive){.density = values[PRESSURE].number / theta, .theta = theta};
    return NULL;
}

const BoundaryKind pressure_outlet_boundary = {
    .role = BOUNDARY_OPEN,
    .keys = {[PRESSURE] = {"pressure"}, [TEMPERATURE] = {"temperature"}},
    .prepare = prepare,
    .outside = vessel_outside,
    .on_face = vessel_on_face,
};
