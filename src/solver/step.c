// One step of the method, as in the paper's section "Algorithm of AUGKWP".
#include "solver/divergence.h"
#include "solver/shocks.h"

bool solver_step(Solver *solver) {
    Halo *halo = &solver->domain.halo;

    // (1) Initial state: find the local scale, and divide each cell's gas into wave and particles.
    if (is_review_step(solver))
        update_knudsen_numbers(solver);
    publish_states(solver);
    find_shocks(solver);
    choose_time_step(solver);
    begin_divergence_watch(solver);
    split_cells(solver);

    // (2) Free transport: sample, move and track the particles, while the wave's halo is under way.
    halo_begin(halo, solver->work->reconstructions, sizeof(Reconstruction));
    fly_particles(solver);
    halo_finish(halo);

    // (3) Collision: the wave fluxes. Particles that collided are dropped, and so rejoin the wave.
    compute_wave_fluxes(solver);
    settle_particles(solver);
    reduce_alarms(solver);
    if (solver->work->alarms[ALARM_UNPHYSICAL])
        repair_cells(solver);
    if (!search_for_faults(solver))
        return false;
    update_cells(solver);

    // (4) On to the next step.
    accumulate_averages(solver);
    Clock *clock = &solver->clock;
    bool last = clock->dt >= solver->options.end_time - clock->time;
    clock->time = last ? solver->options.end_time : clock->time + clock->dt;
    clock->step++;
    return true;
}
