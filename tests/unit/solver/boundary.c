#include "mean.h"
#include "tube.h"

#include <string.h>

// A beam of unit mass flux gives a wall the same, on average, as wave and as particles.
static void check_kernel(const Boundary *boundary) {
    assert_true(boundary->kernel);
    const Vec3 normal = {0.6, 0.8, 0};
    const Molecule beam = {{3, 1, -2}, 0.7};
    Surface surface = {boundary, normal, tangential(boundary->state.velocity, normal),
                       boundary->state.theta, 2};
    Conserved incident = {1, beam.velocity,
                          dot(beam.velocity, beam.velocity) / 2 + beam.internal_energy};
    Conserved flux = boundary->kernel->flux(&surface, incident);
    Mean pressure = {0}, shear = {0}, energy = {0};
    for (uint32_t i = 0; i < 100000; i++) {
        Molecule after = beam;
        if (!boundary->kernel->scatter(&surface, &(RandomStream){.branch = i}, &after))
            after.velocity = mirror(beam.velocity, normal);
        assert_true(dot(after.velocity, normal) < 0);
        mean_add(&pressure, dot(subtract(beam.velocity, after.velocity), normal));
        mean_add(&shear, beam.velocity.z - after.velocity.z);
        mean_add(&energy,
                 incident.energy - dot(after.velocity, after.velocity) / 2 - after.internal_energy);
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
        check_kernel(&walls[i]);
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

RUN_PARALLEL_TESTS(cmocka_unit_test(the_wave_and_the_particles_meet_the_same_wall),
                   cmocka_unit_test(each_kind_has_what_its_role_needs),
                   cmocka_unit_test(the_draws_of_one_reflection_are_not_those_of_the_next),
                   cmocka_unit_test(a_wall_may_differ_from_face_to_face))
