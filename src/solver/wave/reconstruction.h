// The slopes of a cell, and the values that boundaries give them.
#pragma once

#include "solver/wave/wave.h"

// Fits the slopes that cells without opposite faces take from their neighbours. Collective.
void publish_rough_slopes(Wave *wave);

typedef struct {
    int count;
    LocalIndex cells[LANES]; // the first again in the lanes that are left
} CellBatch;

static inline void pad_batch(CellBatch *batch) {
    for (int i = batch->count; i < LANES; i++)
        batch->cells[i] = batch->cells[0];
}

// Sets the cells' slopes and limiters, and leaves them in the columns of a Fit too. `shocks` gets
// how much each looks like one, from 0 to 1.
void reconstruct(Wave *wave, const CellBatch *batch, Column *restrict fits,
                 double *restrict shocks);

INLINE NonEquilibrium slope_nonequilibrium(const Variables slope[3]) {
    return (NonEquilibrium){
        symmetric_part(velocity_of(&slope[0]), velocity_of(&slope[1]), velocity_of(&slope[2])),
        slope_of(slope, THETA)};
}
