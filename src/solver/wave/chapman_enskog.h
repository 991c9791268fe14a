// f1, the Chapman-Enskog term: the stress and heat flux that the wave carries.
#pragma once

#include "solver/wave/wave.h"

// f1 follows -tau Dg with the lag tau, as the stress and heat flux of the kinetic equation do. In
// steady flow that is Navier-Stokes, and unlike the plain term it is stable at any dt/tau.
INLINE NonEquilibrium relaxed(NonEquilibrium f1, NonEquilibrium rate, double theta, double tau,
                              double survival) {
    f1 = nonequilibrium_mix(survival, f1, (survival - 1) * tau, rate);
    double most_stress = square(greatest_stress), most_heat = square(greatest_heat_flux) * theta;
    return (NonEquilibrium){
        symmetric_scale(sqrt(most_stress / greater(most_stress, symmetric_norm_squared(f1.stress))),
                        f1.stress),
        scale(sqrt(most_heat / greater(most_heat, dot(f1.heat_flux, f1.heat_flux))), f1.heat_flux)};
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

// The heat flux of g^S, given that of the particles and f1. Q also has that of the wave's own g^S,
// which holds (1 - Pr) Q.
INLINE Vec3 shakhov_heat_flux(double prandtl, Vec3 carried, double theta, double left_in_wave) {
    double excess = 1 - prandtl, most = square(greatest_heat_flux) * theta;
    Vec3 heat_flux = scale(excess / (1 - excess * clamp(left_in_wave, 0, 1)), carried);
    return scale(sqrt(most / greater(most, dot(heat_flux, heat_flux))), heat_flux);
}
