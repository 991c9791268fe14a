// The closed-form moments and fluxes beside brute-force quadrature of the paper's distributions.
#include "check.h"

#include "base/memory.h"
#include "kinetic/quadrature.h"
#include "kinetic/wave_flux.h"

static const double tolerance = 1e-8;

static void assert_conserved(Conserved value, Conserved expected, double mass, double speed) {
    assert_close(value.mass, expected.mass, tolerance * mass);
    assert_close(norm(subtract(value.momentum, expected.momentum)), 0, tolerance * mass * speed);
    assert_close(value.energy, expected.energy, tolerance * mass * speed * speed);
}

// The change of ln g for a change of density, velocity and theta.
static double log_change(double dof, Primitive g, const Molecule *m, double relative_density,
                         Vec3 velocity, double relative_theta) {
    Vec3 c = subtract(m->u, g.velocity);
    return relative_density + dot(c, velocity) / g.theta +
           relative_theta * ((dot(c, c) + m->xi_squared) / g.theta - dof - 3) / 2;
}

// u.grad g / g
static double streaming(double dof, Primitive g, const Gradient *gradient, const Molecule *m) {
    double warming = dot(m->u, gradient->theta) / g.theta;
    Vec3 velocity = {dot(m->u, gradient->velocity[0]), dot(m->u, gradient->velocity[1]),
                     dot(m->u, gradient->velocity[2])};
    return log_change(dof, g, m, dot(m->u, gradient->pressure) / (g.density * g.theta) - warming,
                      velocity, warming);
}

// dg/dt from the compatibility condition, as the changes of relative density, velocity and relative
// theta.
static MaxwellianPerturbation time_derivative(double dof, Primitive g, const Gradient *gradient,
                                              Molecule *molecules) {
    Conserved rate = {0};
    list_molecules(dof, g, (Vec3){1, 0, 0}, -INFINITY, molecules);
    for (const Molecule *m = molecules; m < molecules + MOLECULES; m++)
        rate = conserved_add(rate, -m->weight * streaming(dof, g, gradient, m) / g.density,
                             invariants(m));
    Vec3 velocity = add_scaled(rate.momentum, -rate.mass, g.velocity);
    double energy = rate.energy - rate.mass * to_conserved(dof, g).energy / g.density -
                    dot(g.velocity, velocity);
    return (MaxwellianPerturbation){rate.mass, velocity, 2 * energy / ((dof + 3) * g.theta)};
}

static double evolving(double dof, Primitive g, MaxwellianPerturbation rate, const Molecule *m) {
    return log_change(dof, g, m, rate.density, rate.velocity, rate.temperature);
}

// g^S/g - 1 for the heat flux (1 - Pr) Q.
static double shakhov(double dof, Primitive g, Vec3 heat_flux, const Molecule *m) {
    Vec3 c = subtract(m->u, g.velocity);
    return dot(c, heat_flux) / ((dof + 5) * g.density * g.theta * g.theta) *
           ((dot(c, c) + m->xi_squared) / g.theta - dof - 5);
}

static Vec3 fourier(double dof, Primitive g, double time, Vec3 theta_gradient) {
    return scale(-time * (dof + 5) / 2 * g.density * g.theta, theta_gradient);
}

typedef struct {
    Gas gas;
    WaveCell left, right;
    double weight; // H
    Gradient at_face;
    Vec3 normal;
} Problem;

// Eq. (27) and Eq. (28) for one side. g0 is taken at a later time, which stands for
// dg0/dt.
static Conserved side_by_quadrature(const Problem *p, const WaveCell *cell, Primitive g0,
                                    Vec3 normal, Molecule *molecules) {
    double dof = p->gas.internal_dof, dt = cell->dt, tau = cell->tau,
           excess = 1 / p->gas.prandtl - 1;
    Deltas delta = integrate_in_time(dt / tau);
    double unsampled = (1 - cell->eta) * exp(-dt / tau);
    Primitive g = cell->state;
    MaxwellianPerturbation rate = time_derivative(dof, g, &cell->gradient, molecules),
                           face_rate = time_derivative(dof, g0, &p->at_face, molecules);
    Conserved flux = {0};
    list_molecules(dof, g, normal, 0, molecules);
    for (const Molecule *m = molecules; m < molecules + MOLECULES; m++) {
        double stream = streaming(dof, g, &cell->gradient, m);
        double target =
            1 + shakhov(dof, g, scale((dof + 5) / 2 * g.density * g.theta, cell->shakhov), m);
        double f = cell->wave_fraction * ((delta.colliding + unsampled) * target +
                                          (delta.colliding_slope - unsampled / 2) * dt * stream) -
                   p->weight * delta.d * tau * (stream + evolving(dof, g, rate, m));
        flux = conserved_add(flux, m->weight * dot(m->u, normal) * f, invariants(m));
    }
    list_molecules(dof, g0, normal, 0, molecules);
    for (const Molecule *m = molecules; m < molecules + MOLECULES; m++) {
        double change = streaming(dof, g0, &p->at_face, m) + evolving(dof, g0, face_rate, m);
        double f =
            delta.a * (1 + shakhov(dof, g0, fourier(dof, g0, excess * tau, p->at_face.theta), m)) +
            dt * delta.b * change;
        flux = conserved_add(flux, m->weight * dot(m->u, normal) * f, invariants(m));
    }
    return flux;
}

static Conserved half_by_quadrature(double dof, Primitive g, Vec3 normal, Molecule *molecules) {
    Conserved sum = {0};
    list_molecules(dof, g, normal, 0, molecules);
    for (const Molecule *m = molecules; m < molecules + MOLECULES; m++)
        sum = conserved_add(sum, m->weight, invariants(m));
    return sum;
}

static FaceSide prepare(const Problem *p, WaveCell cell) {
    cell.time = time_coefficients(cell.dt / cell.tau, exp(-cell.dt / cell.tau));
    cell.chapman_enskog =
        nonequilibrium_scale(-p->weight * cell.tau, gradient_nonequilibrium(&cell.gradient));
    FaceSide side = {cell.state, wave_side(&p->gas, &cell)};
    side.wave.is_whole = 0; // the integrals are those of the linear distribution, negative or not
    return side;
}

// delta_a g + delta_b u.grad g + delta_c dg/dt is delta_a g at a later time, plus delta_b Dg.
static Primitive advanced(const Problem *p, const WaveCell *cell, Molecule *molecules) {
    Deltas delta = integrate_in_time(cell->dt / cell->tau);
    double time = (delta.c - delta.b) / delta.a * cell->dt;
    Primitive g = cell->state;
    MaxwellianPerturbation rate =
        time_derivative(p->gas.internal_dof, g, &cell->gradient, molecules);
    return (Primitive){g.density * (1 + time * rate.density),
                       add_scaled(g.velocity, time, rate.velocity),
                       g.theta * (1 + time * rate.temperature)};
}

static void check_problem(const Problem *p, Molecule *molecules) {
    double dof = p->gas.internal_dof;
    Vec3 back = scale(-1, p->normal);
    Primitive g0 = interface_state(gas_gamma(&p->gas), advanced(p, &p->left, molecules),
                                   advanced(p, &p->right, molecules), p->normal, 0);
    Conserved out = side_by_quadrature(p, &p->left, g0, p->normal, molecules),
              in = side_by_quadrature(p, &p->right, g0, back, molecules);

    FaceInput inputs[LANES];
    Conserved fluxes[LANES];
    for (int i = 0; i < LANES; i++)
        inputs[i] = (FaceInput){prepare(p, p->left), prepare(p, p->right),
                                gradient_nonequilibrium(&p->at_face), p->normal};
    wave_flux_batch(dof, inputs, fluxes);
    // Relative to the wave's own flux, which is a hundred-millionth of the gas's at the smallest
    // dt/tau.
    double speed = norm(g0.velocity) + sqrt(g0.theta);
    assert_conserved(fluxes[0], conserved_add(out, -1, in), fabs(out.mass) + fabs(in.mass), speed);
    for (int i = 1; i < LANES; i++) // or the result would depend on the partition
        assert_memory_equal(&fluxes[i], &fluxes[0], sizeof(Conserved));
}

static Vec3 within(int dimension, Vec3 a) {
    return (Vec3){a.x, a.y, dimension == 3 ? a.z : 0};
}

static Gradient some_gradient(int dimension, double size) {
    return (Gradient){
        within(dimension, scale(size, (Vec3){0.3, -0.5, 0.2})),
        {within(dimension, scale(size, (Vec3){0.4, 0.7, -0.3})),
         within(dimension, (Vec3){-0.2, 0.1, 0.6}),
         within(dimension, dimension == 3 ? (Vec3){0.5, -0.4, 0.25} : (Vec3){0, 0, 0})},
        within(dimension, scale(size * size, (Vec3){-0.6, 0.2, 0.45}))};
}

static Problem make_problem(int dimension, double dof, double prandtl, double x, double speed,
                            double eta) {
    Vec3 normal = within(dimension, (Vec3){0.48, -0.6, 0.64}),
         skew = scale(1 - prandtl, within(dimension, (Vec3){0.2, 0.1, -0.15}));
    double dt = 0.1 * lesser(1, x); // tau stays at or below the gradients' time
    Primitive left = {1.3, within(dimension, (Vec3){speed, 0.3, -0.4}), 0.8},
              right = {0.6, within(dimension, (Vec3){0.8 * speed, -0.5, 0.2}), 1.7};
    return (Problem){
        .gas = {.internal_dof = dof, .prandtl = prandtl},
        .left = {.state = left,
                 .gradient = some_gradient(dimension, 1),
                 .dt = dt,
                 .tau = dt / x,
                 .wave_fraction = 0.7,
                 .eta = eta,
                 .shakhov = skew},
        .right = {.state = right,
                  .gradient = some_gradient(dimension, -0.7),
                  .dt = dt,
                  .tau = 1.6 * dt / x,
                  .wave_fraction = 0.4,
                  .eta = eta * eta,
                  .shakhov = scale(-0.5, skew)},
        .weight = 1 - eta,
        .at_face = some_gradient(dimension, 0.4),
        .normal = scale(1 / norm(normal), normal),
    };
}

TEST(flux_equals_quadrature) {
    Molecule *molecules = NEW(Molecule, MOLECULES);
    const double speeds[] = {0.2, -2.5, 9}, etas[] = {0, 0.6, 1};
    for (int exponent = -16; exponent <= 16; exponent++) {
        for (int variant = 0; variant < 8; variant++) {
            for (int k = 0; k < 3; k++) {
                Problem p = make_problem(variant & 1 ? 3 : 2, variant & 2 ? 2 : 0,
                                         variant & 4 ? 2.0 / 3 : 1, pow(10, exponent / 2.0),
                                         speeds[(k + variant + exponent + 16) % 3], etas[k]);
                check_problem(&p, molecules);
            }
        }
    }
    free(molecules);
}

TEST(coefficients_equal_quadrature) {
    for (int exponent = -160; exponent <= 160; exponent++) {
        double x = pow(10, exponent / 20.0);
        TimeCoefficients t = time_coefficients(x, exp(-x));
        Deltas delta = integrate_in_time(x);
        const double pairs[][2] = {{t.a, delta.a},
                                   {t.b, delta.b},
                                   {t.c, delta.c},
                                   {t.d, delta.d},
                                   {t.colliding, delta.colliding},
                                   {t.colliding_slope, delta.colliding_slope}};
        for (size_t i = 0; i < LENGTH(pairs); i++)
            assert_close(pairs[i][0] / pairs[i][1], 1, tolerance);
    }
}

TEST(half_states_equal_quadrature) {
    Molecule *molecules = NEW(Molecule, MOLECULES);
    for (int i = -8; i <= 8; i++) {
        Problem p = make_problem(2 + (i & 1), i & 2, 1, 1, i, 0);
        Primitive g = p.left.state;
        Conserved expected = half_by_quadrature(p.gas.internal_dof, g, p.normal, molecules);
        assert_conserved(half_state(p.gas.internal_dof, g, p.normal, half_range(g, p.normal)),
                         expected, expected.mass, 1 + fabs((double)i));
        Conserved flux = {0};
        for (const Molecule *m = molecules; m < molecules + MOLECULES; m++)
            flux = conserved_add(flux, m->weight * dot(m->u, p.normal), invariants(m));
        assert_conserved(
            maxwellian_half_flux(p.gas.internal_dof, g, p.normal, half_range(g, p.normal)), flux,
            flux.mass, 1 + fabs((double)i));
        assert_close(half_mass_flux(g, half_range(g, p.normal)) / dot(expected.momentum, p.normal),
                     1, tolerance);
    }
    free(molecules);
}

// With no particles the two parts together must give Navier-Stokes at any dt/tau.
TEST(wave_alone_carries_viscosity_and_conduction) {
    for (int exponent = -4; exponent <= 4; exponent++) {
        Gas gas = {.internal_dof = 2, .prandtl = 0.72};
        double tau = 1e-3, rate = 0.3, warming = 0.2;
        Gradient gradient = {.velocity = {[1] = {rate, 0, 0}}, .theta = {warming, 0, 0}};
        Problem p = {.gas = gas, .weight = 1};
        WaveCell cell = {.state = {2, {0, 0, 0}, 1.5},
                         .gradient = gradient,
                         .dt = tau * pow(10, exponent),
                         .tau = tau,
                         .wave_fraction = 1,
                         .shakhov = {-tau * warming * (1 / gas.prandtl - 1), 0, 0}};
        FaceInput inputs[LANES];
        Conserved fluxes[LANES];
        for (int i = 0; i < LANES; i++)
            inputs[i] = (FaceInput){prepare(&p, cell),
                                    prepare(&p, cell),
                                    gradient_nonequilibrium(&gradient),
                                    {1, 0, 0}};
        wave_flux_batch(gas.internal_dof, inputs, fluxes);
        double viscosity = tau * 3;
        assert_conserved(
            fluxes[0],
            (Conserved){0, {3, -viscosity * rate, 0}, -3.5 * viscosity / gas.prandtl * warming},
            viscosity, 1);
    }
}

TEST(wall_emits_its_maxwellian) {
    Molecule *molecules = NEW(Molecule, MOLECULES);
    Vec3 normal = {0.6, 0, 0.8};
    Primitive wall = {1, {0.4, 1, -0.3}, 0.7};
    Conserved incident = {0.9, {1.1, 0.2, 0.5}, 2.4}, emitted = {0};
    list_molecules(2, wall, scale(-1, normal), 0, molecules);
    for (const Molecule *m = molecules; m < molecules + MOLECULES; m++)
        emitted = conserved_add(emitted, -m->weight * dot(m->u, normal), invariants(m));
    Conserved mirrored = {incident.mass, mirror(incident.momentum, normal), incident.energy};
    Conserved expected = conserved_add(
        conserved_add(incident, -0.75 * incident.mass / emitted.mass, emitted), -0.25, mirrored);
    assert_conserved(wall_flux(2, incident, normal, wall.velocity, wall.theta, 0.75), expected, 1,
                     1);
    free(molecules);
}

// Heat flows against a stream at 3 sqrt(R T), so that the tail which runs upstream is negative.
TEST(a_negative_tail_is_made_realisable) {
    Primitive g = {1, {-3, 0.5, 0}, 1};
    Vec3 normal = {1, 0, 0};
    HalfRange half = half_range(g, normal);
    Conserved maxwellian = maxwellian_half_flux(0, g, normal, half);
    for (int tenths = 0; tenths <= 8; tenths++) {
        NonEquilibrium cooling = {.heat_flux = {-0.1 * tenths, 0, 0}};
        Conserved sent =
            half_flux(0, g, (MaxwellianPerturbation){.density = 1}, cooling, normal, half);
        double fraction = unrealisable_fraction(sent, maxwellian);
        assert_true(tenths == 0 ? fraction == 0 : sent.mass < 0 && fraction > 0);
        sent = conserved_add(sent, fraction, conserved_add(maxwellian, -1, sent));
        assert_true(sent.mass > 0.099 * maxwellian.mass);
        assert_true(internal_energy(sent) > 0.099 * internal_energy(maxwellian));
    }
    assert_true(unrealisable_fraction((Conserved){0}, (Conserved){0}) == 0);
}

RUN_TESTS(cmocka_unit_test(a_negative_tail_is_made_realisable),
          cmocka_unit_test(flux_equals_quadrature), cmocka_unit_test(coefficients_equal_quadrature),
          cmocka_unit_test(half_states_equal_quadrature),
          cmocka_unit_test(wave_alone_carries_viscosity_and_conduction),
          cmocka_unit_test(wall_emits_its_maxwellian))
