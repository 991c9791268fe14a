// What the equations are linearised about.
#pragma once

#include "solver/wave/wave.h"

typedef struct {
    Primitive state;
    double capacity;  // what a real gas's modes and bonds add to de/d(R T)
    double viscosity; // Pa s
    double prandtl;
    double shock_viscosity;
    double inertia;   // the cell's volume over its implicit time step, m3/s
    double free_flux; // the mass that the wave's free part sends each way, kg/(m2 s)
    double thickness; // its volume over its largest face, m
    bool is_left_out; // of the equations
    bool carries;     // it takes part in those of carrying.h
} Base;

// For an owned cell in the state s, whose implicit step is so many of its own.
Base base_at(const Wave *wave, LocalIndex cell, Primitive s, double steps);

// Gives the ghosts their bases. A cell that is far emptier or colder than a neighbour is left out,
// since its relative changes would swamp all others. Collective.
void share_bases(const Problem *problem, Base *bases);
