// Spreads a shock that is thinner than the cells over about four of them, by the viscosity of von
// Neumann and Richtmyer. A sharper one locks to the mesh lines and takes their tilt, which turns
// the gas behind it; the heat flux at a stagnation point doubles for a tilt of two degrees.
#pragma once

#include "solver/work.h"

// Sets work->shock_viscosities from the states. A cell with particles gets minus infinity, so that
// none of its faces has any. Collective.
void find_shocks(Solver *solver);

// Whether the face has that viscosity. Walls and open boundaries have none.
INLINE bool is_in_shock(const Solver *solver, const Face *face) {
    const double *viscosities = solver->work->shock_viscosities;
    if (face->right >= 0)
        return viscosities[face->left] + viscosities[face->right] > 0;
    return viscosities[face->left] > 0 && boundary_is_mirror(solver_boundary(solver, face->right));
}

// The flux of azimuthal momentum around the axis that goes with it, mu v/r: see hoop_stress().
INLINE double shock_hoop_stress(const Solver *solver, LocalIndex cell) {
    Primitive s = solver->cells[cell].state;
    return -s.density * greater(solver->work->shock_viscosities[cell], 0) * s.velocity.y /
           solver->domain.grid.cells[cell].centroid.y;
}

// For such a face: mu over the distance between the centroids along the normal, kg/(m2 s).
double shock_conductance(const Solver *solver, const Face *face);

// -mu d/dn of velocity and of total enthalpy, which therefore stays constant through the shock.
// `slope` is the gradient at the face.
Conserved shock_flux(const Solver *solver, const Face *face, const Variables slope[3]);
