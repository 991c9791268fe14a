// Linear reconstruction of pressure, velocity and temperature: the gradients of mesh/gradients.c,
// limited. Pressure stands in for density because it is flat in boundary layers.
#include "solver/limiter.h"

// From the speeds, and the differences of pressure and temperature, that the case gives. Gas at
// rest counts as Mach 0.001.
double driving_speed_squared(const Solver *solver) {
    const Scales *s = &solver->clock.scales;
    return greater(
        greater((solver->options.gas.internal_dof + 5) * (s->hottest_theta - s->coldest_theta),
                s->greatest_pressure / s->least_density - s->coldest_theta),
        1e-6 * s->coldest_theta);
}

void publish_states(Solver *solver) {
    solver->work->slow_speed_squared = square(slow_speed_factor) * driving_speed_squared(solver);
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++) {
        const Cell *cell = &solver->cells[i];
        Primitive s = cell->state, pace = s;
        if (cell->now.particle_density > 0 || cell->sampling > 0) {
            // Particles are stable at any dt, so their noise need not set it.
            Primitive smooth = ema_state(solver, cell);
            double ratio =
                greater(particle_ratio(cell), cell->sampling * (1 - cell->now.dt_over_tau));
            pace.velocity = add_scaled(scale(1 - ratio, s.velocity), ratio, smooth.velocity);
            pace.theta += ratio * (smooth.theta - s.theta);
        }
        if (is_nearly_collisionless(cell)) { // nor need the few that make up an all but empty cell
            double hottest = solver->clock.scales.hottest_theta;
            pace.velocity =
                limit_length(pace.velocity, sqrt((solver->options.gas.internal_dof + 5) * hottest));
            pace.theta = lesser(pace.theta, hottest);
        }
        solver->work->states[i] = (HaloState){to_variables(s), pace.velocity, sqrt(pace.theta),
                                              cell->sampling, cell->chapman_enskog};
    }
    halo_exchange(&solver->domain.halo, solver->work->states, sizeof(HaloState));
}

SlipWeights slip_weights(const Solver *solver, const Face *face) {
    const Boundary *wall = solver_boundary(solver, face->right);
    if (wall->accommodation == 0)
        return (SlipWeights){0, 0};
    const Gas *gas = &solver->options.gas;
    double gamma = gas_gamma(gas), distance = fabs(dot(face->from_left, face->normal));
    double slip = (2 / wall->accommodation - 1) * solver->work->steps[face->left].tau *
                  sqrt(M_PI / 2 * wall->state.theta);
    double jump = slip * 2 * gamma / ((gamma + 1) * gas->prandtl);
    return (SlipWeights){distance / (distance + slip), distance / (distance + jump)};
}

double wall_resolution(const Solver *solver, const Face *face) {
    if (face->beside_pointed) // without the wall's velocity, thin tetrahedra amplify ripples
        return 1;
    const Variables *own = &solver->work->states[face->left].values;
    Vec3 slip =
        tangential(subtract(solver_boundary(solver, face->right)->state.velocity, velocity_of(own)),
                   face->normal);
    double per_viscosity = 1 / (solver->work->steps[face->left].tau * own->of[THETA]);
    return 1 / (1 + square(dot(slip, slip) *
                           square(face_distance(face) * per_viscosity / unresolved_reynolds)));
}

Variables boundary_values(const Solver *solver, const Face *face, double resolution) {
    const Boundary *boundary = solver_boundary(solver, face->right);
    Variables v = solver->work->states[face->left].values;
    if (boundary_is_open(boundary))
        return v;
    const Grid *grid = &solver->domain.grid;
    if (grid->axisymmetric) { // rigid rotation has no stress, and dp/dr = rho w^2/r
        double rise = face_span(face).y / grid->cells[face->left].centroid.y;
        if (boundary->kind != BOUNDARY_AXIS)
            v.of[PRESSURE] *= 1 + clamp(rise * square(v.of[VELOCITY_Z]) / v.of[THETA],
                                        -greatest_change, greatest_change);
        v.of[VELOCITY_Z] *= 1 + rise;
    }
    SlipWeights weights = slip_weights(solver, face);
    Vec3 velocity = tangential(add_scaled(velocity_of(&v), resolution * weights.velocity,
                                          subtract(boundary->state.velocity, velocity_of(&v))),
                               face->normal);
    return (Variables){{v.of[PRESSURE], velocity.x, velocity.y, velocity.z,
                        v.of[THETA] + weights.theta * (boundary->state.theta - v.of[THETA])}};
}

Slopes mirrored_slopes(const Solver *solver, const Face *face, const Variables slope[3]) {
    double swirl = solver_boundary(solver, face->right)->kind == BOUNDARY_AXIS ? -1 : 1;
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

// Clipping the particles' noise would flatten the mean slope with it.
INLINE Smoothness smoothness(const Solver *solver, const Cell *cell) {
    double noise =
        cell->now.particle_density == 0
            ? 0
            : square(smooth_deviations) * particle_ratio(cell) / solver->particles_per_cell;
    double slowness = lesser(1, solver->work->slow_speed_squared / cell->state.theta);
    return (Smoothness){sqrt(square(smooth_difference) + noise),
                        sqrt(square(smooth_difference) * slowness + noise)};
}

// The slopes, and the stencil's differences.
INLINE Slopes fit_slopes(const Solver *solver, LocalIndex cell, int faces, Stencil *stencil) {
    const Grid *grid = &solver->domain.grid;
    const HaloState *states = solver->work->states;
    const Variables own = states[cell].values;
    Variables x = {0}, y = {0}, z = {0};
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        bool inner = side->neighbor >= 0;
        Variables at_boundary;
        if (!inner) {
            const Face *face = &grid->faces[side->face];
            at_boundary = boundary_values(solver, face, wall_resolution(solver, face));
        }
        const Variables *other = inner ? &states[side->neighbor].values : &at_boundary;
        double stretch = inner ? 1 : 2; // a boundary is half as far as a neighbour would be
        Vec3 weight = side->weight;
#pragma omp simd
        for (int k = 0; k < VARIABLES; k++) {
            double difference = other->of[k] - own.of[k];
            x.of[k] += weight.x * difference;
            y.of[k] += weight.y * difference;
            z.of[k] += weight.z * difference;
            stencil->differences[slot].of[k] = stretch * difference;
        }
    }
    return (Slopes){{x, y, z}};
}

void publish_rough_slopes(Solver *solver) {
    Slopes *rough = solver->work->rough_slopes;
    if (!rough)
        return;
    Stencil unused;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        rough[cell] =
            fit_slopes(solver, cell, grid_face_count(&solver->domain.grid, cell), &unused);
    halo_exchange(&solver->domain.halo, rough, sizeof *rough);
}

// A cell whose faces do not come in opposite pairs has too few neighbours to steady its slopes: on
// irregular meshes some such cells amplify ripples. So part of its slope is its neighbours'.
static void steady_slopes(const Solver *solver, LocalIndex cell, Slopes *slopes) {
    const Grid *grid = &solver->domain.grid;
    const Shape *shape = &shapes[grid->records[cell].shape];
    bool is_prism = grid->records[cell].shape == SHAPE_PRISM;
    double full_fraction =
        (pointedness(grid, cell) > 0 ? pointed_neighbors_weight : neighbors_weight) /
        (is_prism ? 3 : shape->face_count);
    const Slopes own = *slopes;
    for (int slot = 0; slot < shape->face_count; slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        if (is_prism && shape->faces[slot].corner_count == 3) // its ends are such a pair
            continue;
        // Past a bend, the steep slope across the layers would pass for one along them.
        double fraction = full_fraction * (1 - grid->faces[side->face].bend);
        Slopes image;
        if (side->neighbor < 0) {
            if (!boundary_is_mirror(solver_boundary(solver, side->neighbor)))
                continue;
            image = mirrored_slopes(solver, &grid->faces[side->face], own.along);
        }
        const Slopes *other =
            side->neighbor < 0 ? &image : &solver->work->rough_slopes[side->neighbor];
        for (int axis = 0; axis < 3; axis++) {
#pragma omp simd
            for (int k = 0; k < VARIABLES; k++)
                slopes->along[axis].of[k] +=
                    fraction * (other->along[axis].of[k] - own.along[axis].of[k]);
        }
    }
}

INLINE double reconstruct_with(Solver *solver, LocalIndex cell, int faces) {
    const Grid *grid = &solver->domain.grid;
    const Variables own = solver->work->states[cell].values;
    Smoothness smooth = smoothness(solver, &solver->cells[cell]);
    Stencil stencil;
    Slopes slopes = fit_slopes(solver, cell, faces, &stencil);
    if (!has_opposite_faces(grid, cell))
        steady_slopes(solver, cell, &slopes);
    Reconstruction *r = &solver->work->reconstructions[cell];
    for (int axis = 0; axis < 3; axis++)
        r->slope[axis] = slopes.along[axis];
    if (grid->axisymmetric) { // z is the azimuth, along which the velocity turns
        r->slope[2].of[VELOCITY_Y] = -own.of[VELOCITY_Z] / grid->cells[cell].centroid.y;
        r->slope[2].of[VELOCITY_Z] = own.of[VELOCITY_Y] / grid->cells[cell].centroid.y;
    }
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++)
        stencil.changes[slot] =
            change_along(slopes.along, side_reach(grid, &grid_sides(grid, cell)[slot]));
    r->limiter =
        solver->cells[cell].repaired ? (Limiter){0} : limit_slopes(&stencil, faces, &own, smooth);

    // A pressure ratio of 2 across the stencil counts fully as a shock.
    Bounds room = bounds_of(stencil.differences, faces);
    double high = room.high.of[PRESSURE], low = room.low.of[PRESSURE];
    return lesser(1, square(3 * (high - low) / (2 * own.of[PRESSURE] + high + low)));
}

double reconstruct(Solver *solver, LocalIndex cell) {
    int faces = grid_face_count(&solver->domain.grid, cell);
    // A known count unrolls the loops.
    return faces == 4 ? reconstruct_with(solver, cell, 4) : reconstruct_with(solver, cell, faces);
}
