// Closed-form half-range moments of a perturbed Maxwellian, f = g phi, with c = u - U,
// C^2 = c^2 + xi^2, theta = R T and D internal degrees of freedom:
//
//   phi = weight + c.velocity/theta + heating (C^2/theta - (D + 3))/2
//       + (c.strain.c - tr(strain) C^2/(D + 3))/theta + c.conduction (C^2/theta - (D + 5))/(2
//       theta)
//
// Every distribution in the wave flux has this form. The first line is the change of g with its
// state, and so holds dg/dt. The second has no conserved moments; with strain = sym(grad U) and
// conduction = grad theta it is the Chapman-Enskog term Dg = dg/dt + u.grad g.
#pragma once

#include "kinetic/gas.h"

// The first line of phi: a change of density, velocity and temperature.
typedef struct {
    double weight;
    Vec3 velocity; // m/s
    double heating;
} Shift;

// The second line: stress 2 p dev(strain) and heat flux (D + 5)/2 p conduction.
typedef struct {
    Symmetric strain;
    Vec3 conduction; // m/s
} Distortion;

// The molecules that move along a normal. With s = c.n/sqrt(theta), they have s > -speed.
typedef struct {
    double thermal_speed; // sqrt(theta)
    double speed;         // U.n / sqrt(theta)
    double share;         // erfc(-speed/sqrt(2))/2
    double edge;          // exp(-speed^2/2)/sqrt(2 pi)
} HalfRange;

INLINE HalfRange half_range(Primitive g, Vec3 normal) {
    double thermal_speed = sqrt(g.theta), speed = dot(g.velocity, normal) / thermal_speed;
    return (HalfRange){thermal_speed, speed, erfc(-speed * M_SQRT1_2) / 2,
                       exp(-speed * speed / 2) / sqrt(2 * M_PI)};
}

INLINE Distortion distortion_scale(double a, Distortion s) {
    return (Distortion){symmetric_scale(a, s.strain), scale(a, s.conduction)};
}

// a s + b t
INLINE Distortion distortion_mix(double a, Distortion s, double b, Distortion t) {
    return (Distortion){symmetric_mix(a, s.strain, b, t.strain),
                        add_scaled(scale(a, s.conduction), b, t.conduction)};
}

// The conserved variables of the half of g that moves along `normal`.
INLINE Conserved half_state(double dof, Primitive g, Vec3 normal, HalfRange h) {
    double share = g.density * h.share, drift = g.density * h.thermal_speed * h.edge;
    return (Conserved){share, add_scaled(scale(share, g.velocity), drift, normal),
                       (share * (dot(g.velocity, g.velocity) + (dof + 3) * g.theta) +
                        drift * h.speed * h.thermal_speed) /
                           2};
}

// The mass flux of that half.
INLINE double half_mass_flux(Primitive g, HalfRange h) {
    return g.density * h.thermal_speed * (h.speed * h.share + h.edge);
}

// The flux along `normal` carried by that half of g.
INLINE Conserved maxwellian_half_flux(double dof, Primitive g, Vec3 normal, HalfRange h) {
    double mass = half_mass_flux(g, h), pressure = g.density * g.theta * h.share;
    return (Conserved){mass, add_scaled(scale(mass, g.velocity), pressure, normal),
                       (mass * (dot(g.velocity, g.velocity) + (dof + 4) * g.theta) +
                        pressure * h.speed * h.thermal_speed) /
                           2};
}

// The flux along `normal` carried by that half of g phi.
INLINE Conserved half_flux(double dof, Primitive g, Shift shift, Distortion distortion, Vec3 normal,
                           HalfRange h) {
    // m_k = <s^k> and j_k = <(s + speed) s^k> over the half.
    double a = h.speed, m2 = h.share - a * h.edge, m3 = (2 + a * a) * h.edge;
    double m4 = 3 * m2 - a * a * a * h.edge;
    double j0 = a * h.share + h.edge, j1 = h.share, j2 = j0 + h.edge;
    double j3 = 2 * j1 + m2, j4 = 3 * j2 + m3, j5 = 4 * j3 + m4;

    double slowness = 1 / h.thermal_speed, transverse_dof = dof + 2;
    Vec3 traction = apply(distortion.strain, normal);
    double normal_strain = dot(traction, normal), dilatation = trace(distortion.strain);
    double isotropic = shift.heating / 2 - dilatation * (1 / (dof + 3));

    // phi, averaged over the transverse degrees of freedom, is p0 + p1 s + p2 s^2 + p3 s^3.
    // Weighted with their energy it gains 2 (transverse + p3 s).
    double p3 = dot(distortion.conduction, normal) * slowness / 2, p2 = isotropic + normal_strain;
    double p1 = dot(shift.velocity, normal) * slowness - 3 * p3, p0 = shift.weight - p2;
    double transverse = transverse_dof * isotropic + dilatation - normal_strain;

    double mass = p0 * j0 + p1 * j1 + p2 * j2 + p3 * j3;
    double push = p0 * j1 + p1 * j2 + p2 * j3 + p3 * j4;
    double heat = p0 * j2 + p1 * j3 + p2 * j4 + p3 * j5 + transverse_dof * (mass + 2 * p3 * j1) +
                  2 * transverse * j0;
    Vec3 drag = add_scaled(add_scaled(scale(j0, shift.velocity), h.edge / 2, distortion.conduction),
                           2 * j1 * h.thermal_speed, traction);
    Vec3 peculiar = add_scaled(tangential(drag, normal), push * h.thermal_speed, normal);

    Conserved flux = {mass, add_scaled(peculiar, mass, g.velocity),
                      (mass * dot(g.velocity, g.velocity) + g.theta * heat) / 2 +
                          dot(g.velocity, peculiar)};
    return conserved_scale(g.density * h.thermal_speed, flux);
}
