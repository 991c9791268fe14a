// The tuning constants of the kinetic formulas. All are pure numbers. solver/limits.h has those of
// the scheme, and docs/constants.md what half and twice the value do.
#pragma once

// Molecules from a wall or a discontinuity stay out of equilibrium for this many mean free paths,
// whatever the gradients: exp(-5), or 0.7%, of them have not collided by then.
static const double source_reach = 5;

// A smaller relative departure from the free stream is no disturbance, even without noise.
static const double least_disturbance = 0.02;

// A cell begins to sample particles when eta rises to the first, and stops when it falls below the
// second. The gap keeps noise in eta from switching the cell back and forth.
static const double eta_switch_on = 0.5, eta_switch_off = 0.25;

// eta is exactly 0 or 1 beyond this argument of its tanh, where it is within 3e-4 of them, and its
// moving average ends at its target when within `eta_snap`. A wave cell then has no particles at
// all.
static const double eta_tail = 4, eta_snap = 1e-3;

// Advancing a state to the time of g0 takes at most this fraction of its density or temperature,
// which keeps both positive in a strong expansion.
static const double greatest_fall = 0.7;

// Where streams part, the acoustic pressure p* keeps this fraction of the upwind pressure.
static const double least_interface_pressure = 0.1;

// g0 passes from the left state to the right over Mach numbers within 1/upwind_steepness of zero.
// A step there would make the flux discontinuous, and keep a stagnation point from settling.
static const double upwind_steepness = 1e3;

// A perturbation takes at most this fraction of the mass and thermal energy of its Maxwellian's
// half flux, which therefore stays realisable.
static const double greatest_depletion = 0.9;

// That holds only for a wave that samples nothing and is over this fraction of its cell's gas.
// Beside particles it is their sum that must be positive.
static const double least_whole_wave = 0.5;

// Gas that leaves a wall faster than this many sqrt(R T) leaves a vacuum, to 1e-7 of its pressure.
static const double escape_speed = 5;
