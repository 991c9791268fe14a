#include "solver/criterion/criterion.h"
#include "solver/gas_state.h"

void start_switch(const Problem *problem, Cell *cell) {
    const Criterion *criterion = &problem->options->criterion;
    cell->now.eta = eta_switch(criterion, cell->now.knudsen.local);
    cell->sampling = sampling_factor(criterion, cell->now.eta, 0);
}

void advance_switch(const Problem *problem, Cell *cell) {
    const Criterion *criterion = &problem->options->criterion;
    double target = eta_switch(criterion, cell->now.knudsen.local);
    cell->now.eta = eta_average(criterion, cell->now.eta, target);
    // A stress at its bound means that the wave's closure has failed, so the cell does not wait for
    // the average. One that is emptying does: its particles could carry off more than W holds.
    if (target == 1 && is_wave_cell(problem, cell) &&
        cell->now.conserved.energy > cell->ema.energy / 2 &&
        symmetric_norm_squared(cell->chapman_enskog.stress) >
            square(saturated_stress * greatest_stress))
        cell->now.eta = 1;
    double sampling = sampling_factor(criterion, cell->now.eta, cell->sampling);
    cell->switches += (sampling >= 0.5) != (cell->sampling >= 0.5);
    cell->sampling = sampling;
}
