// The scalars that particles carry.
#pragma once

#include "solver/particles/lots.h"
#include "solver/particles/transport.h"

// ---- As they are sampled. Collisions would end all diffusion at the rate 1/tau, which is a
// Schmidt number of 1. So new particles keep a part of it, as Shakhov's term keeps a part of the
// heat flux.

// The velocity that a lot keeps relative to the gas.
Vec3 kept_drift(const Transport *transport, LocalIndex cell, const Lot *lot);

// Light species carry more enthalpy as they drift: the sum of m c (R/that of the cell - 1).
Vec3 diffusing_enthalpy(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                        uint32_t count);

// Gives a lot's `count` particles, which were drawn about the state `s`, their scalars. Those and
// the particles' masses follow the cell's slopes.
void give_scalars(const Transport *transport, LocalIndex cell, const Lot *lot, Primitive s,
                  const ParticleSpan *span, uint32_t first, uint32_t count);

// The particles of a cell that keeps no wave take on its scalars, as they do its W. Merging keeps
// those only on average, and the difference would have no wave to stay in. In any cell, also
// measures their diffusive fluxes.
void match_scalars(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                   uint32_t count);

// ---- In flight

// What a real gas stores in them, J/kg.
double carried_energy(const Transport *transport, const float *carried);

// The scalars with which a particle of a real gas would leave a wall that takes it up. Returns its
// R T then.
double accommodate_scalars(const Transport *transport, const Face *face, const float *carried,
                           float *leaving);
