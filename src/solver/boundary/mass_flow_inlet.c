// A vessel at a total temperature, and at whatever pressure gives the stated net flow. Dense gas
// enters evenly over the area. For particles, update/responses.c adjusts the vessel's density.
#include "kinetic/riemann.h"
#include "solver/boundary/vessel.h"

enum { MASS_FLOW, TEMPERATURE };

static const char *prepare(Boundary *inlet, const BoundaryInput *input) {
    const BoundaryValue *values = input->values;
    inlet->mass_flow = values[MASS_FLOW].number;
    inlet->state.theta = input->gas->gas_constant * values[TEMPERATURE].number;
    inlet->has_temperature = true;
    return values[MASS_FLOW].given && values[TEMPERATURE].given
               ? NULL
               : "an inlet needs its mass_flow and its total temperature; give both";
}

static double mass_flux(const OpenFace *face) {
    return face->boundary->mass_flow / face->boundary->area;
}

// The pressure solves v(p) + u = push(p), where p v = flux theta(v), but is at least the sonic one.
static Primitive on_face(const OpenFace *face) {
    const Gas *gas = face->gas;
    double flux = mass_flux(face), total = face->given.theta, sonic = throat_speed(gas, total),
           least = flux * expanded_theta(gas, total, sonic) / sonic,
           pressure = greater(face->inside.density * face->inside.theta, least);
    for (int k = 0;; k++) {
        double root = sqrt(square(pressure) + 4 * square(flux) * total / (gas->internal_dof + 5)),
               speed = 2 * flux * total / (pressure + root);
        Behind behind = behind_wave(gas_gamma(gas), face->inside, pressure);
        double misfit = speed + dot(face->inside.velocity, face->normal) - behind.push;
        if (fabs(misfit) <= opening_precision * sonic || (pressure == least && misfit < 0) ||
            k == OPENING_ITERATIONS)
            return (Primitive){flux / speed, scale(-speed, face->normal),
                               expanded_theta(gas, total, speed)};
        pressure = greater(pressure + misfit / (speed / root + behind.slope), least);
    }
}

static Primitive outside(const OpenFace *face) {
    Primitive vessel = face->given;
    double speed = opening_continuum(face->boundary, face->gas, vessel, face->inside) *
                   lesser(mass_flux(face) / greater(vessel.density, face->inside.density),
                          throat_speed(face->gas, vessel.theta));
    return (Primitive){vessel.density, scale(-speed, face->normal),
                       expanded_theta(face->gas, vessel.theta, speed)};
}

const BoundaryKind mass_flow_inlet_boundary = {
    .role = BOUNDARY_OPEN,
    .keys = {[MASS_FLOW] = {"mass_flow"}, [TEMPERATURE] = {"temperature"}},
    .prepare = prepare,
    .outside = outside,
    .on_face = on_face,
    .feeds = true,
};
