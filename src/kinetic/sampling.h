// Molecular velocities, drawn LANES at a time in units of sqrt(R T).
#pragma once

#include "base/random.h"
#include "kinetic/moments.h"

#include <stdbool.h>

typedef struct {
    _Alignas(64) float x[LANES], y[LANES], z[LANES];
} VelocityLanes;

// Peculiar velocities from the Shakhov distribution, g (1 + skew.c (c^2 - 5)), where
// skew = (1 - Pr) Q / (5 p sqrt(R T)). A zero skew gives the Maxwellian.
void sample_shakhov(RandomStream *stream, Vec3 skew, VelocityLanes *restrict c);

// Candidates for the molecules that cross a plane, from a Maxwellian that drifts across it at
// `speed`. c->x is the whole velocity across the plane; y and z are peculiar velocities along it.
void sample_crossing(RandomStream *stream, double speed, VelocityLanes *restrict c,
                     bool accepted[restrict LANES]);

// The velocity of one molecule that leaves a diffuse wall at rest, into the side opposite `normal`.
Vec3 sample_wall(const uint32_t words[RANDOM_WORDS], Vec3 normal);

// The skew that carries the heat flux of a NonEquilibrium's `heat_flux`.
INLINE Vec3 heat_flux_skew(double dof, Vec3 heat_flux, double thermal_speed) {
    return scale((dof + 5) / (10 * thermal_speed), heat_flux);
}
