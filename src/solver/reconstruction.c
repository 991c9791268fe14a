// Linear reconstruction of pressure, velocity and temperature: weighted least squares and
// Venkatakrishnan's limiter. Pressure stands in for density because it is flat in boundary layers.
#include "solver/work.h"

// Differences below this share of a cell's own pressure, temperature or thermal speed are smooth to
// the limiter. Being relative, it needs no length scale and so suits stretched cells.
static const double smooth_difference = 0.03;

// Pressure and temperature at a face differ from the cell's by at most this share, and velocity by
// this share of the thermal speed. More would let a fast, cold stream send away more energy than it
// has.
static const double greatest_change = 0.6;

void publish_views(Solver *solver) {
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++) {
        const Cell *cell = &solver->cells[i];
        Primitive s = cell->state, pace = s;
        if (cell->now.particle_density > 0 || cell->sampling > 0) {
            // Particles are stable at any dt, so their noise need not set it.
            Primitive smooth = smooth_state(solver, cell);
            double ratio =
                greater(particle_ratio(cell), cell->sampling * (1 - cell->now.dt_over_tau));
            pace.velocity = add_scaled(scale(1 - ratio, s.velocity), ratio, smooth.velocity);
            pace.theta += ratio * (smooth.theta - s.theta);
        }
        if (is_rarefied(cell)) { // nor need the few that make up an all but empty cell
            double hottest = solver->clock.scales.hottest_theta;
            pace.velocity =
                limit_length(pace.velocity, sqrt((solver->options.gas.internal_dof + 5) * hottest));
            pace.theta = lesser(pace.theta, hottest);
        }
        solver->work->views[i] =
            (View){to_variables(s), pace.velocity, sqrt(pace.theta), cell->sampling};
    }
    halo_exchange(&solver->domain.halo, solver->work->views, sizeof(View));
}

WallGrip wall_grip(const Solver *solver, const Face *face) {
    const Boundary *wall = solver_boundary(solver, face->right);
    if (wall->accommodation == 0)
        return (WallGrip){0, 0};
    const Gas *gas = &solver->options.gas;
    double gamma = gas_gamma(gas), distance = fabs(dot(face->from_left, face->normal));
    double slip = (2 / wall->accommodation - 1) * solver->work->plans[face->left].tau *
                  sqrt(M_PI / 2 * wall->state.theta);
    double jump = slip * 2 * gamma / ((gamma + 1) * gas->prandtl);
    return (WallGrip){distance / (distance + slip), distance / (distance + jump)};
}

Variables boundary_values(const Solver *solver, const Face *face) {
    const Boundary *boundary = solver_boundary(solver, face->right);
    Variables v = solver->work->views[face->left].values;
    if (boundary_is_open(boundary))
        return v;
    WallGrip grip = wall_grip(solver, face);
    Vec3 velocity = tangential(add_scaled(velocity_of(&v), grip.velocity,
                                          subtract(boundary->state.velocity, velocity_of(&v))),
                               face->normal);
    return (Variables){{v.of[PRESSURE], velocity.x, velocity.y,
                        boundary->kind == BOUNDARY_AXIS ? 0 : velocity.z,
                        v.of[THETA] + grip.theta * (boundary->state.theta - v.of[THETA])}};
}

// The share of the change `wanted` to give up when the neighbours leave `room`. This is
// Venkatakrishnan's function in cubes: it meets 1 tangentially, and so leaves smooth profiles alone
// where his would outweigh a small viscosity.
INLINE double venkatakrishnan(double wanted, double room, double smooth_cubed) {
    double shortfall = greater(2 * wanted - room, 0), loss = wanted * shortfall * shortfall;
    return loss / (room * (room * room + 4 * wanted * wanted) + smooth_cubed + loss);
}

typedef struct {
    Variables low, high;
} Bounds;

// What the limiter needs of a cell besides its slopes. It is found first, so that the roots and
// quotients are done by the time that they are wanted.
INLINE Variables limiter_sizes(const Variables *own) {
    static const Variables is_speed = {{0, 1, 1, 1}}, is_padding = {{0, 0, 0, 0, 0, 1, 1, 1}};
    double speed = sqrt(own->of[THETA]);
    Variables size;
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++)
        size.of[k] = is_speed.of[k] * speed + (1 - is_speed.of[k]) * own->of[k] + is_padding.of[k];
    return size;
}

// Clipping the particles' noise would flatten the mean slope with it.
INLINE double smooth_share(const Solver *solver, const Cell *cell) {
    if (cell->now.particle_density == 0)
        return smooth_difference;
    return sqrt(square(smooth_difference) + 9 * particle_ratio(cell) / solver->particles_per_cell);
}

INLINE void limit(const Solver *solver, LocalIndex cell, int faces, const Bounds *room,
                  Variables size, double smooth, Reconstruction *r) {
    const Grid *grid = &solver->domain.grid;
    Bounds wanted = {0};
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++) {
        Vec3 reach = side_reach(grid, &grid_sides(grid, cell)[slot]);
#pragma omp simd
        for (int k = 0; k < VARIABLES; k++) {
            double change = reach.x * r->slope[0].of[k] + reach.y * r->slope[1].of[k] +
                            reach.z * r->slope[2].of[k];
            wanted.low.of[k] = lesser(wanted.low.of[k], change);
            wanted.high.of[k] = greater(wanted.high.of[k], change);
        }
    }
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++) {
        double cubed = square(smooth * size.of[k]) * smooth * size.of[k];
        double kept = 1 - greater(venkatakrishnan(wanted.high.of[k], room->high.of[k], cubed),
                                  venkatakrishnan(-wanted.low.of[k], -room->low.of[k], cubed));
        double most = greatest_change * size.of[k];
        r->limiter.of[k] =
            lesser(kept, most / greater(most, greater(wanted.high.of[k], -wanted.low.of[k])));
    }
    if (solver->cells[cell].repaired)
        r->limiter = (Variables){0};
}

// The least-squares slopes, and the range of the neighbours about the cell's own values.
INLINE Slopes fit_slopes(const Solver *solver, LocalIndex cell, int faces, Bounds *range) {
    const Grid *grid = &solver->domain.grid;
    const View *views = solver->work->views;
    const Variables own = views[cell].values;
    Variables x = {0}, y = {0}, z = {0};
    Bounds room = {0};
#pragma GCC unroll 4
    for (int slot = 0; slot < faces; slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        bool inner = side->neighbor >= 0;
        Variables at_boundary;
        if (!inner)
            at_boundary = boundary_values(solver, &grid->faces[side->face]);
        const Variables *other = inner ? &views[side->neighbor].values : &at_boundary;
        double stretch = inner ? 1 : 2; // a boundary is half as far as a neighbour would be
        Vec3 weight = side->weight;
#pragma omp simd
        for (int k = 0; k < VARIABLES; k++) {
            double difference = other->of[k] - own.of[k];
            x.of[k] += weight.x * difference;
            y.of[k] += weight.y * difference;
            z.of[k] += weight.z * difference;
            room.low.of[k] = lesser(room.low.of[k], stretch * difference);
            room.high.of[k] = greater(room.high.of[k], stretch * difference);
        }
    }
    *range = room;
    return (Slopes){{x, y, z}};
}

void publish_rough_slopes(Solver *solver) {
    Slopes *rough = solver->work->rough_slopes;
    if (!rough)
        return;
    Bounds unused;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        rough[cell] =
            fit_slopes(solver, cell, grid_face_count(&solver->domain.grid, cell), &unused);
    halo_exchange(&solver->domain.halo, rough, sizeof *rough);
}

// A cell whose faces do not come in opposite pairs has too few neighbours to steady its slopes: on
// irregular meshes some such cells amplify ripples. Half of its slope is therefore its neighbours'.
static void steady_slopes(const Solver *solver, LocalIndex cell, Slopes *slopes) {
    const Grid *grid = &solver->domain.grid;
    double share = 0.5 / grid_face_count(grid, cell);
    const Slopes own = *slopes;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
        for (int axis = 0; axis < 3 && neighbor >= 0; axis++) {
            const Variables *other = &solver->work->rough_slopes[neighbor].along[axis];
#pragma omp simd
            for (int k = 0; k < VARIABLES; k++)
                slopes->along[axis].of[k] += share * (other->of[k] - own.along[axis].of[k]);
        }
    }
}

// 1 if a neighbour's slope would change the pressure by a fifth across the cell, and quickly less.
static double nearby_shock(const Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    const Work *work = solver->work;
    double steepest = 0;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
        if (neighbor >= 0)
            steepest =
                greater(steepest, norm(slope_of(work->rough_slopes[neighbor].along, PRESSURE)));
    }
    double change = steepest * grid_cell_size(grid, cell) / work->views[cell].values.of[PRESSURE];
    return lesser(1, square(square(5 * change)));
}

INLINE double reconstruct_with(Solver *solver, LocalIndex cell, int faces) {
    const Grid *grid = &solver->domain.grid;
    const Variables own = solver->work->views[cell].values;
    const Variables size = limiter_sizes(&own);
    double smooth = smooth_share(solver, &solver->cells[cell]);
    Bounds room;
    Slopes slopes = fit_slopes(solver, cell, faces, &room);
    if (!has_opposite_faces(grid, cell))
        steady_slopes(solver, cell, &slopes);
    Reconstruction *r = &solver->work->reconstructions[cell];
    for (int axis = 0; axis < 3; axis++)
        r->slope[axis] = slopes.along[axis];
    if (grid->axisymmetric) { // z is the azimuth, along which the velocity turns
        r->slope[2].of[VELOCITY_Y] = -own.of[VELOCITY_Z] / grid->cells[cell].centroid.y;
        r->slope[2].of[VELOCITY_Z] = own.of[VELOCITY_Y] / grid->cells[cell].centroid.y;
    }
    limit(solver, cell, faces, &room, size, smooth, r);

    // A pressure ratio of 2 across the stencil counts fully as a shock.
    double high = room.high.of[PRESSURE], low = room.low.of[PRESSURE];
    double shock = lesser(1, square(3 * (high - low) / (2 * own.of[PRESSURE] + high + low)));
    if (has_opposite_faces(grid, cell))
        return shock;
    // A shock zigzags through the other cells, and their slopes would sharpen each kink into a
    // shear layer. One more ring of them damps it, unless particles' noise would pass for a shock.
    if (solver->cells[cell].sampling == 0)
        shock = greater(shock, nearby_shock(solver, cell));
    for (int k = 0; k < VARIABLES; k++)
        r->limiter.of[k] *= 1 - shock;
    return shock;
}

double reconstruct(Solver *solver, LocalIndex cell) {
    int faces = grid_face_count(&solver->domain.grid, cell);
    // A known count unrolls the loops.
    return faces == 4 ? reconstruct_with(solver, cell, 4) : reconstruct_with(solver, cell, faces);
}
