// Sums over time of the cells' conserved variables and of what passes to the boundaries.
#pragma once

#include "solver/loads/record.h"
#include "solver/problem.h"

typedef struct {
    const Problem *problem;
    const Cell *cells;
    Clock *clock;      // the problem's: its `averaging` and `interval_weight` are written
    Observed *sums;    // [owned]: weighted sums over the averaged steps
    WallFace *walls;   // [wall_count]
    Opening *openings; // [open_count]
    Scalars *scalars;  // whose sums are written; set by the caller, if there are any
} Averages;

void averages_create(Averages *averages, const Problem *problem, const Cell *cells, Clock *clock);
void averages_release(Averages *averages);

// Steps from now on go into the averages; any before are dropped.
void begin_averaging(Averages *averages);

// Adds a step, given what passed to each boundary face per unit time. Collective.
void accumulate_averages(Averages *averages, const Exchange *exchanges);

// The next row of the history begins now.
void clear_interval(Averages *averages);

// Whether contacts and openings were recorded over all of a span. An older checkpoint has none.
bool is_booked(const Averages *averages, int span);

// The standard error of a mean, given the value of each finished batch.
double error_of_mean(const Averages *averages, const double *batches);

// The average so far of an owned cell, or its present values if nothing has been averaged.
Observed cell_mean(const Averages *averages, LocalIndex cell);

// The steps that a face's recent load spans at this step. Global steps follow time, so it is one.
double recent_steps(const SolverOptions *options, int64_t step);
