// Linear reconstruction of pressure, velocity and temperature: the gradients of mesh/gradients.c,
// limited. Pressure stands in for density because it is flat in boundary layers.
#include "solver/wave/reconstruction.h"

#include "solver/wave/boundary_values.h"
#include "solver/wave/limiter.h"

// Clipping the particles' noise would flatten the mean slope with it. A wave cell that the noise
// reaches is allowed what its own particles would make.
INLINE Smoothness smoothness(const Wave *wave, LocalIndex index) {
    const Cell *cell = &wave->cells[index];
    double ratio = cell->now.particle_density > 0 ? particle_ratio(cell)
                   : wave->is_noisy_throughout    ? wave->steps[index].survival
                                                  : 0,
           noise = square(smooth_deviations) * ratio / cell_particles(wave->problem, cell);
    if (!wave->is_noisy_throughout) // a stream empties its wake, whose few particles need limits
        noise = lesser(noise, square(stream_deviations) / cell_particles(wave->problem, cell));
    double slowness = lesser(1, wave->slow_speed_squared / cell->state.theta);
    return (Smoothness){sqrt(square(smooth_difference) + noise),
                        sqrt(square(smooth_difference) * slowness + noise)};
}

// The slopes, and the stencil's differences.
INLINE Slopes fit_slopes(const Wave *wave, LocalIndex cell, int faces, Stencil *stencil) {
    const Grid *grid = wave->grid;
    const HaloState *states = wave->states;
    const Variables own = states[cell].values;
    Variables x = {0}, y = {0}, z = {0};
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        bool inner = side->neighbor >= 0;
        Variables at_boundary;
        if (!inner) {
            const Face *face = &grid->faces[side->face];
            at_boundary = boundary_values(wave, face, wall_resolution(wave, face));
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

void publish_rough_slopes(Wave *wave) {
    Slopes *rough = wave->rough_slopes;
    if (!rough)
        return;
    Stencil unused;
    for (LocalIndex cell = 0; cell < wave->grid->owned; cell++)
        rough[cell] = fit_slopes(wave, cell, grid_face_count(wave->grid, cell), &unused);
    halo_exchange(wave->problem->halo, rough, sizeof *rough);
}

// A cell whose faces do not come in opposite pairs has too few neighbours to steady its slopes: on
// irregular meshes some such cells amplify ripples. So part of its slope is its neighbours'.
static void steady_slopes(const Wave *wave, LocalIndex cell, Slopes *slopes) {
    const Grid *grid = wave->grid;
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
            if (!boundary_is_mirror(boundary_at(wave->problem, side->neighbor)))
                continue;
            image = mirrored_slopes(wave, &grid->faces[side->face], own.along);
        }
        const Slopes *other = side->neighbor < 0 ? &image : &wave->rough_slopes[side->neighbor];
        for (int axis = 0; axis < 3; axis++) {
#pragma omp simd
            for (int k = 0; k < VARIABLES; k++)
                slopes->along[axis].of[k] +=
                    fraction * (other->along[axis].of[k] - own.along[axis].of[k]);
        }
    }
}

INLINE double reconstruct_with(Wave *wave, LocalIndex cell, int faces) {
    const Grid *grid = wave->grid;
    const Variables own = wave->states[cell].values;
    Smoothness smooth = smoothness(wave, cell);
    Stencil stencil;
    Slopes slopes = fit_slopes(wave, cell, faces, &stencil);
    if (!has_opposite_faces(grid, cell))
        steady_slopes(wave, cell, &slopes);
    Reconstruction *r = &wave->reconstructions[cell];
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
        wave->cells[cell].repaired ? (Limiter){0} : limit_slopes(&stencil, faces, &own, smooth);

    // A pressure ratio of 2 across the stencil counts fully as a shock.
    Bounds room = bounds_of(stencil.differences, faces);
    double high = room.high.of[PRESSURE], low = room.low.of[PRESSURE];
    return lesser(1, square(3 * (high - low) / (2 * own.of[PRESSURE] + high + low)));
}

double reconstruct(Wave *wave, LocalIndex cell) {
    int faces = grid_face_count(wave->grid, cell);
    // A known count unrolls the loops.
    return faces == 4 ? reconstruct_with(wave, cell, 4) : reconstruct_with(wave, cell, faces);
}
