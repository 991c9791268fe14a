#include "linear/gmres.h"

#include <string.h>

typedef struct {
    Team team;
    LocalIndex rows;
    Unknowns *basis[MOST_ITERATIONS + 1];
    // Hessenberg's matrix by columns, made triangular by Givens's rotations, and its right side.
    double columns[MOST_ITERATIONS][MOST_ITERATIONS + 1], right[MOST_ITERATIONS + 1];
    double cosines[MOST_ITERATIONS], sines[MOST_ITERATIONS];
} Krylov;

// The products of vector `last` with those from `first` to itself. Not numbers if one is not.
static void find_products(const Krylov *krylov, int first, int last, double *products) {
    ExactSum sums[MOST_ITERATIONS + 2] = {0};
    int count = last - first + 1;
    for (int k = 0; k < count; k++) {
        const Unknowns *a = krylov->basis[first + k], *b = krylov->basis[last];
        for (LocalIndex row = 0; row < krylov->rows; row++) {
            Unknowns terms = a[row] * b[row];
            float sum = terms[0] + terms[1] + terms[2] + terms[3] + terms[4];
            exact_sum_add(&sums[isfinite(sum) ? k : count], isfinite(sum) ? sum : 1);
        }
    }
    double totals[MOST_ITERATIONS + 2];
    team_total(krylov->team, sums, (size_t)count + 1, totals);
    for (int k = 0; k < count; k++)
        products[k] = totals[count] > 0 ? NAN : totals[k];
}

static void add_multiple(const Krylov *krylov, Unknowns *sum, double factor, const Unknowns *term) {
    for (LocalIndex row = 0; row < krylov->rows; row++)
        sum[row] += (float)factor * term[row];
}

// Makes vector `last` orthogonal to those before, and of unit length. `parts` gets what it had
// along each of them, and then the length that was left.
static void orthonormalise(Krylov *krylov, int last, double *parts) {
    Unknowns *vector = krylov->basis[last];
    find_products(krylov, 0, last, parts);
    double left = parts[last];
    for (int k = 0; k < last; k++) {
        add_multiple(krylov, vector, -parts[k], krylov->basis[k]);
        left -= square(parts[k]);
    }
    parts[last] = left < 0 ? 0 : sqrt(left);
    for (LocalIndex row = 0; row < krylov->rows && parts[last] > 0; row++)
        vector[row] *= (float)(1 / parts[last]);
}

static void rotate(const Krylov *krylov, int k, double *column) {
    double upper = krylov->cosines[k] * column[k] + krylov->sines[k] * column[k + 1];
    column[k + 1] = krylov->cosines[k] * column[k + 1] - krylov->sines[k] * column[k];
    column[k] = upper;
}

static void iterate(Krylov *krylov, Multigrid *multigrid, int k) {
    Matrix *matrix = multigrid_matrix(multigrid);
    double *column = krylov->columns[k];
    krylov->basis[k + 1] = NEW(Unknowns, (size_t)matrix->total);
    matrix_apply(matrix, krylov->basis[k], krylov->basis[k + 1]);
    multigrid_cycle(multigrid, krylov->basis[k + 1]);
    orthonormalise(krylov, k + 1, column);
    for (int j = 0; j < k; j++)
        rotate(krylov, j, column);
    double length = hypot(column[k], column[k + 1]);
    krylov->cosines[k] = column[k] / length;
    krylov->sines[k] = column[k + 1] / length;
    rotate(krylov, k, column);
    rotate(krylov, k, krylov->right);
}

// The solution's parts along the first `count` vectors. Returns its length.
static double find_weights(const Krylov *krylov, int count, double *weights) {
    double squared = 0;
    for (int k = count - 1; k >= 0; k--) {
        weights[k] = krylov->right[k];
        for (int j = k + 1; j < count; j++)
            weights[k] -= krylov->columns[j][k] * weights[j];
        weights[k] /= krylov->columns[k][k];
        squared += square(weights[k]);
    }
    return sqrt(squared);
}

double gmres_solve(Multigrid *multigrid, Unknowns *b, int iterations, double tolerance) {
    const Matrix *matrix = multigrid_matrix(multigrid);
    size_t bytes = (size_t)matrix->owned * sizeof *b;
    Krylov krylov = {.team = matrix->halo.team, .rows = matrix->owned};
    krylov.basis[0] = memcpy(NEW(Unknowns, (size_t)matrix->total), b, bytes);
    multigrid_cycle(multigrid, krylov.basis[0]);
    orthonormalise(&krylov, 0, krylov.right);
    // The first estimate is no measure: a cycle may multiply a few modes by thousands.
    double weights[MOST_ITERATIONS], error = krylov.right[0] == 0 ? 0 : INFINITY;
    int count = 0;
    while (count < iterations && error > tolerance) {
        iterate(&krylov, multigrid, count++);
        error = fabs(krylov.right[count]) / find_weights(&krylov, count, weights);
    }
    memset(b, 0, bytes);
    for (int k = 0; k < count && isfinite(error); k++)
        add_multiple(&krylov, b, weights[k], krylov.basis[k]);
    for (int k = 0; k <= count; k++)
        free(krylov.basis[k]);
    return error;
}
