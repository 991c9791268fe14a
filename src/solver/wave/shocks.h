// Spreads a shock that is thinner than the cells over about four of them, by the viscosity of von
// Neumann and Richtmyer. A sharper one locks to the mesh lines and takes their tilt, which turns
// the gas behind it; the heat flux at a stagnation point doubles for a tilt of two degrees.
#pragma once

#include "solver/wave/wave.h"

// Whether the face has that viscosity. Walls and open boundaries have none.
INLINE bool is_in_shock(const Wave *wave, const Face *face) {
    const double *viscosities = wave->shock_viscosities;
    if (face->right >= 0)
        return viscosities[face->left] + viscosities[face->right] > 0;
    return viscosities[face->left] > 0 &&
           boundary_is_mirror(boundary_at(wave->problem, face->right));
}

// The flux of azimuthal momentum around the axis that goes with it, mu v/r: see hoop_stress().
INLINE double shock_hoop_stress(const Wave *wave, LocalIndex cell) {
    Primitive s = wave->cells[cell].state;
    return -s.density * greater(wave->shock_viscosities[cell], 0) * s.velocity.y /
           wave->grid->cells[cell].centroid.y;
}

// For such a face: mu over the distance between the centroids along the normal, kg/(m2 s).
double shock_conductance(const Wave *wave, const Face *face);

// -mu d/dn of velocity and of total enthalpy, which therefore stays constant through the shock.
// `slope` is the gradient at the face.
Conserved shock_flux(const Wave *wave, const Face *face, const Variables slope[3]);
