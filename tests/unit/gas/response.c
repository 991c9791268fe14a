#include "gases.h"

static const double number = 1e23, long_time = 1e4;

// d e_v/dT over R, of one oscillator.
static double einstein(double x) {
    return x * x * exp(x) / pow(expm1(x), 2);
}

TEST(the_modes_follow_the_temperature_as_far_as_they_have_time) {
    Mixture m = air_species(1);
    assert_true(mixture_prepare(&m));
    Sample s = sample_of(&m, (double[]){1}, (Temperatures){3000, 3000, 3000});
    double density = density_of(&m, &s, number);
    ModeRates rates = mixture_relaxation_rates(&m, s.makeup.fractions, density, 3000);
    const Makeup push = {.rotation = 1, .vibration = 1};
    for (int power = -16; power <= 2; power++) {
        double dt = pow(10, power), rotation = dt * rates.rotation,
               vibration = dt * rates.vibration;
        MakeupResponse r = mixture_response(&m, density, dt, &s, &push);
        assert_close(r.by_theta.rotation, rotation / (1 + rotation), 1e-5);
        assert_close(r.by_theta.vibration,
                     einstein(m.species[0].oscillators[0].temperature / 3000) * vibration /
                         (1 + vibration),
                     1e-5);
        assert_close(r.lasting.rotation, 1 / (1 + rotation), 1e-5);
        assert_close(r.lasting.vibration, 1 / (1 + vibration), 1e-5);
    }
    mixture_release(&m);
}

static Sample settled(const Mixture *m, double density, Sample sample, double heat) {
    sample.theta += heat / 1.5;
    bathe(m, density, 1e-2, 20, &sample);
    return sample;
}

TEST(reacting_air_moves_along_its_equilibrium) {
    Mixture m = reacting_air(REACTIONS_PARK);
    assert_true(mixture_prepare(&m));
    for (int i = 0; i < 4; i++) {
        double t = 6000 * pow(1.6, i), density = 0.1;
        Sample s = settled(&m, density,
                           sample_of(&m, (double[]){0.79, 0.21, 0, 0, 0}, (Temperatures){t, t, t}),
                           0),
               below = settled(&m, density, s, -0.02 * s.theta),
               above = settled(&m, density, s, 0.02 * s.theta);
        Makeup slopes = mixture_response(&m, density, long_time, &s, &(Makeup){0}).by_theta;
        for (int k = 0; k < AIR; k++)
            assert_close(slopes.fractions[k] * s.theta,
                         (above.makeup.fractions[k] - below.makeup.fractions[k]) /
                             (above.theta - below.theta) * s.theta,
                         0.01);
        // What leads along it at another temperature does not last at this one.
        Makeup left = mixture_response(&m, density, long_time, &s, &slopes).lasting;
        for (int k = 0; k < AIR; k++)
            assert_close(left.fractions[k] * s.theta, 0, 1e-3);
    }
    mixture_release(&m);
}

RUN_TESTS(cmocka_unit_test(the_modes_follow_the_temperature_as_far_as_they_have_time),
          cmocka_unit_test(reacting_air_moves_along_its_equilibrium))
