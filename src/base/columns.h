// Work on many structs of doubles at once. They are gathered into columns, one for each double. A
// loop over the lanes then reads one struct, calls plain inline functions and writes the results,
// and the compiler turns that into vector code. The loop always covers all lanes, so a struct's
// result does not depend on its place, or on the partition.
#pragma once

#include "base/quad.h"
#include "base/vector_math.h"

#include <stddef.h>

typedef double Column[LANES];

#define DOUBLES_IN(Type) (sizeof(Type) / sizeof(double))
#define COLUMN_OF(Type, member) (offsetof(Type, member) / sizeof(double))

// A set of columns for a type.
#define COLUMNS(Type, name) _Alignas(64) Column name[DOUBLES_IN(Type)]

// Where each lane's struct is.
typedef struct {
    const void *of[LANES];
} Sources;

typedef struct {
    void *of[LANES];
} Targets;

typedef double Double2 __attribute__((vector_size(16), aligned(8), may_alias));

INLINE Double4 pairs_at(const Sources *sources, int lane, size_t value) {
    return __builtin_shufflevector(
        *(const Double2 *)((const double *)sources->of[lane] + value),
        *(const Double2 *)((const double *)sources->of[lane + 2] + value), 0, 1, 2, 3);
}

// So many doubles of each source, from `first` on; at least two.
INLINE void columns_gather(Column *restrict columns, const Sources *restrict sources, size_t first,
                           size_t count) {
    for (int lane = 0; lane < LANES; lane += 4) {
#pragma GCC unroll 16
        for (size_t pair = 0; pair < count; pair += 2) {
            size_t k = pair + 1 < count ? pair : count - 2;
            Double4 even = pairs_at(sources, lane, first + k),
                    odd = pairs_at(sources, lane + 1, first + k);
            *(Double4 *)&columns[k][lane] = __builtin_shufflevector(even, odd, 0, 4, 2, 6);
            *(Double4 *)&columns[k + 1][lane] = __builtin_shufflevector(even, odd, 1, 5, 3, 7);
        }
    }
}

INLINE void pairs_to(const Targets *targets, int lane, size_t value, Double4 pairs) {
    *(Double2 *)((double *)targets->of[lane] + value) = __builtin_shufflevector(pairs, pairs, 0, 1);
    *(Double2 *)((double *)targets->of[lane + 2] + value) =
        __builtin_shufflevector(pairs, pairs, 2, 3);
}

// The way back.
INLINE void columns_scatter(Column *restrict columns, const Targets *restrict targets, size_t first,
                            size_t count) {
    for (int lane = 0; lane < LANES; lane += 4) {
#pragma GCC unroll 16
        for (size_t pair = 0; pair < count; pair += 2) {
            size_t k = pair + 1 < count ? pair : count - 2;
            Double4 a = *(const Double4 *)&columns[k][lane],
                    b = *(const Double4 *)&columns[k + 1][lane];
            pairs_to(targets, lane, first + k, __builtin_shufflevector(a, b, 0, 4, 2, 6));
            pairs_to(targets, lane + 1, first + k, __builtin_shufflevector(a, b, 1, 5, 3, 7));
        }
    }
}

INLINE void columns_clear(Column *columns, size_t count) {
    for (size_t k = 0; k < count; k++)
        for (int lane = 0; lane < LANES; lane++)
            columns[k][lane] = 0;
}

INLINE void lane_read(Column *columns, int lane, void *to, size_t count) {
#pragma GCC unroll 64
    for (size_t k = 0; k < count; k++)
        ((double *)to)[k] = columns[k][lane];
}

INLINE void lane_write(Column *columns, int lane, const void *from, size_t count) {
#pragma GCC unroll 64
    for (size_t k = 0; k < count; k++)
        columns[k][lane] = ((const double *)from)[k];
}

#define LANE_READ(columns, lane, variable)                                                         \
    lane_read(columns, lane, &(variable), DOUBLES_IN(variable))
#define LANE_WRITE(columns, lane, variable)                                                        \
    lane_write(columns, lane, &(variable), DOUBLES_IN(variable))
