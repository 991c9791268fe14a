// The one list of what a step hands to the next. It drives the checkpoint, the checksum and the
// moving of cells between ranks.
//
// Users' checkpoints hold these names, so none may change or go. A member that is added later is
// listed as `.optional = true`, and an older file then leaves it as solver_start() set it.
#pragma once

#include "base/member.h"
#include "solver/state.h"

// clang-format off
// Boundaries' records and responses, and the accelerator's. They act only through the cells, whose
// checksum stands for them.
#define LATER_MEMBER(Struct, name, member, type) \
    {name, type, MEMBER_AT(Struct, member), .optional = true, .unhashed = true}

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
    {"interval_weight", STORED_DOUBLE, MEMBER_AT(Clock, interval_weight), .unhashed = true},
    LATER_MEMBER(Clock, "stored_theta", scales.stored_theta, STORED_DOUBLE),
    LATER_MEMBER(Clock, "initial_fractions", scales.initial_fractions, STORED_DOUBLE),
    LATER_MEMBER(Clock, "booked_from", booked_from, STORED_INT64),
    LATER_MEMBER(Clock, "mesh_start", mesh_start, STORED_INT64),
    LATER_MEMBER(Clock, "earlier_repairs", earlier_repairs, STORED_INT64),
    LATER_MEMBER(Clock, "cycle_steps", cycle.steps, STORED_INT64),
    LATER_MEMBER(Clock, "leaps", cycle.leaps, STORED_INT64),
    LATER_MEMBER(Clock, "setbacks", cycle.setbacks, STORED_INT64),
    LATER_MEMBER(Clock, "leap_excess", cycle.excess, STORED_DOUBLE),
    LATER_MEMBER(Clock, "leap_excess_before", cycle.excess_before, STORED_DOUBLE),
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
    LATER_MEMBER(Cell, "allotment", allotment, STORED_DOUBLE),
    {0},
};

static const Member drift_members[] = {
    LATER_MEMBER(Drift, "states", states, STORED_DOUBLE),
    LATER_MEMBER(Drift, "rates", rates, STORED_DOUBLE),
    {0},
};

static const Member no_members[] = {{0}};

static const Member wall_members[] = {
    MEMBER(WallFace, "recent", load.recent, STORED_DOUBLE),
    MEMBER(WallFace, "sum", load.sum, STORED_DOUBLE),
    MEMBER(WallFace, "batches", load.batches, STORED_DOUBLE),
    {"interval", STORED_DOUBLE, MEMBER_AT(WallFace, load.interval), .unhashed = true},
    LATER_MEMBER(WallFace, "contact", contact, STORED_DOUBLE),
    LATER_MEMBER(WallFace, "theta", theta, STORED_DOUBLE),
    LATER_MEMBER(WallFace, "usual_incident", usual_incident, STORED_DOUBLE),
    {0},
};

static const Member opening_members[] = {
    LATER_MEMBER(Opening, "flux", flux, STORED_DOUBLE),
    LATER_MEMBER(Opening, "supply", supply, STORED_DOUBLE),
    {0},
};
// clang-format on
