// Gauss and Jordan's inversion with row pivoting, for the few unknowns of one cell.
#pragma once

#include "base/quad_math.h"

enum { UNKNOWN_QUADS = 3, MAX_UNKNOWNS = QUAD * UNKNOWN_QUADS };

// The functions take the first `quads` of each row. That is a constant, so that their loops unroll.
typedef union {
    double at[MAX_UNKNOWNS];
    Double4 of[UNKNOWN_QUADS];
} Row;

INLINE Row unit_row(int column, int quads) {
    Row row;
    for (int q = 0; q < quads; q++)
        row.of[q] = quad_choose((Long4){0, 1, 2, 3} == (int64_t)column - (int64_t)QUAD * q,
                                quad_of(1), quad_of(0));
    return row;
}

// row += factor other
INLINE void add_row(Row *row, double factor, const Row *other, int quads) {
    for (int q = 0; q < quads; q++)
        row->of[q] += factor * other->of[q];
}

// Of the first n rows and columns. `matrix` is spent.
INLINE void invert(Row *restrict matrix, int n, int quads, Row *restrict inverse) {
    for (int i = 0; i < n; i++)
        inverse[i] = unit_row(i, quads);
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k + 1; i < n; i++)
            best = fabs(matrix[i].at[k]) > fabs(matrix[best].at[k]) ? i : best;
        double per_pivot = 1 / matrix[best].at[k];
        Row left, right;
        for (int q = 0; q < quads; q++) {
            left.of[q] = per_pivot * matrix[best].of[q];
            right.of[q] = per_pivot * inverse[best].of[q];
            matrix[best].of[q] = matrix[k].of[q];
            inverse[best].of[q] = inverse[k].of[q];
        }
        for (int i = 0; i < n; i++) {
            double factor = -matrix[i].at[k];
            add_row(&matrix[i], factor, &left, quads);
            add_row(&inverse[i], factor, &right, quads);
        }
        for (int q = 0; q < quads; q++) {
            matrix[k].of[q] = left.of[q];
            inverse[k].of[q] = right.of[q];
        }
    }
}

INLINE void multiply(const Row *matrix, int n, const double *restrict x, double *restrict product) {
    for (int i = 0; i < n; i++) {
        double sum = 0;
#pragma GCC unroll 12
        for (int j = 0; j < MAX_UNKNOWNS && j < n; j++)
            sum += matrix[i].at[j] * x[j];
        product[i] = sum;
    }
}
