#include "ranks.h"
#include "row.h"

#include "linear/gmres.h"

enum { CELLS = 200 };

TEST(a_block_times_its_inverse_is_the_factor) {
    Block blocks[3] = {0}; // the first has zeros on its diagonal
    for (int c = 0; c < BLOCK_SIZE; c++)
        for (int r = 0; r < BLOCK_SIZE; r++)
            blocks[0].columns[c][r] = c == r ? 0 : (float)sin(1 + c * c + 3 * r * (c + 1));
    blocks[1] = block_inverse(&blocks[0], 0.5);
    for (int k = 0; k < BLOCK_SIZE; k++) {
        Unknowns unit = {0}, once = {0}, twice = {0};
        unit[k] = 1;
        block_apply(&blocks[1], &unit, &once);
        block_apply(&blocks[0], &once, &twice);
        for (int r = 0; r < BLOCK_SIZE; r++)
            assert_close(twice[r], 0.5 * (r == k), 1e-5);
    }
}

TEST(a_singular_block_has_an_inverse_of_zeros) {
    Block inverse = block_inverse(&(Block){{{1}, {0, 1}}}, 1);
    for (int c = 0; c < BLOCK_SIZE; c++)
        for (int r = 0; r < BLOCK_SIZE; r++)
            assert_close(inverse.columns[c][r], 0, 0);
}

// inertia x - x'' for each unknown, in units of a cell.
static void fill_diffusion(Multigrid *multigrid, double inertia) {
    Matrix *matrix = multigrid_matrix(multigrid);
    for (LocalIndex row = 0; row < matrix->owned; row++)
        for (size_t e = matrix->starts[row]; e < matrix->starts[row + 1]; e++)
            for (int k = 0; k < BLOCK_SIZE; k++)
                matrix->blocks[e].columns[k][k] =
                    e == matrix->starts[row] ? (float)(2 + inertia) : -1;
    multigrid_prepare(multigrid);
}

// On a ring, unknown k is a sine of k + 1 periods. Jacobi alone would take some thousand sweeps.
static void solve_ring(Team team, Unknowns solution[CELLS], double *worst) {
    const double inertia = 0x1p-10;
    Domain domain = row_domain(team, CELLS, true);
    Multigrid multigrid;
    multigrid_create(&multigrid, &domain);
    assert_int_equal(matrix_rows(&multigrid.items[multigrid.count - 1].matrix), 1);
    fill_diffusion(&multigrid, inertia);
    Unknowns *x = solution + domain.grid.first, exact[CELLS] = {{0}};
    for (LocalIndex i = 0; i < domain.grid.owned; i++) {
        for (int k = 0; k < BLOCK_SIZE; k++) {
            double wavenumber = 2 * M_PI * (k + 1);
            exact[i][k] = (float)sin(wavenumber * domain.grid.cells[i].centroid.x);
            x[i][k] = (float)(inertia + 2 - 2 * cos(wavenumber / CELLS)) * exact[i][k];
        }
    }
    assert_true(gmres_solve(&multigrid, x, 20, 1e-3) <= 1e-3);
    for (LocalIndex i = 0; i < domain.grid.owned; i++)
        for (int k = 0; k < BLOCK_SIZE; k++)
            *worst = greater(*worst, fabsf(x[i][k] - exact[i][k]));
    multigrid_release(&multigrid);
    domain_release(&domain);
}

TEST(long_waves_are_solved_for_with_the_same_bits_on_any_ranks) {
    Unknowns shared[CELLS] = {{0}}, alone[CELLS] = {{0}};
    double worst = 0;
    solve_ring(world(), shared, &worst);
    solve_ring(team_of(MPI_COMM_SELF), alone, &worst);
    assert_close(worst, 0, 0.02);
    MPI_Allreduce(MPI_IN_PLACE, shared, (int)sizeof shared, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD);
    assert_memory_equal(shared, alone, sizeof alone);
}

TEST(a_right_side_that_is_no_number_gives_zeros) {
    Domain domain = row_domain(world(), CELLS, true);
    Multigrid multigrid;
    multigrid_create(&multigrid, &domain);
    fill_diffusion(&multigrid, 1);
    Unknowns x[CELLS] = {{domain.team.rank == 0 ? NAN : 1}};
    assert_true(!isfinite(gmres_solve(&multigrid, x, 5, 0.1)));
    for (LocalIndex i = 0; i < domain.grid.owned; i++)
        assert_close(x[i][0], 0, 0);
    multigrid_release(&multigrid);
    domain_release(&domain);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(a_block_times_its_inverse_is_the_factor),
                   cmocka_unit_test(a_singular_block_has_an_inverse_of_zeros),
                   cmocka_unit_test(long_waves_are_solved_for_with_the_same_bits_on_any_ranks),
                   cmocka_unit_test(a_right_side_that_is_no_number_gives_zeros))
