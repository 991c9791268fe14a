#include "solver/real_gas.h"
#include "solver/scalars/scalars.h"

static void find_fractions(const Scalars *scalars, const Problem *problem, const Cell *cells,
                           double fractions[MAX_SPECIES]) {
    const Mixture *mixture = problem->options->mixture;
    ExactSum sums[MAX_SPECIES] = {0};
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        const double *own = scalar_row(scalars, scalars->values, i) + internal_columns(mixture);
        double mass = cells[i].now.conserved.mass * problem->grid->cells[i].volume;
        for (int s = 0; s < mixture->count; s++)
            exact_sum_add(&sums[s], mass * own[s]);
    }
    team_total(problem->team, sums, (size_t)mixture->count, fractions);
    double whole = 0;
    for (int s = 0; s < mixture->count; s++)
        whole += fractions[s];
    for (int s = 0; s < mixture->count; s++)
        fractions[s] /= whole;
}

void note_contents(const Scalars *scalars, const Problem *problem, const Cell *cells,
                   Scales *scales) {
    scales->initial_mass = total_mass(problem, cells);
    if (scalars->is_mixed)
        find_fractions(scalars, problem, cells, scales->initial_fractions);
}

static bool is_catalytic(const Boundary *boundary) {
    return boundary->is_catalytic;
}

void restore_contents(Scalars *scalars, const Problem *problem, const Cell *cells) {
    const Mixture *mixture = problem->options->mixture;
    if (!scalars->is_mixed)
        return;
    double present[MAX_SPECIES], factors[MAX_SPECIES];
    find_fractions(scalars, problem, cells, present);
    mixture_restoring_factors(mixture, count_boundaries(problem->options, is_catalytic) > 0,
                              problem->clock->scales.initial_fractions, present, factors);
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        double *own = scalar_row(scalars, scalars->values, i) + internal_columns(mixture), sum = 0;
        for (int s = 0; s < mixture->count; s++)
            sum += own[s] *= own[s] > 0 ? factors[s] : 1;
        for (int s = 0; s < mixture->count; s++)
            own[s] /= sum;
    }
}
