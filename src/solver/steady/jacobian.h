// How the net outflow of each cell
// changes with its own state and its neighbours'. It only steers the accelerator, so its errors
// cost steps and change no steady answer.
#pragma once

#include "linear/matrix.h"
#include "solver/steady/bases.h"

// Sets the blocks of a matrix_of_domain() to inertia dW/dq + d(outflow)/dq.
void fill_jacobian(const Wave *wave, const Base *bases, bool transposed, Matrix *matrix);

// Adds to each owned cell the derivatives of a load by its unknowns. `load` weighs the flux of W
// into the walls.
void load_derivatives(const Wave *wave, const Base *bases, Conserved load, Unknowns *derivatives);

// The matrix's equations and unknowns are pure numbers. These convert; the last is for a solution
// of the transposed matrix, and gives the weights of a flow of W.
double per_mass_flow(const Problem *problem); // s/kg
void flow_to_unknowns(const Problem *problem, Conserved flow, Unknowns *unknowns);
Conserved gain_of_unknowns(const Problem *problem, Primitive base, const Unknowns *unknowns);
Conserved worth_of_unknowns(const Problem *problem, const Unknowns *unknowns);
