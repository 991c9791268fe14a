#include "mean.h"

#include "base/memory.h"
#include "kinetic/quadrature.h"
#include "kinetic/sampling.h"

enum { BLOCKS = 200000 };

TEST(shakhov_samples_have_its_moments) {
    const Vec3 heat_fluxes[] = {
        {0, 0, 0}, {0.05, -0.03, 0.02}, {0.2, 0.15, -0.1}}; // (1 - Pr) Q / (p sqrt(R T))
    for (size_t k = 0; k < LENGTH(heat_fluxes); k++) {
        RandomStream stream = {.seed = 1, .cell = k};
        Mean drift = {0}, energy = {0}, stress = {0}, kurtosis = {0}, heat_x = {0}, heat_z = {0};
        for (int block = 0; block < BLOCKS; block++) {
            VelocityLanes lanes;
            sample_shakhov(&stream, scale(0.2, heat_fluxes[k]), &lanes);
            for (int i = 0; i < LANES; i++) {
                Vec3 c = {lanes.x[i], lanes.y[i], lanes.z[i]};
                mean_add(&drift, c.x);
                mean_add(&energy, dot(c, c));
                mean_add(&stress, c.x * c.y + c.z * c.z - c.y * c.y);
                mean_add(&kurtosis, square(dot(c, c)));
                mean_add(&heat_x, c.x * (dot(c, c) - 5) / 2);
                mean_add(&heat_z, c.z * (dot(c, c) - 5) / 2);
            }
        }
        assert_mean(drift, 0);
        assert_mean(energy, 3);
        assert_mean(stress, 0);
        if (norm(heat_fluxes[k]) <
            0.1) // beyond, the distribution has a negative part that no sample can match
            assert_mean(kurtosis, 15);
        assert_mean(heat_x, heat_fluxes[k].x);
        assert_mean(heat_z, heat_fluxes[k].z);
    }
}

TEST(crossing_samples_follow_the_flux) {
    Molecule *molecules = NEW(Molecule, MOLECULES);
    const double speeds[] = {-3, -0.5, 0, 1, 6.5, 39};
    for (size_t k = 0; k < LENGTH(speeds); k++) {
        Conserved flux = {0};
        list_molecules(0, (Primitive){1, {speeds[k], 0, 0}, 1}, (Vec3){1, 0, 0}, 0, molecules);
        for (const Molecule *m = molecules; m < molecules + MOLECULES; m++)
            flux = conserved_add(flux, m->weight * m->u.x, invariants(m));
        RandomStream stream = {.seed = 1, .cell = k};
        Mean across = {0}, energy = {0};
        for (int block = 0; block < BLOCKS / 4; block++) {
            VelocityLanes c;
            bool accepted[LANES];
            sample_crossing(&stream, speeds[k], &c, accepted);
            for (int i = 0; i < LANES; i++) {
                if (!accepted[i])
                    continue;
                mean_add(&across, c.x[i]);
                mean_add(&energy, (square(c.x[i]) + square(c.y[i]) + square(c.z[i])) / 2);
            }
        }
        assert_mean(across, flux.momentum.x / flux.mass);
        assert_mean(energy, flux.energy / flux.mass);
    }
    free(molecules);
}

TEST(wall_samples_leave_the_wall) {
    RandomStream stream = {.seed = 1};
    Vec3 normal = {0.48, -0.6, 0.64};
    Mean away = {0}, along = {0}, energy = {0};
    for (int i = 0; i < BLOCKS; i++) {
        uint32_t words[RANDOM_WORDS];
        random_draw(&stream, words);
        Vec3 u = sample_wall(words, normal);
        assert_true(dot(u, normal) < 0);
        mean_add(&away, -dot(u, normal));
        mean_add(&along, tangential(u, normal).x);
        mean_add(&energy, dot(u, u) / 2);
    }
    assert_mean(away, sqrt(M_PI / 2));
    assert_mean(along, 0);
    assert_mean(energy, 2);
}

RUN_TESTS(cmocka_unit_test(shakhov_samples_have_its_moments),
          cmocka_unit_test(crossing_samples_follow_the_flux),
          cmocka_unit_test(wall_samples_leave_the_wall))
