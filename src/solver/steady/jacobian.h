// The Navier-Stokes equations, to first order and linearised: how the net outflow of each cell
// changes with its own state and its neighbours'. It only steers the accelerator, so its errors
// cost steps and change no steady answer.
#pragma once

#include "linear/matrix.h"
#include "solver/wave/wave.h"

// What the equations are linearised about.
typedef struct {
    Primitive state;
    double viscosity; // Pa s
    double shock_viscosity;
    double inertia;   // the cell's volume over its implicit time step, m3/s
    double free_flux; // the mass that the wave's free part sends each way, kg/(m2 s)
    double thickness; // its volume over its largest face, m
    bool is_left_out; // of the equations
} Base;

// For an owned cell in the state s, whose implicit step is so many of its own.
Base base_at(const Wave *wave, LocalIndex cell, Primitive s, double steps);

// Gives the ghosts their bases. A cell that is far emptier or colder than a neighbour is left out,
// since its relative changes would swamp all others. Collective.
void share_bases(const Problem *problem, Base *bases);

// Sets the blocks of a matrix_of_domain() to inertia dW/dq + d(outflow)/dq.
void fill_jacobian(const Wave *wave, const Base *bases, bool transposed, Matrix *matrix);

// Adds to each owned cell the derivatives of a load by its unknowns. `load` weighs the flux of W
// into the walls.
void load_derivatives(const Wave *wave, const Base *bases, Conserved load, Unknowns *derivatives);

// The matrix's equations and unknowns are pure numbers. These convert; the last is for a solution
// of the transposed matrix, and gives the weights of a flow of W.
void flow_to_unknowns(const Problem *problem, Conserved flow, Unknowns *unknowns);
Conserved gain_of_unknowns(const Problem *problem, Primitive base, const Unknowns *unknowns);
Conserved worth_of_unknowns(const Problem *problem, const Unknowns *unknowns);
