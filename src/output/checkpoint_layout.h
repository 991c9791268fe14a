// The datasets of a checkpoint. Users' files hold these names: a change needs a new version, and a
// reader for the old one.
#pragma once

#include "case/steering.h"
#include "output/checkpoint.h"
#include "parallel/archive.h"
#include "solver/particles.h"
#include "solver/state.h"

enum { CHECKPOINT_VERSION = 2 };

typedef struct {
    int64_t version, mesh, checksum;
    Gas gas;
    Counters counters;
} Header;

// clang-format off
static const Member version_members[] = {MEMBER(Header, "format_version", version, STORED_INT64), {0}};

static const Member header_members[] = {
    MEMBER(Header, "mesh_fingerprint", mesh, STORED_INT64),
    MEMBER(Header, "checksum", checksum, STORED_INT64),
    MEMBER(Header, "gas", gas, STORED_DOUBLE),
    MEMBER(Header, "particle_steps", counters.particle_steps, STORED_INT64),
    MEMBER(Header, "repaired_states", counters.repaired_states, STORED_INT64),
    MEMBER(Header, "stopped_particles", counters.stopped_particles, STORED_INT64),
    {0},
};

static const Member clock_members[] = {
    MEMBER(Clock, "step", step, STORED_INT64),
    MEMBER(Clock, "time", time, STORED_DOUBLE),
    MEMBER(Clock, "dt", dt, STORED_DOUBLE),
    MEMBER(Clock, "averaged_weight", averaging.weight, STORED_DOUBLE),
    MEMBER(Clock, "averaged_steps", averaging.steps, STORED_INT64),
    MEMBER(Clock, "phase", averaging.phase, STORED_INT64),
    MEMBER(Clock, "batch_steps", averaging.batch_steps, STORED_INT64),
    MEMBER(Clock, "batch_count", averaging.batch_count, STORED_INT64),
    MEMBER(Clock, "batch_weights", averaging.batch_weights, STORED_DOUBLE),
    MEMBER(Clock, "batch_rarefaction", averaging.batch_log_density, STORED_DOUBLE),
    MEMBER(Clock, "mass_unit", scales.mass_unit, STORED_DOUBLE),
    MEMBER(Clock, "least_density", scales.least_density, STORED_DOUBLE),
    MEMBER(Clock, "coldest_theta", scales.coldest_theta, STORED_DOUBLE),
    MEMBER(Clock, "hottest_theta", scales.hottest_theta, STORED_DOUBLE),
    MEMBER(Clock, "greatest_pressure", scales.greatest_pressure, STORED_DOUBLE),
    MEMBER(Clock, "flow_size", scales.flow_size, STORED_DOUBLE),
    MEMBER(Clock, "initial_mass", scales.initial_mass, STORED_DOUBLE),
    MEMBER(Clock, "interval_weight", interval_weight, STORED_DOUBLE),
    {0},
};

#define OBSERVED_MEMBERS(Struct, inside)                                        \
    MEMBER(Struct, "conserved", inside conserved, STORED_DOUBLE),               \
    MEMBER(Struct, "particle_density", inside particle_density, STORED_DOUBLE), \
    MEMBER(Struct, "particle_count", inside particle_count, STORED_DOUBLE),     \
    MEMBER(Struct, "eta", inside eta, STORED_DOUBLE),                           \
    MEMBER(Struct, "knudsen", inside knudsen, STORED_DOUBLE),                   \
    MEMBER(Struct, "dt_over_tau", inside dt_over_tau, STORED_DOUBLE)

static const Member sum_members[] = {OBSERVED_MEMBERS(Observed, ), {0}};

static const Member cell_members[] = {
    OBSERVED_MEMBERS(Cell, now.),
    MEMBER(Cell, "state", state, STORED_DOUBLE),
    MEMBER(Cell, "repaired", repaired, STORED_INT64),
    MEMBER(Cell, "smooth", ema, STORED_DOUBLE),
    MEMBER(Cell, "sampling", sampling, STORED_DOUBLE),
    MEMBER(Cell, "switches", switches, STORED_INT64),
    MEMBER(Cell, "chapman_enskog", chapman_enskog, STORED_DOUBLE),
    MEMBER(Cell, "particle_conduction", particle_heat_flux, STORED_DOUBLE),
    MEMBER(Cell, "dt", dt, STORED_DOUBLE),
    MEMBER(Cell, "source_distance", source_distance, STORED_DOUBLE),
    MEMBER(Cell, "density_change", density_change, STORED_DOUBLE),
    {0},
};

static const Member wall_members[] = {
    MEMBER(WallFace, "recent", recent, STORED_DOUBLE),
    MEMBER(WallFace, "sum", sum, STORED_DOUBLE),
    MEMBER(WallFace, "batches", batches, STORED_DOUBLE),
    MEMBER(WallFace, "interval", interval, STORED_DOUBLE),
    {0},
};

static const Member steering_members[] = {
    MEMBER(SteeringCommand, "kn_ref", of[CONTROL_KN_REF], STORED_DOUBLE),
    MEMBER(SteeringCommand, "c", of[CONTROL_C], STORED_DOUBLE),
    MEMBER(SteeringCommand, "criterion", of[CONTROL_CRITERION], STORED_DOUBLE),
    MEMBER(SteeringCommand, "particles_per_cell", of[CONTROL_PARTICLES], STORED_DOUBLE),
    MEMBER(SteeringCommand, "output_every", of[CONTROL_OUTPUT_EVERY], STORED_DOUBLE),
    MEMBER(SteeringCommand, "history_every", of[CONTROL_HISTORY_EVERY], STORED_DOUBLE),
    MEMBER(SteeringCommand, "checkpoint_every", of[CONTROL_CHECKPOINT_EVERY], STORED_DOUBLE),
    MEMBER(SteeringCommand, "insitu_every", of[CONTROL_INSITU_EVERY], STORED_DOUBLE),
    {0},
};

static const Member probe_members[] = {
    MEMBER(Distribution, "cell", cell, STORED_INT64),
    MEMBER(Distribution, "since", since, STORED_INT64),
    MEMBER(Distribution, "samples", samples, STORED_INT64),
    MEMBER(Distribution, "conserved", conserved, STORED_DOUBLE),
    MEMBER(Distribution, "particles", particles, STORED_DOUBLE),
    MEMBER(Distribution, "wave", wave, STORED_DOUBLE),
    {0},
};

// The group `case`, from version 2 on.
static const Member text_members[] = {{"text", STORED_BYTE, 0, 1}, {0}};

static const Member origin_members[] = {
    MEMBER(Origin, "transient_start", transient_start, STORED_INT64),
    MEMBER(Origin, "average_from", average_from, STORED_INT64),
    MEMBER(Origin, "swirls", swirls, STORED_INT64),
    MEMBER(Origin, "boundary_faces", boundary_faces, STORED_INT64),
    {0},
};

static const Member count_members[] = {{"count", STORED_UINT32, 0, sizeof(uint32_t)}, {0}};
static const Member particle_members[] = {MEMBER(Particle, "values", values, STORED_FLOAT), {0}};
// clang-format on
