// Where particles do most good. The adjoint psi of a load tells what a gain of W in each cell adds
// to it. Particles exchange momentum and heat at random through each face, in proportion to its
// conductance mu A/d and to their weight rho V/(N dt). So a cell adds a variance s^2/N, with
//
//   s^2 = rho V/dt sum of mu A/d <(the jump of psi, times a molecule's W)^2>
//
// and for a given total of particles the sum is least when N goes with s.
#include "linear/gmres.h"
#include "solver/steady/jacobian.h"
#include "solver/steady/steady.h"

#include <string.h>

// Over a Maxwellian, per unit mass.
static double jump_variance(const Gas *gas, Primitive s, Conserved jump) {
    Vec3 push = add_scaled(jump.momentum, jump.energy, s.velocity);
    return s.theta * (dot(push, push) +
                      (gas->internal_dof + 5) / (2 * gas->prandtl) * s.theta * square(jump.energy));
}

static double cell_variance(const Wave *wave, const Base *bases, const Unknowns *adjoint,
                            Conserved load, LocalIndex cell) {
    const Problem *problem = wave->problem;
    const Grid *grid = wave->grid;
    const Base *own = &bases[cell];
    Conserved here = worth_of_unknowns(problem, &adjoint[cell]);
    double sum = 0;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        bool inner = side->neighbor >= 0;
        if (!inner && !boundary_is_wall(boundary_at(problem, side->neighbor)))
            continue;
        Conserved beyond = inner ? worth_of_unknowns(problem, &adjoint[side->neighbor]) : load;
        double distance =
            face_distance(face) + (inner ? 0 : path_of(&wave->options->gas, own->state));
        sum += own->viscosity * face->area / distance * (inner ? 0.5 : 1) *
               jump_variance(&wave->options->gas, own->state, conserved_add(beyond, -1, here));
    }
    return sum * own->state.density * grid->cells[cell].volume / wave->cells[cell].dt;
}

// Over the cells' particles.
static double particle_mean(const Wave *wave, const double *values) {
    ExactSum sums[2] = {0};
    for (LocalIndex i = 0; i < wave->grid->owned; i++) {
        exact_sum_add(&sums[0], flying_fraction(wave, i) * values[i]);
        exact_sum_add(&sums[1], flying_fraction(wave, i));
    }
    double totals[2];
    team_total(wave->problem->team, sums, 2, totals);
    return totals[0] > 0 ? totals[0] / totals[1] : 0;
}

// Adds s^2 of one load, scaled to a mean of 1. `load` weighs the flux of W into the walls.
static void add_variances(Multigrid *multigrid, const Wave *wave, const Base *bases, Conserved load,
                          double *variances) {
    const Grid *grid = wave->grid;
    Unknowns *adjoint = NEW(Unknowns, (size_t)grid->total);
    double *own = NEW(double, (size_t)grid->owned);
    load_derivatives(wave, bases, load, adjoint);
    gmres_solve(multigrid, adjoint, MOST_ITERATIONS, leap_tolerance);
    halo_exchange(wave->problem->halo, adjoint, sizeof *adjoint);
    for (LocalIndex i = 0; i < grid->owned; i++)
        own[i] = cell_variance(wave, bases, adjoint, load, i);
    double mean = particle_mean(wave, own);
    for (LocalIndex i = 0; i < grid->owned && mean > 0; i++)
        variances[i] += own[i] / mean;
    free(own);
    free(adjoint);
}

// Particles take some cells to be split, and merging them adds noise of its own.
static void spread(const Problem *problem, double *values) {
    const Grid *grid = problem->grid;
    double *next = NEW(double, (size_t)grid->owned);
    for (int pass = 0; pass < ALLOTMENT_PASSES; pass++) {
        halo_exchange(problem->halo, values, sizeof *values);
        for (LocalIndex i = 0; i < grid->owned; i++) {
            next[i] = values[i];
            for (int slot = 0; slot < grid_face_count(grid, i); slot++) {
                LocalIndex other = grid_sides(grid, i)[slot].neighbor;
                next[i] += values[other >= 0 ? other : i];
            }
            next[i] /= grid_face_count(grid, i) + 1;
        }
        memcpy(values, next, (size_t)grid->owned * sizeof *next);
    }
    free(next);
}

// s, with a mean of 1; or zeros. The result belongs to the caller.
static double *find_shares(Accelerator *accelerator, const Wave *wave) {
    const Problem *problem = wave->problem;
    const Grid *grid = wave->grid;
    Multigrid *multigrid = accelerator_levels(accelerator);
    Base *bases = NEW(Base, (size_t)grid->total);
    for (LocalIndex i = 0; i < grid->owned; i++)
        bases[i] =
            base_at(wave, i, ema_state(problem, &wave->cells[i]), longest_leap * shortest_cycle);
    share_bases(problem, bases);
    fill_jacobian(wave, bases, true, multigrid_matrix(multigrid));
    multigrid_prepare(multigrid);
    double *shares = NEW(double, (size_t)grid->total),
           speed = sqrt(problem->clock->scales.hottest_theta);
    Vec3 stream = problem->options->freestream.velocity;
    add_variances(multigrid, wave, bases,
                  (Conserved){.momentum = scale(1 / (speed * norm(stream)), stream)}, shares);
    add_variances(multigrid, wave, bases, (Conserved){.energy = 1 / square(speed)}, shares);
    free(bases);
    spread(problem, shares);
    for (LocalIndex i = 0; i < grid->owned; i++)
        shares[i] = sqrt(shares[i]);
    double mean = particle_mean(wave, shares);
    for (LocalIndex i = 0; i < grid->owned && mean > 0; i++)
        shares[i] /= mean;
    return shares;
}

void allot_particles(Accelerator *accelerator, const Wave *wave, Cell *cells, double even) {
    const Problem *problem = wave->problem;
    const SolverOptions *options = problem->options;
    double *shares = find_shares(accelerator, wave);
    // Without collisions the noise comes in with the stream, of which the adjoint knows nothing.
    double knudsen = path_of(&options->gas, options->freestream) / problem->clock->scales.flow_size,
           rarefied = square(knudsen) / (square(knudsen) + square(even_allotment_knudsen)),
           mean = clamp(even / allotment_gain, least_mean_allotment * options->particles_per_cell,
                        options->particles_per_cell);
    if (particle_mean(wave, shares) == 0)
        rarefied = 1;
    for (LocalIndex i = 0; i < wave->grid->owned; i++)
        cells[i].allotment =
            round(clamp(rarefied * options->particles_per_cell + (1 - rarefied) * mean * shares[i],
                        least_allotment, greatest_allotment));
    free(shares);
}
