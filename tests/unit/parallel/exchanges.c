#include "ranks.h"
#include "row.h"

#include "parallel/migration.h"

// With two cells on three ranks, one rank has none.
static const int counts[] = {2, 7};

TEST(ghosts_get_the_values_of_their_owners) {
    for (size_t c = 0; c < LENGTH(counts); c++) {
        Domain domain = row_domain(world(), counts[c], true);
        const Grid *grid = &domain.grid;
        assert_int_equal(grid->total > grid->owned, world().size > 1 && grid->owned > 0);
        GlobalIndex *values = NEW(GlobalIndex, (size_t)grid->total);
        for (LocalIndex i = 0; i < grid->owned; i++)
            values[i] = 10 + grid->first + i;
        halo_exchange(&domain.halo, values, sizeof *values);
        for (LocalIndex i = 0; i < grid->owned; i++)
            assert_int_equal(values[grid_sides(grid, i)[1].neighbor],
                             10 + (grid->first + i + 1) % counts[c]);
        free(values);
        domain_release(&domain);
    }
}

TEST(an_item_that_enters_a_ghost_reaches_its_owner) {
    for (size_t c = 0; c < LENGTH(counts); c++) {
        Domain domain = row_domain(world(), counts[c], false);
        const Grid *grid = &domain.grid;
        Migration migration;
        migration_create(&migration, &domain.halo, sizeof(GlobalIndex));
        for (LocalIndex ghost = grid->owned; ghost < grid->total; ghost++)
            migration_post(&migration, ghost, &(GlobalIndex){grid_global(grid, ghost)});
        assert_int_equal(migration_pending(&migration), world().size > 1);
        size_t count;
        const GlobalIndex *items = migration_exchange(&migration, &count);
        assert_int_equal(count, grid->total - grid->owned);
        for (size_t i = 0; i < count; i++)
            assert_int_equal(partition_owner(domain.cuts, world().size, items[i]), world().rank);
        assert_false(migration_pending(&migration));
        migration_release(&migration);
        domain_release(&domain);
    }
}

TEST(cuts_by_cost_even_out_the_work_and_items_follow_their_cells) {
    enum { CELLS = 90 };
    Team team = world();
    GlobalIndex *even = partition_even(team.size, CELLS), first = even[team.rank];
    LocalIndex owned = (LocalIndex)(even[team.rank + 1] - first);
    int64_t costs[CELLS];
    for (LocalIndex i = 0; i < owned; i++)
        costs[i] = first + i;
    GlobalIndex *cuts = partition_by_cost(team, first, owned, costs);
    size_t count;
    int64_t *moved = partition_move(team, cuts, first, owned, NULL, costs, sizeof *costs, &count),
            work = 0;
    assert_int_equal(count, cuts[team.rank + 1] - cuts[team.rank]);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(moved[i], cuts[team.rank] + (int64_t)i);
        work += moved[i];
    }
    assert_close((double)work, CELLS * (CELLS - 1) / 2.0 / team.size, CELLS);
    free(moved);
    free(cuts);
    free(even);
}

TEST(totals_are_exact_however_the_terms_are_spread) {
    const double terms[] = {1e100, 1, -1e100, 0x1p-30};
    ExactSum sum = {0};
    for (size_t i = (size_t)world().rank; i < LENGTH(terms); i += (size_t)world().size)
        exact_sum_add(&sum, terms[i]);
    double total;
    team_total(world(), &sum, 1, &total);
    assert_close(total, 1 + 0x1p-30, 0);
}

TEST(every_rank_learns_the_error_of_the_last) {
    Error error = {0};
    bool ok = world().rank + 1 < world().size || refuse(&error, "the cause");
    assert_false(team_agree(world(), ok, &error));
    assert_string_equal(error.message, "the cause");
    assert_int_equal(error.status, STATUS_BAD_INPUT);
}

RUN_PARALLEL_TESTS(cmocka_unit_test(ghosts_get_the_values_of_their_owners),
                   cmocka_unit_test(an_item_that_enters_a_ghost_reaches_its_owner),
                   cmocka_unit_test(cuts_by_cost_even_out_the_work_and_items_follow_their_cells),
                   cmocka_unit_test(totals_are_exact_however_the_terms_are_spread),
                   cmocka_unit_test(every_rank_learns_the_error_of_the_last))
