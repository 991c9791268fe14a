// One step of the method, as in the paper's section "Algorithm of AUGKWP".
#include "solver/criterion/criterion.h"
#include "solver/scalars/scalars.h"
#include "solver/solver.h"
#include "solver/wave/wave.h"

static Update solver_update(Solver *solver) {
    return (Update){&solver->problem,   solver->wave,      solver->cells,  solver->wave->steps,
                    &solver->particles, &solver->counters, solver->drifts, &solver->scalars};
}

// Returns false if a cell would be left in an invalid state; no W has changed then.
static bool complete_step(Solver *solver, Alarms own) {
    const Problem *problem = &solver->problem;
    Wave *wave = solver->wave;
    Update update = solver_update(solver);
    own.nonfinite = !isfinite(wave->nonfinite_probe + transport_nonfinite_probe(solver->transport));
    own.has_particles = solver->counters.particle_steps > 0;
    Alarms alarms = reduce_alarms(&solver->divergence, problem, own);
    if (alarms.unphysical)
        repair_cells(&update);
    if (alarms.nonfinite || alarms.diverged || solver->options.stop_on_repair) {
        solver->failed_cell = first_invalid_cell(&update, &solver->divergence);
        if (solver->failed_cell >= 0)
            return false;
    }
    update_scalars(&solver->scalars, wave, &solver->counters);
    update_cells(&update);
    if (restores_contents(problem))
        restore_contents(&solver->scalars, problem, solver->cells);
    relax_scalars(&solver->scalars, problem, solver->cells, &solver->particles);
    return true;
}

bool solver_step(Solver *solver) {
    const Problem *problem = &solver->problem;
    Wave *wave = solver->wave;
    Clock *clock = &solver->clock;

    if (solver->options.accelerated && clock->step == 0)
        solver_head_start(solver);

    // (1) Initial state: find the local scale, and divide each cell's gas into wave and particles.
    review_gases(&solver->scalars, problem, solver->cells, is_review_step(problem));
    if (is_review_step(problem))
        update_knudsen_numbers(problem, solver->cells, solver->ema_states);
    Alarms alarms = watch_cells(&solver->divergence, problem, solver->cells, &solver->counters);
    wave->is_noisy_throughout =
        solver->divergence.has_particles && !has_coefficients(&solver->options);
    publish_states(wave);
    find_shocks(wave);
    clock->dt = choose_time_step(wave);
    split_cells(wave);
    split_scalars(&solver->scalars, wave, &solver->particles);

    // (2) Free transport: sample, move and track the particles, while the wave's halo is under way.
    halo_begin(problem->halo, wave->reconstructions, sizeof(Reconstruction));
    fly_particles(solver->transport);
    halo_finish(problem->halo);

    // (3) Collision: the wave fluxes. Particles that collided are dropped, and so rejoin the wave.
    compute_wave_fluxes(wave);
    settle_particles(solver->transport);
    compute_scalar_fluxes(&solver->scalars, wave);
    if (!complete_step(solver, alarms))
        return false;

    // (4) On to the next step.
    find_exchanges(wave, &solver->scalars, boundary_impacts(solver->transport), solver->exchanges);
    accumulate_averages(&solver->averages, solver->exchanges);
    Responses responses = solver_responses(solver);
    advance_responses(&responses, wave, solver->exchanges);
    Update update = solver_update(solver);
    if (solver->options.accelerated)
        accelerate(&solver->accelerator, &update, &responses);
    bool last = clock->dt >= solver->options.end_time - clock->time;
    clock->time = last ? solver->options.end_time : clock->time + clock->dt;
    clock->step++;
    return true;
}

// Cells get their allotments as the transient ends, and lose them if another begins.
bool schedule_step(const Schedule *schedule, Solver *solver) {
    Demand demand = schedule_phase(schedule, &solver->averages);
    solver->problem.particles_per_cell = demand.particles;
    bool allots = solver->options.allots_particles;
    if (!allots || solver->clock.averaging.phase == PHASE_TRANSIENT)
        for (LocalIndex i = 0; i < solver->domain.grid.owned && solver->cells[i].allotment > 0; i++)
            solver->cells[i].allotment = 0;
    if (!solver_step(solver))
        return false;
    if (allots && demand.even_particles > 0)
        allot_particles(&solver->accelerator, solver->wave, solver->cells, demand.even_particles);
    return true;
}
