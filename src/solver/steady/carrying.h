// How the gas carries a change of its scalars, to first order and without their sources:
//
//   (rho V/T + advection + diffusion) change = rho V rate
//
// It only steers, as jacobian.h does. So all scalars diffuse as the quickest does, and walls take
// all species as the most catalytic: leaps then fall short, and keep the sum of the fractions.
#pragma once

#include "linear/multigrid.h"
#include "solver/steady/bases.h"
#include "solver/update/update.h"

// Each lane of the unknowns is a scalar of its own.
enum { MODE_LANE, FIRST_SPECIES_LANE };

// Prepares the multigrid. Collective.
void prepare_carrying(const Update *update, const Base *bases, Multigrid *multigrid);

// Replaces each owned cell's rates by its changes, or by 0 if they are not found. Collective.
void solve_carrying(const Problem *problem, const Base *bases, Multigrid *multigrid, Unknowns *x);
