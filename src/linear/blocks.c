#include "linear/blocks.h"

#include "base/quad.h"

#include <float.h>
#include <string.h>

// Gauss-Jordan elimination by columns, with pivoting: what turns the block into the identity turns
// the identity into the inverse.
Block block_inverse(const Block *block, double factor) {
    enum { N = BLOCK_SIZE, WIDTH = 12 };
    _Alignas(32) double work[N][WIDTH] = {{0}};
    for (int c = 0; c < N; c++) {
        for (int r = 0; r < N; r++)
            work[c][r] = block->columns[c][r];
        work[c][N + c] = factor;
    }
    Double4(*columns)[WIDTH / 4] = (Double4(*)[WIDTH / 4]) work;
#pragma GCC unroll 5
    for (int r = 0; r < N; r++) {
        int best = r;
        for (int c = r + 1; c < N; c++)
            best = fabs(work[c][r]) > fabs(work[best][r]) ? c : best;
        double per_pivot = 1 / work[best][r];
        Double4 pivot[WIDTH / 4];
        for (int k = 0; k < WIDTH / 4; k++) {
            pivot[k] = per_pivot * columns[best][k];
            columns[best][k] = columns[r][k];
        }
#pragma GCC unroll 5
        for (int c = 0; c < N; c++) {
            double part = work[c][r];
            for (int k = 0; k < WIDTH / 4; k++)
                columns[c][k] -= part * pivot[k];
        }
        memcpy(columns[r], pivot, sizeof pivot);
    }
    Block inverse;
    double size = 0;
    for (int c = 0; c < N; c++) {
        for (int r = 0; r < N; r++) {
            inverse.columns[c][r] = (float)work[c][N + r];
            size += fabs(work[c][N + r]);
        }
    }
    return size < FLT_MAX ? inverse : (Block){0};
}
