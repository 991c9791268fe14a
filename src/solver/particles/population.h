// What happens to the particles of one cell before they fly.
#pragma once

#include "solver/particles/lots.h"
#include "solver/particles/transport.h"

// The particles that the cell samples from its wave in this step.
typedef struct {
    int lot_count;
    uint32_t total, counts[MAX_SPECIES];
    Lot lots[MAX_SPECIES];
} Draw;

void population_plan(const Transport *transport, LocalIndex cell, Draw *draw);

// Samples them into `span`, from index `first` on.
void population_sample(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                       uint32_t first, const Draw *draw);

// Its last part: gives the `fresh` particles, which were drawn about the state `s` and have `mass`
// in all, the scalars, masses and drifts of their lots.
void give_scalars(const Transport *transport, LocalIndex cell, const Draw *draw, Primitive s,
                  double mass, const ParticleSpan *fresh);

// Merges light particles if the cell has too many. Returns the new count.
uint32_t population_merge(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                          uint32_t count);

// The particles of a cell that keeps no wave take on its scalars, as they do its W. In any cell,
// measures their diffusive fluxes. Returns the enthalpy that light species carry besides: the sum
// of m c (R/that of the cell - 1). The span is padded with massless particles to whole vectors.
Vec3 balance_scalars(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                     uint32_t count);

// Gives the particles their part of the cell's momentum and energy, and measures their heat
// flux. The span is padded likewise. Returns false if they hold all of the gas but are too much
// alike to be given its heat.
bool population_balance(Transport *transport, LocalIndex index, const ParticleSpan *span,
                        size_t particles, Vec3 enthalpy);
