// The life of a solver, and questions about its state.
#include "solver/solver.h"

#include "solver/scalars/scalars.h"
#include "solver/wave/wave.h"

void solver_create(Solver *solver, const SolverOptions *options, const Domain *domain) {
    *solver = (Solver){.options = *options, .domain = *domain};
    const Grid *grid = &solver->domain.grid;
    Problem *problem = &solver->problem;
    problem_create(problem, &solver->options, &solver->domain, &solver->clock);
    solver->cells = NEW(Cell, (size_t)grid->owned);
    solver->ema_states = NEW(Primitive, (size_t)grid->total);
    solver->exchanges = NEW(Exchange, (size_t)(grid->face_count - grid->inner_faces));
    solver->divergence.watches = NEW(Watch, (size_t)grid->owned);
    particles_create(&solver->particles, grid->owned, grid->dimension == 3,
                     options->gas.internal_dof > 0, options->scalar_count);
    scalars_create(&solver->scalars, problem);
    averages_create(&solver->averages, problem, solver->cells, &solver->clock);
    solver->averages.scalars = options->scalar_count > 0 ? &solver->scalars : NULL;
    solver->drifts = options->accelerated ? NEW(Drift, (size_t)grid->owned) : NULL;
    solver->accelerator = (Accelerator){.domain = &solver->domain, .clock = &solver->clock};
    solver->wave = wave_create(problem, solver->cells);
    solver->transport =
        transport_create(solver->wave, &solver->particles, &solver->scalars, &solver->counters);
}

void solver_release(Solver *solver) {
    if (!solver->wave)
        return;
    transport_release(solver->transport);
    wave_release(solver->wave);
    averages_release(&solver->averages);
    scalars_release(&solver->scalars);
    particles_release(&solver->particles);
    free(solver->divergence.watches);
    multigrid_release(&solver->accelerator.multigrid);
    free(solver->drifts);
    free(solver->exchanges);
    free(solver->ema_states);
    free(solver->cells);
    problem_release(&solver->problem);
    domain_release(&solver->domain);
    *solver = (Solver){0};
}

bool solver_is_suspect(const Solver *solver) {
    return solver->clock.step < solver->divergence.suspect_until;
}

void solver_roll_back(Solver *solver) {
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        solver->cells[i].now = solver->divergence.watches[i].last_good;
}

Primitive solver_state(const Solver *solver, LocalIndex cell, Conserved w, bool *repaired) {
    const Cell *own = &solver->cells[cell];
    Primitive state = physical_state(&solver->problem, w, own->state, repaired);
    if (own->sampling == 0 || state.density > particle_rounding * own->ema.mass)
        return state;
    // What particles leave in an emptied cell is their rounding, which has no velocity or
    // temperature.
    Primitive usual = ema_state(&solver->problem, own);
    return (Primitive){state.density, usual.velocity, usual.theta};
}

Primitive solver_mean_state(const Solver *solver, LocalIndex cell) {
    Conserved w = solver->clock.averaging.steps ? cell_mean(&solver->averages, cell).conserved
                                                : solver->cells[cell].ema;
    bool repaired;
    return solver_state(solver, cell, w, &repaired);
}

Makeup solver_makeup(const Solver *solver, LocalIndex cell, MakeupSpan span) {
    const Scalars *scalars = &solver->scalars;
    double mass = solver->averages.sums[cell].conserved.mass, row[MAX_SCALARS] = {0};
    bool averaged = span == MAKEUP_MEAN && solver->clock.averaging.steps > 0 && mass > 0;
    for (int k = 0; k < scalars->width; k++)
        row[k] = averaged             ? scalar_row(scalars, scalars->sums, cell)[k] / mass
                 : span == MAKEUP_NOW ? scalar_row(scalars, scalars->values, cell)[k]
                                      : scalar_row(scalars, scalars->usual, cell)[k];
    return makeup_of_row(solver->options.mixture, row);
}

double solver_gas_constant(const Solver *solver, LocalIndex cell, MakeupSpan span) {
    if (!solver->options.mixture)
        return solver->options.gas.gas_constant;
    Makeup makeup = solver_makeup(solver, cell, span);
    return possible_gas_constant(solver->options.mixture, makeup.fractions);
}

GasTotals gas_totals(const Solver *solver) {
    enum { CHANGE, MASS, ENERGY, PARTICLES, COUNT };
    const Grid *grid = &solver->domain.grid;
    ExactSum sums[COUNT] = {0};
    for (LocalIndex i = 0; i < grid->owned; i++) {
        const Cell *cell = &solver->cells[i];
        exact_sum_add(&sums[CHANGE], square(cell->density_change));
        exact_sum_add(&sums[MASS], cell->now.conserved.mass * grid->cells[i].volume);
        exact_sum_add(&sums[ENERGY], cell->now.conserved.energy * grid->cells[i].volume);
        if (!solver->options.mixture)
            continue;
        Makeup makeup = solver_makeup(solver, i, MAKEUP_NOW);
        exact_sum_add(&sums[ENERGY], cell->now.conserved.mass * grid->cells[i].volume *
                                         stored_energy(solver->options.mixture, &makeup));
    }
    exact_sum_add(&sums[PARTICLES], (double)particles_count(&solver->particles));
    double totals[COUNT];
    team_total(solver->domain.team, sums, COUNT, totals);
    return (GasTotals){sqrt(totals[CHANGE] / (double)domain_cells(&solver->domain)), totals[MASS],
                       totals[ENERGY], totals[PARTICLES]};
}

double cell_bytes(ShapeKind kind) {
    const Shape *shape = &shapes[kind];
    size_t per_side = sizeof(Side) + sizeof(Face) / 2; // two cells share a face
    return (double)(sizeof(MeshCell) + sizeof(CellGeometry) + (size_t)shape->face_count * per_side +
                    sizeof(Cell) + sizeof(Observed) + sizeof(Watch) + sizeof(Primitive)) +
           wave_cell_bytes(shape) + transport_cell_bytes(shape);
}

double particle_bytes(const Solver *solver) {
    return transport_particle_bytes(&solver->problem, &solver->particles);
}
