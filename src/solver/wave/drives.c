// What parts the species of a mixture, besides their own gradients. A species flows as if the
// gradient of its mole fraction had (x - Y) grad log p + k_T grad log T added to it.
#include "solver/wave/wave.h"

Vec3 mixing_slope(const Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const ScalarView *views = scalar_views(scalars, cell);
    QuadVec sum = {0};
    for (int q = 0; q < scalars->quads; q++)
        sum = quad_add(sum, quad_scale(quad_widen(views[q].kept) * scalars->gas_constants[q],
                                       quad_lengthen(views[q].slope)));
    return scale(1 / cell_gas(wave->problem, cell)->gas_constant,
                 (Vec3){lane_sum(sum.x), lane_sum(sum.y), lane_sum(sum.z)});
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

QuadVec driven_drift(const Scalars *scalars, const Wave *wave, LocalIndex cell, int quad,
                     Drives drives) {
    const ScalarMemory *memories = four_memories(scalars, cell, quad);
    Primitive s = wave->cells[cell].state;
    QuadVec slope = quad_add(quad_outer(MEMORY_QUAD(memories, by_pressure), drives.pressure),
                             quad_outer(MEMORY_QUAD(memories, by_temperature), drives.temperature));
    return quad_limit_length(
        quad_scale(quad_widen(scalar_views(scalars, cell)[quad].diffusion) * (-1 / s.density),
                   slope),
        quad_of(greatest_drift_speed * sqrt(s.theta)));
}
