// What open boundaries give the wave, besides the ghost of wave.h.
#pragma once

#include "solver/wave/wave.h"

// Both sides of a dense opening.
FaceSide dense_opening(const Wave *wave, const Face *face);

// The values at a vessel's face to which its cell's slopes are fitted.
Variables opening_values(const Wave *wave, const Face *face);
