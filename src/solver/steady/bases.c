#include "solver/steady/bases.h"

Base base_at(const Wave *wave, LocalIndex cell, Primitive s, double steps) {
    const Grid *grid = wave->grid;
    double largest = 0, dt = wave->cells[cell].dt,
           viscosity = gas_viscosity(cell_gas(wave->problem, cell), s.theta);
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
        largest = greater(largest, grid->faces[grid_sides(grid, cell)[slot].face].area);
    return (Base){.state = s,
                  .viscosity = viscosity,
                  .prandtl = cell_gas(wave->problem, cell)->prandtl,
                  .shock_viscosity = s.density * greater(wave->shock_viscosities[cell], 0),
                  .inertia = grid->cells[cell].volume / (steps * dt),
                  .free_flux = effusion_flux(s) * viscosity / (viscosity + dt * pressure_of(s)),
                  .thickness = grid->cells[cell].volume / largest};
}

void share_bases(const Problem *problem, Base *bases) {
    const Grid *grid = problem->grid;
    halo_exchange(problem->halo, bases, sizeof *bases);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Primitive own = bases[cell].state;
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
            Primitive other = bases[neighbor >= 0 ? neighbor : cell].state;
            bases[cell].is_left_out |= greatest_contrast * own.density < other.density ||
                                       greatest_contrast * own.theta < other.theta;
        }
    }
    halo_exchange(problem->halo, bases, sizeof *bases);
}
