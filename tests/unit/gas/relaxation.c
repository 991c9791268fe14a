#include "reference.h"

static const double nitrogen[] = {1}, number = 1e22;

TEST(the_laws_give_their_formulas) {
    Mixture m = air_species(1);
    m.rotational_law = m.vibrational_law = LAW_FORMULA;
    assert_true(mixture_prepare(&m));
    for (int i = 0; i < 20; i++) {
        double t = 1000 * pow(1.2, i), r = m.species[0].gas_constant,
               parker = 18.1 / (1 + 2.7842 * sqrt(91.5 / t) + 5.609 * 91.5 / t);
        double a = 1.16e-3 * sqrt(14.0) * pow(3371, 4.0 / 3), b = 0.015 * pow(14, 0.25),
               millikan =
                   exp(a * (pow(t, -1.0 / 3) - b) - 18.42) * 101325 / (number * BOLTZMANN * t),
               park = 1 / (number * sqrt(8 * r * t / M_PI) * 3e-21 * pow(5e4 / t, 2));
        ModeRates rates = mixture_relaxation_rates(&m, nitrogen, number * BOLTZMANN / r, t);
        assert_close(rates.rotation * parker / (number * collisions(&m, 0, 0, t)), 1, 1e-4);
        assert_close(rates.vibration * (millikan + park), 1, 5e-3);
    }
    mixture_release(&m);
}

// dt is in the time of rotation, and then in that of vibration.
TEST(a_heat_bath_follows_its_equations_at_any_step) {
    Mixture m = air_species(2);
    assert_true(mixture_prepare(&m));
    Sample start = sample_of(&m, (double[]){0.79, 0.21}, (Temperatures){12000, 300, 300});
    double density = density_of(&m, &start, number), y[VARIABLES];
    for (int power = -2; power <= 3; power++) {
        double dt = pow(10, power) * 5 / (number * collisions(&m, 0, 0, 12000));
        Sample sample = start;
        variables_of(&m, &start, density, y);
        for (int step = 0; step < (power < 0 ? 300 : power < 2 ? 20 : 2); step++) {
            bathe(&m, density, dt, 1, &sample);
            runge_kutta(&m, dt, 1 + (int)(10 * pow(10, power)), y);
            check_variables(&m, &sample, density, y, 0.01);
            assert_close(energy_of(&m, &sample) / energy_of(&m, &start), 1, 1e-14);
        }
    }
    mixture_release(&m);
}

TEST(a_long_step_and_the_rule_of_equilibrium_end_at_one_temperature) {
    for (int i = 0; i < 2; i++) {
        Mixture m = air_species(2);
        m.rotation = m.vibration = i ? MODE_EQUILIBRIUM : MODE_RELAXING;
        assert_true(mixture_prepare(&m));
        Sample s = sample_of(&m, (double[]){0.79, 0.21}, (Temperatures){9000, 100, 100});
        bathe(&m, 1e-3, i ? 0 : 10, 1, &s);
        Temperatures t = mixture_temperatures(&m, &s.makeup, s.theta);
        assert_close(t.rotation / t.translation, 1, 1e-5);
        assert_close(t.vibration / t.translation, 1, 1e-5);
        mixture_release(&m);
    }
}

TEST(a_frozen_mode_keeps_its_energy) {
    Mixture m = air_species(1);
    m.vibration = MODE_FROZEN;
    assert_true(mixture_prepare(&m));
    Sample start = sample_of(&m, nitrogen, (Temperatures){9000, 1000, 2000}), s = start;
    bathe(&m, 1e-3, 10, 1, &s);
    assert_close(s.makeup.vibration, start.makeup.vibration, 0);
    assert_close(s.theta / m.species[0].gas_constant, (1.5 * 9000 + 1000) / 2.5, 1e-3);
    mixture_release(&m);
}

// Heating translation at the rate q leaves T - T_r at 2 q tau/(5 R): the bulk viscosity.
TEST(a_forced_mode_keeps_its_true_lag) {
    Mixture m = air_species(1);
    m.vibration = MODE_FROZEN;
    assert_true(mixture_prepare(&m));
    const Temperatures usual = {1000, 1000, 1000};
    double r = m.species[0].gas_constant, tau = 5 / (number * collisions(&m, 0, 0, 1000));
    for (int power = -2; power <= 6; power++) {
        double dt = tau * pow(10, power), heating = 10 * r / fmax(dt, tau);
        Sample s = sample_of(&m, nitrogen, usual);
        for (int step = 0; step < (power < 0 ? 1000 : 10); step++) {
            Sample before = s;
            s.theta += heating * dt / 1.5;
            mixture_advance(&m, number * BOLTZMANN / r, dt, &before, &usual, &s);
        }
        assert_close((s.theta - s.makeup.rotation) / (0.4 * heating * tau), 1, 1e-3);
    }
    mixture_release(&m);
}

// Heat baths of nitrogen at 1e20 /m3 by SPARTA, with 30,000 to 60,000 particles.
TEST(the_laws_of_dsmc_give_its_heat_baths) {
    static const struct {
        RelaxationLaw law;
        ModeRule vibration;
        Temperatures start;
        double time, rotation, swing; // then the energies of a molecule, K
    } baths[] = {{LAW_DSMC_CONSTANT, MODE_FROZEN, {3000, 200, 0}, 6e-5, 1115, 0},
                 {LAW_DSMC_VARIABLE, MODE_FROZEN, {10000, 200, 0}, 1e-4, 3170, 0},
                 {LAW_DSMC_VARIABLE, MODE_RELAXING, {12000, 12000, 200}, 8e-4, 10442, 4271}};
    for (size_t i = 0; i < LENGTH(baths); i++) {
        Mixture m = air_species(1);
        m.rotational_law = m.vibrational_law = baths[i].law;
        m.vibration = baths[i].vibration;
        m.species[0].rotational_probability = 0.2;
        assert_true(mixture_prepare(&m));
        Sample s = sample_of(&m, nitrogen, baths[i].start);
        double r = m.species[0].gas_constant;
        bathe(&m, density_of(&m, &s, 1e20), baths[i].time / 50, 50, &s);
        assert_close(s.makeup.rotation / r, baths[i].rotation, 0.02 * baths[i].rotation);
        assert_close(s.makeup.vibration / r, baths[i].swing, 0.05 * baths[i].swing);
        mixture_release(&m);
    }
}

RUN_TESTS(cmocka_unit_test(the_laws_give_their_formulas),
          cmocka_unit_test(a_heat_bath_follows_its_equations_at_any_step),
          cmocka_unit_test(a_long_step_and_the_rule_of_equilibrium_end_at_one_temperature),
          cmocka_unit_test(a_frozen_mode_keeps_its_energy),
          cmocka_unit_test(a_forced_mode_keeps_its_true_lag),
          cmocka_unit_test(the_laws_of_dsmc_give_its_heat_baths))
