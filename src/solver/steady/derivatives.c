// A face's flux is that of sound and of advection, taken apart. With u* and p* as in
// kinetic/interface.h, and H = (rho, rho U, rho E + p) from upwind:
//
//   dF = H du* + (0, n, u*) dp* + u* dW(upwind) + the viscous terms
//
// Each part is dissipative by itself at any Mach number, which Jacobi's method needs. It also needs
// z = alpha = 1.
#include "solver/steady/derivatives.h"

INLINE Vec3 axis_of(int variable) {
    return (Vec3){variable == VELOCITY_X, variable == VELOCITY_Y, variable == VELOCITY_Z};
}

Derivative storage(double dof, Primitive s, double factor) {
    s.density *= factor;
    Conserved w = to_conserved(dof, s);
    Derivative d = {{[PRESSURE] = w,
                     [THETA] = {-w.mass, scale(-1, w.momentum), -dot(w.momentum, s.velocity) / 2}}};
#pragma GCC unroll 3
    for (int k = VELOCITY_X; k <= VELOCITY_Z; k++)
        d.by[k] = (Conserved){0, scale(s.density, axis_of(k)), dot(w.momentum, axis_of(k))};
    return d;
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

static double conductivity(const Gas *gas, const Base *own, double viscosity) {
    return viscosity * (gas->internal_dof + 5) / (2 * own->prandtl);
}

Derivative flux_derivative(const Wave *wave, const Base *own, const Base *other, Vec3 normal,
                           double per_distance) {
    const Gas *gas = &wave->options->gas;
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
                  conductivity(gas, own, own->viscosity * per_distance + false_friction) * a.theta);
    return d;
}

void add_capacity(const Base *own, const Base *other, Vec3 normal, double per_distance,
                  Derivative *out, Derivative *back) {
    double exchange = inflow_from(own, other, normal) +
                      (own->viscosity + other->viscosity) / (2 * own->prandtl) * per_distance;
    out->by[THETA].energy += exchange * own->capacity * own->state.theta;
    back->by[THETA].energy +=
        exchange * lesser(own->capacity, other->capacity) * other->state.theta;
}

// A wall or a mirror takes pressure, and friction and heat as far as its slip lets it.
Derivative wall_derivative(const Wave *wave, const Base *own, const Face *face) {
    const Problem *problem = wave->problem;
    const Boundary *wall = boundary_at(problem, face->right);
    Primitive s = own->state, given = given_state(problem, face);
    double distance = face_distance(face), friction = own->viscosity / distance,
           c = sound_speed(&wave->options->gas, s.theta);
    SlipWeights slip =
        slip_weights(wall, &wave->options->gas, distance, own->viscosity / pressure_of(s),
                     boundary_is_mirror(wall) ? s.theta : given.theta);
    Derivative d = {{[PRESSURE] = {.momentum = scale(pressure_of(s), face->normal)}}};
    bool conducts = wall->thermal != THERMAL_ADIABATIC;
    add_diffusion(&d, face->normal, tangential(given.velocity, face->normal),
                  slip.velocity * friction, s.density * c + 4.0 / 3 * friction,
                  conducts * slip.theta * conductivity(&wave->options->gas, own, friction) *
                      s.theta);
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
static Conserved open_flux(const Wave *wave, const Face *face, bool dense, Primitive inside) {
    const Problem *problem = wave->problem;
    OpenFace open = {boundary_at(problem, face->right),
                     &wave->options->gas,
                     face->normal,
                     given_state(problem, face),
                     inside,
                     0};
    Primitive outside =
        (dense ? open.boundary->kind->on_face : open.boundary->kind->outside)(&open);
    double dof = wave->options->gas.internal_dof;
    return conserved_add(sent_flux(dof, dense ? outside : inside, face->normal), -1,
                         sent_flux(dof, outside, scale(-1, face->normal)));
}

// By differences, so that it serves every kind.
Derivative open_derivative(const Wave *wave, const Base *own, const Face *face) {
    const double step = 1e-4;
    bool dense = is_dense_opening(wave, face);
    Conserved flux = open_flux(wave, face, dense, own->state);
    Derivative d;
    for (int k = 0; k < VARIABLES; k++) {
        double amount = k == PRESSURE || k == THETA ? step : step * sqrt(own->state.theta);
        Conserved changed = open_flux(wave, face, dense, changed_state(own->state, k, amount));
        d.by[k] = conserved_scale(1 / amount, conserved_add(changed, -1, flux));
    }
    return d;
}

Derivative cell_derivative(const Wave *wave, const Base *own, LocalIndex cell) {
    const Grid *grid = wave->grid;
    Primitive s = own->state;
    Derivative d = storage(wave->options->gas.internal_dof, s, own->inertia);
    d.by[THETA].energy += own->inertia * own->capacity * pressure_of(s);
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
