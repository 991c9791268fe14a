// An open boundary is a ghost cell in equilibrium, which splits as the cell inside does. In slow,
// dense flow a ghost would miss a vessel's pressure by rho c times any error in its velocity, so
// there the face itself takes the boundary's state.
#include "solver/wave/open_faces.h"

static OpenFace describe(const Wave *wave, const Face *face, Primitive inside) {
    return (OpenFace){boundary_at(wave->problem, face->right), &wave->options->gas, face->normal,
                      given_state(wave->problem, face), inside};
}

static double continuum(const OpenFace *open) {
    return opening_continuum(open->boundary, open->gas, open->given, open->inside);
}

bool is_dense_opening(const Wave *wave, const Face *face) {
    OpenFace open = describe(wave, face, to_state(&wave->states[face->left].values));
    return boundary_joins_vessel(open.boundary) &&
           flying_fraction(wave, face->left) *
                   cell_particles(wave->problem, &wave->cells[face->left]) <
               least_sample &&
           continuum(&open) > dense_continuum;
}

// Only the steady state of local steps means anything, so their sound is let out: (p + rho c u)/2
// of the cell, less its moving average.
static double leaving_sound(const Wave *wave, const Face *face) {
    if (!wave->options->local_stepping)
        return 0;
    const Cell *cell = &wave->cells[face->left];
    Primitive now = cell->state, usual = ema_state(wave->problem, cell);
    return (now.density * now.theta - usual.density * usual.theta +
            lesser(now.density, usual.density) * sound_speed(&wave->options->gas, usual.theta) *
                dot(subtract(now.velocity, usual.velocity), face->normal)) /
           2;
}

FaceSide dense_opening(const Wave *wave, const Face *face) {
    WaveSide side = wave->reconstructions[face->left].wave;
    OpenFace open = describe(
        wave, face, perturbed_state(state_at(wave, face->left, face->from_left), side.advance));
    open.surge = leaving_sound(wave, face);
    side.free_part = (MaxwellianPerturbation){.density = 1 - side.equilibrium_weight};
    side.advance = (MaxwellianPerturbation){0};
    return (FaceSide){open.boundary->kind->on_face(&open), side};
}

Variables opening_values(const Wave *wave, const Face *face) {
    Variables v = wave->states[face->left].values;
    OpenFace open = describe(wave, face, to_state(&v));
    if (boundary_is_vacuum(open.boundary))
        return v;
    Primitive outside = open.boundary->kind->outside(&open);
    double part = continuum(&open);
    if (!boundary_holds_flow(open.boundary))
        v.of[PRESSURE] += part * (outside.density * outside.theta - v.of[PRESSURE]);
    v.of[THETA] += part * (outside.theta - v.of[THETA]);
    return v;
}

FaceSide open_ghost(const Wave *wave, const Face *face, double *converted) {
    const Problem *problem = wave->problem;
    const Boundary *boundary = boundary_at(problem, face->right);
    const Gas *gas = cell_gas(problem, face->left);
    const Cell *inner = &wave->cells[face->left];
    *converted = 0;
    if (boundary->kind->extrapolates && inner->sampling == 0 && inner->now.particle_density == 0)
        return (FaceSide){inner->state, wave->reconstructions[face->left].wave};

    OpenFace open = describe(wave, face, ema_state(problem, inner));
    WaveCell ghost = {.state = boundary->kind->outside(&open), .dt = inner->dt, .wave_fraction = 1};
    if (ghost.state.density == 0 || is_dense_opening(wave, face))
        return (FaceSide){.state = inner->state};
    ghost.tau = relaxation_time(gas, ghost.state);
    double x = ghost.dt / ghost.tau, survival = exp(-x);
    ghost.time = time_coefficients(x, survival);
    ghost.upwinding = 1; // g0 would depend on the gas inside, and change what is given
    FaceSide side = {ghost.state, wave_side(gas, &ghost)};
    // The particles' fraction of a cell that has long sampled as the inner one does.
    if (inner->sampling > 0)
        *converted = convertible_fraction(survival, &side.wave) * inner->sampling /
                     (x * ghost.time.d + inner->sampling * survival);
    return side;
}
