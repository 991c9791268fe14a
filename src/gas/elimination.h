// Gauss's elimination with row pivoting, for the few unknowns of one cell.
#pragma once

#include <math.h>

enum { MAX_UNKNOWNS = 16 };

typedef struct {
    double at[MAX_UNKNOWNS][MAX_UNKNOWNS];
    int order[MAX_UNKNOWNS];
} SmallMatrix;

// Leaves L and U in place, with the pivots inverted.
static inline void small_factor(SmallMatrix *m, int n) {
    for (int i = 0; i < n; i++)
        m->order[i] = i;
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k + 1; i < n; i++)
            if (fabs(m->at[m->order[i]][k]) > fabs(m->at[m->order[best]][k]))
                best = i;
        int row = m->order[best];
        m->order[best] = m->order[k];
        m->order[k] = row;
        double *pivot = m->at[row];
        pivot[k] = 1 / pivot[k];
        for (int i = k + 1; i < n; i++) {
            double *other = m->at[m->order[i]], factor = other[k] *= pivot[k];
            for (int j = k + 1; j < n; j++)
                other[j] -= factor * pivot[j];
        }
    }
}

static inline void small_solve(const SmallMatrix *m, int n, const double *restrict right,
                               double *restrict x) {
    for (int i = 0; i < n; i++) {
        const double *row = m->at[m->order[i]];
        double sum = right[m->order[i]];
        for (int j = 0; j < i; j++)
            sum -= row[j] * x[j];
        x[i] = sum;
    }
    for (int i = n; i-- > 0;) {
        const double *row = m->at[m->order[i]];
        double sum = x[i];
        for (int j = n - 1; j > i; j--)
            sum -= row[j] * x[j];
        x[i] = sum * row[i];
    }
}
