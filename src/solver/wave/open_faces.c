// An open boundary is a ghost cell in equilibrium, which splits as the cell inside does.
#include "solver/wave/wave.h"

FaceSide open_ghost(const Wave *wave, const Face *face, double *converted) {
    const Problem *problem = wave->problem;
    const Boundary *boundary = boundary_at(problem, face->right);
    const Gas *gas = &wave->options->gas;
    const Cell *inner = &wave->cells[face->left];
    *converted = 0;
    if (boundary->kind->extrapolates && inner->sampling == 0 && inner->now.particle_density == 0)
        return (FaceSide){inner->state, wave->reconstructions[face->left].wave};

    OpenFace open = {boundary, gas, face->normal, given_state(problem, face),
                     ema_state(problem, inner)};
    WaveCell ghost = {.state = boundary->kind->outside(&open), .dt = inner->dt, .wave_fraction = 1};
    ghost.tau = relaxation_time(gas, ghost.state);
    double x = ghost.dt / ghost.tau, survival = exp(-x);
    ghost.time = time_coefficients(x, survival);
    ghost.upwinding = 1; // g0 would depend on the gas inside, and change what is given
    FaceSide side = {ghost.state, wave_side(gas, &ghost)};
    // The particles' fraction of a cell that has long sampled as the inner one does.
    if (inner->sampling > 0)
        *converted = convertible_fraction(&ghost, &side.wave) * inner->sampling /
                     (x * ghost.time.d + inner->sampling * survival);
    return side;
}
