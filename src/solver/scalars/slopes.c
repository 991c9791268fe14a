// What a cell shows its faces of each scalar. Its diffusive flux j, per unit mass, follows Fick's
// law with the lag of the kinetic equation, as stress does:
//
//   Dj/Dt = -(j + D grad y)/t,   t = D/(R T)
//
// So it spreads no faster than the molecules do, and sets no limit on dt.
#include "solver/outflows.h"
#include "solver/scalars/boundaries.h"
#include "solver/scalars/holdings.h"
#include "solver/scalars/scalars.h"

#include <string.h>

static void publish_levels(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    // Where the wave does all of the diffusion, slopes that lag would make it unstable.
    const Double4 *usual = scalar_quads(scalars, scalars->values, cell);
    if (!tallies_outflows(scalars, wave, cell))
        usual = (const Double4 *)usual_values(scalars, wave->problem, wave->cells, cell);
    for (int q = 0; q < scalars->quads; q++) {
        const ScalarMemory *memories = four_memories(scalars, cell, q);
        scalar_levels(scalars, cell)[q] =
            (ScalarLevel){quad_narrow(usual[q]), quad_shorten(MEMORY_VECTORS(memories, flow))};
    }
}

static void find_coefficients(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    bool sends = wave->roles[cell] == ROLE_WAVE;
    double viscosity = wave->steps[cell].tau * wave->states[cell].values.of[PRESSURE],
           conduction = viscosity / cell_gas(wave->problem, cell)->prandtl,
           share = sends && wave->states[cell].sampling > 0
                       ? wave->states[cell].sampling *
                             particle_flux_share(wave->cells[cell].now.dt_over_tau,
                                                 wave->steps[cell].survival)
                       : 0;
    double flying =
        sends && !is_wave_cell(wave->problem, &wave->cells[cell]) ? wave->states[cell].sampling : 1;
    for (int q = 0; q < scalars->quads; q++) {
        const ScalarMemory *memories = four_memories(scalars, cell, q);
        ScalarView *view = &scalar_views(scalars, cell)[q];
        view->diffusion = quad_narrow(viscosity * MEMORY_QUAD(memories, diffusion));
        view->share =
            quad_narrow(quad_greater(1 - share * MEMORY_QUAD(memories, by_particles), quad_of(0)));
        view->conduction = (float)(lesser(1 - share, longest_mixed_conduction *
                                                         wave->cells[cell].now.dt_over_tau) *
                                   conduction);
        view->colliding = (float)(1 - flying * wave->steps[cell].survival);
    }
}

// Venkatakrishnan's function, of the room to the neighbours over the change to the faces. It takes
// their ratio, since the squares of a faint trace would underflow.
static Double4 kept_slope(Double4 above, Double4 rise, Double4 below, Double4 fall) {
    const double tiny = 1e-300;
    Double4 ratio = quad_lesser(
        quad_lesser((above + 2 * tiny) / (rise + tiny), (below - 2 * tiny) / (fall - tiny)),
        quad_of(2));
    return ratio * (ratio + 2) / (ratio * (ratio + 1) + 2);
}

static void fit_slopes(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    const Side *sides = grid_sides(grid, cell);
    Double4 to_boundary[MAX_FACES][MAX_QUADS];
    Vec3 reaches[MAX_FACES];
    int faces = grid_face_count(grid, cell);
    double noise = sqrt(lesser(allowed_noise_squared(wave, cell), 1));
    for (int slot = 0; slot < faces; slot++) {
        reaches[slot] = side_reach(grid, &sides[slot]);
        if (sides[slot].neighbor < 0)
            changes_to_boundary(scalars, wave, &grid->faces[sides[slot].face],
                                (double *)to_boundary[slot]);
    }
    for (int q = 0; q < scalars->quads; q++) {
        ScalarView *view = &scalar_views(scalars, cell)[q];
        Double4 above = {0}, below = {0}, rise = {0}, fall = {0};
        QuadVec slope = {0};
        for (int slot = 0; slot < faces; slot++) {
            LocalIndex other = sides[slot].neighbor;
            Double4 change, room;
            if (other >= 0) {
                room = change = quad_widen(scalar_levels(scalars, other)[q].usual -
                                           scalar_levels(scalars, cell)[q].usual);
            } else {
                change = to_boundary[slot][q];
                room = 2 * change;
            }
            slope = quad_add(slope, quad_outer(change, sides[slot].weight));
            above = quad_greater(above, room);
            below = quad_lesser(below, room);
        }
        for (int slot = 0; slot < faces; slot++) {
            rise = quad_greater(rise, quad_dot(slope, reaches[slot]));
            fall = quad_lesser(fall, quad_dot(slope, reaches[slot]));
        }
        view->slope = quad_shorten(slope);
        Double4 allowed = noise * quad_abs(quad_widen(scalar_levels(scalars, cell)[q].usual));
        view->kept = quad_narrow(kept_slope(above + allowed, rise, below - allowed, fall));
    }
}

// The flux is carried with the gas. Left behind in a supersonic stream, it would feed its own
// cause.
static void carry_flows(const Scalars *scalars, const Wave *wave, LocalIndex cell, QuadVec *flows) {
    const Grid *grid = wave->grid;
    double per_flux = wave->cells[cell].dt / grid->cells[cell].volume;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        double entering = -dot(wave->states[cell].cfl_velocity, side_normal(grid, side)) *
                          grid->faces[side->face].area * per_flux;
        for (int q = 0; q < scalars->quads && side->neighbor >= 0 && entering > 0; q++)
            flows[q] = quad_toward(flows[q], quad_of(lesser(entering, 1)),
                                   quad_lengthen(scalar_levels(scalars, side->neighbor)[q].flow));
    }
}

static void relax_flows(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Cell *own = &wave->cells[cell];
    ScalarMemory *memories = scalar_memories(scalars, cell);
    ScalarView *views = scalar_views(scalars, cell);
    QuadVec flows[MAX_QUADS];
    for (int q = 0; q < scalars->quads; q++)
        flows[q] = quad_lengthen(scalar_levels(scalars, cell)[q].flow);
    if (wave->steps[cell].survival > least_carried_survival)
        carry_flows(scalars, wave, cell, flows);
    Drives drives = cell_drives(scalars, wave, cell);
    for (int q = 0; q < scalars->quads; q++, memories += QUAD) {
        ScalarView *view = &views[q];
        Double4 time = MEMORY_QUAD(memories, diffusion), // over tau
            lag = time / (time + own->now.dt_over_tau),  // implicit, and so without an exponential
            usual = quad_widen(scalar_levels(scalars, cell)[q].usual);
        QuadVec driven = quad_scale(usual, driven_drift(scalars, wave, cell, q, drives)),
                fick = quad_add(driven,
                                quad_scale(quad_widen(view->diffusion) * (-1 / own->state.density),
                                           quad_lengthen(view->slope))),
                flow = quad_limit_length(quad_toward(fick, lag, flows[q]),
                                         greatest_drift_speed * sqrt(own->state.theta) *
                                             quad_abs(usual));
        view->lag = quad_narrow(lag);
        view->flux =
            quad_shorten(quad_scale(quad_of(own->state.density), quad_toward(driven, lag, flow)));
        for (int lane = 0; lane < QUAD; lane++)
            memories[lane].flow = quad_lane(flow, lane);
    }
}

// The gas that crosses a face at mid-step left from upstream of it, and has had half of its source.
static void look_ahead(Scalars *scalars, const Cell *own, LocalIndex cell) {
    for (int q = 0; q < scalars->quads; q++) {
        ScalarView *view = &scalar_views(scalars, cell)[q];
        const ScalarMemory *memories = four_memories(scalars, cell, q);
        view->ahead = quad_narrow(
            own->dt / 2 *
            (MEMORY_QUAD(memories, source) -
             quad_widen(view->kept) * quad_dot(quad_lengthen(view->slope), own->state.velocity)));
    }
}

static void flatten(Scalars *scalars, LocalIndex cell) {
    for (int q = 0; q < scalars->quads; q++) {
        scalar_views(scalars, cell)[q].slope = (ShortQuadVec){0};
        scalar_views(scalars, cell)[q].kept = (Float4){0};
    }
}

static void prefetch_cell(const Scalars *scalars, const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    if (cell >= grid->owned)
        return;
    prefetch(scalar_memories(scalars, cell), scalar_stride(scalars) * sizeof(ScalarMemory));
    prefetch(&wave->reconstructions[cell].fit, sizeof(Fit));
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        prefetch(&grid->faces[side->face], sizeof(Face));
        prefetch(scalar_levels(scalars, side->neighbor > 0 ? side->neighbor : 0),
                 (size_t)scalars->quads * sizeof(ScalarLevel));
    }
}

static void clear_outflows(Scalars *scalars, const Wave *wave, LocalIndex cell) {
    bool passes = false;
    for (int slot = 0; slot < grid_face_count(wave->grid, cell); slot++)
        passes |= may_pass_particles(wave, cell, grid_sides(wave->grid, cell)[slot].neighbor);
    if (passes)
        memset(side_outflows(scalars, cell, 0), 0, outflow_bytes(scalars));
}

void split_scalars(Scalars *scalars, const Wave *wave, Particles *particles) {
    const Problem *problem = wave->problem;
    LocalIndex owned = wave->grid->owned;
    size_t row = scalar_stride(scalars) * sizeof(double), quads = (size_t)scalars->quads;
    if (row == 0)
        return;
    memset(scalars->gains, 0, (size_t)owned * row);
    for (LocalIndex i = 0; i < owned; i++) {
        if (i + 1 < owned && !tallies_outflows(scalars, wave, i + 1))
            particles_prefetch_scalars(particles, i + 1);
        find_wave_values(scalars, wave, particles, i);
        publish_levels(scalars, wave, i);
    }
    halo_exchange(problem->halo, scalars->values, row);
    halo_exchange(problem->halo, scalars->levels, quads * sizeof(ScalarLevel));
    for (LocalIndex i = 0; i < owned; i++) {
        prefetch_cell(scalars, wave, i + CELLS_AHEAD);
        find_coefficients(scalars, wave, i);
        if (wave->roles[i] == ROLE_FLYING)
            flatten(scalars, i);
        else
            fit_slopes(scalars, wave, i);
        if (wave->options->mixture && wave->roles[i] == ROLE_WAVE)
            relax_flows(scalars, wave, i);
        look_ahead(scalars, &wave->cells[i], i);
        if (tallies_outflows(scalars, wave, i))
            clear_outflows(scalars, wave, i);
    }
    halo_exchange(problem->halo, scalars->views, quads * sizeof(ScalarView));
}
