// Takes a cell's gas, wave and particles alike, to another W.
#pragma once

#include "solver/update/update.h"

// The factors on the cell's density and temperature.
typedef struct {
    double compression, heating;
} Move;

// Adds `gain` to W, or the part of it that leaves the cell far from empty and cold. Local.
Move move_cell(const Update *update, LocalIndex index, Conserved gain);

// Adiabatic walls and inlets follow their cells, as the Jacobian takes them to. Local.
void move_boundaries(const Responses *responses, const Move *moves);
