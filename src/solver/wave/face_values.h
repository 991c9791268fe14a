// The values and slopes at a face, from the reconstructions on its two sides.
#pragma once

#include "solver/wave/shocks.h"

// The mean of two cells' slopes, with its normal part taken from the difference across the face so
// that neighbours cannot decouple. Where the span leans, the slopes correct that difference, but
// reverse it by no more than `greatest_reversal`: heat would flow from cold to hot. The reversal of
// velocity is also judged by the speed whose square is `speed_squared`.
INLINE Slopes face_slopes(const Face *face, const Variables *left, const Variables left_slope[3],
                          const Variables *right, const Variables right_slope[3],
                          double speed_squared) {
    Slopes result;
    Variables *slope = result.along, difference;
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++) {
        difference.of[k] = right->of[k] - left->of[k];
        slope[0].of[k] = (left_slope[0].of[k] + right_slope[0].of[k]) / 2;
        slope[1].of[k] = (left_slope[1].of[k] + right_slope[1].of[k]) / 2;
        slope[2].of[k] = (left_slope[2].of[k] + right_slope[2].of[k]) / 2;
    }
    Variables lean = change_along(slope, tangential(face_span(face), face->normal)),
              across = change_along(slope, face->normal);
    double cold = lesser(left->of[THETA], right->of[THETA]),
           most = fabs(difference.of[THETA]) + greatest_reversal * cold;
    Vec3 velocity = velocity_of(&lean);
    speed_squared = lesser(speed_squared, cold);
    if (dot(velocity, velocity) > square(greatest_reversal) * speed_squared ||
        fabs(lean.of[THETA]) > most) {
        velocity = limit_length(velocity, norm(velocity_of(&difference)) +
                                              greatest_reversal * sqrt(speed_squared));
        lean = (Variables){
            {0, velocity.x, velocity.y, velocity.z, clamp(lean.of[THETA], -most, most)}};
    }
    double per_distance = 1 / face_distance(face);
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++) {
        double missing = (difference.of[k] - lean.of[k]) * per_distance - across.of[k];
        slope[0].of[k] += missing * face->normal.x;
        slope[1].of[k] += missing * face->normal.y;
        slope[2].of[k] += missing * face->normal.z;
    }
    return result;
}

INLINE Slopes inner_slopes(const Wave *wave, const Face *face, double speed_squared) {
    return face_slopes(face, &wave->states[face->left].values,
                       wave->reconstructions[face->left].slope, &wave->states[face->right].values,
                       wave->reconstructions[face->right].slope, speed_squared);
}

// For the gas's own stress. Where the limiter acts, as in the corner under a lid, the slopes are
// not those at the face, and friction would drive the gas faster than all its neighbours.
INLINE Slopes viscous_slopes(const Wave *wave, const Face *face) {
    double kept = lesser(wave->reconstructions[face->left].limiter.kept.of[VELOCITY_X],
                         wave->reconstructions[face->right].limiter.kept.of[VELOCITY_X]);
    double theta =
        wave->states[face->left].values.of[THETA] + wave->states[face->right].values.of[THETA];
    return inner_slopes(wave, face,
                        square(square(square(kept))) * lesser(wave->slow_speed_squared, theta / 2));
}

// What a parabola adds to both sides' linear values: span.(slope_R - slope_L)/12, which makes them
// third order on an even mesh. Without it their mean overshoots, and sound grows at the usual cfl.
// It fades where either cell is limited, and is left out in shocks.
INLINE Variables curvature_term(const Wave *wave, const Face *face, Vec3 span,
                                const Variables right_slope[3], const Limiter *right_limiter) {
    const Reconstruction *left = &wave->reconstructions[face->left];
    double weight = is_in_shock(wave, face) ? 0 : face->smoothness * (1.0 / 12);
    Variables before = change_along(left->slope, span), term = change_along(right_slope, span);
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++) {
        double kept = lesser(left->limiter.kept.of[k], right_limiter->kept.of[k]);
        term.of[k] = weight * square(square(kept)) * (term.of[k] - before.of[k]);
    }
    return term;
}

// The state of a cell at one of its faces, with a curvature term that is bounded.
INLINE Primitive curved_state(const Wave *wave, LocalIndex cell, Vec3 reach,
                              const Variables *term) {
    const double most = greatest_curvature;
    Variables v = values_at(wave, cell, reach);
    double pressure = v.of[PRESSURE], theta = v.of[THETA];
    Vec3 velocity = velocity_of(term);
    if (dot(velocity, velocity) > square(most) * theta)
        velocity = limit_length(velocity, most * sqrt(theta));
    pressure += clamp(term->of[PRESSURE], -most * pressure, most * pressure);
    theta += clamp(term->of[THETA], -most * theta, most * theta);
    return (Primitive){pressure / theta, add(velocity_of(&v), velocity), theta};
}
