// Means and maxima over cells or faces, with the same result on any number of ranks.
#pragma once

#include "solver/solver.h"

// The greatest value met, and its place. It starts from zero, and the first of equals stays.
typedef struct {
    double value;
    Vec3 place;
} Peak;

static inline void peak_add(Peak *peak, double value, Vec3 place) {
    if (value > peak->value)
        *peak = (Peak){value, place};
}

// Collective.
Peak peak_of_team(Team team, Peak own);

typedef struct {
    ExactSum weights, weighted;
    Peak peak; // of the values that have weight
} Tally;

typedef struct {
    double weight, mean; // the mean is 0 if nothing has weight
    Peak peak;
} Measure;

void tally_add(Tally *tally, double weight, double value, Vec3 place);

// Collective.
Measure measure_of_team(Team team, const Tally *tally);

// As in "(0.5, 1) m".
typedef struct {
    char text[64];
} PlaceName;

PlaceName place_name(const Solver *solver, Vec3 place);

// This rank's first face of a boundary, or the next after `face`; null after the last.
const Face *next_face_of(const Grid *grid, int boundary, const Face *face);

// The mean state of an owned cell.
typedef struct {
    Primitive state;
    double particle_ratio;
    double noise; // an upper estimate of the standard error of U/sqrt(RT), and of p relative to p
} MeanCell;

MeanCell mean_cell(const Solver *solver, LocalIndex cell);

// The greatest extent of the walls, or of the mesh if there are none. Collective.
double body_size(const Solver *solver);
