#include "solver/wave/wave.h"

void publish_states(Wave *wave) {
    wave->slow_speed_squared = square(slow_speed_factor) * driving_speed_squared(wave->problem);
    for (LocalIndex i = 0; i < wave->grid->owned; i++) {
        const Cell *cell = &wave->cells[i];
        Primitive s = cell->state, pace = s;
        if (cell->now.particle_density > 0 || cell->sampling > 0) {
            // Particles are stable at any dt, so their noise need not set it.
            Primitive ema = ema_state(wave->problem, cell);
            double ratio =
                greater(particle_ratio(cell), cell->sampling * (1 - cell->now.dt_over_tau));
            pace.velocity = add_scaled(scale(1 - ratio, s.velocity), ratio, ema.velocity);
            pace.theta += ratio * (ema.theta - s.theta);
        }
        if (is_nearly_collisionless(wave->problem,
                                    cell)) { // nor need the few that make up an all but empty cell
            double hottest = wave->problem->clock->scales.hottest_theta;
            pace.velocity =
                limit_length(pace.velocity, sqrt((wave->options->gas.internal_dof + 5) * hottest));
            pace.theta = lesser(pace.theta, hottest);
        }
        wave->states[i] = (HaloState){to_variables(s), pace.velocity, sqrt(pace.theta),
                                      cell->sampling, cell->chapman_enskog};
    }
    halo_exchange(wave->problem->halo, wave->states, sizeof(HaloState));
}
