#include "solver/wave/wave.h"

#include <string.h>

void wave_residual(const Problem *problem, const Cell *cells, Conserved *rates) {
    // The split advances the Chapman-Enskog term, so it is given a copy.
    size_t owned = (size_t)problem->grid->owned;
    Cell *copy = memcpy(NEW(Cell, owned), cells, owned * sizeof(Cell));
    Wave *wave = wave_create(problem, copy);
    publish_states(wave);
    find_shocks(wave);
    split_cells(wave);
    halo_exchange(problem->halo, wave->reconstructions, sizeof(Reconstruction));
    compute_wave_fluxes(wave);
    for (LocalIndex i = 0; i < problem->grid->owned; i++)
        rates[i] = conserved_scale(1 / cells[i].dt, step_change(wave, i));
    wave_release(wave);
    free(copy);
}
