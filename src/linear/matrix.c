#include "linear/matrix.h"

#include <string.h>

// Completes a matrix that has its cuts and ghosts, with room for the entries.
static void make_room(Matrix *matrix, Team team, size_t ghosts, size_t entries) {
    matrix->first = matrix->cuts[team.rank];
    matrix->owned = (LocalIndex)(matrix->cuts[team.rank + 1] - matrix->first);
    matrix->total = matrix->owned + (LocalIndex)ghosts;
    halo_create(&matrix->halo, team, matrix->cuts, matrix->ghosts, ghosts);
    matrix->starts = NEW(size_t, (size_t)matrix->owned + 1);
    matrix->columns = NEW(LocalIndex, entries);
    matrix->blocks = NEW(Block, entries + 1);
    matrix->strengths = NEW(double, entries);
}

void matrix_of_domain(Matrix *matrix, const Domain *domain) {
    const Grid *grid = &domain->grid;
    size_t cuts = (size_t)domain->team.size + 1, ghosts = (size_t)(grid->total - grid->owned),
           entry = 0;
    *matrix = (Matrix){.cuts = NEW(GlobalIndex, cuts), .ghosts = NEW(GlobalIndex, ghosts)};
    memcpy(matrix->cuts, domain->cuts, cuts * sizeof(GlobalIndex));
    for (size_t g = 0; g < ghosts; g++)
        matrix->ghosts[g] = grid->ghosts[g];
    make_room(matrix, domain->team, ghosts, (size_t)grid->owned * (size_t)(grid->max_faces + 1));
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        matrix->columns[entry++] = cell;
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            const Side *side = &grid_sides(grid, cell)[slot];
            if (side->neighbor < 0)
                continue;
            matrix->strengths[entry] = grid->faces[side->face].area;
            matrix->columns[entry++] = side->neighbor;
        }
        matrix->starts[cell + 1] = entry;
    }
}

static int compare_places(const void *first, const void *second) {
    const Place *a = first, *b = second;
    return a->row != b->row ? COMPARE(a->row, b->row)
                            : COMPARE(a->column == a->row ? -1 : a->column,
                                      b->column == b->row ? -1 : b->column);
}

// As sort_unique().
static size_t sort_places(Place *places, size_t count) {
    sort(places, count, sizeof *places, compare_places);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || compare_places(&places[kept - 1], &places[i]) != 0)
            places[kept++] = places[i];
    return kept;
}

void matrix_of_places(Matrix *matrix, Team team, GlobalIndex *cuts, Place *places, size_t count) {
    count = sort_places(places, count);
    GlobalIndex first = cuts[team.rank], end = cuts[team.rank + 1];
    ARRAY(GlobalIndex) ghosts = {0};
    for (size_t e = 0; e < count; e++)
        if (places[e].column < first || places[e].column >= end)
            PUSH(ghosts, places[e].column);
    ghosts.count = sort_unique(ghosts.items, ghosts.count);
    *matrix = (Matrix){.cuts = cuts, .ghosts = ghosts.items};
    make_room(matrix, team, ghosts.count, count);
    for (size_t e = 0; e < count; e++) {
        GlobalIndex column = places[e].column;
        matrix->columns[e] =
            column >= first && column < end
                ? (LocalIndex)(column - first)
                : matrix->owned + (LocalIndex)lower_bound(ghosts.items, ghosts.count, column);
        matrix->starts[places[e].row - first + 1] = e + 1;
    }
}

void matrix_release(Matrix *matrix) {
    halo_release(&matrix->halo);
    free(matrix->cuts);
    free(matrix->ghosts);
    free(matrix->starts);
    free(matrix->columns);
    free(matrix->blocks);
    free(matrix->strengths);
}

size_t matrix_find(const Matrix *matrix, Place place) {
    size_t entry = matrix->starts[place.row - matrix->first];
    while (matrix_global(matrix, matrix->columns[entry]) != place.column)
        entry++;
    return entry;
}

void matrix_apply(Matrix *matrix, Unknowns *x, Unknowns *product) {
    halo_exchange(&matrix->halo, x, sizeof *x);
    const size_t *starts = matrix->starts;
    const LocalIndex *columns = matrix->columns;
    const Block *blocks = matrix->blocks;
    for (LocalIndex row = 0, owned = matrix->owned; row < owned; row++) {
        Unknowns sum = {0};
        for (size_t e = starts[row]; e < starts[row + 1]; e++)
            block_apply(&blocks[e], &x[columns[e]], &sum);
        unknowns_trim(&sum);
        product[row] = sum;
    }
}
