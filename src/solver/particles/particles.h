// The particles' stage: sampling, flight, and the booking of what they carry from cell to cell.
#pragma once

#include "solver/particles/store.h"
#include "solver/problem.h"

typedef struct Wave Wave;
typedef struct Transport Transport;

// The stage reads the wave's split. It writes the particles, their density and heat flux in the
// cells, the sources in the wave's steps, the scalars' gains and the counters. It borrows them all.
// Collective.
Transport *transport_create(Wave *wave, Particles *particles, Scalars *scalars, Counters *counters);
void transport_release(Transport *transport);

// Samples and flies the particles of each cell, as far as this rank's cells reach.
void fly_particles(Transport *transport);

// Finishes the flights across ranks, and books the arrivals. Collective.
void settle_particles(Transport *transport);

// What particles gave to each boundary face in the step.
const Exchange *boundary_impacts(const Transport *transport);

// A sum of all that the step has booked, and so not finite if any of it is not.
double transport_nonfinite_probe(const Transport *transport);

// The mass, momentum and energy of a cell's particles, per unit volume.
Conserved particles_total(const Problem *problem, const Particles *particles, LocalIndex cell);

// The memory that the stage takes for a cell and for a particle, in bytes.
double transport_cell_bytes(const Shape *shape);
double transport_particle_bytes(const Problem *problem, const Particles *particles);
