// Where particles are needed: the local Knudsen number of Eq. (21) and the switch of Eq. (18).
#pragma once

#include "kinetic/gas.h"

#include <stdbool.h>

typedef enum {
    CRITERION_ADAPTIVE,
    CRITERION_KN_L,
    CRITERION_KN_GLL,
    CRITERION_UGKWP
} CriterionKind;

typedef struct {
    CriterionKind kind;
    double kn_ref;    // Kn_ref
    double cell_span; // C: the length of Kn_lambda, in cell sizes
    double ema_steps; // N_EMA
} Criterion;

// What the criterion sees of a cell. States and gradients are moving averages.
typedef struct {
    double mean_free_path;  // lambda, m
    double cell_size;       // the square or cube root of the cell's measure, m
    double density_slope;   // |grad rho| / rho, 1/m
    double steepest_slope;  // the largest of that, |grad T| / T and |grad U| / sqrt(R T), 1/m
    double source_distance; // to the nearest wall, jet or initial discontinuity, m
    double flow_size;       // of the body or channel, m
    bool undisturbed;       // the gas cannot be told from the free stream
} CellScales;

typedef struct {
    double gll, lambda, local; // Kn_GLL, Kn_lambda, Kn_L
} Knudsen;

Knudsen knudsen_numbers(const Criterion *criterion, const CellScales *cell);

// eta(Kn), with its tails cut to exactly 0 and 1.
double eta_switch(const Criterion *criterion, double knudsen);

// One step of eta's moving average, given after Eq. (22), which ends at the target instead of
// nearing it for ever.
double eta_average(const Criterion *criterion, double eta, double target);

// The factor on exp(-dt/tau) with which a cell samples particles, given last step's factor.
double sampling_factor(const Criterion *criterion, double eta, double previous);

// True if `state` is the free stream to within `noise`, a relative standard deviation.
bool is_undisturbed(Primitive state, Primitive freestream, double noise);

// Whether cells are either particle cells or wave cells, with conversion at the faces between them.
static inline bool criterion_is_sharp(const Criterion *criterion) {
    return criterion->kind == CRITERION_ADAPTIVE || criterion->kind == CRITERION_UGKWP;
}
