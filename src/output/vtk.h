// VTK's XML formats: compressed VTU pieces, the PVTU that lists them, and PVD time series.
#pragma once

#include "output/dataset.h"
#include "parallel/team.h"

// One VTU file. Takes ownership of `path`. Local.
bool vtk_write_piece(char *path, const Dataset *dataset, Error *error);

// Writes FOLDER/NAME.pvtu, and each rank's piece as FOLDER/NAME/RANK.vtu. Collective.
bool vtk_write(Team team, const char *folder, const char *name, const Dataset *dataset,
               Error *error);

typedef struct {
    int64_t step;
    double time;
} Moment;

// The NAME of one step of a series; belongs to the caller.
char *vtk_step_name(const char *series, int64_t step);

// Writes FOLDER/SERIES.pvd, which lists the PVTU files in FOLDER/SERIES. Local.
bool vtk_write_series(const char *folder, const char *series, const Moment *moments, size_t count,
                      Error *error);
