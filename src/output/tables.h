// The CSV files. All functions are collective.
#pragma once

#include "solver/loads.h"

#include <stdio.h>

// Writes walls/NAME.csv for every wall.
bool wall_tables_write(const Solver *solver, const char *folder, Error *error);

typedef struct {
    FILE *stream; // on rank 0
    char *path;
} History;

// Opens history.csv, keeping an earlier run's rows up to the solver's step.
bool history_open(History *history, const Solver *solver, const char *folder, Error *error);

// Adds a row. `walls` has an entry for every boundary.
void history_add(History *history, const Solver *solver, const GasTotals *gas,
                 const WallTotals *walls);

bool history_flush(History *history, Team team, Error *error);
void history_close(History *history);
