// Tests that CTest runs on one rank and on three.
#pragma once

#include "check.h"

#include "parallel/team.h"

static inline Team world(void) {
    return team_of(MPI_COMM_WORLD);
}

// The sum of a number over the ranks.
static inline double world_sum(double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return value;
}

// A failed test leaves the other ranks waiting for it, so the first failure ends them all.
#define RUN_PARALLEL_TESTS(...)                                                                    \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        MPI_Init(NULL, NULL);                                                                      \
        for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {                                \
            const struct CMUnitTest one[] = {tests[i]};                                            \
            if (cmocka_run_group_tests(one, NULL, NULL) != 0)                                      \
                MPI_Abort(MPI_COMM_WORLD, 1);                                                      \
        }                                                                                          \
        return MPI_Finalize();                                                                     \
    }
