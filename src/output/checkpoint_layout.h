// The datasets of a checkpoint, besides those of solver/fields.h. Users' files hold these names:
// any change but an optional member needs a new version, and a reader for the old one.
#pragma once

#include "case/steering.h"
#include "output/distribution.h"
#include "output/origin.h"
#include "parallel/archive.h"
#include "solver/solver.h"

// Version 3 adds case/stored_mesh.h. Without that, 2 is written.
enum { CHECKPOINT_VERSION = 3, VERSION_WITHOUT_MESH = 2 };

// R, D, the viscosity, its temperature, omega and Pr.
typedef struct {
    double of[6];
} GasConstants;

typedef struct {
    int64_t version, mesh, checksum;
    GasConstants gas;
    Counters counters;
    int64_t mixture; // see gas_fingerprint()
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
    {"mixture", STORED_INT64, MEMBER_AT(Header, mixture), .optional = true},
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
