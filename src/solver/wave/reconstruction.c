// Linear reconstruction of pressure, velocity and temperature: the gradients of mesh/gradients.c,
// limited. Pressure stands in for density because it is flat in boundary layers.
#include "solver/wave/reconstruction.h"

#include "solver/wave/boundary_values.h"
#include "solver/wave/limiter.h"

INLINE Smoothness smoothness_squared(const Wave *wave, LocalIndex index) {
    double noise = allowed_noise_squared(wave, index),
           slowness = lesser(1, wave->slow_speed_squared / wave->cells[index].state.theta);
    return (Smoothness){square(smooth_difference) + noise,
                        square(smooth_difference) * slowness + noise};
}

static const Vec3 nowhere;

// Adds one slot's part to the slopes, and fills in its part of the stencils.
static void fit_slot(const Wave *wave, const CellBatch *batch, int slot,
                     Stencils *restrict stencils, Column *restrict slopes) {
    const Grid *grid = wave->grid;
    Sources neighbors, weights, reaches;
    Variables at_boundaries[LANES];
    _Alignas(CACHE_LINE) Column stretches; // a boundary is half as far as a neighbour would be
    for (int i = 0; i < LANES; i++) {
        LocalIndex cell = batch->cells[i];
        stretches[i] = 1;
        if (slot >= grid_face_count(grid, cell)) {
            neighbors.of[i] = &wave->states[cell].values;
            weights.of[i] = reaches.of[i] = &nowhere;
            continue;
        }
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        weights.of[i] = &side->weight;
        reaches.of[i] = side->is_right ? &face->from_right : &face->from_left;
        if (side->neighbor >= 0) {
            neighbors.of[i] = &wave->states[side->neighbor].values;
        } else {
            at_boundaries[i] = boundary_values(wave, face, wall_resolution(wave, face));
            neighbors.of[i] = &at_boundaries[i];
            stretches[i] = 2;
        }
    }
    COLUMNS(Variables, others);
    COLUMNS(Vec3, weight);
    columns_gather(others, &neighbors, 0, VARIABLES);
    columns_gather(weight, &weights, 0, 3);
    columns_gather(stencils->reaches[slot], &reaches, 0, 3);
    for (int i = 0; i < LANES; i++) {
#pragma GCC unroll 5
        for (int k = 0; k < VARIABLES; k++) {
            double difference = others[k][i] - stencils->own[k][i];
            slopes[k][i] += weight[0][i] * difference;
            slopes[VARIABLES + k][i] += weight[1][i] * difference;
            slopes[2 * VARIABLES + k][i] += weight[2][i] * difference;
            stencils->differences[slot][k][i] = stretches[i] * difference;
        }
    }
}

static void fit_slopes(const Wave *wave, const CellBatch *batch, Stencils *restrict stencils,
                       Column *restrict slopes) {
    Sources states;
    for (int i = 0; i < LANES; i++)
        states.of[i] = &wave->states[batch->cells[i]].values;
    stencils->faces = wave->stencil_faces;
    columns_gather(stencils->own, &states, 0, VARIABLES);
    columns_clear(slopes, DOUBLES_IN(Slopes));
    for (int slot = 0; slot < stencils->faces; slot++)
        fit_slot(wave, batch, slot, stencils, slopes);
}

void publish_rough_slopes(Wave *wave) {
    if (!wave->rough_slopes)
        return;
    for (LocalIndex first = 0, owned = wave->grid->owned; first < owned; first += LANES) {
        CellBatch batch;
        Targets targets;
        for (int i = 0; i < LANES; i++) {
            batch.cells[i] = first + i < owned ? first + i : first;
            targets.of[i] = &wave->rough_slopes[batch.cells[i]];
        }
        Stencils unused;
        COLUMNS(Slopes, slopes);
        fit_slopes(wave, &batch, &unused, slopes);
        columns_scatter(slopes, &targets, 0, DOUBLES_IN(Slopes));
    }
    halo_exchange(wave->problem->halo, wave->rough_slopes, sizeof(Slopes));
}

// A cell whose faces do not come in opposite pairs has too few neighbours to steady its slopes: on
// irregular meshes some such cells amplify ripples. So part of its slope is its neighbours'.
static Slopes steady_slopes(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    const Shape *shape = &shapes[grid->records[cell].shape];
    bool is_prism = grid->records[cell].shape == SHAPE_PRISM;
    double full_fraction =
        (pointedness(grid, cell) > 0 ? pointed_neighbors_weight : neighbors_weight) /
        (is_prism ? 3 : shape->face_count);
    const Slopes *own = &wave->rough_slopes[cell];
    Slopes slopes = *own;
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
            image = mirrored_slopes(wave, &grid->faces[side->face], own->along);
        }
        const Slopes *other = side->neighbor < 0 ? &image : &wave->rough_slopes[side->neighbor];
#pragma GCC unroll 16
        for (size_t k = 0; k < DOUBLES_IN(Slopes); k++)
            ((double *)&slopes)[k] +=
                fraction * (((const double *)other)[k] - ((const double *)own)[k]);
    }
    return slopes;
}

// z is the azimuth, along which the velocity turns.
static void turn_slopes(const Grid *grid, const CellBatch *batch, Column *own, Column *along_z) {
    for (int i = 0; i < LANES; i++) {
        double per_radius = 1 / grid->cells[batch->cells[i]].centroid.y;
        along_z[VELOCITY_Y][i] = -per_radius * own[VELOCITY_Z][i];
        along_z[VELOCITY_Z][i] = per_radius * own[VELOCITY_Y][i];
    }
}

void reconstruct(Wave *wave, const CellBatch *batch, Column *restrict fits,
                 double *restrict shocks) {
    Stencils stencils;
    Targets targets;
    fit_slopes(wave, batch, &stencils, fits);
    for (int i = 0; i < LANES; i++) {
        LocalIndex cell = batch->cells[i];
        Smoothness squared = smoothness_squared(wave, cell);
        LANE_WRITE(stencils.smooth, i, squared);
        targets.of[i] = &wave->reconstructions[cell].fit;
        if (!has_opposite_faces(wave->grid, cell)) {
            Slopes slopes = steady_slopes(wave, cell);
            LANE_WRITE(fits, i, slopes);
        }
    }
    for (size_t k = 0; k < DOUBLES_IN(Smoothness); k++)
        for (int i = 0; i < LANES; i++)
            stencils.smooth[k][i] = sqrt(stencils.smooth[k][i]);
    if (wave->grid->axisymmetric)
        turn_slopes(wave->grid, batch, stencils.own, fits + COLUMN_OF(Fit, slope[2]));
    limit_slopes(&stencils, fits, shocks);
    for (int i = 0; i < LANES; i++) {
        const Limiter flat = {0};
        if (wave->cells[batch->cells[i]].repaired)
            LANE_WRITE(fits + COLUMN_OF(Fit, limiter), i, flat);
    }
    columns_scatter(fits, &targets, 0, DOUBLES_IN(Fit));
}
