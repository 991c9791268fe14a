// The time series of fields, particles and walls, and the averaged fields. All functions are
// collective.
#pragma once

#include "output/vtk.h"
#include "solver/solver.h"

// The steps written so far.
typedef ARRAY(Moment) Series;

bool series_write(Series *series, const Solver *solver, const char *folder, int64_t max_particles,
                  Error *error);

// Takes up an earlier run's series as it stood at `step`, and drops what came after.
bool series_resume(Series *series, Team team, const char *folder, int64_t step, Error *error);

// Writes the averaged or present cell fields as FOLDER/NAME.pvtu.
bool grid_write(const Solver *solver, bool mean, const char *folder, const char *name,
                Error *error);
