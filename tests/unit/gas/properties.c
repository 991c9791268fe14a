#include "gases.h"

TEST(an_oscillator_has_planck_s_energy_and_gives_back_its_temperature) {
    Mixture m = air_species(AIR);
    m.species[NO].oscillator_count = 2;
    m.species[NO].oscillators[1] = (Oscillator){960, 2};
    assert_true(mixture_prepare(&m));
    double expected = 2719 / expm1(2.719) + 2 * 960 / expm1(0.96);
    assert_close(species_vibrational_energy(&m, NO, 1000) / m.species[NO].gas_constant, expected,
                 1e-10);
    for (int i = 0; i < 40; i++) {
        double t = 20 * pow(1.3, i);
        Sample s = sample_of(&m, (double[]){5, 2, 0.01, 1, 2}, (Temperatures){3 * t, 2 * t, t});
        Temperatures found = mixture_temperatures(&m, &s.makeup, s.theta);
        assert_close(found.translation / t, 3, 1e-12);
        assert_close(found.rotation / t, 2, 1e-12);
        assert_close(found.vibration / t, 1, 1e-7);
    }
    Sample atoms = sample_of(&m, (double[]){0, 0, 0, 1, 1}, (Temperatures){900, 1, 1});
    Temperatures found = mixture_temperatures(&m, &atoms.makeup, atoms.theta);
    assert_close(found.rotation, 900, 1e-9);
    assert_close(found.vibration, 900, 1e-9);
    mixture_release(&m);
}

TEST(one_species_has_bird_s_coefficients) {
    for (int soft = 0; soft < 2; soft++) {
        Mixture m = {0};
        add_species(&m, 66.3e-27, 4.17e-10, 0.81);
        double alpha = m.encounters[0][0].alpha = soft ? 1.4 : 1;
        assert_true(mixture_prepare(&m));
        Transfer t = mixture_transport(&m, (double[]){1}, 1000);
        double hard = 15 * sqrt(M_PI * 66.3e-27 * BOLTZMANN * 273) /
                      (2 * 3.38 * 5.38 * M_PI * 4.17e-10 * 4.17e-10);
        assert_close(hard, 2.1154e-5, 5e-10); // the preset argon
        assert_close(t.viscosity / (hard * pow(1000.0 / 273, 0.81)),
                     (alpha + 1) * (alpha + 2) / (6 * alpha), 1e-13);
        assert_close(t.conductivity / (t.viscosity * m.species[0].gas_constant), 3.75, 1e-13);
        assert_close(t.viscosity / t.diffusion[0], 5 * (2 + alpha) / (3 * alpha * 5.38), 1e-13);
        assert_close(t.internal_diffusion / t.diffusion[0], 1, 1e-13);
        assert_close(t.omega, 0.81, 1e-15);
        mixture_release(&m);
    }
}

// Chapman and Cowling's closed forms for two species: their sections 9.82 and 9.84.
TEST(two_species_have_the_closed_forms) {
    Mixture m = {0};
    const double mass[] = {6.65e-27, 66.3e-27}, d[] = {2.33e-10, 4.17e-10}, x[] = {0.3, 0.7};
    double mu[2], lambda[2], p[2], q[2], share[2], fractions[2], kt = BOLTZMANN * 273;
    for (int s = 0; s < 2; s++) {
        add_species(&m, mass[s], d[s], 0.5); // hard spheres
        mu[s] = 5 * sqrt(mass[s] * kt / M_PI) / (16 * d[s] * d[s]);
        lambda[s] = 3.75 * mu[s] * BOLTZMANN / mass[s];
        share[s] = mass[s] / (mass[0] + mass[1]);
    }
    assert_true(mixture_prepare(&m));
    double reduced = mass[0] * share[1], a = 0.4, b = 0.6, r[2];
    double diffusion = 3 * sqrt(kt / (2 * M_PI * reduced)) / (8 * 3.25e-10 * 3.25e-10), // n D
        e = 2 * (mass[0] + mass[1]) * diffusion / 3;
    for (int s = 0; s < 2; s++) {
        r[s] = 2.0 / 3 + a * mass[s] / mass[1 - s];
        p[s] = share[s] * e / mu[s];
        q[s] = p[s] * (6 * share[1 - s] * share[1 - s] + (5 - 4 * b) * share[s] * share[s] +
                       8 * share[0] * share[1] * a);
    }
    double r_cross = e / (2 * mu[0] * mu[1]) + 4 * a / (3 * e * share[0] * share[1]),
           r_prime = 4.0 / 3 + e / (2 * mu[0]) + e / (2 * mu[1]) - 2 * a;
    double viscosity =
        (x[0] * x[0] * r[0] + x[1] * x[1] * r[1] + x[0] * x[1] * r_prime) /
        (x[0] * x[0] * r[0] / mu[0] + x[1] * x[1] * r[1] / mu[1] + x[0] * x[1] * r_cross);
    double product = share[0] * share[1], gap = share[0] - share[1],
           q_cross = 3 * gap * gap * (5 - 4 * b) + 4 * product * a * (11 - 4 * b) + 2 * p[0] * p[1];
    double q_prime = 15 * BOLTZMANN * e / (2 * (mass[0] + mass[1])) *
                     (p[0] + p[1] + (11 - 4 * b - 8 * a) * product);
    double conductivity =
        (x[0] * x[0] * q[0] * lambda[0] + x[1] * x[1] * q[1] * lambda[1] + x[0] * x[1] * q_prime) /
        (x[0] * x[0] * q[0] + x[1] * x[1] * q[1] + x[0] * x[1] * q_cross);
    mixture_mass_fractions(&m, x, fractions);
    Transfer t = mixture_transport(&m, fractions, 273);
    assert_close(t.viscosity / viscosity, 1, 1e-12);
    assert_close(t.conductivity / conductivity, 1, 1e-12);
    for (int s = 0; s < 2; s++)
        assert_close(t.diffusion[s] / (diffusion * (x[0] * mass[0] + x[1] * mass[1])), 1, 1e-12);
    mixture_release(&m);
}

TEST(restoring_gives_back_the_elements_and_leaves_the_rest) {
    Mixture m = air_species(AIR);
    assert_true(mixture_prepare(&m));
    m.species[O].recombined = O2;
    double wanted[] = {0.7, 0.2, 0, 0, 0.1}, present[] = {0.75, 0.12, 0, 0, 0.13}, factors[AIR];
    mixture_restoring_factors(&m, false, wanted, present, factors);
    for (int s = 0; s < AIR; s++)
        assert_close(factors[s] * present[s], wanted[s], 1e-12);
    mixture_restoring_factors(&m, true, wanted, present, factors); // O and O2 are then one
    assert_close(factors[0], 0.7 / 0.75, 1e-9);
    assert_close(factors[1], 0.3 / 0.25, 1e-9);
    assert_close(factors[4], 0.3 / 0.25, 1e-9);
    mixture_release(&m);
}

// Chapman and Cowling's first approximation for a trace of light hard spheres among heavy ones.
TEST(a_lorentz_gas_has_its_thermal_diffusion) {
    Mixture m = {0};
    add_species(&m, 1e-31, 2e-10, 0.5);
    add_species(&m, 1e-23, 4e-10, 0.5);
    assert_true(mixture_prepare(&m));
    assert_close(mixture_transport(&m, (double[]){0, 1}, 500).thermal_diffusion[0], -5.0 / 13,
                 1e-3);
    double fractions[2];
    mixture_mass_fractions(&m, (double[]){0.3, 0.7}, fractions);
    Transfer t = mixture_transport(&m, fractions, 500);
    assert_close(0.3 * t.thermal_diffusion[0] + 0.7 * t.thermal_diffusion[1], 0, 1e-12);
    mixture_release(&m);
}

// Air at 300 K has 18.5e-6 Pa s and 0.0263 W/(m K).
TEST(air_has_its_measured_coefficients_whatever_species_are_absent) {
    Mixture m = air_species(AIR);
    assert_true(mixture_prepare(&m));
    double fractions[] = {0.767, 0.233, 0, -1e-9, 0};
    Transfer t = mixture_transport(&m, fractions, 300);
    assert_close(t.viscosity / 18.5e-6, 1, 0.02);
    assert_close((t.conductivity + t.internal_diffusion * 288) / 0.0263, 1, 0.03);
    Transfer pure = mixture_transport(&m, (double[]){1, 0, 0, 0, 0}, 273);
    assert_close(pure.viscosity, 1.6579e-5, 1e-9); // the preset nitrogen
    for (int s = 0; s < AIR; s++)
        assert_true(pure.diffusion[s] > pure.viscosity / 2 &&
                    pure.diffusion[s] < 3 * pure.viscosity);
    mixture_release(&m);
}

RUN_TESTS(cmocka_unit_test(an_oscillator_has_planck_s_energy_and_gives_back_its_temperature),
          cmocka_unit_test(one_species_has_bird_s_coefficients),
          cmocka_unit_test(two_species_have_the_closed_forms),
          cmocka_unit_test(restoring_gives_back_the_elements_and_leaves_the_rest),
          cmocka_unit_test(a_lorentz_gas_has_its_thermal_diffusion),
          cmocka_unit_test(air_has_its_measured_coefficients_whatever_species_are_absent))
