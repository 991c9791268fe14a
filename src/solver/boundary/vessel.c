#include "solver/boundary/vessel.h"

#include "kinetic/riemann.h"

double opening_continuum(const Boundary *boundary, const Gas *gas, Primitive vessel,
                         Primitive inside) {
    Primitive denser = vessel.density > inside.density ? vessel : inside;
    return 1 / (1 + square(path_of(gas, denser) / boundary->width));
}

// The speed of entry v solves v + u = push(p(v)), whose misfit is convex in v. `speed` is above it.
static Primitive entering(const OpenFace *face, Primitive vessel, double speed, double response) {
    double gamma = gas_gamma(face->gas), outward = dot(face->inside.velocity, face->normal),
           sonic = throat_speed(face->gas, vessel.theta);
    speed = lesser(speed, sonic);
    for (int k = 0;; k++) {
        Primitive s = expanded_state(face->gas, vessel, scale(-speed, face->normal));
        Behind behind = behind_wave(gamma, face->inside, pressure_of(s));
        double misfit = speed + outward - response * behind.push;
        if (misfit <= opening_precision * sonic || k == OPENING_ITERATIONS)
            return s;
        speed -= misfit / (1 + response * behind.slope * s.density * speed);
    }
}

// The least pressure that gas can have where it leaves: a rarefaction to it makes the gas sonic.
static double choking_pressure(double gamma, Primitive s, double outward) {
    double cooling = ((gamma - 1) * outward / sqrt(gamma * s.theta) + 2) / (gamma + 1);
    return pressure_of(s) * pow(clamp(cooling, 1e-3, 1), 2 * gamma / (gamma - 1));
}

// Whether the gas is fast enough to carry out the wave that this pressure would send in.
static bool sweeps_out(double gamma, Primitive s, double outward, double pressure) {
    double ratio = greater(pressure / pressure_of(s), 1);
    return outward >= sqrt(s.theta * ((gamma + 1) * ratio + gamma - 1) / 2);
}

// The vessel's heat is conducted against the jet as far as the Peclet number lets it.
static double leaving_theta(const OpenFace *face, double theta, double speed) {
    if (!face->boundary->has_temperature)
        return theta;
    double peclet = face->inside.density * speed * face->boundary->width * face->gas->prandtl /
                    gas_viscosity(face->gas, theta);
    return theta + (face->given.theta - theta) / (1 + square(peclet));
}

// The wave changes the gas's speed and temperature by the fraction `response` of what it would.
static Primitive dense_state(const OpenFace *face, double response) {
    Primitive inside = face->inside, vessel = face->given;
    double gamma = gas_gamma(face->gas), outward = dot(inside.velocity, face->normal);
    if (vessel.density > 0)
        vessel.density = greater(vessel.density + face->surge / vessel.theta, vessel.density / 2);
    if (sweeps_out(gamma, inside, outward, pressure_of(vessel)))
        return inside;
    double pressure = greater(pressure_of(vessel), choking_pressure(gamma, inside, outward));
    Behind behind = behind_wave(gamma, inside, pressure);
    double speed = outward - response * behind.push;
    if (speed < 0 && vessel.density > 0)
        return entering(face, vessel, -speed, response);
    speed = greater(speed, 0);
    double theta =
        leaving_theta(face, inside.theta + response * (behind.theta - inside.theta), speed);
    return (Primitive){pressure / theta, add_scaled(inside.velocity, speed - outward, face->normal),
                       theta};
}

Primitive vessel_on_face(const OpenFace *face) {
    return dense_state(face, 1);
}

Primitive vessel_outside(const OpenFace *face) {
    // A small difference of pressure is the flow's own over half a cell, and is no wave.
    double own = pressure_of(face->inside), given = pressure_of(face->given);
    Primitive dense = dense_state(face, lesser(1, square((own - given) / lesser(own, given))));
    double part = opening_continuum(face->boundary, face->gas, face->given, face->inside),
           density = part * dense.density + (1 - part) * face->given.density;
    return (Primitive){density, scale(part * dense.density / density, dense.velocity),
                       (part * pressure_of(dense) + (1 - part) * given) / density};
}
