// The split of cells that keep some wave: what they sample, Eq. (19), and what the rest sends.
#pragma once

#include "solver/wave/reconstruction.h"

// Reconstructs them too.
void split_mixed(Wave *wave, const CellBatch *batch);

// w
INLINE double wave_fraction_of(const Cell *cell) {
    return clamp((cell->now.conserved.mass - cell->now.particle_density) / cell->state.density, -1,
                 1);
}
