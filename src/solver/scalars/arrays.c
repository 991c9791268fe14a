#include "solver/real_gas.h"
#include "solver/scalars/scalars.h"

#include <string.h>

void scalars_create(Scalars *scalars, Problem *problem) {
    const SolverOptions *options = problem->options;
    const Grid *grid = problem->grid;
    int quads = (options->scalar_count + QUAD - 1) / QUAD;
    bool is_mixed = options->mixture && options->mixture->count > 1;
    int sides = is_mixed ? (int)team_max(problem->team, grid->max_faces) : 0;
    size_t width = QUAD * (size_t)quads, owned = (size_t)grid->owned * width,
           total = (size_t)grid->total * width;
    *scalars = (Scalars){
        .width = options->scalar_count,
        .quads = quads,
        .is_mixed = is_mixed,
        .sides = sides,
        .outflows = NEW(Double4, (size_t)grid->total * (size_t)(sides * (quads + 1))),
        .values = NEW(double, total),
        .usual = NEW(double, owned),
        .sums = NEW(double, owned),
        .drifts = options->mixture && options->accelerated && quads > 0 ? NEW(double, owned) : NULL,
        .memories = NEW(ScalarMemory, owned),
        .gases = NEW(CellGas, options->mixture ? (size_t)grid->owned : 0),
        .usual_enthalpy = NEW(double, options->mixture ? (size_t)grid->owned : 0),
        .late_enthalpies = NEW(double, quads > 0 ? (size_t)grid->face_count : 0),
        .of_wave = NEW(double, total),
        .levels = NEW(ScalarLevel, total / QUAD),
        .views = NEW(ScalarView, total / QUAD),
        .entering = NEW(double, (size_t)options->boundary_count *width),
        .gains = NEW(double, owned),
        .fluxes = NEW(double, (size_t)grid->face_count *width),
        .stored_fluxes = NEW(double, (size_t)(grid->face_count - grid->inner_faces)),
    };
    problem->gases = options->mixture ? scalars->gases : NULL;
    for (size_t i = 0; i < owned; i++)
        scalars->memories[i].diffusion = 1; // the padding is divided by, too
    for (int s = 0; options->mixture && s < fraction_columns(options->mixture); s++) {
        int k = internal_columns(options->mixture) + s;
        scalars->is_fraction[k / QUAD][k % QUAD] = 1;
        scalars->gas_constants[k / QUAD][k % QUAD] = options->mixture->species[s].gas_constant;
    }
    for (int b = 0; b < options->boundary_count; b++) {
        const Boundary *boundary = &options->boundaries[b];
        double *row = scalar_row(scalars, scalars->entering, b);
        if (options->mixture)
            makeup_to_row(options->mixture, &boundary->makeup, row);
        for (int k = 0; k < scalars->width && !options->mixture && boundary_is_open(boundary); k++)
            row[k] = options->scalars[k].entering(boundary);
    }
}

void scalars_release(Scalars *scalars) {
    void *arrays[] = {scalars->values,          scalars->usual,          scalars->sums,
                      scalars->memories,        scalars->gases,          scalars->of_wave,
                      scalars->views,           scalars->gains,          scalars->fluxes,
                      scalars->entering,        scalars->stored_fluxes,  scalars->outflows,
                      scalars->late_enthalpies, scalars->usual_enthalpy, scalars->levels,
                      scalars->drifts};
    for (size_t i = 0; i < LENGTH(arrays); i++)
        free(arrays[i]);
}

void scalars_start(Scalars *scalars, const Problem *problem, const Cell *cells,
                   const Makeup *makeups) {
    const SolverOptions *options = problem->options;
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        double *row = scalar_row(scalars, scalars->values, i);
        if (options->mixture)
            makeup_to_row(options->mixture, &makeups[i], row);
        for (int k = 0; k < scalars->width && !options->mixture; k++)
            row[k] = options->scalars[k].initial(problem->grid->cells[i].centroid, cells[i].state);
    }
    memcpy(scalars->usual, scalars->values,
           (size_t)problem->grid->owned * scalar_stride(scalars) * sizeof(double));
}

const double *usual_values(const Scalars *scalars, const Problem *problem, const Cell *cells,
                           LocalIndex cell) {
    return scalar_row(
        scalars, is_steadily_noisy(problem, &cells[cell]) ? scalars->usual : scalars->values, cell);
}
