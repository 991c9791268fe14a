// f1, the Chapman-Enskog term: the stress and heat flux that the wave carries.
#pragma once

#include "solver/wave/wave.h"

// f1 follows -tau Dg with the lag tau, as the stress and heat flux of the kinetic equation do. In
// steady flow that is Navier-Stokes, and unlike the plain term it is stable at any dt/tau.
INLINE void relax_chapman_enskog(Cell *cell, NonEquilibrium rate, double tau, double survival) {
    NonEquilibrium f1 =
        nonequilibrium_mix(survival, cell->chapman_enskog, (survival - 1) * tau, rate);
    double strain_squared = symmetric_norm_squared(f1.stress);
    if (strain_squared > square(greatest_stress))
        f1.stress = symmetric_scale(greatest_stress / sqrt(strain_squared), f1.stress);
    f1.heat_flux = limit_length(f1.heat_flux, greatest_heat_flux * sqrt(cell->state.theta));
    cell->chapman_enskog = f1;
}

// Twice the speed at which a wall takes f1 away. It relaxes the gas in place of collisions once the
// free path exceeds the hydraulic diameter.
static inline double wall_relaxation(const Wave *wave, LocalIndex cell, const Boundary *boundary) {
    double speed = wave->states[cell].cfl_thermal_speed,
           path = square(wave->steps[cell].tau * speed);
    return boundary_is_open(boundary) ? 0
                                      : 2 * speed / sqrt(2 * M_PI) * path /
                                            (path + square(wave->problem->hydraulic_diameter));
}

// f1 is carried from cell to cell with the gas and by its thermal motion. Left behind in a
// supersonic stream, the stress would feed the waves that made it.
static inline void carry_chapman_enskog(Wave *wave, LocalIndex i) {
    const Grid *grid = wave->grid;
    const HaloState *states = wave->states;
    Cell *cell = &wave->cells[i];
    NonEquilibrium inflow = {0};
    double renewed = 0, per_flux = cell->dt / (2 * grid->cells[i].volume);
    for (int slot = 0; slot < grid_face_count(grid, i); slot++) {
        const Side *side = &grid_sides(grid, i)[slot];
        Vec3 normal = side_normal(grid, side);
        HaloState image;
        if (side->neighbor < 0) {
            const Boundary *boundary = boundary_at(wave->problem, side->neighbor);
            if (!boundary_is_mirror(boundary)) {
                renewed +=
                    per_flux * grid->faces[side->face].area * wall_relaxation(wave, i, boundary);
                continue;
            }
            image = states[i];
            image.cfl_velocity = mirror(image.cfl_velocity, normal);
            image.chapman_enskog =
                (NonEquilibrium){symmetric_mirror(image.chapman_enskog.stress, normal),
                                 mirror(image.chapman_enskog.heat_flux, normal)};
        }
        const HaloState *other = side->neighbor < 0 ? &image : &states[side->neighbor];
        double drift = -dot(add(states[i].cfl_velocity, other->cfl_velocity), normal),
               thermal = (states[i].cfl_thermal_speed + other->cfl_thermal_speed) / sqrt(2 * M_PI);
        double entering = per_flux * grid->faces[side->face].area * (greater(drift, 0) + thermal);
        inflow = nonequilibrium_mix(1, inflow, entering, other->chapman_enskog);
        renewed += entering;
    }
    cell->chapman_enskog = nonequilibrium_mix(greater(1 - renewed, 0), cell->chapman_enskog,
                                              1 / greater(renewed, 1), inflow);
}

// H, the fraction of f1 that the wave must carry.
static inline double chapman_enskog_weight(const Wave *wave, const Cell *cell, const CellStep *step,
                                           const WaveCell *own) {
    const Criterion *criterion = &wave->options->criterion;
    if (!criterion_is_sharp(criterion))
        return own->wave_fraction * (1 - eta_switch(criterion, cell->now.knudsen.lambda));

    if (cell->sampling * step->survival * cell_particles(wave->problem, cell) < least_sample)
        return 1;
    // Particles start from equilibrium and gain -dt Dg in each step that they survive, which sums
    // to x e/(1 - e) of the whole, -tau Dg. Without the rest, viscosity is a quarter short at dt =
    // tau.
    return 1 - step->survival / own->time.d;
}

// The heat flux of g^S. Q is that of the particles, of f1, and of the wave's own g^S, which holds
// (1 - Pr) Q.
INLINE Vec3 shakhov_heat_flux(const Gas *gas, const Cell *cell, Vec3 chapman_enskog,
                              double left_in_wave) {
    double excess = 1 - gas->prandtl;
    Vec3 heat_flux = scale(excess / (1 - excess * clamp(left_in_wave, 0, 1)),
                           add(cell->particle_heat_flux, chapman_enskog));
    return limit_length(heat_flux, greatest_heat_flux * sqrt(cell->state.theta));
}
