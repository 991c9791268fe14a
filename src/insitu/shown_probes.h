// The velocity distributions that pipelines show: at the case's probes, or else at three that are
// placed across the change of scale. Unlike the recorded ones, they can be moved. In the transient
// they span the last few steps, and then all that are averaged. All is collective.
#pragma once

#include "case/case.h"
#include "output/dataset.h"
#include "output/distribution.h"

typedef struct {
    Vec3 position;
    bool fixed;       // by the user
    Distribution sum; // its cell is known to all ranks, and the rest to rank 0
} ShownProbe;

typedef struct {
    ARRAY(ShownProbe) all;
    int64_t window;    // the steps after which they begin anew, in the transient
    int64_t sampled;   // the step of the last
    bool accumulating; // they were last begun while the run averaged
} ShownProbes;

// There are none unless a script shows them.
void shown_probes_create(ShownProbes *probes, const Case *c, const Solver *solver);
void shown_probes_release(ShownProbes *probes);

// Onto a new mesh.
void shown_probes_relocate(ShownProbes *probes, const Solver *solver);

// After each step.
void shown_probes_sample(ShownProbes *probes, const Solver *solver);

// Coordinates that are NaN stay. Warns, and does nothing, if there is no such probe or no gas
// there.
void shown_probes_move(ShownProbes *probes, const Solver *solver, size_t index, Vec3 to);

// A point for each bin of each probe, on rank 0.
void probe_channel(ShownProbes *probes, const Solver *solver, Dataset *dataset);
