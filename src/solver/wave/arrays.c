#include "solver/wave/wave.h"

static Vec3 *find_section_offsets(const Grid *grid) {
    Vec3 *offsets = NEW(Vec3, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        offsets[cell] = subtract(cell_geometry(&grid->records[cell], false).centroid,
                                 grid->cells[cell].centroid);
    return offsets;
}

Wave *wave_create(const Problem *problem, Cell *cells) {
    const Grid *grid = problem->grid;
    size_t owned = (size_t)grid->owned, total = (size_t)grid->total;
    int64_t unpaired = 0, pointed = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        unpaired += !has_opposite_faces(grid, cell);
        pointed += is_pointed(grid, cell);
    }
    unpaired = team_sum(problem->team, unpaired);
    pointed = team_sum(problem->team, pointed);
    Wave *wave = NEW(Wave, 1);
    *wave = (Wave){
        .problem = problem,
        .grid = grid,
        .options = problem->options,
        .cells = cells,
        .states = NEW(HaloState, total),
        .reconstructions = NEW(Reconstruction, total),
        .roles = NEW(Role, total),
        .steps = NEW(CellStep, owned),
        .time_steps = NEW(float, total),
        .emits = NEW(bool, owned),
        .absorbs = NEW(bool, total),
        .fluxes = NEW(Conserved, (size_t)grid->face_count),
        .incident = NEW(double, (size_t)(grid->face_count - grid->inner_faces)),
        .shock_viscosities = NEW(double, total),
        .smoothed_viscosities = pointed > 0 ? NEW(double, owned) : NULL,
        .rough_slopes = unpaired > 0 ? NEW(Slopes, total) : NULL,
        .stencil_faces =
            team_max(problem->team, grid->max_faces) <= FEW_FACES ? FEW_FACES : MAX_FACES,
        .section_offsets = grid->axisymmetric ? find_section_offsets(grid) : NULL,
    };
    return wave;
}

void wave_release(Wave *wave) {
    free(wave->states);
    free(wave->reconstructions);
    free(wave->roles);
    free(wave->steps);
    free(wave->time_steps);
    free(wave->emits);
    free(wave->absorbs);
    free(wave->fluxes);
    free(wave->incident);
    free(wave->shock_viscosities);
    free(wave->smoothed_viscosities);
    free(wave->rough_slopes);
    free(wave->section_offsets);
    free(wave);
}

double wave_cell_bytes(const Shape *shape) {
    size_t fluxes = (size_t)shape->face_count * sizeof(Conserved) / 2, // two cells share a face
        slopes = shape->face_count == 2 * shape->dimension ? 0 : sizeof(Slopes);
    return (double)(sizeof(HaloState) + sizeof(Reconstruction) + sizeof(CellStep) + slopes +
                    fluxes);
}
