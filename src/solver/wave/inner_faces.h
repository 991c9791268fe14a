// What the flux needs of the faces between cells.
#pragma once

#include "solver/wave/wave.h"

// Fills the columns of FaceInput for a face in each lane.
void fill_inner(const Wave *wave, const LocalIndex faces[LANES], Column *restrict input);
