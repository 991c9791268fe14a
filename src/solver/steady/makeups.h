// A real gas's part in a leap. What relaxes or reacts while the gas passes follows its temperature,
// and counts as heat capacity in the equations of W. The rest of the makeup's drift lasts, and is
// solved for by carrying.h.
#pragma once

#include "solver/steady/carrying.h"

// By column of the scalars.
typedef struct {
    double by_theta[MAX_SCALARS]; // their derivatives
    double changes[MAX_SCALARS];  // at a fixed theta
    double released;              // the heat of the drift that does not last, W/m3
} MakeupLeap;

// For each owned cell, after a cycle of so many steps. Gives the bases their capacities, and uses
// the multigrid's matrix. The result belongs to the caller. Collective.
MakeupLeap *plan_makeups(const Update *update, Multigrid *multigrid, Base *bases, double steps);

// Takes the fraction `taken` of the cell's changes, and follows a rise of theta by `warming`.
void move_makeup(const Update *update, LocalIndex cell, const MakeupLeap *leap, double taken,
                 double warming);
