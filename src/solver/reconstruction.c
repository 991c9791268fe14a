// Linear reconstruction of pressure, velocity and temperature: weighted least squares and
// Venkatakrishnan's limiter. Pressure stands in for density because it is flat in boundary layers.
#include "solver/work.h"

// Differences below this share of a cell's own pressure, temperature or thermal speed are smooth to
// the limiter. Being relative, it needs no length scale and so suits stretched cells.
static const double smooth_difference = 0.03;

// A face keeps at least this share of its cell's pressure and temperature.
static const double least_face_share = 0.1;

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
        solver->work->views[i] =
            (View){{{s.density * s.theta, s.velocity.x, s.velocity.y, s.velocity.z, s.theta}},
                   pace.velocity,
                   sqrt(pace.theta),
                   cell->sampling};
    }
    halo_exchange(&solver->domain.halo, solver->work->views, sizeof(View));
}

// The gas where the normal through the centroid meets a boundary. At a wall it slips and jumps as
// Maxwell's conditions have it, so the value runs from the wall's own in a continuum to the cell's
// own in a rarefied gas.
Variables boundary_values(const Solver *solver, LocalIndex cell, const Face *face) {
    const Boundary *boundary = solver_boundary(solver, face->right);
    Variables v = solver->work->views[cell].values;
    if (boundary_is_open(boundary))
        return v;
    Vec3 velocity = velocity_of(&v);
    if (boundary->kind == BOUNDARY_AXIS)
        velocity.z = 0;
    if (boundary->accommodation > 0) {
        const Gas *gas = &solver->options.gas;
        double gamma = gas_gamma(gas), distance = fabs(dot(face->from_left, face->normal));
        double slip = (2 / boundary->accommodation - 1) * solver->work->plans[cell].tau *
                      sqrt(M_PI / 2 * v.of[THETA]);
        double jump = slip * 2 * gamma / ((gamma + 1) * gas->prandtl);
        velocity = add_scaled(velocity, distance / (distance + slip),
                              subtract(boundary->state.velocity, velocity));
        v.of[THETA] += distance / (distance + jump) * (boundary->state.theta - v.of[THETA]);
    }
    velocity = tangential(velocity, face->normal);
    return (Variables){{v.of[PRESSURE], velocity.x, velocity.y, velocity.z, v.of[THETA]}};
}

// How much of `wanted` to keep when the neighbours leave `room`; both have the same sign.
INLINE double venkatakrishnan(double wanted, double room, double smooth_squared) {
    double base = room * room + room * wanted + smooth_squared;
    return (base + room * wanted) / (base + 2 * wanted * wanted);
}

typedef struct {
    Variables low, high;
} Bounds;

static void limit(const Solver *solver, LocalIndex cell, const Bounds *room, Reconstruction *r) {
    const Grid *grid = &solver->domain.grid;
    Bounds wanted = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        Vec3 reach = side_reach(grid, &grid_sides(grid, cell)[slot]);
#pragma omp simd
        for (int k = 0; k < VARIABLES; k++) {
            double change = reach.x * r->slope[0].of[k] + reach.y * r->slope[1].of[k] +
                            reach.z * r->slope[2].of[k];
            wanted.low.of[k] = lesser(wanted.low.of[k], change);
            wanted.high.of[k] = greater(wanted.high.of[k], change);
        }
    }
    // Clipping the particles' noise would flatten the mean slope with it.
    double noise_squared =
        particle_ratio(&solver->cells[cell]) / solver->options.particles_per_cell;
    double smooth = square(smooth_difference) + 9 * noise_squared;
    const double *own = solver->work->views[cell].values.of;
    double p = own[PRESSURE], theta = own[THETA];
    const Variables size_squared = {{p * p, theta, theta, theta, theta * theta, 1, 1, 1}};
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++) {
        double up =
            venkatakrishnan(wanted.high.of[k], room->high.of[k], smooth * size_squared.of[k]);
        double down =
            venkatakrishnan(wanted.low.of[k], room->low.of[k], smooth * size_squared.of[k]);
        r->limiter.of[k] = lesser(1, lesser(up, down));
    }
    for (int k = PRESSURE; k <= THETA; k += THETA - PRESSURE)
        if (r->limiter.of[k] * wanted.low.of[k] < (least_face_share - 1) * own[k])
            r->limiter.of[k] = (least_face_share - 1) * own[k] / wanted.low.of[k];
}

double reconstruct(Solver *solver, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
    const View *views = solver->work->views;
    const Variables own = views[cell].values;
    Variables x = {0}, y = {0}, z = {0};
    Bounds room = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        bool inner = side->neighbor >= 0;
        Variables other = inner ? views[side->neighbor].values
                                : boundary_values(solver, cell, &grid->faces[side->face]);
        double stretch = inner ? 1 : 2; // a boundary is half as far as a neighbour would be
        Vec3 weight = side->weight;
#pragma omp simd
        for (int k = 0; k < VARIABLES; k++) {
            double difference = other.of[k] - own.of[k];
            x.of[k] += weight.x * difference;
            y.of[k] += weight.y * difference;
            z.of[k] += weight.z * difference;
            room.low.of[k] = lesser(room.low.of[k], stretch * difference);
            room.high.of[k] = greater(room.high.of[k], stretch * difference);
        }
    }
    Reconstruction *r = &solver->work->reconstructions[cell];
    r->slope[0] = x;
    r->slope[1] = y;
    r->slope[2] = z;
    if (grid->axisymmetric) { // z is the azimuth, along which the velocity turns
        r->slope[2].of[VELOCITY_Y] = -own.of[VELOCITY_Z] / grid->cells[cell].centroid.y;
        r->slope[2].of[VELOCITY_Z] = own.of[VELOCITY_Y] / grid->cells[cell].centroid.y;
    }
    limit(solver, cell, &room, r);

    // A pressure ratio of 2 across the stencil counts fully as a shock.
    double high = room.high.of[PRESSURE], low = room.low.of[PRESSURE];
    return lesser(1, square(3 * (high - low) / (2 * own.of[PRESSURE] + high + low)));
}
