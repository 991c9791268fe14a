#include "linear/multigrid.h"

#include <string.h>

// Undamped, Jacobi's method would turn a chequerboard over and not smooth it.
static const double damping = 0.7;

// A level that keeps more than this fraction of the rows is the last.
static const double least_coarsening = 0.9;

void multigrid_create(Multigrid *multigrid, const Domain *domain) {
    *multigrid = (Multigrid){0};
    Matrix matrix;
    matrix_of_domain(&matrix, domain);
    for (double before = INFINITY;;) {
        size_t total = (size_t)matrix.total;
        PUSH(*multigrid, (Level){.matrix = matrix,
                                 .smoothers = NEW(Block, (size_t)matrix.owned + 1),
                                 .x = NEW(Unknowns, total),
                                 .b = NEW(Unknowns, total),
                                 .scratch = NEW(Unknowns, total)});
        double rows = (double)matrix_rows(&matrix);
        if (rows <= 1 || rows > least_coarsening * before)
            return;
        before = rows;
        Level *level = &multigrid->items[multigrid->count - 1];
        pairing_create(&level->pairing, &level->matrix, &matrix);
    }
}

void multigrid_release(Multigrid *multigrid) {
    for (Level *level = multigrid->items; level < multigrid->items + multigrid->count; level++) {
        matrix_release(&level->matrix);
        pairing_release(&level->pairing);
        free(level->smoothers);
        free(level->x);
        free(level->b);
        free(level->scratch);
    }
    free(multigrid->items);
    *multigrid = (Multigrid){0};
}

void multigrid_sum_blocks(Multigrid *multigrid) {
    for (Level *level = multigrid->items; level + 1 < multigrid->items + multigrid->count; level++)
        pairing_sum_blocks(&level->pairing, &level->matrix, &level[1].matrix);
}

void multigrid_prepare(Multigrid *multigrid) {
    multigrid_sum_blocks(multigrid);
    for (Level *level = multigrid->items; level < multigrid->items + multigrid->count; level++) {
        Matrix *matrix = &level->matrix;

        for (LocalIndex row = 0; row < matrix->owned; row++)
            level->smoothers[row] = block_inverse(&matrix->blocks[matrix->starts[row]], damping);
    }
}

// x += D^-1 r, damped
static void smooth(Level *level, const Unknowns *residual) {
    for (LocalIndex row = 0; row < level->matrix.owned; row++) {
        block_apply(&level->smoothers[row], &residual[row], &level->x[row]);
        unknowns_trim(&level->x[row]);
    }
}

static Unknowns *find_residual(Level *level) {
    matrix_apply(&level->matrix, level->x, level->scratch);
    for (LocalIndex row = 0; row < level->matrix.owned; row++)
        level->scratch[row] = level->b[row] - level->scratch[row];
    return level->scratch;
}

static void restrict_residual(Level *fine, Level *coarse) {
    Unknowns *residual = find_residual(fine), *sum = coarse->b;
    halo_exchange(&fine->matrix.halo, residual, sizeof *residual);
    for (LocalIndex row = 0; row < fine->matrix.owned; row++) {
        LocalIndex partner = fine->pairing.partners[row];
        if (!is_leader(&fine->pairing, &fine->matrix, row))
            continue;
        *sum = residual[row];
        if (partner != row)
            *sum += residual[partner];
        sum++;
    }
}

static void prolong(const Level *coarse, Level *fine) {
    pairing_spread(&fine->pairing, &fine->matrix, coarse->x, fine->scratch, sizeof(Unknowns));
    for (LocalIndex row = 0; row < fine->matrix.owned; row++)
        fine->x[row] += fine->scratch[row];
}

void multigrid_cycle(Multigrid *multigrid, Unknowns *b) {
    Level *finest = multigrid->items, *coarsest = finest + multigrid->count - 1;
    size_t bytes = (size_t)finest->matrix.owned * sizeof *b;
    memcpy(finest->b, b, bytes);
    for (Level *level = finest; level <= coarsest; level++) {
        memset(level->x, 0, (size_t)level->matrix.owned * sizeof *b);
        smooth(level, level->b);
        if (level < coarsest)
            restrict_residual(level, level + 1);
    }
    for (Level *level = coarsest; level >= finest; level--) {
        if (level < coarsest)
            prolong(level + 1, level);

        smooth(level, find_residual(level));
    }
    memcpy(b, finest->x, bytes);
}
