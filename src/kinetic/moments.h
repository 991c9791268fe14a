// Closed-form half-range moments of a perturbed Maxwellian, f = g phi, with c = u - U,
// C^2 = c^2 + xi^2, theta = R T and D internal degrees of freedom:
//
//   phi = density + c.velocity/theta + temperature (C^2/theta - (D + 3))/2
//       + (c.stress.c - tr(stress) C^2/(D + 3))/theta
//       + c.heat_flux (C^2/theta - (D + 5))/(2 theta)
//
// Every distribution in the wave flux has this form. The first line is the change of g with its
// state, and so holds dg/dt. The others have no conserved moments; with stress = sym(grad U) and
// heat_flux = grad theta they are the Chapman-Enskog term Dg = dg/dt + u.grad g.
#pragma once

#include "kinetic/gas.h"

// The first line of phi: a change of density, velocity and temperature.
typedef struct {
    double density;     // relative; 1 for g itself
    Vec3 velocity;      // m/s
    double temperature; // relative
} MaxwellianPerturbation;

// The rest of phi. It carries the stress 2 p dev(stress), and q = (D + 5)/2 p heat_flux.
typedef struct {
    Symmetric stress;
    Vec3 heat_flux; // m/s
} NonEquilibrium;

// The molecules that move along a normal. With s = c.n/sqrt(theta), they have s > -speed.
typedef struct {
    double thermal_speed; // sqrt(theta)
    double speed;         // U.n / sqrt(theta)
    double cdf;           // erfc(-speed/sqrt(2))/2
    double pdf;           // exp(-speed^2/2)/sqrt(2 pi)
} HalfRange;

INLINE HalfRange half_range(Primitive g, Vec3 normal) {
    double thermal_speed = sqrt(g.theta), speed = dot(g.velocity, normal) / thermal_speed;
    return (HalfRange){thermal_speed, speed, erfc(-speed * M_SQRT1_2) / 2,
                       exp(-speed * speed / 2) / sqrt(2 * M_PI)};
}

INLINE NonEquilibrium nonequilibrium_scale(double a, NonEquilibrium s) {
    return (NonEquilibrium){symmetric_scale(a, s.stress), scale(a, s.heat_flux)};
}

// a s + b t
INLINE NonEquilibrium nonequilibrium_mix(double a, NonEquilibrium s, double b, NonEquilibrium t) {
    return (NonEquilibrium){symmetric_mix(a, s.stress, b, t.stress),
                            add_scaled(scale(a, s.heat_flux), b, t.heat_flux)};
}

// The conserved variables of the half of g that moves along `normal`.
INLINE Conserved half_state(double dof, Primitive g, Vec3 normal, HalfRange h) {
    double mass = g.density * h.cdf, drift = g.density * h.thermal_speed * h.pdf;
    return (Conserved){mass, add_scaled(scale(mass, g.velocity), drift, normal),
                       (mass * (dot(g.velocity, g.velocity) + (dof + 3) * g.theta) +
                        drift * h.speed * h.thermal_speed) /
                           2};
}

// The mass flux of that half.
INLINE double half_mass_flux(Primitive g, HalfRange h) {
    return g.density * h.thermal_speed * (h.speed * h.cdf + h.pdf);
}

// The flux along `normal` carried by that half of g.
INLINE Conserved maxwellian_half_flux(double dof, Primitive g, Vec3 normal, HalfRange h) {
    double mass = half_mass_flux(g, h), pressure = g.density * g.theta * h.cdf;
    return (Conserved){mass, add_scaled(scale(mass, g.velocity), pressure, normal),
                       (mass * (dot(g.velocity, g.velocity) + (dof + 4) * g.theta) +
                        pressure * h.speed * h.thermal_speed) /
                           2};
}

// The flux along `normal` carried by that half of g phi.
INLINE Conserved half_flux(double dof, Primitive g, MaxwellianPerturbation change,
                           NonEquilibrium nonequilibrium, Vec3 normal, HalfRange h) {
    // m_k = <s^k> and j_k = <(s + speed) s^k> over the half.
    double a = h.speed, m2 = h.cdf - a * h.pdf, m3 = (2 + a * a) * h.pdf;
    double m4 = 3 * m2 - a * a * a * h.pdf;
    double j0 = a * h.cdf + h.pdf, j1 = h.cdf, j2 = j0 + h.pdf;
    double j3 = 2 * j1 + m2, j4 = 3 * j2 + m3, j5 = 4 * j3 + m4;

    double slowness = 1 / h.thermal_speed, transverse_dof = dof + 2;
    Vec3 traction = apply(nonequilibrium.stress, normal);
    double normal_stress = dot(traction, normal), dilatation = trace(nonequilibrium.stress);
    double isotropic = change.temperature / 2 - dilatation * (1 / (dof + 3));

    // phi, averaged over the transverse degrees of freedom, is p0 + p1 s + p2 s^2 + p3 s^3.
    // Weighted with their energy it gains 2 (transverse + p3 s).
    double p3 = dot(nonequilibrium.heat_flux, normal) * slowness / 2,
           p2 = isotropic + normal_stress;
    double p1 = dot(change.velocity, normal) * slowness - 3 * p3, p0 = change.density - p2;
    double transverse = transverse_dof * isotropic + dilatation - normal_stress;

    double mass = p0 * j0 + p1 * j1 + p2 * j2 + p3 * j3;
    double normal_momentum = p0 * j1 + p1 * j2 + p2 * j3 + p3 * j4;
    double heat = p0 * j2 + p1 * j3 + p2 * j4 + p3 * j5 + transverse_dof * (mass + 2 * p3 * j1) +
                  2 * transverse * j0;
    Vec3 tangential_momentum =
        add_scaled(add_scaled(scale(j0, change.velocity), h.pdf / 2, nonequilibrium.heat_flux),
                   2 * j1 * h.thermal_speed, traction);
    Vec3 peculiar = add_scaled(tangential(tangential_momentum, normal),
                               normal_momentum * h.thermal_speed, normal);

    Conserved flux = {mass, add_scaled(peculiar, mass, g.velocity),
                      (mass * dot(g.velocity, g.velocity) + g.theta * heat) / 2 +
                          dot(g.velocity, peculiar)};
    return conserved_scale(g.density * h.thermal_speed, flux);
}
