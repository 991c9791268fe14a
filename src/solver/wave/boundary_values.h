// What walls and mirrors give the slopes of their cells.
#pragma once

#include "solver/wave/wave.h"

// Gas creeps along a wall toward its warmer parts.
typedef struct {
    Vec3 velocity;
    Vec3 unresolved; // the part that the Knudsen layer adds to what the wave's own heat flux gives
} Creep;

Creep thermal_creep(const Wave *wave, const Face *face);

// From 1 where a wall's shear layer is thicker than its cell to 0 where it is far thinner. There a
// slope through the wall's velocity would stir gas that friction never reaches.
double wall_resolution(const Wave *wave, const Face *face);

// The gas where the normal through the centroid meets a boundary. It takes on the fraction
// `resolution` of what a wall does to its tangential velocity.
Variables boundary_values(const Wave *wave, const Face *face, double resolution);

// The slopes of a cell's image in the mirror `face`.
Slopes mirrored_slopes(const Wave *wave, const Face *face, const Variables slope[3]);
