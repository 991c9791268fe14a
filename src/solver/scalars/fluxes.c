// The wave carries a scalar with its net mass flux, at the upwind value of mid-step, and by the
// part of the diffusion that particles do not.
#include "solver/real_gas.h"
#include "solver/scalars/boundaries.h"
#include "solver/scalars/scalars.h"

// Times `mass`. The fractions are made to sum to 1.
INLINE void carry(const Scalars *scalars, LocalIndex cell, Vec3 reach, double mass, int quads,
                  Double4 *fluxes) {
    const ScalarView *views = scalar_views(scalars, cell);
    const Double4 *own = scalar_quads(scalars, scalars->of_wave, cell);
    Double4 fractions = {0};
    for (int q = 0; q < quads; q++) {
        fluxes[q] = own[q] + quad_limit(quad_widen(views[q].kept) *
                                                quad_dot(quad_lengthen(views[q].slope), reach) +
                                            quad_widen(views[q].ahead),
                                        greatest_scalar_change * quad_abs(own[q]));
        fractions += scalars->is_fraction[q] * fluxes[q];
    }
    Double4 of_fractions = quad_of(mass / lane_sum(fractions));
    for (int q = 0; q < quads; q++)
        fluxes[q] *= quad_choose(scalars->is_fraction[q] > 0, of_fractions, quad_of(mass));
}

// From left to right, per unit area. The slopes correct the difference where the span leans, but by
// no more than its own size.
INLINE void inner_diffusion(const Scalars *scalars, const Face *face, int quads, Double4 *fluxes) {
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, face->right);
    const Double4 *from = scalar_quads(scalars, scalars->values, face->left),
                  *to = scalar_quads(scalars, scalars->values, face->right);
    Vec3 lean = scale(0.5, tangential(face_span(face), face->normal));
    double per_distance = 1 / face_distance(face);
    for (int q = 0; q < quads; q++) {
        Double4 difference = to[q] - from[q], lag = (quad_widen(left[q].lag + right[q].lag)) / 2;
        difference -= quad_limit(
            quad_dot(quad_add(quad_lengthen(left[q].slope), quad_lengthen(right[q].slope)), lean),
            quad_abs(difference) + leaning_allowance * quad_abs(to[q] + from[q]));
        // Each side's own part is within its limit of stability, so the lesser of them is safe.
        Double4 near = quad_widen((1 - left[q].lag) * left[q].diffusion),
                far = quad_widen((1 - right[q].lag) * right[q].diffusion),
                prompt = quad_lesser((1 - lag) *
                                         (quad_widen(left[q].diffusion + right[q].diffusion)) / 2,
                                     greatest_diffusion_jump * quad_lesser(near, far));
        fluxes[q] = quad_dot(quad_add(quad_lengthen(left[q].flux), quad_lengthen(right[q].flux)),
                             face->normal) /
                        2 -
                    prompt * difference * per_distance;
    }
}

static double face_theta(const Wave *wave, const Face *face) {
    double left = wave->states[face->left].values.of[THETA];
    if (face->right >= 0)
        return (left + wave->states[face->right].values.of[THETA]) / 2;
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    return boundary_is_wall(boundary) && !boundary_is_mirror(boundary)
               ? wall_state(wave->problem, face).theta
               : left;
}

// No net mass diffuses. The wave's heat flux goes with the slope of R T, where it should be that of
// T, and each species should bring its enthalpy: returns the energy that makes up for both.
INLINE double balance_species(const Scalars *scalars, const Wave *wave, const Face *face, int quads,
                              Double4 *flows) {
    LocalIndex other = face->right >= 0 ? face->right : face->left;
    const Double4 *a = scalar_quads(scalars, scalars->values, face->left),
                  *b = scalar_quads(scalars, scalars->values, other);
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, other);
    double conduction = face->right < 0 ? 0 : left->conduction[0] + right->conduction[0];
    Double4 masses = {0}, amounts = {0}, enthalpies = {0};
    for (int q = 0; q < quads; q++) {
        masses += scalars->is_fraction[q] * flows[q];
        amounts += scalars->gas_constants[q] * (a[q] + b[q]) / 2;
        enthalpies += scalars->gas_constants[q] * flows[q] *
                      (1 - conduction / (quad_widen(left[q].diffusion + right[q].diffusion)));
    }
    double net = lane_sum(masses);
    for (int q = 0; q < quads; q++)
        flows[q] -= net * scalars->is_fraction[q] * (a[q] + b[q]) / 2;
    return 2.5 * face_theta(wave, face) * (lane_sum(enthalpies) / lane_sum(amounts) - net);
}

INLINE void diffuse(const Scalars *scalars, Wave *wave, LocalIndex index, int quads,
                    Double4 *fluxes) {
    const Face *face = &wave->grid->faces[index];
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = face->right >= 0 ? scalar_views(scalars, face->right) : left;
    Double4 flows[MAX_QUADS];
    if (face->right >= 0)
        inner_diffusion(scalars, face, quads, flows);
    else
        boundary_diffusion(scalars, wave, face, wave->fluxes[index].mass / face->area,
                           (double *)flows);
    for (int q = 0; q < quads; q++)
        flows[q] *= face->area * quad_lesser(quad_widen(left[q].share), quad_widen(right[q].share));
    if (wave->options->mixture->count > 1)
        wave->fluxes[index].energy += balance_species(scalars, wave, face, quads, flows);
    for (int q = 0; q < quads; q++)
        fluxes[q] += flows[q];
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
        double mass = wave->fluxes[index].mass;
        Double4 fluxes[MAX_QUADS] = {0};
        if (mass < 0 && face->right < 0) {
            const Double4 *beyond =
                (const Double4 *)scalars_beyond(wave->problem, scalars, face->left, face->right);
            for (int q = 0; q < quads; q++)
                fluxes[q] = mass * beyond[q];
        } else if (mass != 0) {
            carry(scalars, mass > 0 ? face->left : face->right,
                  mass > 0 ? face->from_left : face->from_right, mass, quads, fluxes);
        }
        if (wave->options->mixture && wave->roles[face->left] == ROLE_WAVE &&
            (face->right < 0 || wave->roles[face->right] == ROLE_WAVE))
            diffuse(scalars, wave, index, quads, fluxes);
        for (int q = 0; q < quads; q++)
            scalar_quads(scalars, scalars->fluxes, index)[q] = fluxes[q];
    }
}

void compute_scalar_fluxes(Scalars *scalars, Wave *wave) {
    const Grid *grid = wave->grid;
    const Mixture *mixture = wave->options->mixture;
    if (scalars->quads == 1)
        find_fluxes(scalars, wave, 1);
    else if (scalars->quads == 2)
        find_fluxes(scalars, wave, 2);
    else if (scalars->quads > 2)
        find_fluxes(scalars, wave, MAX_QUADS);
    for (LocalIndex f = grid->inner_faces; f < grid->face_count && mixture; f++) {
        Makeup flux = makeup_of_row(mixture, scalar_row(scalars, scalars->fluxes, f));
        flux.fractions[0] = mixture->count > 1 ? flux.fractions[0] : wave->fluxes[f].mass;
        scalars->stored_fluxes[f - grid->inner_faces] = stored_energy(mixture, &flux);
    }
}
