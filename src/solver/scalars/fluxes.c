// The wave carries a scalar with its net mass flux, at the upwind value of mid-step, and by the
// part of the diffusion that particles do not. In a mixture that is all of it: see outflows.h.
#include "solver/real_gas.h"
#include "solver/scalars/borders.h"
#include "solver/scalars/boundaries.h"
#include "solver/scalars/outflows.h"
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
// no more than its own size. Returns the slope of R along the normal.
INLINE double inner_diffusion(const Scalars *scalars, const Face *face, int quads,
                              Double4 *fluxes) {
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, face->right);
    const Double4 *from = scalar_quads(scalars, scalars->values, face->left),
                  *to = scalar_quads(scalars, scalars->values, face->right);
    Vec3 lean = scale(0.5, tangential(face_span(face), face->normal));
    double per_distance = 1 / face_distance(face);
    Double4 lightening = {0};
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
        lightening += scalars->gas_constants[q] * difference;
    }
    return lane_sum(lightening) * per_distance;
}

static bool takes_heat(const Wave *wave, const Face *face) {
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    return boundary_is_wall(boundary) && !boundary_is_mirror(boundary);
}

static double face_theta(const Wave *wave, const Face *face) {
    double left = wave->states[face->left].values.of[THETA];
    if (face->right >= 0)
        return (left + wave->states[face->right].values.of[THETA]) / 2;
    return takes_heat(wave, face) ? wall_state(wave->problem, face).theta : left;
}

// No net mass diffuses, and each species brings its enthalpy. The wave's heat flux goes with the
// slope of R T, where it should be that of T: `conducted` is its mu/Pr times the slope of R.
// Returns T.
INLINE double balance_species(const Scalars *scalars, Wave *wave, LocalIndex index,
                              double conducted, int quads, Double4 *flows) {
    const Face *face = &wave->grid->faces[index];
    const Double4 *a = scalar_quads(scalars, scalars->values, face->left),
                  *b = scalar_quads(scalars, scalars->values,
                                    face->right >= 0 ? face->right : face->left);
    Double4 masses = {0}, amounts = {0}, enthalpies = {0};
    for (int q = 0; q < quads; q++) {
        masses += scalars->is_fraction[q] * flows[q];
        amounts += scalars->gas_constants[q] * (a[q] + b[q]) / 2;
        enthalpies += scalars->gas_constants[q] * flows[q];
    }
    double net = lane_sum(masses);
    for (int q = 0; q < quads; q++)
        flows[q] -= net * scalars->is_fraction[q] * (a[q] + b[q]) / 2;
    double theta = face_theta(wave, face), temperature = theta / lane_sum(amounts);
    wave->fluxes[index].energy +=
        2.5 * (temperature * (lane_sum(enthalpies) + conducted) - theta * net);
    return temperature;
}

// The particles' flux is `mean`, that of their net mass at the two cells' mean values, and `rest`.
// Returns their net mass. All is per unit time.
INLINE double particle_fluxes(const Scalars *scalars, const Wave *wave, const Face *face, int quads,
                              Double4 *mean, Double4 *rest) {
    const Double4 *out = side_outflows(scalars, face->left, face->left_slot),
                  *in = side_outflows(scalars, face->right, face->right_slot),
                  *a = scalar_quads(scalars, scalars->values, face->left),
                  *b = scalar_quads(scalars, scalars->values, face->right);
    double unit = wave->problem->clock->scales.mass_unit,
           of_left = unit / wave->time_steps[face->left],
           of_right = unit / wave->time_steps[face->right], leaving = of_left * out[0][0],
           entering = of_right * in[0][0];
    for (int q = 0; q < quads; q++) {
        rest[q] =
            of_left * out[q + 1] - of_right * in[q + 1] + (leaving + entering) * (a[q] - b[q]) / 2;
        mean[q] = (leaving - entering) * (a[q] + b[q]) / 2;
    }
    return leaving - entering;
}

// All that is not carried by the mass flux, between cells that keep a wave. Returns the mass flux
// that particles add.
INLINE double inner_flows(const Scalars *scalars, Wave *wave, LocalIndex index, int quads,
                          Double4 *flows) {
    const Face *face = &wave->grid->faces[index];
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, face->right);
    double lightening = inner_diffusion(scalars, face, quads, flows), mass = 0;
    for (int q = 0; q < quads; q++)
        flows[q] *= face->area;
    if (scalars->sides == 0) {
        for (int q = 0; q < quads; q++)
            flows[q] *= quad_lesser(quad_widen(left[q].share), quad_widen(right[q].share));
        return 0;
    }
    Double4 mean[MAX_QUADS] = {0}, rest[MAX_QUADS] = {0}, amounts = {0};
    if (may_pass_particles(wave, face->left, face->right))
        mass = particle_fluxes(scalars, wave, face, quads, mean, rest);
    for (int q = 0; q < quads; q++) {
        flows[q] -= rest[q];
        amounts += scalars->gas_constants[q] * rest[q];
    }
    double conduction = (left->conduction + right->conduction) / 2,
           temperature = balance_species(scalars, wave, index, face->area * conduction * lightening,
                                         quads, flows);
    scalars->works[index] = -temperature * lane_sum(amounts);
    wave->fluxes[index].energy -= scalars->works[index];
    for (int q = 0; q < quads; q++)
        flows[q] -= mean[q];
    return mass;
}

INLINE void boundary_flows(const Scalars *scalars, Wave *wave, LocalIndex index, int quads,
                           Double4 *flows) {
    const Face *face = &wave->grid->faces[index];
    boundary_diffusion(scalars, wave, face, wave->fluxes[index].mass / face->area, (double *)flows);
    for (int q = 0; q < quads; q++)
        flows[q] *= face->area * quad_widen(scalar_views(scalars, face->left)[q].share);
    if (scalars->sides == 0)
        return;
    if (takes_heat(wave, face))
        part_species_at_wall(scalars, wave, index);
    balance_species(scalars, wave, index, 0, quads, flows);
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
        Double4 fluxes[MAX_QUADS] = {0}, flows[MAX_QUADS] = {0};
        bool left = wave->options->mixture && wave->roles[face->left] == ROLE_WAVE,
             right = face->right >= 0 && wave->options->mixture &&
                     wave->roles[face->right] == ROLE_WAVE;
        scalars->works[index] = 0;
        if (left && right)
            mass += inner_flows(scalars, wave, index, quads, flows);
        else if (left && face->right < 0)
            boundary_flows(scalars, wave, index, quads, flows);
        else if (left != right && scalars->sides > 0)
            part_species(scalars, wave, index, (double *)flows);
        if (mass < 0 && face->right < 0) {
            const Double4 *beyond =
                (const Double4 *)scalars_beyond(wave->problem, scalars, face->left, face->right);
            for (int q = 0; q < quads; q++)
                fluxes[q] = mass * beyond[q];
        } else if (mass != 0) {
            carry(scalars, mass > 0 ? face->left : face->right,
                  mass > 0 ? face->from_left : face->from_right, mass, quads, fluxes);
        }
        for (int q = 0; q < quads; q++)
            scalar_quads(scalars, scalars->fluxes, index)[q] = fluxes[q] + flows[q];
    }
}

void compute_scalar_fluxes(Scalars *scalars, Wave *wave) {
    const Grid *grid = wave->grid;
    const Mixture *mixture = wave->options->mixture;
    if (scalars->sides > 0)
        halo_exchange(wave->problem->halo, scalars->outflows, outflow_bytes(scalars));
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
