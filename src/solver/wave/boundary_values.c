#include "solver/wave/boundary_values.h"

#include "solver/wave/open_faces.h"

SlipWeights wall_weights(const Wave *wave, const Face *face) {
    return slip_weights(boundary_at(wave->problem, face->right),
                        cell_gas(wave->problem, face->left),
                        fabs(dot(face->from_left, face->normal)), wave->steps[face->left].tau,
                        wall_state(wave->problem, face).theta);
}

// The Chapman-Enskog term alone gives Maxwell's tau grad(R T)/(2 Pr). Particles resolve the rest.
Creep thermal_creep(const Wave *wave, const Face *face) {
    const Boundary *wall = boundary_at(wave->problem, face->right);
    if (!wall_temperature_varies(wall) || boundary_is_mirror(wall))
        return (Creep){0};
    Vec3 maxwell =
             scale(-0.5 / cell_gas(wave->problem, face->left)->prandtl,
                   tangential(wave->states[face->left].chapman_enskog.heat_flux, face->normal)),
         unresolved = scale(knudsen_layer_creep * wall->accommodation.momentum *
                                (1 - flying_fraction(wave, face->left)),
                            maxwell);
    return (Creep){add(maxwell, unresolved), unresolved};
}

double wall_resolution(const Wave *wave, const Face *face) {
    if (face->beside_pointed) // without the wall's velocity, thin tetrahedra amplify ripples
        return 1;
    const Variables *own = &wave->states[face->left].values;
    Vec3 slip = tangential(subtract(given_state(wave->problem, face).velocity, velocity_of(own)),
                           face->normal);
    double per_viscosity = 1 / (wave->steps[face->left].tau * own->of[THETA]);
    return 1 / (1 + square(dot(slip, slip) *
                           square(face_distance(face) * per_viscosity / unresolved_reynolds)));
}

Variables boundary_values(const Wave *wave, const Face *face, double resolution) {
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    Variables v = wave->states[face->left].values;
    if (boundary_is_open(boundary))
        return boundary_joins_vessel(boundary) ? opening_values(wave, face) : v;
    const Grid *grid = wave->grid;
    if (grid->axisymmetric) { // rigid rotation has no stress, and dp/dr = rho w^2/r
        double rise = face_span(face).y / grid->cells[face->left].centroid.y;
        if (boundary->kind->role != BOUNDARY_AXIS)
            v.of[PRESSURE] *= 1 + clamp(rise * square(v.of[VELOCITY_Z]) / v.of[THETA],
                                        -greatest_change, greatest_change);
        v.of[VELOCITY_Z] *= 1 + rise;
    }
    Primitive wall = wall_state(wave->problem, face);
    wall.velocity = add(wall.velocity, thermal_creep(wave, face).velocity);
    SlipWeights weights = wall_weights(wave, face);
    Vec3 velocity = tangential(add_scaled(velocity_of(&v), resolution * weights.velocity,
                                          subtract(wall.velocity, velocity_of(&v))),
                               face->normal);
    return (Variables){{v.of[PRESSURE], velocity.x, velocity.y, velocity.z,
                        v.of[THETA] + weights.theta * (wall.theta - v.of[THETA])}};
}

Slopes mirrored_slopes(const Wave *wave, const Face *face, const Variables slope[3]) {
    double swirl = boundary_at(wave->problem, face->right)->kind->role == BOUNDARY_AXIS ? -1 : 1;
    Slopes image = {0};
    for (int k = 0; k <= THETA; k++) {
        Vec3 gradient = mirror(slope_of(slope, k), face->normal);
        image.along[0].of[k] = gradient.x;
        image.along[1].of[k] = gradient.y;
        image.along[2].of[k] = gradient.z;
    }
    for (int axis = 0; axis < 3; axis++) {
        Vec3 change = mirror(velocity_of(&image.along[axis]), face->normal);
        image.along[axis].of[VELOCITY_X] = change.x;
        image.along[axis].of[VELOCITY_Y] = change.y;
        image.along[axis].of[VELOCITY_Z] = swirl * change.z;
    }
    return image;
}
