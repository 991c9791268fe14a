#include "solver/wave/limiter.h"

// The fraction of the change `wanted` to give up when the neighbours leave `room`. This is
// Venkatakrishnan's function in cubes: it meets 1 tangentially, and so leaves smooth profiles alone
// where his would outweigh a small viscosity.
INLINE double venkatakrishnan(double wanted, double room, double smooth) {
    double shortfall = greater(2 * wanted - room, 0), loss = wanted * shortfall * shortfall;
    return loss / (room * (room * room + 4 * wanted * wanted) + smooth * smooth * smooth + loss);
}

// Of some values and 0.
typedef struct {
    double low, high;
} Bounds;

INLINE Bounds widened(Bounds bounds, double value) {
    return (Bounds){lesser(bounds.low, value), greater(bounds.high, value)};
}

// What is kept of the slope of pressure or temperature, whose value is `own`.
INLINE double kept_fraction(Bounds wanted, Bounds room, double own, double smooth) {
    double per_own = 1 / own,
           cut = greater(venkatakrishnan(per_own * wanted.high, per_own * room.high, smooth),
                         venkatakrishnan(-per_own * wanted.low, -per_own * room.low, smooth));
    return lesser(1 - cut, greatest_change / greater(greatest_change,
                                                     per_own * greater(wanted.high, -wanted.low)));
}

INLINE void limit_scalar(Stencils *restrict stencils, int faces, int variable,
                         Column *restrict slopes, double *restrict kept, double *restrict shocks) {
    for (int i = 0; i < LANES; i++) {
        Vec3 slope = {slopes[variable][i], slopes[VARIABLES + variable][i],
                      slopes[2 * VARIABLES + variable][i]};
        Bounds wanted = {0}, room = {0};
#pragma GCC unroll 6
        for (int slot = 0; slot < faces; slot++) {
            Vec3 reach;
            LANE_READ(stencils->reaches[slot], i, reach);
            wanted = widened(wanted, dot(slope, reach));
            room = widened(room, stencils->differences[slot][variable][i]);
        }
        double own = stencils->own[variable][i];
        kept[i] =
            kept_fraction(wanted, room, own, stencils->smooth[COLUMN_OF(Smoothness, scalars)][i]);
        if (variable == PRESSURE) // a ratio of 2 across the stencil counts fully as a shock
            shocks[i] =
                lesser(1, square(3 * (room.high - room.low) / (2 * own + room.high + room.low)));
    }
}

// What the faces so far have to say about a cell's slope of velocity.
typedef struct {
    double cut, greatest; // the second is a change, over sqrt(R T)
    Symmetric spread;     // the sum of the changes' outer squares
} Verdict;

// The change to one face, against the room that the neighbours leave along its own direction.
INLINE void judge_velocity(Stencils *restrict stencils, int faces, int slot,
                           Column *restrict slopes, const double *restrict per_theta,
                           Column *restrict verdicts) {
    for (int i = 0; i < LANES; i++) {
        Slopes slope;
        Vec3 reach;
        Verdict verdict;
        LANE_READ(slopes, i, slope);
        LANE_READ(stencils->reaches[slot], i, reach);
        LANE_READ(verdicts, i, verdict);
        Variables changes = change_along(slope.along, reach);
        Vec3 change = velocity_of(&changes);
        double room = 0, wanted = sqrt(per_theta[i] * dot(change, change));
#pragma GCC unroll 6
        for (int other = 0; other < faces; other++) {
            Vec3 difference;
            LANE_READ(stencils->differences[other] + VELOCITY_X, i, difference);
            room = greater(room, dot(difference, change));
        }
        double cut = venkatakrishnan(wanted, per_theta[i] * room / (wanted + 1e-100),
                                     stencils->smooth[COLUMN_OF(Smoothness, velocity)][i]);
        verdict = (Verdict){greater(verdict.cut, cut), greater(verdict.greatest, wanted),
                            symmetric_mix(1, verdict.spread, 1, outer_square(change))};
        LANE_WRITE(verdicts, i, verdict);
    }
}

// The cut falls on the direction in which velocity changes most, and on the others as the squares
// of their changes. Cutting all alike would flatten the slow divergence along a shock, which is an
// error of order 1 beside an axis.
INLINE void limit_velocity(Stencils *restrict stencils, int faces, Column *restrict slopes,
                           Column *restrict limiters) {
    COLUMNS(Verdict, verdicts);
    _Alignas(CACHE_LINE) Column per_theta;
    columns_clear(verdicts, DOUBLES_IN(Verdict));
    for (int i = 0; i < LANES; i++)
        per_theta[i] = 1 / stencils->own[THETA][i];
    for (int slot = 0; slot < faces; slot++)
        judge_velocity(stencils, faces, slot, slopes, per_theta, verdicts);
    for (int i = 0; i < LANES; i++) {
        Verdict verdict;
        LANE_READ(verdicts, i, verdict);
        double cap = greatest_change / greater(greatest_change, verdict.greatest),
               speed = lesser(1 - verdict.cut, cap),
               per_size = 1 / (sqrt(symmetric_norm_squared(verdict.spread)) + 1e-200);
        Symmetric kept = symmetric_mix(cap, identity(), (speed - cap) * per_size, verdict.spread);
        limiters[COLUMN_OF(Limiter, speed)][i] = speed;
        LANE_WRITE(limiters + COLUMN_OF(Limiter, velocity), i, kept);
    }
}

INLINE void limit_with(Stencils *restrict stencils, int faces, Column *restrict slopes,
                       Column *restrict limiters, double *restrict shocks) {
    limit_scalar(stencils, faces, PRESSURE, slopes, limiters[COLUMN_OF(Limiter, pressure)], shocks);
    limit_scalar(stencils, faces, THETA, slopes, limiters[COLUMN_OF(Limiter, theta)], shocks);
    limit_velocity(stencils, faces, slopes, limiters);
}

void limit_slopes(Stencils *restrict stencils, Column *restrict fits, double *restrict shocks) {
    // A known count unrolls the loops.
    if (stencils->faces == FEW_FACES)
        limit_with(stencils, FEW_FACES, fits, fits + COLUMN_OF(Fit, limiter), shocks);
    else
        limit_with(stencils, MAX_FACES, fits, fits + COLUMN_OF(Fit, limiter), shocks);
}
