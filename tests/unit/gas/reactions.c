#include "reference.h"

static const double fresh[AIR] = {0.79, 0.21}, burnt[AIR] = {0.6, 0.05, 0.03, 0.07, 0.25};

static void check_conserved(const Mixture *m, const Sample *a, const Sample *b) {
    const double *p = a->makeup.fractions, *q = b->makeup.fractions, part = 23.25 / 49.81;
    assert_close(p[N2] + p[N] + part * p[NO], q[N2] + q[N] + part * q[NO], 2e-14);
    assert_close(p[O2] + p[O] + (1 - part) * p[NO], q[O2] + q[O] + (1 - part) * q[NO], 2e-14);
    assert_close(energy_of(m, a), energy_of(m, b), 1e-13 * fabs(energy_of(m, a)) + 1e-7);
}

// Hot air dissociates, and cold atoms recombine. dt is in the time of vibration.
TEST(a_heat_bath_follows_its_equations_at_any_step) {
    Mixture m = reacting_air(REACTIONS_PARK);
    assert_true(mixture_prepare(&m));
    const Sample starts[] = {sample_of(&m, fresh, (Temperatures){20000, 20000, 300}),
                             sample_of(&m, burnt, (Temperatures){1500, 1500, 1500})};
    for (size_t i = 0; i < LENGTH(starts); i++)
        for (int power = -2; power <= 2; power++) {
            double number = i ? 1e26 : 1e23, density = density_of(&m, &starts[i], number),
                   dt = pow(10, power) * 50 / (number * collisions(&m, 0, 0, 20000)), y[VARIABLES];
            Sample sample = starts[i];
            variables_of(&m, &sample, density, y);
            for (int step = 0; step < (power < 0 ? 200 : power < 2 ? 10 : 2); step++) {
                bathe(&m, density, dt, 1, &sample);
                runge_kutta(&m, dt, 2 + (int)(50 * pow(10, power)), y);
                check_variables(&m, &sample, density, y, 0.01);
            }
            check_conserved(&m, &sample, &starts[i]);
        }
    mixture_release(&m);
}

// The least Helmholtz energy at this temperature: n = q exp(the potentials of its atoms), with each
// potential found in turn so that its element is all there. Returns the energy.
static double least_free_energy(const Mixture *m, const double elements[2], double t, double *y) {
    double q[AIR], atoms[2] = {0, 0}, energy = 0;
    for (int s = 0; s < AIR; s++)
        q[s] = log_partition(m, s, t);
    double mixed = exp(q[NO] - q[N] - q[O]),
           twin[] = {exp(q[N2] - 2 * q[N]), exp(q[O2] - 2 * q[O])};
    for (int turn = 0; turn < 200; turn++) {
        int e = turn % 2;
        double b = 1 + mixed * atoms[1 - e];
        atoms[e] = 2 * elements[e] / (b + sqrt(b * b + 8 * twin[e] * elements[e]));
        y[N + e] = atoms[e];
        y[N2 + e] = twin[e] * atoms[e] * atoms[e];
    }
    y[NO] = mixed * atoms[0] * atoms[1];
    y[MOTION] = y[SPIN] = y[SWING] = 0;
    for (int s = 0; s < AIR; s++) {
        y[MOTION] += 1.5 * t * y[s];
        y[SPIN] += s < N ? t * y[s] : 0;
        y[SWING] += planck_energy(m, s, t) * y[s];
        energy += formation_of(m, s) * y[s];
    }
    return energy + y[MOTION] + y[SPIN] + y[SWING];
}

static void equilibrium_of(const Mixture *m, const Sample *sample, double density, double *y) {
    variables_of(m, sample, density, y);
    double elements[] = {2 * y[N2] + y[NO] + y[N], 2 * y[O2] + y[NO] + y[O]}, low = 1000,
           high = 1e5;
    for (int turn = 0; turn < 50; turn++) {
        double t = (low + high) / 2, excess = least_free_energy(m, elements, t, y) -
                                              energy_of(m, sample) * density / BOLTZMANN;
        *(excess > 0 ? &high : &low) = t;
    }
}

TEST(one_long_step_ends_at_the_least_free_energy) {
    for (int rule = MODE_EQUILIBRIUM; rule <= MODE_RELAXING; rule++) {
        Mixture m = reacting_air(REACTIONS_PARK);
        m.rotation = m.vibration = (ModeRule)rule;
        assert_true(mixture_prepare(&m));
        for (int i = 0; i < 10; i++) {
            double t = 6000 * pow(1.45, i), y[VARIABLES], density = i % 2 ? 1 : 0.01;
            Sample start = sample_of(&m, i % 3 ? fresh : burnt, (Temperatures){t, 300, 300}),
                   s = start;
            bathe(&m, density, 1e3, 1, &s);
            equilibrium_of(&m, &start, density, y);
            check_variables(&m, &s, density, y, 1e-3);
            check_conserved(&m, &s, &start);
        }
        mixture_release(&m);
    }
}

TEST(an_absent_element_changes_nothing) {
    Mixture m = reacting_air(REACTIONS_PARK);
    assert_true(mixture_prepare(&m));
    Sample start = sample_of(&m, (double[]){0.8, 0, 0, 0.2, 0}, (Temperatures){5e4, 5000, 2e4}),
           s = start;
    double y[VARIABLES];
    bathe(&m, 0.01, 1, 1, &s);
    equilibrium_of(&m, &start, 0.01, y);
    check_variables(&m, &s, 0.01, y, 1e-3);
    mixture_release(&m);
}

// The usual temperatures are a running mean over a hundred steps, and start a third too hot.
TEST(equilibrium_is_stable_with_usual_temperatures) {
    Mixture m = reacting_air(REACTIONS_PARK);
    assert_true(mixture_prepare(&m));
    Sample start = sample_of(&m, burnt, (Temperatures){6000, 6000, 6000});
    double y[VARIABLES];
    equilibrium_of(&m, &start, 1, y);
    for (int power = 0; power < 9; power++) {
        Sample s = start;
        Temperatures usual = {8000, 8000, 8000};
        for (int step = 0; step < 3000; step++) {
            Sample before = s;
            mixture_advance(&m, 1, 3e-9 * pow(3, power), &before, &usual, &s);
            Temperatures own = mixture_temperatures(&m, &s.makeup, s.theta);
            usual.translation += (own.translation - usual.translation) / 100;
            usual.rotation += (own.rotation - usual.rotation) / 100;
            usual.vibration += (own.vibration - usual.vibration) / 100;
        }
        check_variables(&m, &s, 1, y, 1e-3);
    }
    mixture_release(&m);
}

// Transport takes away just what the sources bring.
TEST(a_steady_state_does_not_depend_on_the_step) {
    Mixture m = reacting_air(REACTIONS_PARK);
    assert_true(mixture_prepare(&m));
    const Temperatures usual = {9000, 8500, 7000};
    const Sample steady = sample_of(&m, burnt, usual);
    double y[VARIABLES], dy[VARIABLES], density = 1e-2;
    variables_of(&m, &steady, density, y);
    slopes(&m, y, dy);
    for (int i = 0; i < 12; i++) {
        double dt = 1e-7 / pow(3, i / 2 % 6), scale = dt * BOLTZMANN / density;
        Sample s = steady;
        for (int k = 0; k < AIR; k++)
            s.makeup.fractions[k] -= scale * dy[k] / m.species[k].gas_constant;
        s.theta -= scale * dy[MOTION] / 1.5;
        s.makeup.rotation -= scale * dy[SPIN];
        s.makeup.vibration -= scale * dy[SWING];
        mixture_advance(&m, density, dt, &steady, i % 2 ? &usual : NULL, &s);
        check_variables(&m, &s, density, y, 1e-5);
    }
    mixture_release(&m);
}

static double uniform(uint64_t *seed) {
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return (double)(*seed >> 11) / 0x1p53;
}

static Sample noisy_sample(const Mixture *m, uint64_t *seed) {
    double moles[AIR];
    for (int s = 0; s < AIR; s++)
        moles[s] = uniform(seed) < 0.3 && s ? 0 : pow(1e-8, pow(uniform(seed), 3));
    Temperatures t = {5e4 * pow(1e-6, pow(uniform(seed), 3)), 3e4 * uniform(seed),
                      3e4 * pow(uniform(seed), 4)};
    Sample sample = sample_of(m, moles, t);
    sample.makeup.vibration -= 1e-4 * sample.theta;
    sample.makeup.fractions[NO] -= 1e-9;
    return sample;
}

TEST(noise_leaves_the_gas_positive_and_its_sums_whole) {
    uint64_t seed = 1;
    for (int rule = REACTIONS_PARK; rule <= REACTIONS_TCE; rule++) {
        Mixture m = reacting_air((ReactionRule)rule);
        assert_true(mixture_prepare(&m));
        for (int i = 0; i < 1000; i++) {
            Sample before = noisy_sample(&m, &seed), other = noisy_sample(&m, &seed),
                   forced = i % 3 ? other : before, s = forced;
            Temperatures usual = mixture_temperatures(&m, &other.makeup, 2 * other.theta);
            mixture_advance(&m, 0.01, 1e-14 * pow(1e14, uniform(&seed)), &before,
                            i % 2 ? &usual : NULL, &s);
            check_conserved(&m, &s, &forced);
            assert_true(s.theta >= 0 && s.makeup.rotation >= 0 && s.makeup.vibration >= 0);
            for (int k = 0; k < AIR; k++)
                assert_true(s.makeup.fractions[k] >= fmin(forced.makeup.fractions[k], 0));
        }
        mixture_release(&m);
    }
}

// A molecule and an atom have just the degrees of freedom for which the probability is made.
TEST(tce_gives_the_arrhenius_rate_where_no_probability_is_cut) {
    Mixture m = air_species(AIR);
    m.reactions = REACTIONS_TCE;
    add_reaction(&m, NO, NO_SPECIES, N, O, O, 1e-17, 0, 75500);
    assert_true(mixture_prepare(&m));
    for (int i = 0; i < 8; i++) {
        double t = 4000 * pow(1.3, i), rate = 1e-17 * exp(-75500 / t), dt = 1e-5 / (1e20 * rate);
        Sample s = sample_of(&m, (double[]){0, 0, 1e-6, 0, 1}, (Temperatures){t, t, t});
        double first = s.makeup.fractions[NO];
        bathe(&m, density_of(&m, &s, 1e20), dt, 1, &s);
        assert_close((1 - s.makeup.fractions[NO] / first) / 1e-5, 1, 0.01);
    }
    mixture_release(&m);
}

// SPARTA's heat bath at 1e20 /m3 with 30,000 particles, after 0.4 ms.
TEST(tce_gives_the_heat_bath_of_dsmc) {
    Mixture m = reacting_air(REACTIONS_TCE);
    m.rotational_law = m.vibrational_law = LAW_DSMC_VARIABLE;
    assert_true(mixture_prepare(&m));
    Sample s = sample_of(&m, fresh, (Temperatures){15000, 15000, 200});
    bathe(&m, density_of(&m, &s, 1e20), 2e-6, 200, &s);
    double r = mixture_gas_constant(&m, s.makeup.fractions);
    assert_close(s.theta / r / 10013, 1, 0.05);
    assert_close(s.makeup.fractions[O] * m.species[O].gas_constant / r / 0.18, 1, 0.1);
    mixture_release(&m);
}

RUN_TESTS(cmocka_unit_test(a_heat_bath_follows_its_equations_at_any_step),
          cmocka_unit_test(one_long_step_ends_at_the_least_free_energy),
          cmocka_unit_test(an_absent_element_changes_nothing),
          cmocka_unit_test(equilibrium_is_stable_with_usual_temperatures),
          cmocka_unit_test(a_steady_state_does_not_depend_on_the_step),
          cmocka_unit_test(noise_leaves_the_gas_positive_and_its_sums_whole),
          cmocka_unit_test(tce_gives_the_arrhenius_rate_where_no_probability_is_cut),
          cmocka_unit_test(tce_gives_the_heat_bath_of_dsmc))
