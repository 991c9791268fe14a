#include "base/knob.h"
#include "base/timer.h"
#include "linear/gmres.h"
#include "solver/steady/jacobian.h"
#include "solver/steady/steady.h"

#include <string.h>

void accelerator_release(Accelerator *accelerator) {
    multigrid_release(&accelerator->multigrid);
}

static double change_size(Primitive s, Change change) {
    return greater(greater(fabs(change.pressure - change.theta), fabs(change.theta)),
                   norm(change.velocity) /
                       sqrt(3 * s.theta + KNOB(uu, 0) * dot(s.velocity, s.velocity)));
}

static Base base_of(const Update *update, LocalIndex i, double steps) {
    const Problem *problem = update->problem;
    const Cell *cell = &update->cells[i];
    const Drift *drift = &update->drifts[i];
    bool repaired;
    Primitive s =
        physical_state(problem, conserved_scale(1 / steps, drift->states), cell->state, &repaired);
    Conserved w = to_conserved(problem->options->gas.internal_dof, s),
              change = conserved_scale(cell->dt, drift->rates);
    double noise = greater(particle_ratio(cell), flying_fraction(update->wave, i)) /
                   problem->particles_per_cell;
    Vec3 pushed = add_scaled(change.momentum, -change.mass, s.velocity);
    double heat = change.energy - dot(s.velocity, pushed) - change.mass * w.energy / w.mass;
    double size2 = square(change.mass / s.density) + square(heat / internal_energy(w)) +
                   dot(pushed, pushed) / (3 * s.density * pressure_of(s));
    double size = sqrt(greater(size2 - KNOB(nz, 10) * noise, 0));
    double leap = 1 / (1 / KNOB(leap, 1000) + size / KNOB(ser, 1) + noise * KNOB(nl, 1));
    if (repaired)
        leap = 1e-3;
    return (Base){s, gas_viscosity(&problem->options->gas, s.theta),
                  s.density * greater(update->wave->shock_viscosities[i], 0),
                  problem->grid->cells[i].volume / (leap * steps * cell->dt)};
}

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

static void move_cell(const Update *update, LocalIndex i, Primitive base, Change change) {
    Cell *cell = &update->cells[i];
    double kept = KNOB(gain, 1) * lesser(1, KNOB(most, 0.3) / change_size(base, change));
    double stretch = sqrt(1 + kept * change.theta);
    Map map = {1 + kept * (change.pressure - change.theta), stretch,
               add_scaled(scale(kept, change.velocity), 1 - stretch, base.velocity)};
    cell->now.conserved = mapped(map, cell->now.conserved);
    cell->ema = mapped(map, cell->ema);
    cell->now.particle_density *= map.compression;
    particles_transform(update->particles, i, map.compression, map.stretch, map.offset);
    derive_state(update->problem, cell);
}

static Conserved lead(const Update *update, LocalIndex i, double steps) {
    const Cell *cell = &update->cells[i];
    return conserved_scale(
        cell->repaired ? 0 : 1 - KNOB(pl, 1) * particle_ratio(cell),
        conserved_add(cell->now.conserved, -1 / steps, update->drifts[i].states));
}
static Change less(Change change, double dof, Primitive s, Conserved d) {
    Vec3 pushed = add_scaled(d.momentum, -d.mass, s.velocity);
    double pressure =
        (d.energy - dot(s.velocity, pushed) - d.mass * dot(s.velocity, s.velocity) / 2) * 2 /
        ((dof + 3) * pressure_of(s));
    return (Change){change.pressure - pressure, add_scaled(change.velocity, -1 / s.density, pushed),
                    change.theta - pressure + d.mass / s.density};
}

void accelerate(Accelerator *accelerator, const Update *update, const Responses *responses) {
    const Problem *problem = update->problem;
    const Grid *grid = problem->grid;
    Cycle *cycle = &accelerator->clock->cycle;
    (void)responses;
    if (++cycle->steps < greater(KNOB(steps, 16), KNOB(grow, 0) * (double)problem->clock->step))
        return;
    double steps = (double)cycle->steps, t0 = timer_now();
    cycle->steps = 0;
    Multigrid *multigrid = accelerator_levels(accelerator);
    Base *bases = NEW(Base, (size_t)grid->total);
    Unknowns *x = NEW(Unknowns, (size_t)grid->owned);
    for (LocalIndex i = 0; i < grid->owned; i++) {
        bases[i] = base_of(update, i, steps);
        flow_to_unknowns(
            problem,
            conserved_add(conserved_scale(grid->cells[i].volume / steps, update->drifts[i].rates),
                          bases[i].inertia, lead(update, i, steps)),
            &x[i]);
    }
    halo_exchange(problem->halo, bases, sizeof *bases);
    fill_jacobian(update->wave, bases, multigrid_matrix(multigrid));
    double t1 = timer_now();
    multigrid_prepare(multigrid);
    double t2 = timer_now();
    double left = gmres_solve(multigrid, x, (int)KNOB(its, 8), KNOB(tol, 0.05));
    double t3 = timer_now(), sum = 0, cut = 0;
    for (LocalIndex i = 0; i < grid->owned; i++) {
        Change change = less(change_of_unknowns(problem, &x[i]), problem->options->gas.internal_dof,
                             bases[i].state, lead(update, i, steps));
        double size = change_size(bases[i].state, change);
        sum += size * size;
        cut += size > KNOB(most, 0.3);
        if (!update->cells[i].repaired)
            move_cell(update, i, bases[i].state, change);
    }
    if (domain_is_closed(problem->options))
        restore_mass(update);
    if (KNOB(debug, 0))
        printf("leap %ld levels %zu left %.3f rms %.2e cut %.0f ms %.1f %.1f %.1f\n",
               problem->clock->step, multigrid->count, left, sqrt(sum / grid->owned), cut,
               1e3 * (t1 - t0), 1e3 * (t2 - t1), 1e3 * (t3 - t2));
    memset(update->drifts, 0, (size_t)grid->owned * sizeof(Drift));
    free(x);
    free(bases);
}
