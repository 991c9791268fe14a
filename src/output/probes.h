// Cells whose history and velocity distribution are recorded, in FOLDER/probes.
#pragma once

#include "case/case.h"
#include "output/distribution.h"
#include "output/journal.h"

// Rows wait in memory until they are flushed, since a process may have only so many files open.
typedef struct {
    FILE *stream; // null while there are none
    char *text;
    size_t size;
} PendingRows;

typedef struct {
    size_t count;
    const ProbeOptions *options;
    Distribution *sums; // they name the cells on every rank, and are summed on rank 0
    PendingRows *rows;  // on rank 0
    int *real_columns;  // likewise: how many of a real gas's fields each file has room for
    int64_t row_step;   // of the last row that this run added
} Probes;

// The cell that a point is deepest in, or -1. Collective.
GlobalIndex find_cell(const Domain *domain, Vec3 point);

// The same for a point that a new mesh's wall may have just covered.
GlobalIndex find_nearest_cell(const Domain *domain, Vec3 point);

// Finds the cells on a new mesh, and begins the distributions anew. Collective.
void probes_relocate(Probes *probes, const Solver *solver);

// Finds the cells. Collective; release the probes whether or not this succeeds.
bool probes_create(Probes *probes, const Case *c, const Solver *solver, Error *error);
void probes_release(Probes *probes);

// Adds a row to each history unless it has this step's, and if asked a sample to each distribution.
// Collective.
void probes_add(Probes *probes, const Solver *solver, bool sample);

// Both on rank 0. The histories keep the rows before the present step.
bool probes_open(Probes *probes, const Solver *solver, const char *folder, Error *error);
bool probes_flush(Probes *probes, const Solver *solver, const char *folder, Error *error);
