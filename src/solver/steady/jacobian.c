// A face's flux is that of sound and of advection, taken apart. With u* and p* as in
// kinetic/interface.h, and H = (rho, rho U, rho E + p) from upwind:
//
//   dF = H du* + (0, n, u*) dp* + u* dW(upwind) + the viscous terms
//
// Each part is dissipative by itself at any Mach number, which Jacobi's method needs. It also needs
// z = alpha = 1.
#include "solver/steady/jacobian.h"

#include <string.h>

// A flux's derivatives by the five variables: pressure and temperature relative, and velocity.
typedef struct {
    Conserved by[BLOCK_SIZE];
} Derivative;

typedef struct {
    double speed;    // m/s
    double per_flow; // s/kg
} Units;

static Units units_of(const Problem *problem) {
    double speed = sqrt(problem->clock->scales.hottest_theta);
    return (Units){speed,
                   speed * problem->greatest_size /
                       (problem->clock->scales.greatest_pressure * problem->greatest_volume)};
}

INLINE double unit_of(Units units, int variable) {
    return variable == PRESSURE || variable == THETA ? 1 : units.speed;
}

INLINE void store_flow(Units units, double factor, Conserved flow, float *to) {
    double mass = factor * units.per_flow, momentum = mass / units.speed;
    to[0] = (float)(mass * flow.mass);
    to[1] = (float)(momentum * flow.momentum.x);
    to[2] = (float)(momentum * flow.momentum.y);
    to[3] = (float)(momentum * flow.momentum.z);
    to[4] = (float)(momentum / units.speed * flow.energy);
}

void flow_to_unknowns(const Problem *problem, Conserved flow, Unknowns *unknowns) {
    store_flow(units_of(problem), 1, flow, (float *)unknowns);
}

Conserved worth_of_unknowns(const Problem *problem, const Unknowns *unknowns) {
    const float *x = (const float *)unknowns;
    double speed = units_of(problem).speed;
    return (Conserved){x[0], scale(1 / speed, (Vec3){x[1], x[2], x[3]}), x[4] / square(speed)};
}

Base base_at(const Wave *wave, LocalIndex cell, Primitive s, double steps) {
    const Grid *grid = wave->grid;
    double largest = 0, dt = wave->cells[cell].dt,
           viscosity = gas_viscosity(&wave->options->gas, s.theta);
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
        largest = greater(largest, grid->faces[grid_sides(grid, cell)[slot].face].area);
    return (Base){.state = s,
                  .viscosity = viscosity,
                  .shock_viscosity = s.density * greater(wave->shock_viscosities[cell], 0),
                  .inertia = grid->cells[cell].volume / (steps * dt),
                  .free_flux = effusion_flux(s) * viscosity / (viscosity + dt * pressure_of(s)),
                  .thickness = grid->cells[cell].volume / largest};
}

void share_bases(const Problem *problem, Base *bases) {
    const Grid *grid = problem->grid;
    halo_exchange(problem->halo, bases, sizeof *bases);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Primitive own = bases[cell].state;
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
            Primitive other = bases[neighbor >= 0 ? neighbor : cell].state;
            bases[cell].is_left_out |= greatest_contrast * own.density < other.density ||
                                       greatest_contrast * own.theta < other.theta;
        }
    }
    halo_exchange(problem->halo, bases, sizeof *bases);
}

INLINE Block to_block(Units units, double factor, const Derivative *d) {
    Block block;
#pragma GCC unroll 5
    for (int k = 0; k < BLOCK_SIZE; k++)
        store_flow(units, factor * unit_of(units, k), d->by[k], block.columns[k]);
    return block;
}

INLINE Vec3 axis_of(int variable) {
    return (Vec3){variable == VELOCITY_X, variable == VELOCITY_Y, variable == VELOCITY_Z};
}

// dW/dq, times a factor.
INLINE Derivative storage(double dof, Primitive s, double factor) {
    s.density *= factor;
    Conserved w = to_conserved(dof, s);
    Derivative d = {{[PRESSURE] = w,
                     [THETA] = {-w.mass, scale(-1, w.momentum), -dot(w.momentum, s.velocity) / 2}}};
#pragma GCC unroll 3
    for (int k = VELOCITY_X; k <= VELOCITY_Z; k++)
        d.by[k] = (Conserved){0, scale(s.density, axis_of(k)), dot(w.momentum, axis_of(k))};
    return d;
}

Conserved gain_of_unknowns(const Problem *problem, Primitive base, const Unknowns *unknowns) {
    Derivative d = storage(problem->options->gas.internal_dof, base, 1);
    Units units = units_of(problem);
    Conserved gain = {0};
    for (int k = 0; k < BLOCK_SIZE; k++)
        gain = conserved_add(gain, unit_of(units, k) * (*unknowns)[k], d.by[k]);
    return gain;
}

// Friction and conduction through a face that moves at `velocity`, by their conductances.
INLINE void add_diffusion(Derivative *d, Vec3 normal, Vec3 velocity, double shear,
                          double normal_stress, double heat) {
#pragma GCC unroll 3
    for (int k = VELOCITY_X; k <= VELOCITY_Z; k++) {
        Vec3 force = add_scaled(scale(shear, axis_of(k)),
                                (normal_stress - shear) * dot(normal, axis_of(k)), normal);
        d->by[k] = conserved_add(d->by[k], 1, (Conserved){0, force, dot(force, velocity)});
    }
    d->by[THETA].energy += heat;
}

typedef struct {
    const Wave *wave;
    const Gas *gas;
    Units units;
} Context;

static double conductivity(const Gas *gas, double viscosity) {
    return viscosity * (gas->internal_dof + 5) / (2 * gas->prandtl);
}

// The flux from `own` to `other` per unit area, by the state of `own`.
INLINE Derivative flux_derivative(const Context *context, const Base *own, const Base *other,
                                  Vec3 normal, double per_distance) {
    const Gas *gas = context->gas;
    Primitive a = own->state, b = other->state;
    double c_own = sound_speed(gas, a.theta), c_other = sound_speed(gas, b.theta),
           z_own = a.density * c_own, z_other = b.density * c_other,
           per_impedance = 1 / (z_own + z_other), weight = z_own * per_impedance;
    Vec3 mean = add_scaled(scale(weight, a.velocity), 1 - weight, b.velocity);
    double speed = dot(mean, normal),
           friction = (own->viscosity + other->viscosity) / 2 * per_distance,
           false_friction = (own->shock_viscosity + other->shock_viscosity) / 2 * per_distance +
                            ripple_damping * lesser(own->free_flux, other->free_flux);

    Primitive upwind = speed > 0 ? a : b;
    if (speed == 0)
        upwind = (Primitive){(a.density + b.density) / 2, mean,
                             (pressure_of(a) + pressure_of(b)) / (a.density + b.density)};
    Conserved carried = to_conserved(gas->internal_dof, upwind), pushed = {0, normal, speed};
    carried.energy += pressure_of(upwind);
    Derivative d = storage(gas->internal_dof, a, greater(speed, 0));
    d.by[PRESSURE] =
        conserved_add(d.by[PRESSURE], pressure_of(a),
                      conserved_add(conserved_scale(per_impedance, carried), 1 - weight, pushed));
    Conserved by_speed = conserved_add(conserved_scale(weight, carried), weight * z_other, pushed);
#pragma GCC unroll 3
    for (int k = VELOCITY_X; k <= VELOCITY_Z; k++)
        d.by[k] = conserved_add(d.by[k], dot(normal, axis_of(k)), by_speed);
    // Along thin cells, sound's damping resists a turn of the gas far more than the scheme does.
    // With no friction to match, leaps would grow a false eddy at a stagnation point.
    double thinness = greater(1 - (own->thickness + other->thickness) / 2 * per_distance, 0),
           layer_shear = layer_damping * thinness * weight * z_other;
    add_diffusion(&d, normal, scale(0.5, add(a.velocity, b.velocity)),
                  friction + false_friction + layer_shear, 4.0 / 3 * friction + false_friction,
                  conductivity(gas, own->viscosity * per_distance + false_friction) * a.theta);
    return d;
}

// A wall or a mirror takes pressure, and friction and heat as far as its slip lets it.
static Derivative wall_derivative(const Context *context, const Base *own, const Face *face) {
    const Problem *problem = context->wave->problem;
    const Boundary *wall = boundary_at(problem, face->right);
    Primitive s = own->state, given = given_state(problem, face);
    double distance = face_distance(face), friction = own->viscosity / distance,
           c = sound_speed(context->gas, s.theta);
    SlipWeights slip = slip_weights(wall, context->gas, distance, own->viscosity / pressure_of(s),
                                    boundary_is_mirror(wall) ? s.theta : given.theta);
    Derivative d = {{[PRESSURE] = {.momentum = scale(pressure_of(s), face->normal)}}};
    bool conducts = wall->thermal != THERMAL_ADIABATIC;
    add_diffusion(&d, face->normal, tangential(given.velocity, face->normal),
                  slip.velocity * friction, s.density * c + 4.0 / 3 * friction,
                  conducts * slip.theta * conductivity(context->gas, friction) * s.theta);
    return d;
}

static Primitive changed_state(Primitive s, int variable, double amount) {
    double warming = variable == THETA ? 1 + amount : 1;
    return (Primitive){s.density * (variable == PRESSURE ? 1 + amount : 1) / warming,
                       add_scaled(s.velocity, amount, axis_of(variable)), s.theta * warming};
}

static Conserved sent_flux(double dof, Primitive s, Vec3 normal) {
    return s.density > 0 ? maxwellian_half_flux(dof, s, normal, half_range(s, normal))
                         : (Conserved){0};
}

// The flux out through an open face, from the two half Maxwellians.
static Conserved open_flux(const Context *context, const Face *face, bool dense, Primitive inside) {
    const Problem *problem = context->wave->problem;
    OpenFace open = {boundary_at(problem, face->right), context->gas, face->normal,
                     given_state(problem, face),        inside,       0};
    Primitive outside =
        (dense ? open.boundary->kind->on_face : open.boundary->kind->outside)(&open);
    double dof = context->gas->internal_dof;
    return conserved_add(sent_flux(dof, dense ? outside : inside, face->normal), -1,
                         sent_flux(dof, outside, scale(-1, face->normal)));
}

// By differences, so that it serves every kind.
static Derivative open_derivative(const Context *context, const Base *own, const Face *face) {
    const double step = 1e-4;
    bool dense = is_dense_opening(context->wave, face);
    Conserved flux = open_flux(context, face, dense, own->state);
    Derivative d;
    for (int k = 0; k < BLOCK_SIZE; k++) {
        double amount = k == PRESSURE || k == THETA ? step : step * sqrt(own->state.theta);
        Conserved changed = open_flux(context, face, dense, changed_state(own->state, k, amount));
        d.by[k] = conserved_scale(1 / amount, conserved_add(changed, -1, flux));
    }
    return d;
}

// The cell's inertia, and about an axis the hoop stress.
static Derivative cell_derivative(const Context *context, const Base *own, LocalIndex cell) {
    const Grid *grid = context->wave->grid;
    Primitive s = own->state;
    Derivative d = storage(context->gas->internal_dof, s, own->inertia);
    if (!grid->axisymmetric)
        return d;
    double section = 2 * M_PI * grid->cells[cell].measure, swirl = s.density * s.velocity.z;
    d.by[PRESSURE].momentum.y -= section * (pressure_of(s) + swirl * s.velocity.z);
    d.by[VELOCITY_Y].momentum.y +=
        section * (4.0 / 3 * own->viscosity + own->shock_viscosity) / grid->cells[cell].centroid.y;
    d.by[VELOCITY_Z].momentum.y -= section * 2 * swirl;
    d.by[THETA].momentum.y += section * swirl * s.velocity.z;
    d.by[VELOCITY_Z].momentum.z += section * own->viscosity / grid->cells[cell].centroid.y;
    return d;
}

static void fill_row(const Context *context, const Base *bases, LocalIndex cell, bool transposed,
                     Block *row) {
    const Grid *grid = context->wave->grid;
    const Base *own = &bases[cell];
    Derivative d = cell_derivative(context, own, cell);
    Block diagonal = to_block(context->units, 1, &d), *next = row + 1;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        if (side->neighbor == cell) { // periodic: what leaves comes back
            *next++ = (Block){0};
            continue;
        }
        if (side->neighbor >= 0) {
            Vec3 normal = side_normal(grid, side);
            double per_distance = 1 / face_distance(face);
            const Base *other = &bases[side->neighbor];
            Derivative back = flux_derivative(context, other, own, scale(-1, normal), per_distance);
            d = flux_derivative(context, own, other, normal, per_distance);
            *next++ = to_block(context->units, other->is_left_out ? 0 : -face->area,
                               transposed ? &d : &back);
        } else if (boundary_is_open(boundary_at(context->wave->problem, side->neighbor))) {
            d = open_derivative(context, own, face);
        } else {
            d = wall_derivative(context, own, face);
        }
        Block block = to_block(context->units, face->area, &d);
        block_add(&diagonal, 1, &block);
    }
    *row = diagonal;
    for (; transposed && row < next; row++)
        *row = block_transposed(row);
}

static Context context_of(const Wave *wave) {
    return (Context){wave, &wave->options->gas, units_of(wave->problem)};
}

void fill_jacobian(const Wave *wave, const Base *bases, bool transposed, Matrix *matrix) {
    Context context = context_of(wave);
    for (LocalIndex cell = 0; cell < wave->grid->owned; cell++) {
        Block *row = &matrix->blocks[matrix->starts[cell]];
        if (bases[cell].is_left_out)
            memset(row, 0, (matrix->starts[cell + 1] - matrix->starts[cell]) * sizeof *row);
        else
            fill_row(&context, bases, cell, transposed, row);
    }
}

void load_derivatives(const Wave *wave, const Base *bases, Conserved load, Unknowns *derivatives) {
    Context context = context_of(wave);
    for (LocalIndex w = 0; w < wave->problem->wall_count; w++) {
        const Face *face = wall_face(wave->problem, w);
        Derivative d = wall_derivative(&context, &bases[face->left], face);
        for (int k = 0; k < BLOCK_SIZE && !bases[face->left].is_left_out; k++)
            derivatives[face->left][k] +=
                (float)(context.units.per_flow * face->area * unit_of(context.units, k) *
                        (dot(load.momentum, d.by[k].momentum) + load.energy * d.by[k].energy));
    }
}
