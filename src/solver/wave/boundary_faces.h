// The wave's boundary conditions.
#pragma once

#include "solver/wave/wave.h"

// For a wall or a mirror, the flux that follows from this is the one that arrives.
void fill_boundary(const Wave *wave, const Face *face, FaceInput *input);

// The net flux, given that one. Notes the mass that arrives in wave->incident.
Conserved reflect(const Wave *wave, const Face *face, Conserved incident);

Slopes slopes_at_mirror(const Wave *wave, const Face *face);
