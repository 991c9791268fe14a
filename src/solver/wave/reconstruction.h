// The slopes of a cell, and the values that boundaries give them.
#pragma once

#include "solver/wave/wave.h"

// Fits the slopes that cells without opposite faces take from their neighbours. Collective.
void publish_rough_slopes(Wave *wave);

// Sets the cell's slopes and limiter. Returns how much it looks like a shock, from 0 to 1.
double reconstruct(Wave *wave, LocalIndex cell);

INLINE NonEquilibrium slope_nonequilibrium(const Variables slope[3]) {
    return (NonEquilibrium){
        symmetric_part(velocity_of(&slope[0]), velocity_of(&slope[1]), velocity_of(&slope[2])),
        slope_of(slope, THETA)};
}
