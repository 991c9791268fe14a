// Venkatakrishnan's limiter, in a form that needs no length scale and does not depend on how the
// mesh is turned.
#pragma once

#include "base/quad.h"
#include "solver/wave/wave.h"

// For each face of a cell: how much the neighbour differs from the cell, and how much the slopes
// would change the cell's values on the way to the face.
typedef struct {
    Variables differences[MAX_FACES], changes[MAX_FACES];
} Stencil;

typedef struct {
    Variables low, high;
} Bounds;

// Of the values and 0.
INLINE Bounds bounds_of(const Variables values[MAX_FACES], int faces) {
    Bounds bounds = {0};
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++) {
#pragma omp simd
        for (int k = 0; k < VARIABLES; k++) {
            bounds.low.of[k] = lesser(bounds.low.of[k], values[slot].of[k]);
            bounds.high.of[k] = greater(bounds.high.of[k], values[slot].of[k]);
        }
    }
    return bounds;
}

// The fraction of the change `wanted` to give up when the neighbours leave `room`. This is
// Venkatakrishnan's function in cubes: it meets 1 tangentially, and so leaves smooth profiles alone
// where his would outweigh a small viscosity.
INLINE double venkatakrishnan(double wanted, double room, double smooth) {
    double shortfall = greater(2 * wanted - room, 0), loss = wanted * shortfall * shortfall;
    return loss / (room * (room * room + 4 * wanted * wanted) + smooth * smooth * smooth + loss);
}

// How much four changes must be cut, given their room; and what fraction of each is within
// greatest_change. All are relative to the cell's values.
typedef struct {
    Double4 cuts, caps;
} LimiterFactors;

INLINE LimiterFactors judge_changes(Double4 wanted, Double4 room, double smooth) {
    LimiterFactors v;
#pragma omp simd
    for (int i = 0; i < 4; i++) {
        v.cuts[i] = venkatakrishnan(wanted[i], room[i], smooth);
        v.caps[i] = greatest_change / greater(greatest_change, wanted[i]);
    }
    return v;
}

// The changes of velocity to four faces from `first` on, each against the room that the neighbours
// leave along its own direction. Adds their outer squares to `spread`.
INLINE LimiterFactors judge_velocities(const Stencil *stencil, int first, int faces,
                                       double per_theta, double smooth, Symmetric *spread) {
    Double4 rows[4], wanted, room = {0};
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        rows[i] =
            first + i < faces ? *(const Double4 *)stencil->changes[first + i].of : (Double4){0};
        Vec3 change = {rows[i][VELOCITY_X], rows[i][VELOCITY_Y], rows[i][VELOCITY_Z]};
        *spread = symmetric_mix(1, *spread, 1, outer_square(change));
    }
    TRANSPOSE4(rows);
    Double4 x = rows[VELOCITY_X], y = rows[VELOCITY_Y], z = rows[VELOCITY_Z];
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++) {
        Vec3 difference = velocity_of(&stencil->differences[slot]);
        Double4 along = difference.x * x + difference.y * y + difference.z * z;
#pragma omp simd
        for (int i = 0; i < 4; i++)
            room[i] = greater(room[i], along[i]);
    }
    Double4 squared = per_theta * (x * x + y * y + z * z);
#pragma omp simd
    for (int i = 0; i < 4; i++)
        wanted[i] = sqrt(squared[i]);
    return judge_changes(wanted, per_theta * room / (wanted + 1e-100), smooth);
}

// The greatest rise and fall of pressure, then of temperature, relative to the cell's.
INLINE Double4 rises_and_falls(const Bounds *b, double per_pressure, double per_theta) {
    return (Double4){b->high.of[PRESSURE], b->low.of[PRESSURE], b->high.of[THETA],
                     b->low.of[THETA]} *
           (Double4){per_pressure, -per_pressure, per_theta, -per_theta};
}

// Changes below these fractions of the cell's pressure or temperature, and of sqrt(R T), pass.
typedef struct {
    double scalars, velocity;
} Smoothness;

INLINE Limiter limit_slopes(const Stencil *stencil, int faces, const Variables *own,
                            Smoothness smooth) {
    double per_pressure = 1 / own->of[PRESSURE], per_theta = 1 / own->of[THETA];
    Bounds wanted = bounds_of(stencil->changes, faces),
           room = bounds_of(stencil->differences, faces);
    LimiterFactors scalars =
        judge_changes(rises_and_falls(&wanted, per_pressure, per_theta),
                      rises_and_falls(&room, per_pressure, per_theta), smooth.scalars);
    Symmetric spread = {0};
    double cut = 0, cap = 1;
    for (int first = 0; first < faces; first += 4) {
        LimiterFactors v =
            judge_velocities(stencil, first, faces, per_theta, smooth.velocity, &spread);
        cut = greater(cut, greater(greater(v.cuts[0], v.cuts[1]), greater(v.cuts[2], v.cuts[3])));
        cap = lesser(cap, lesser(lesser(v.caps[0], v.caps[1]), lesser(v.caps[2], v.caps[3])));
    }
    Double4 kept = 1 - scalars.cuts, caps = scalars.caps;
    double pressure = lesser(lesser(kept[0], kept[1]), lesser(caps[0], caps[1])),
           theta = lesser(lesser(kept[2], kept[3]), lesser(caps[2], caps[3])),
           velocity = lesser(1 - cut, cap);
    // The cut falls on the direction in which velocity changes most, and on the others as the
    // squares of their changes. Cutting all alike would flatten the slow divergence along a shock,
    // which is an error of order 1 beside an axis.
    double per_size = 1 / (sqrt(symmetric_norm_squared(spread)) + 1e-200);
    return (Limiter){{{pressure, velocity, velocity, velocity, theta}},
                     symmetric_mix(cap, identity(), (velocity - cap) * per_size, spread)};
}
