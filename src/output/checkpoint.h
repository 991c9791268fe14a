// The whole state in parallel HDF5, in the global cell order; docs/checkpoints.md has the layout.
// All functions are collective.
#pragma once

#include "output/origin.h"
#include "output/probes.h"

// What a run holds besides its solver.
typedef struct {
    SteeringCommand *steered; // the settings that steering has changed
    Probes *probes;
    Case *c;
} Annex;

// Tells apart the ways to deal the faces of one mesh out to named boundaries. Collective.
int64_t boundary_fingerprint(const Solver *solver);

void origin_release(Origin *origin);

// Writes FOLDER/checkpoint.h5, and keeps the one before as checkpoint.previous.h5.
bool checkpoint_write(Solver *solver, Annex annex, const char *folder, Error *error);

// Replaces the state of a solver that has been set up for the same mesh and gas and not yet
// stepped, and its mesh too if the run made its own. Release the origin whether or not this
// succeeds.
bool checkpoint_read(Solver *solver, Annex annex, const char *path, Origin *origin, Error *error);

// Reads the folder's newest checkpoint that is intact.
bool checkpoint_read_latest(Solver *solver, Annex annex, const char *folder, Origin *origin,
                            Error *error);
