// What happens to the particles of one cell before they fly.
#pragma once

#include "solver/particles/transport.h"

// How many particles the cell samples from its wave in this step.
uint32_t population_sample_count(const Transport *transport, LocalIndex cell);

// Samples them into `span`, from index `first` on.
void population_sample(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                       uint32_t first, uint32_t count);

// Merges light particles if the cell has too many. Returns the new count.
uint32_t population_merge(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                          uint32_t count);

// Gives the particles their part of the cell's momentum and energy, and measures their heat
// flux. The span is padded with massless particles to whole vectors. Returns false if they hold all
// of the gas but are too much alike to be given its heat.
bool population_balance(Transport *transport, LocalIndex index, const ParticleSpan *span,
                        size_t particles);

// The particles of a cell that keeps no wave take on its scalars, as they do its W. Merging keeps
// those only on average, and the difference would have no wave to stay in.
void population_match_scalars(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                              uint32_t count);
