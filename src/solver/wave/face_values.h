// The values and slopes at a face, from the reconstructions on its two sides.
#pragma once

#include "solver/wave/wave.h"

// The way across a face.
typedef struct {
    Vec3 normal, span;
    double distance; // along the normal
} Passage;

INLINE Passage passage_of(const Face *face) {
    return (Passage){face->normal, face_span(face), face_distance(face)};
}

// The mean of two cells' slopes, with its normal part taken from the difference across the face so
// that neighbours cannot decouple. Where the span leans, the slopes correct that difference, but
// reverse it by no more than `greatest_reversal`: heat would flow from cold to hot. The reversal of
// velocity is also judged by the speed whose square is `speed_squared`.
INLINE Slopes face_slopes(Passage face, const Variables *left, const Variables left_slope[3],
                          const Variables *right, const Variables right_slope[3],
                          double speed_squared) {
    Slopes result;
    Variables *slope = result.along, difference;
#pragma GCC unroll 5
    for (int k = 0; k < VARIABLES; k++) {
        difference.of[k] = right->of[k] - left->of[k];
        slope[0].of[k] = (left_slope[0].of[k] + right_slope[0].of[k]) / 2;
        slope[1].of[k] = (left_slope[1].of[k] + right_slope[1].of[k]) / 2;
        slope[2].of[k] = (left_slope[2].of[k] + right_slope[2].of[k]) / 2;
    }
    Variables lean = change_along(slope, tangential(face.span, face.normal)),
              across = change_along(slope, face.normal);
    double cold = lesser(left->of[THETA], right->of[THETA]),
           most = fabs(difference.of[THETA]) + greatest_reversal * cold;
    Vec3 velocity =
        limit_length(velocity_of(&lean), norm(velocity_of(&difference)) +
                                             greatest_reversal * sqrt(lesser(speed_squared, cold)));
    lean = (Variables){{lean.of[PRESSURE], velocity.x, velocity.y, velocity.z,
                        clamp(lean.of[THETA], -most, most)}};
    double per_distance = 1 / face.distance;
#pragma GCC unroll 5
    for (int k = 0; k < VARIABLES; k++) {
        double missing = (difference.of[k] - lean.of[k]) * per_distance - across.of[k];
        slope[0].of[k] += missing * face.normal.x;
        slope[1].of[k] += missing * face.normal.y;
        slope[2].of[k] += missing * face.normal.z;
    }
    return result;
}

// What a parabola adds to both sides' linear values: span.(slope_R - slope_L)/12, which makes them
// third order on an even mesh. Without it their mean overshoots, and sound grows at the usual cfl.
// It fades where either cell is limited. `smoothness` is the face's, or 0 in a shock.
INLINE Variables curvature_term(double smoothness, Vec3 span, const Fit *left, const Fit *right) {
    double speed = lesser(left->limiter.speed, right->limiter.speed);
    Variables before = change_along(left->slope, span), term = change_along(right->slope, span),
              kept = {{lesser(left->limiter.pressure, right->limiter.pressure), speed, speed, speed,
                       lesser(left->limiter.theta, right->limiter.theta)}};
#pragma GCC unroll 5
    for (int k = 0; k < VARIABLES; k++)
        term.of[k] =
            smoothness * (1.0 / 12) * square(square(kept.of[k])) * (term.of[k] - before.of[k]);
    return term;
}

// The state of a cell at one of its faces, with a curvature term that is bounded.
INLINE Primitive curved_state(const Variables *center, const Fit *fit, Vec3 reach,
                              const Variables *term) {
    const double most = greatest_curvature;
    Variables v = values_at(center, fit, reach);
    double pressure = v.of[PRESSURE], theta = v.of[THETA];
    Vec3 velocity = velocity_of(term);
    double room = square(most) * theta;
    velocity = scale(sqrt(room / greater(room, dot(velocity, velocity))), velocity);
    pressure += clamp(term->of[PRESSURE], -most * pressure, most * pressure);
    theta += clamp(term->of[THETA], -most * theta, most * theta);
    return (Primitive){pressure / theta, add(velocity_of(&v), velocity), theta};
}

// Leaves the wave what does not cross the face as particles.
INLINE void withhold(WaveSide *side, double converted) {
    double kept = 1 - converted;
    MaxwellianPerturbation *change = &side->free_part;
    *change = (MaxwellianPerturbation){kept * change->density, scale(kept, change->velocity),
                                       kept * change->temperature};
    side->free_nonequilibrium = nonequilibrium_scale(kept, side->free_nonequilibrium);
}

INLINE double least_z_at(const Face *face) {
    return greater(z_floor, pointed_z_floor * square(face->pointedness));
}
