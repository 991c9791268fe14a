// Between a mixture's cell that keeps no wave and one that does, or an open boundary, particles
// carry each species at its own thermal speed. The wave must do so too, or a gas at rest would not
// stay as it is.
#pragma once

#include "solver/wave/wave.h"

// Adds what that changes to the face's flux of W, and to `fluxes`.
// Returns the mass that this adds to the flux of W.
double part_species(const Scalars *scalars, Wave *wave, LocalIndex index, double *fluxes);

// The same at a wall, which more molecules strike if some are light: the temperature jumps less.
void part_species_at_wall(const Scalars *scalars, Wave *wave, LocalIndex index);
