// The Navier-Stokes equations, to first order and linearised about the cells' bases.
#pragma once

#include "solver/steady/bases.h"

// By the five variables: pressure and temperature relative, and velocity.
typedef struct {
    Conserved by[VARIABLES];
} Derivative;

// dW/dq, times a factor.
Derivative storage(double dof, Primitive s, double factor);

// Of the flux out of `own` per unit area, by its state: to another cell, to a wall or a mirror, and
// through an open face.
Derivative flux_derivative(const Wave *wave, const Base *own, const Base *other, Vec3 normal,
                           double per_distance);
Derivative wall_derivative(const Wave *wave, const Base *own, const Face *face);
Derivative open_derivative(const Wave *wave, const Base *own, const Face *face);

// The mass that enters `own` from `other`, per unit area.
static inline double inflow_from(const Base *own, const Base *other, Vec3 normal) {
    return greater(-dot(add_scaled(scale(own->state.density, own->state.velocity),
                                   other->state.density, other->state.velocity),
                        normal) /
                       2,
                   0);
}

// Adds a real gas's capacity to the derivatives of the flux out of `own` and of that `back`. They
// then serve only the equations of `own`, which do not see the energy that is frozen there.
void add_capacity(const Base *own, const Base *other, Vec3 normal, double per_distance,
                  Derivative *out, Derivative *back);

// The cell's inertia, and about an axis the hoop stress.
Derivative cell_derivative(const Wave *wave, const Base *own, LocalIndex cell);
