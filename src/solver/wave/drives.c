// What parts the species of a mixture, besides their own gradients. A species flows as if the
// gradient of its mole fraction had (x - Y) grad log p + k_T grad log T added to it.
#include "solver/real_gas.h"
#include "solver/wave/wave.h"

Vec3 mixing_slope(const Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Mixture *mixture = wave->options->mixture;
    const ScalarView *views = scalar_views(scalars, cell) + internal_columns(mixture);
    Vec3 slope = {0};
    for (int s = 0; s < fraction_columns(mixture); s++)
        slope = add_scaled(slope, views[s].kept * mixture->species[s].gas_constant, views[s].slope);
    return scale(1 / cell_gas(wave->problem, cell)->gas_constant, slope);
}

// It is the heat flux that drives thermal diffusion. In a cell without a wave that may be far less
// than Fourier's, so the slope is the one that would conduct what the particles do.
Drives cell_drives(const Scalars *scalars, const Wave *wave, LocalIndex cell) {
    Primitive s = wave->cells[cell].state;
    if (wave->roles[cell] != ROLE_WAVE)
        return (Drives){.temperature = scale(-cell_gas(wave->problem, cell)->prandtl /
                                                 (wave->steps[cell].tau * s.theta),
                                             wave->cells[cell].particle_heat_flux)};
    Gradient gradient = limited_gradient(&wave->reconstructions[cell].fit);
    return (Drives){
        scale(1 / pressure_of(s), gradient.pressure),
        subtract(scale(1 / s.theta, gradient.theta), mixing_slope(scalars, wave, cell))};
}

Vec3 driven_flow(const Scalars *scalars, const Wave *wave, LocalIndex cell, int column,
                 Drives drives) {
    const ScalarView *view = &scalar_views(scalars, cell)[column];
    const ScalarMemory *memory = &scalar_memories(scalars, cell)[column];
    Primitive s = wave->cells[cell].state;
    Vec3 slope = add_scaled(scale(memory->by_pressure, drives.pressure), memory->by_temperature,
                            drives.temperature);
    return scale(view->usual, limit_length(scale(-view->diffusion / s.density, slope),
                                           greatest_drift_speed * sqrt(s.theta)));
}
