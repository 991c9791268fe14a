// history.csv
#pragma once

#include "output/journal.h"
#include "solver/solver.h"

// On rank 0.
bool history_open(Journal *history, const Solver *solver, const char *folder, Error *error);

// Adds a row with the loads since the one before, and returns its totals of the gas. Collective.
GasTotals history_add(Journal *history, Solver *solver);
