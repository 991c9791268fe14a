// How a cell's scalars are divided between its particles and its wave. Only molecules that collide
// exchange energy or react, so that change falls to the wave: particles keep what they carry,
// unless the cell no longer has that much.
#pragma once

#include "solver/particles/particles.h"
#include "solver/wave/wave.h"

// Sets the cell's row of `of_wave`.
void find_wave_values(Scalars *scalars, const Wave *wave, Particles *particles, LocalIndex cell);
