// What a boundary does to the wave's scalars, besides letting them through.
#pragma once

#include "solver/wave/wave.h"

// From the cell's usual values to those at the face.
void changes_to_boundary(const Scalars *scalars, const Wave *wave, const Face *face,
                         double *changes);

// Out of the gas, per unit area, if the wave carried all of the diffusion. `outflow` is the mass
// that leaves there, likewise.
void boundary_diffusion(const Scalars *scalars, const Wave *wave, const Face *face, double outflow,
                        double *fluxes);
