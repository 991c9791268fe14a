#include "solver/update/update.h"
#include "solver/wave/wave.h"

static void add_up(const Wave *wave, LocalIndex face, const Scalars *scalars,
                   const Exchange *impacts, Exchange *exchanges) {
    LocalIndex index = face - wave->grid->inner_faces;
    double rate = 1 / wave->cells[wave->grid->faces[face].left].dt;
    exchanges[index] = (Exchange){conserved_add(wave->fluxes[face], rate, impacts[index].net),
                                  wave->incident[index] + rate * impacts[index].incident};
    exchanges[index].net.energy += scalars->stored_fluxes[index];
}

void find_exchanges(const Wave *wave, const Scalars *scalars, const Exchange *impacts,
                    Exchange *exchanges) {
    const Problem *problem = wave->problem;
    for (LocalIndex w = 0; w < problem->wall_count; w++)
        add_up(wave, problem->wall_faces[w], scalars, impacts, exchanges);
    for (LocalIndex o = 0; o < problem->open_count; o++)
        add_up(wave, problem->open_faces[o], scalars, impacts, exchanges);
}
