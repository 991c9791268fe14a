// What the stages of a step read and write, besides the particles. fields.h lists what one step
// hands to the next.
#pragma once

#include "kinetic/criterion.h"
#include "kinetic/moments.h"
#include "solver/scalar_state.h"

#include <stddef.h>
#include <stdint.h>

// The values of a cell that are shown to users, and averaged.
typedef struct {
    Conserved conserved;     // W, wave and particles together
    double particle_density; // rho^p, kg/m3
    double particle_count;
    double eta; // the moving average of eta(Kn_L)
    Knudsen knudsen;
    double dt_over_tau;
} Observed;

typedef struct {
    Observed now;
    Primitive state;  // from W, or the nearest physical state if W is not one
    int64_t repaired; // 1 in that case
    Conserved ema;    // the moving average of W
    double sampling;  // the factor on exp(-dt/tau) when sampling: see sampling_factor()
    int64_t switches; // how often the cell has gone between eta mostly off and mostly on
    NonEquilibrium chapman_enskog; // f1: -tau Dg, relaxed over the time tau
    Vec3 particle_heat_flux;       // the particles' heat flux, as in NonEquilibrium
    double dt;                     // s
    double source_distance;        // see CellScales
    double density_change;         // in the last step, relative
    double allotment;              // its own N_ref, or 0 if it has that of the problem
} Cell;

// Collision data and source terms of one step.
typedef struct {
    double tau, survival;   // s, and exp(-dt/tau)
    double sampled_density; // rho^hp, kg/m3
    Vec3 shakhov;           // see WaveCell
    Conserved source;       // the change of W by particles and hoop terms, times the volume
} CellStep;

// A cell's sums over the steps since the accelerator's last leap.
typedef struct {
    Conserved states, rates; // of W, and of dW/dt
} Drift;

// What the gas does to a wall, per unit area.
typedef struct {
    Vec3 traction; // Pa
    double heat;   // W/m2, in the wall's frame
} Load;

// A steady run passes through its transient with few particles, lets the full number mix in, and
// then averages. Stored in checkpoints.
typedef enum { PHASE_TRANSIENT, PHASE_MIXING, PHASE_SETTLED } Phase;

enum { MAX_BATCHES = 32 };

// The course of a struct of doubles: its value in the last step, which with local stepping is a
// moving average; its weighted sum over the averaged steps; that sum as it stood at the end of each
// batch; and its weighted sum since the last row of the history.
#define RECORD(Values)                                                                             \
    struct {                                                                                       \
        Values recent, sum, batches[MAX_BATCHES], interval;                                        \
    }

// What else is recorded of a wall.
typedef struct {
    double incident; // the mass that strikes it, kg/(m2 s)
    double warmth;   // its R T; if it radiates, the fourth power of that
} Contact;

typedef struct {
    RECORD(Load) load;
    RECORD(Contact) contact;
    double theta;          // R T, where the balance of heat sets it
    double usual_incident; // a moving average, for that balance
} WallFace;

// A face of an open boundary.
typedef struct {
    RECORD(Conserved) flux; // out of the gas, per unit area and time
    double supply;          // the density of the vessel behind an inlet, kg/m3
} Opening;

// What passes from the gas to a boundary face.
typedef struct {
    Conserved net;
    double incident; // the mass that arrives at a wall
} Exchange;

typedef struct {
    double weight; // the sum of the steps' weights: their dt, or 1 with local stepping
    int64_t steps;
    int64_t phase; // a Phase
    int64_t batch_steps, batch_count;
    double batch_weights[MAX_BATCHES];     // `weight` at the end of each batch
    double batch_log_density[MAX_BATCHES]; // the cells' mean log density then, which feels the wake
} Averaging;

// Magnitudes of the problem, fixed at the start.
typedef struct {
    double mass_unit; // kg: keeps particle masses within single precision
    // Over the initial and boundary states; the hottest is a stagnation value.
    double least_density, coldest_theta, hottest_theta;
    double greatest_pressure; // p + rho U^2, likewise
    double flow_size;         // see CellScales
    double stored_theta;      // the most that a real gas's modes and bonds could add to a given R T
    double initial_mass;      // kg
    double initial_fractions[MAX_SPECIES]; // of that, if the gas has several species
} Scales;

// The accelerator's course.
typedef struct {
    int64_t steps; // since the last leap
    int64_t leaps;
    int64_t setbacks; // each halves the leaps
    double excess,
        excess_before; // their mean sizes, in this group and the last: see steady/pace.c
} Cycle;

// Counts on this rank.
typedef struct {
    int64_t particle_steps;
    int64_t repaired_states;   // cell-steps in which W was not physical
    int64_t stopped_particles; // flights cut short because they would not end
} Counters;

typedef struct {
    int64_t step;
    double time, dt;     // s; with local stepping, those of the slowest cell
    Averaging averaging; // under way if batch_steps > 0
    Scales scales;
    double interval_weight; // of the steps since the last row of the history; not in the checksum
    int64_t booked_from;    // the step at which contacts and openings were first recorded
    Cycle cycle;
    int64_t mesh_start;      // the step at which the run came to this mesh
    int64_t earlier_repairs; // those on the meshes before
} Clock;

INLINE int64_t steps_on_mesh(const Clock *clock) {
    return clock->step - clock->mesh_start;
}

INLINE Load load_scale(double s, Load a) {
    return (Load){scale(s, a.traction), s * a.heat};
}

// a + s b
INLINE Observed observed_add(const Observed *a, double s, const Observed *b) {
    return (Observed){conserved_add(a->conserved, s, b->conserved),
                      a->particle_density + s * b->particle_density,
                      a->particle_count + s * b->particle_count,
                      a->eta + s * b->eta,
                      {a->knudsen.gll + s * b->knudsen.gll,
                       a->knudsen.lambda + s * b->knudsen.lambda,
                       a->knudsen.local + s * b->knudsen.local},
                      a->dt_over_tau + s * b->dt_over_tau};
}
