// The wave carries a scalar with its net mass flux, at the upwind value of mid-step.
#include "solver/real_gas.h"
#include "solver/scalars/diffusion.h"
#include "solver/scalars/scalars.h"

// Times `mass`. The fractions keep their sum, so that its rounding is carried off with the gas.
INLINE void carry(const Scalars *scalars, LocalIndex cell, Vec3 reach, double mass, int quads,
                  Double4 *fluxes) {
    const ScalarView *views = scalar_views(scalars, cell);
    const Double4 *own = scalar_quads(scalars, scalars->of_wave, cell);
    Double4 fractions = {0}, whole = {0};
    for (int q = 0; q < quads; q++) {
        fluxes[q] = own[q] + quad_limit(quad_widen(views[q].kept) *
                                                quad_dot(quad_lengthen(views[q].slope), reach) +
                                            quad_widen(views[q].ahead),
                                        greatest_scalar_change * quad_abs(own[q]));
        fractions += scalars->is_fraction[q] * fluxes[q];
        whole += scalars->is_fraction[q] * own[q];
    }
    Double4 of_fractions = quad_of(mass * lane_sum(whole) / lane_sum(fractions));
    for (int q = 0; q < quads; q++)
        fluxes[q] *= quad_choose(scalars->is_fraction[q] > 0, of_fractions, quad_of(mass));
}

INLINE void prefetch_face(const Scalars *scalars, const Grid *grid, LocalIndex index, int quads) {
    if (index + CELLS_AHEAD >= grid->inner_faces)
        return;
    prefetch(&grid->faces[index + CELLS_AHEAD], sizeof(Face));
    LocalIndex cells[] = {grid->faces[index].left, grid->faces[index].right};
    for (size_t side = 0; side < LENGTH(cells); side++) {
        prefetch(scalar_views(scalars, cells[side]), (size_t)quads * sizeof(ScalarView));
        prefetch(scalar_row(scalars, scalars->values, cells[side]),
                 (size_t)quads * sizeof(Double4));
        prefetch(scalar_row(scalars, scalars->of_wave, cells[side]),
                 (size_t)quads * sizeof(Double4));
    }
}

// `quads` is a constant, so that the loops over them unroll.
INLINE void find_fluxes(Scalars *scalars, Wave *wave, int quads) {
    for (LocalIndex index = 0; index < wave->grid->face_count; index++) {
        const Face *face = &wave->grid->faces[index];
        prefetch_face(scalars, wave->grid, index + CELLS_AHEAD, quads);
        Double4 fluxes[MAX_QUADS] = {0};
        Flows flows = {0};
        if (wave->options->mixture)
            find_flows(scalars, wave, index, &flows);
        double mass = wave->fluxes[index].mass + flows.mass;
        // What particles take out through an inlet is noise about a flow that is given.
        if (face->right < 0 &&
            (mass < 0 ||
             (flows.mass != 0 && boundary_holds_flow(boundary_at(wave->problem, face->right))))) {
            const Double4 *beyond =
                (const Double4 *)scalars_beyond(wave->problem, scalars, face->left, face->right);
            for (int q = 0; q < quads; q++)
                fluxes[q] = mass * beyond[q];
        } else if (mass != 0) {
            carry(scalars, mass > 0 ? face->left : face->right,
                  mass > 0 ? face->from_left : face->from_right, mass, quads, fluxes);
        }
        for (int q = 0; q < quads; q++)
            scalar_quads(scalars, scalars->fluxes, index)[q] = fluxes[q] + flows.of[q];
    }
}

void compute_scalar_fluxes(Scalars *scalars, Wave *wave) {
    const Grid *grid = wave->grid;
    const Mixture *mixture = wave->options->mixture;
    // Only now, since a cell that is sampled anew changes the values of its wave.
    if (scalars->quads > 0)
        halo_exchange(wave->problem->halo, scalars->of_wave,
                      scalar_stride(scalars) * sizeof(double));
    if (scalars->is_mixed)
        halo_exchange(wave->problem->halo, scalars->outflows, outflow_bytes(scalars));
    if (scalars->quads == 1)
        find_fluxes(scalars, wave, 1);
    else if (scalars->quads == 2)
        find_fluxes(scalars, wave, 2);
    else if (scalars->quads > 2)
        find_fluxes(scalars, wave, MAX_QUADS);
    for (LocalIndex f = grid->inner_faces; f < grid->face_count && mixture; f++) {
        Makeup flux = makeup_of_row(mixture, scalar_row(scalars, scalars->fluxes, f));
        flux.fractions[0] = scalars->is_mixed ? flux.fractions[0] : wave->fluxes[f].mass;
        scalars->stored_fluxes[f - grid->inner_faces] =
            stored_energy(mixture, &flux) + scalars->late_enthalpies[f];
    }
}
