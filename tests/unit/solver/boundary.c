#include "mean.h"
#include "tube.h"

#include "kinetic/sampling.h"
#include "solver/boundary/cll.h"

#include <string.h>

static const Vec3 normal = {0.6, 0.8, 0};

// A molecule of a beam, or with a temperature, of the flux of a Maxwellian that drifts as the beam
// does along the wall.
static Molecule arriving(Molecule beam, double theta, uint32_t index) {
    uint32_t words[RANDOM_WORDS];
    random_draw(&(RandomStream){.seed = 1, .branch = index}, words);
    if (theta > 0)
        beam.velocity =
            add_scaled(tangential(beam.velocity, normal), -sqrt(theta), sample_wall(words, normal));
    return beam;
}

// A unit flux of mass gives a wall the same, on average, as wave and as particles.
static void check_kernel(const Boundary *boundary, Molecule beam, double theta) {
    assert_true(boundary->kernel);
    Surface surface = {boundary, normal, tangential(boundary->state.velocity, normal),
                       boundary->state.theta, 2};
    Vec3 drift = theta > 0 ? tangential(beam.velocity, normal) : beam.velocity;
    Conserved incident = {1, add_scaled(drift, sqrt(M_PI / 2 * theta), normal),
                          dot(drift, drift) / 2 + 2 * theta + beam.internal_energy};
    Conserved flux = boundary->kernel->flux(&surface, incident);
    Mean pressure = {0}, shear = {0}, energy = {0};
    for (uint32_t i = 0; i < 100000; i++) {
        Molecule before = arriving(beam, theta, i), after = before;
        if (!boundary->kernel->scatter(&surface, &(RandomStream){.branch = i}, &after))
            after.velocity = mirror(before.velocity, normal);
        assert_true(dot(after.velocity, normal) < 0);
        mean_add(&pressure, dot(subtract(before.velocity, after.velocity), normal));
        mean_add(&shear, before.velocity.z - after.velocity.z);
        mean_add(&energy,
                 (dot(before.velocity, before.velocity) - dot(after.velocity, after.velocity)) / 2 +
                     before.internal_energy - after.internal_energy);
    }
    assert_close(flux.mass, 0, 0);
    assert_mean(pressure, dot(flux.momentum, normal));
    assert_mean(shear, flux.momentum.z);
    assert_mean(energy, flux.energy);
    assert_close(flux.momentum.z,
                 boundary->accommodation.momentum * (beam.velocity.z - surface.velocity.z), 1e-14);
}

TEST(the_wave_and_the_particles_meet_the_same_wall) {
    Boundary walls[] = {wall_at(2, 1, (Vec3){0}), wall_at(0.5, 0.6, (Vec3){1, 0, 1})};
    for (size_t i = 0; i < LENGTH(walls); i++)
        check_kernel(&walls[i], (Molecule){{3, 1, -2}, 0.7}, 0);
}

TEST(and_so_they_do_at_a_wall_of_cercignani_and_lampis) {
    const double normal_energies[] = {0.02, 0.4, 1};
    for (size_t i = 0; i < LENGTH(normal_energies); i++) {
        Boundary wall = wall_at(0.5, 1, (Vec3){1, 0, 1});
        cll_prepare(&wall, &(Gas){.internal_dof = 2}, normal_energies[i], 0.7, 0.3);
        check_kernel(&wall, (Molecule){{3, 1, -2}, 0}, 0);
        check_kernel(&wall, (Molecule){{3, 1, -2}, 1.5}, 1.5);
    }
}

TEST(each_kind_has_what_its_role_needs) {
    for (int k = 0; boundary_kinds[k]; k++) {
        const BoundaryKind *kind = boundary_kinds[k];
        assert_true(boundary_has_type(&(Boundary){.kind = kind}, boundary_type_names[k]));
        assert_int_equal(kind->outside != NULL, kind->role == BOUNDARY_OPEN);
        assert_true(kind->prepare || kind->role == BOUNDARY_OPEN ||
                    kind->role == BOUNDARY_PERIODIC);
    }
}

TEST(the_draws_of_one_reflection_are_not_those_of_the_next) {
    uint32_t second[RANDOM_WORDS], later[RANDOM_WORDS];
    RandomStream stream = {.index = 1};
    surface_draw(&stream, second);
    surface_draw(&stream, second);
    for (uint32_t hop = 0; hop <= MOST_HOPS; hop++) {
        surface_draw(&(RandomStream){.index = hop}, later);
        assert_true(memcmp(second, later, sizeof later) != 0);
    }
}

static Primitive warming_along_x(const Boundary *boundary, const Gas *gas, Vec3 place) {
    return (Primitive){.theta = boundary->state.theta + gas->gas_constant * place.x};
}

TEST(a_wall_may_differ_from_face_to_face) {
    Boundary boundaries[ROW_BOUNDARIES];
    SolverOptions options = tube_options(boundaries, 1);
    BoundaryKind graded = wall_boundary;
    graded.given_at = warming_along_x;
    boundaries[SIDES] = wall_at(2, 1, (Vec3){0});
    boundaries[SIDES].kind = &graded;
    Tube tube;
    tube_create(&tube, &options, 4, false, at_rest);
    assert_int_equal(tube.problem.wall_count, 2 * tube.owned);
    for (LocalIndex w = 0; w < tube.problem.wall_count; w++) {
        const Face *face = &tube.domain.grid.faces[tube.problem.wall_faces[w]];
        assert_close(face_surface(&tube.problem, face).theta, 2 + tube_x(&tube, face->left), 1e-15);
    }
    tube_release(&tube);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(and_so_they_do_at_a_wall_of_cercignani_and_lampis),
                   cmocka_unit_test(the_wave_and_the_particles_meet_the_same_wall),
                   cmocka_unit_test(each_kind_has_what_its_role_needs),
                   cmocka_unit_test(the_draws_of_one_reflection_are_not_those_of_the_next),
                   cmocka_unit_test(a_wall_may_differ_from_face_to_face))
