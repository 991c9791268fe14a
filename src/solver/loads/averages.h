// Sums over time of the cells' conserved variables and of the loads on the walls.
#pragma once

#include "solver/problem.h"

typedef struct {
    const Problem *problem;
    const Cell *cells;
    Clock *clock;    // the problem's: its `averaging` and `interval_weight` are written
    Observed *sums;  // [owned]: weighted sums over the averaged steps
    WallFace *walls; // [wall_count]
} Averages;

void averages_create(Averages *averages, const Problem *problem, const Cell *cells, Clock *clock);
void averages_release(Averages *averages);

// Steps from now on go into the averages; any before are dropped.
void begin_averaging(Averages *averages);

// Adds a step, given the wave's flux through each face, and what particles gave to each boundary
// face. Collective.
void accumulate_averages(Averages *averages, const Conserved *fluxes, const Conserved *impacts);

// The average so far of an owned cell, or its present values if nothing has been averaged.
Observed cell_mean(const Averages *averages, LocalIndex cell);

// The steps that a face's recent load spans at this step. Global steps follow time, so it is one.
double recent_steps(const SolverOptions *options, int64_t step);
