// A calorically perfect gas with power-law viscosity, and its states. Units are SI.
#pragma once

#include "base/vec3.h"

static const double boltzmann = 1.380649e-23; // J/K

typedef struct {
    double gas_constant;          // R, J/(kg K)
    double internal_dof;          // D
    double viscosity;             // mu at viscosity_temperature, Pa s
    double viscosity_temperature; // K
    double omega;                 // mu ~ T^omega
    double prandtl;               // 1 is the BGK model, anything else Shakhov's
} Gas;

typedef struct {
    double density; // rho, kg/m3
    Vec3 velocity;  // U, m/s
    double theta;   // R T, m2/s2
} Primitive;

// W per unit volume; also its fluxes and totals.
typedef struct {
    double mass;
    Vec3 momentum;
    double energy;
} Conserved;

INLINE double gas_gamma(const Gas *gas) {
    return (gas->internal_dof + 5) / (gas->internal_dof + 3);
}
INLINE double sound_speed(const Gas *gas, double theta) {
    return sqrt(gas_gamma(gas) * theta);
}

INLINE double gas_viscosity(const Gas *gas, double theta) {
    return gas->viscosity *
           pow(theta / (gas->gas_constant * gas->viscosity_temperature), gas->omega);
}

// tau = mu / p
INLINE double relaxation_time(const Gas *gas, Primitive state) {
    return gas_viscosity(gas, state.theta) / (state.density * state.theta);
}

// lambda of variable hard spheres, Eq. (3) with alpha = 1.
INLINE double mean_free_path(const Gas *gas, double tau, double theta) {
    return 2 * (5 - 2 * gas->omega) * (7 - 2 * gas->omega) / 15 * tau * sqrt(theta / (2 * M_PI));
}

INLINE double path_of(const Gas *gas, Primitive s) {
    return mean_free_path(gas, relaxation_time(gas, s), s.theta);
}

INLINE double pressure_of(Primitive s) {
    return s.density * s.theta;
}

// The mass that crosses unit area one way in unit time, in gas at rest.
INLINE double effusion_flux(Primitive s) {
    return s.density * sqrt(s.theta / (2 * M_PI));
}

INLINE Conserved to_conserved(double internal_dof, Primitive s) {
    return (Conserved){s.density, scale(s.density, s.velocity),
                       s.density * (dot(s.velocity, s.velocity) + (internal_dof + 3) * s.theta) /
                           2};
}

INLINE Primitive to_primitive(double internal_dof, Conserved w) {
    double volume = 1 / w.mass;
    Vec3 velocity = scale(volume, w.momentum);
    return (Primitive){w.mass, velocity,
                       (2 * w.energy * volume - dot(velocity, velocity)) *
                           (1 / (internal_dof + 3))};
}

INLINE Conserved conserved_scale(double s, Conserved w) {
    return (Conserved){s * w.mass, scale(s, w.momentum), s * w.energy};
}

// Has no unit; it is finite only if all of W is.
INLINE double conserved_sum(Conserved w) {
    return w.mass + w.momentum.x + w.momentum.y + w.momentum.z + w.energy;
}

// Thermal energy, or its flux.
INLINE double internal_energy(Conserved w) {
    return w.energy - dot(w.momentum, w.momentum) / (2 * w.mass);
}

// a + s b
INLINE Conserved conserved_add(Conserved a, double s, Conserved b) {
    return (Conserved){a.mass + s * b.mass, add_scaled(a.momentum, s, b.momentum),
                       a.energy + s * b.energy};
}
