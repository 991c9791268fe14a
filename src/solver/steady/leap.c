// One implicit step, from the mean W of a cycle and its mean residual R, to W + dW:
//
//   (V/T + J) dW = R + V/T (W_now - W)
//
// J is the Jacobian of jacobian.h, and T the cell's leap. A short one leaves W_now as it is.
#include "base/knob.h"
#include "linear/gmres.h"
#include "solver/steady/jacobian.h"
#include "solver/steady/pace.h"
#include "solver/steady/steady.h"

#include <string.h>

// A small difference of W from the state s.
static Change change_of(const Problem *problem, Primitive s, Conserved difference) {
    Vec3 push = add_scaled(difference.momentum, -difference.mass, s.velocity);
    double heat = difference.energy - dot(s.velocity, push) -
                  difference.mass * dot(s.velocity, s.velocity) / 2,
           pressure = 2 * heat / ((problem->options->gas.internal_dof + 3) * pressure_of(s));
    return (Change){pressure, scale(1 / s.density, push), pressure - difference.mass / s.density};
}

static double relative_size(Primitive s, Change change) {
    return greater(greater(fabs(change.pressure - change.theta), fabs(change.theta)),
                   norm(change.velocity) / sqrt(3 * s.theta));
}

// W_now - W. It holds the sound that the mean has lost, which would otherwise be corrected in the
// wrong phase. Among particles it is their noise, and is left alone.
static Conserved lead(const Cell *cell, const Drift *drift, double steps) {
    return conserved_scale(cell->repaired ? 0 : 1 - particle_ratio(cell),
                           conserved_add(cell->now.conserved, -1 / steps, drift->states));
}

static Base base_of(const Update *update, LocalIndex i, double steps) {
    const Problem *problem = update->problem;
    const Cell *cell = &update->cells[i];
    const Drift *drift = &update->drifts[i];
    bool repaired;
    Primitive s =
        physical_state(problem, conserved_scale(1 / steps, drift->states), cell->state, &repaired);
    double change =
               relative_size(s, change_of(problem, s, conserved_scale(cell->dt, drift->rates))),
           ratio = greater(particle_ratio(cell), flying_fraction(update->wave, i)),
           leap = repaired ? 0 : leap_length(problem, change, ratio, cell_particles(problem, cell));
    return base_at(update->wave, i, s, greater(leap, 1 / longest_leap) * steps);
}

// The whole distribution is compressed, and each velocity v goes to stretch v + offset.
typedef struct {
    double compression, stretch;
    Vec3 offset;
} Map;

static Conserved mapped(Map map, Conserved w) {
    return conserved_scale(
        map.compression,
        (Conserved){w.mass, add_scaled(scale(map.stretch, w.momentum), w.mass, map.offset),
                    square(map.stretch) * w.energy + map.stretch * dot(map.offset, w.momentum) +
                        w.mass * dot(map.offset, map.offset) / 2});
}

static Map map_of(Primitive s, Change change) {
    double kept = lesser(1, KNOB(most, greatest_leap) / relative_size(s, change)),
           stretch = sqrt(1 + kept * change.theta);
    return (Map){1 + kept * (change.pressure - change.theta), stretch,
                 add_scaled(scale(kept, change.velocity), 1 - stretch, s.velocity)};
}

static void move_cell(const Update *update, LocalIndex i, Map map) {
    Cell *cell = &update->cells[i];
    cell->now.conserved = mapped(map, cell->now.conserved);
    cell->ema = mapped(map, cell->ema);
    cell->now.particle_density *= map.compression;
    particles_transform(update->particles, i, map.compression, map.stretch, map.offset);
    derive_state(update->problem, cell);
}

// The Jacobian takes these to follow their cells at once.
static void move_boundaries(const Responses *responses, const Map *maps) {
    const Problem *problem = responses->problem;
    for (LocalIndex w = 0; w < problem->wall_count; w++) {
        const Face *face = wall_face(problem, w);
        if (boundary_at(problem, face->right)->thermal == THERMAL_ADIABATIC)
            responses->walls[w].theta *= square(maps[face->left].stretch);
    }
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        Map map = maps[open_face(problem, o)->left];
        responses->openings[o].supply *= map.compression * map.stretch;
    }
    resume_responses(responses);
}

// Returns the mean square of the changes beyond the noise, relative to what drives the flow.
static double move_gas(const Update *update, const Responses *responses, const Base *bases,
                       const Unknowns *solution, double steps) {
    const Problem *problem = update->problem;
    LocalIndex owned = problem->grid->owned;
    Map *maps = NEW(Map, (size_t)owned);
    enum { EXCESS, WITH_PARTICLES, SUMS };
    ExactSum sums[SUMS] = {0};
    for (LocalIndex i = 0; i < owned; i++)
        exact_sum_add(&sums[WITH_PARTICLES], update->cells[i].now.particle_count);
    bool is_noisy = team_sum(problem->team, (int64_t)exact_sum_value(&sums[WITH_PARTICLES])) > 0;
    for (LocalIndex i = 0; i < owned; i++) {
        const Cell *cell = &update->cells[i];
        Primitive s = bases[i].state;
        Change to = change_of_unknowns(problem, &solution[i]),
               from = change_of(problem, s, lead(cell, &update->drifts[i], steps)),
               change = {to.pressure - from.pressure, subtract(to.velocity, from.velocity),
                         to.theta - from.theta};
        maps[i] = cell->repaired ? (Map){1, 1, {0, 0, 0}} : map_of(s, change);
        double size = lesser(relative_size(s, change), greatest_leap);
        if (cell->now.particle_count == 0)
            exact_sum_add(&sums[EXCESS], greater(square(size) - KNOB(ex, 0.1) * is_noisy /
                                                                    cell_particles(problem, cell),
                                                 0));
        if (!cell->repaired)
            move_cell(update, i, maps[i]);
    }
    move_boundaries(responses, maps);
    free(maps);
    if (domain_is_closed(problem->options))
        restore_mass(update);
    double excess;
    team_total(problem->team, sums, 1, &excess);
    return excess / (double)problem->cuts[problem->team.size] /
           lesser(1, driving_speed_squared(problem) / problem->clock->scales.coldest_theta);
}

static void leap(Accelerator *accelerator, const Update *update, const Responses *responses,
                 double steps) {
    const Problem *problem = update->problem;
    const Grid *grid = problem->grid;
    Multigrid *multigrid = accelerator_levels(accelerator);
    Base *bases = NEW(Base, (size_t)grid->total);
    Unknowns *x = NEW(Unknowns, (size_t)grid->owned);
    for (LocalIndex i = 0; i < grid->owned; i++) {
        const Drift *drift = &update->drifts[i];
        bases[i] = base_of(update, i, steps);
        flow_to_unknowns(problem,
                         conserved_add(conserved_scale(grid->cells[i].volume / steps, drift->rates),
                                       bases[i].inertia, lead(&update->cells[i], drift, steps)),
                         &x[i]);
    }
    halo_exchange(problem->halo, bases, sizeof *bases);
    fill_jacobian(update->wave, bases, false, multigrid_matrix(multigrid));
    multigrid_prepare(multigrid);
    double left = gmres_solve(multigrid, x, (int)KNOB(its, LEAP_ITERATIONS),
                              KNOB(tol, leap_tolerance)),
           excess = 0;
    if (isnan(left))
        accelerator->clock->cycle.setbacks++;
    else
        judge_leap(&accelerator->clock->cycle,
                   excess = move_gas(update, responses, bases, x, steps));
    if (KNOB(debug, 0))
        printf("leap %ld left %.3f excess %.2e setbacks %ld\n", problem->clock->step, left,
               sqrt(excess), problem->clock->cycle.setbacks);
    free(x);
    free(bases);
}

void accelerate(Accelerator *accelerator, const Update *update, const Responses *responses) {
    const Problem *problem = update->problem;
    Cycle *cycle = &accelerator->clock->cycle;
    if (++cycle->steps < cycle_length(problem))
        return;
    if (!has_backed_off(problem))
        leap(accelerator, update, responses, (double)cycle->steps);
    cycle->steps = 0;
    memset(update->drifts, 0, (size_t)problem->grid->owned * sizeof(Drift));
}
