// g0, the equilibrium at a face, from the states on its two sides. It is the acoustic solution of
// their Riemann problem, with the impedances Z = rho c:
//
//   u* = (Z_L u_L + Z_R u_R + alpha (p_L - p_R)) / (Z_L + Z_R)
//   p* = (Z_R p_L + Z_L p_R + z Z_L Z_R (u_L - u_R)) / (Z_L + Z_R)
//
// Entropy and tangential velocity come from the side that u* leaves. The paper's g0, the sum of two
// half Maxwellians after Eq. (9), lets a jump of temperature drive mass and leaves slow shear
// undamped, so that ripples grow in a gas at rest.
//
// With z = 1 a jump of velocity would make the pressure rho c du, a false viscosity that grows as
// 1/Mach. So z is the Mach number, between `least_z` and 1. alpha = (3 - z)/2 gives sound the
// damping that it thereby loses.
#pragma once

#include "kinetic/limits.h"
#include "kinetic/moments.h"

// The state after a change.
INLINE Primitive perturbed_state(Primitive s, MaxwellianPerturbation change) {
    return (Primitive){s.density * (1 + greater(change.density, -greatest_fall)),
                       add(s.velocity, change.velocity),
                       s.theta * (1 + greater(change.temperature, -greatest_fall))};
}

typedef struct {
    double pressure;
    Vec3 velocity;
    double theta;
} FaceState;

// a + t (b - a)
INLINE FaceState face_state_mix(FaceState a, double t, FaceState b) {
    return (FaceState){a.pressure + t * (b.pressure - a.pressure),
                       add_scaled(a.velocity, t, subtract(b.velocity, a.velocity)),
                       a.theta + t * (b.theta - a.theta)};
}

INLINE Primitive interface_state(double gamma, Primitive left, Primitive right, Vec3 normal,
                                 double least_z) {
    FaceState l = {left.density * left.theta, left.velocity, left.theta},
              r = {right.density * right.theta, right.velocity, right.theta};
    double u_left = dot(l.velocity, normal), u_right = dot(r.velocity, normal);
    double c_left = sqrt(gamma * l.theta), c_right = sqrt(gamma * r.theta);
    double z_left = left.density * c_left, z_right = right.density * c_right;
    double weight = z_left / (z_left + z_right), slowness = 2 / (c_left + c_right);

    double mach =
        sqrt(greater(dot(l.velocity, l.velocity), dot(r.velocity, r.velocity))) * slowness;
    double z = clamp(mach, least_z, 1), alpha = 1 + (1 - z) / 2;
    double speed = u_right + weight * (u_left - u_right) +
                   alpha * (l.pressure - r.pressure) / (z_left + z_right);
    double pressure =
        l.pressure + weight * (r.pressure - l.pressure) + z * weight * z_right * (u_left - u_right);

    double from_right = 0.5 - 0.5 * clamp(upwind_steepness * speed * slowness, -1, 1);
    FaceState upwind = face_state_mix(l, from_right, r);
    pressure = greater(pressure, least_interface_pressure * upwind.pressure);
    FaceState star = {pressure,
                      add_scaled(upwind.velocity, speed - dot(upwind.velocity, normal), normal),
                      upwind.theta * gamma * pressure / ((gamma - 1) * upwind.pressure + pressure)};

    // From Mach 0.75 to 1.25 across the face, g0 turns into the upwind state.
    double supersonic = clamp(2 * fabs(speed) * slowness - 1.5, 0, 1);
    FaceState g = face_state_mix(star, supersonic, upwind);
    return (Primitive){g.pressure / g.theta, g.velocity, g.theta};
}
