#include "check.h"

#include "kinetic/criterion.h"

static Criterion of_kind(CriterionKind kind) {
    return (Criterion){kind, 0.01, 20, 100};
}

static double local_knudsen(CriterionKind kind, CellScales cell) {
    Criterion criterion = of_kind(kind);
    return knudsen_numbers(&criterion, &cell).local;
}

TEST(each_criterion_takes_its_own_knudsen_number) {
    CellScales cell = {.mean_free_path = 0.002,
                       .cell_size = 0.005,
                       .density_slope = 1,
                       .steepest_slope = 50,
                       .source_distance = 1,
                       .flow_size = 1};
    assert_close(local_knudsen(CRITERION_KN_GLL, cell), 0.002, 1e-15);
    assert_close(local_knudsen(CRITERION_KN_L, cell), 0.002, 1e-15);
    assert_close(local_knudsen(CRITERION_ADAPTIVE, cell), 0.02, 1e-15); // it sees the shear
    cell.density_slope = 50;
    assert_close(local_knudsen(CRITERION_KN_GLL, cell), 0.1, 1e-15);
    assert_close(local_knudsen(CRITERION_KN_L, cell), 0.02, 1e-15);
}

TEST(a_rarefied_stream_takes_particles_only_near_a_wall) {
    CellScales cell = {.mean_free_path = 1,
                       .cell_size = 0.1,
                       .steepest_slope = 0.5,
                       .source_distance = 6,
                       .flow_size = 1,
                       .undisturbed = true};
    assert_true(local_knudsen(CRITERION_ADAPTIVE, cell) < 0.01);
    cell.source_distance = 4;
    assert_true(local_knudsen(CRITERION_ADAPTIVE, cell) > 0.01);
}

TEST(the_switch_is_that_of_the_paper) {
    Criterion criterion = of_kind(CRITERION_KN_L), unadapted = of_kind(CRITERION_UGKWP);
    assert_close(eta_switch(&criterion, 0.01), 0.5, 1e-12);
    assert_close(eta_switch(&criterion, 0.0101), 0.8807970779778823, 1e-9);
    assert_close(eta_switch(&criterion, 0.009), 0, 0);
    assert_close(eta_switch(&criterion, 0.011), 1, 0);
    assert_close(eta_switch(&unadapted, 0), 1, 0);
}

TEST(the_average_of_eta_reaches_zero) {
    Criterion criterion = of_kind(CRITERION_KN_L);
    double eta = eta_average(&criterion, 1, 0);
    assert_close(eta, 0.99, 1e-15);
    for (int step = 0; step < 700; step++)
        eta = eta_average(&criterion, eta, 0);
    assert_close(eta, 0, 0);
}

TEST(adaptive_cells_switch_with_a_gap) {
    Criterion criterion = of_kind(CRITERION_ADAPTIVE), paper = of_kind(CRITERION_KN_L);
    assert_close(sampling_factor(&criterion, 0.4, 0), 0, 0);
    assert_close(sampling_factor(&criterion, 0.4, 1), 1, 0);
    assert_close(sampling_factor(&paper, 0.4, 1), 0.4, 0);
}

RUN_TESTS(cmocka_unit_test(each_criterion_takes_its_own_knudsen_number),
          cmocka_unit_test(a_rarefied_stream_takes_particles_only_near_a_wall),
          cmocka_unit_test(the_switch_is_that_of_the_paper),
          cmocka_unit_test(the_average_of_eta_reaches_zero),
          cmocka_unit_test(adaptive_cells_switch_with_a_gap))
