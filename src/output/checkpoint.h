// The whole state in parallel HDF5, in the global cell order; docs/checkpoints.md has the layout.
// All functions are collective.
#pragma once

#include "output/probes.h"

// What a run holds besides its solver.
typedef struct {
    SteeringCommand *steered; // the settings that steering has changed
    Probes *probes;
    const Case *c; // only written
} Annex;

// What a checkpoint tells of the run that wrote it.
typedef struct {
    char *path;
    char *case_text;                 // as in case.resolved.yaml; null in a file of version 1
    const char *misfit;              // "mesh" or "gas", if the file was refused for that
    int64_t transient_start, swirls; // see SolverOptions
    int64_t average_from;   // the step in force, which a restart may have put off; or never
    int64_t boundary_faces; // see boundary_fingerprint()
} Origin;

// Tells apart the ways to deal the faces of one mesh out to named boundaries. Collective.
int64_t boundary_fingerprint(const Solver *solver);

void origin_release(Origin *origin);

// Writes FOLDER/checkpoint.h5, and keeps the one before as checkpoint.previous.h5.
bool checkpoint_write(Solver *solver, Annex annex, const char *folder, Error *error);

// Replaces the state of a solver that has been set up for the same mesh and gas and not yet
// stepped. Release the origin whether or not this succeeds.
bool checkpoint_read(Solver *solver, Annex annex, const char *path, Origin *origin, Error *error);

// Reads the folder's newest checkpoint that is intact.
bool checkpoint_read_latest(Solver *solver, Annex annex, const char *folder, Origin *origin,
                            Error *error);
