// Gathers the faces into batches for the wave flux, and applies the boundary conditions.
#include "solver/wave/boundary_values.h"
#include "solver/wave/face_values.h"
#include "solver/wave/open_faces.h"
#include "solver/wave/reconstruction.h"

#include <string.h>

// Leaves the wave what does not cross the face as particles.
static void withhold(WaveSide *side, double converted) {
    double kept = 1 - converted;
    MaxwellianPerturbation *change = &side->free_part;
    *change = (MaxwellianPerturbation){kept * change->density, scale(kept, change->velocity),
                                       kept * change->temperature};
    side->free_nonequilibrium = nonequilibrium_scale(kept, side->free_nonequilibrium);
}

static void fill_inner(const Wave *wave, const Face *face, FaceInput *input) {
    const Reconstruction *left = &wave->reconstructions[face->left],
                         *right = &wave->reconstructions[face->right];
    Variables term = curvature_term(wave, face, face_span(face), right->slope, &right->limiter);
    input->left.state = curved_state(wave, face->left, face->from_left, &term);
    input->right.state = curved_state(wave, face->right, face->from_right, &term);
    input->left.wave = left->wave;
    input->right.wave = right->wave;
    if (converts(wave, face->left, face->right))
        withhold(&input->left.wave, left->convertible);
    if (converts(wave, face->right, face->left))
        withhold(&input->right.wave, right->convertible);
    input->rate = slope_nonequilibrium(viscous_slopes(wave, face).along);
}

// Within the step, gas that the wall holds changes only in pressure.
static void hold_perturbation(MaxwellianPerturbation *change, SlipWeights weights, double slowing,
                              Vec3 normal) {
    change->density += weights.theta * change->temperature;
    change->temperature *= 1 - weights.theta;
    change->velocity =
        add_scaled(scale(1 - weights.velocity, tangential(change->velocity, normal)),
                   (1 - weights.theta) * slowing * dot(change->velocity, normal), normal);
}

// On cells much wider than the mean free path, an extrapolated state would differ from the wall's
// by far more than the true slip, and the wall would take that difference for friction and heat. So
// the state is drawn to the slip value, and the slope to that of a parabola through it.
static void hold_to_wall(const Wave *wave, const Face *face, FaceInput *input) {
    const Variables *center = &wave->states[face->left].values,
                    *slope = wave->reconstructions[face->left].slope;
    SlipWeights weights = wall_weights(wave, face);
    Variables at_wall = boundary_values(wave, face, 1);
    Primitive *s = &input->left.state;
    // Motion toward the wall ends in pressure. Sent on to the wall, its energy would count as heat.
    Vec3 stopped = scale(weights.theta * dot(s->velocity, face->normal), face->normal);
    double pressure = weights.theta > 0 ? reflected_pressure(wave->options->gas.internal_dof, *s,
                                                             dot(stopped, face->normal))
                                        : s->density * s->theta;
    double stopped_theta = greater(s->theta, pressure / s->density);
    double theta = stopped_theta + weights.theta * (at_wall.of[THETA] - stopped_theta);
    double slowing = sqrt(lesser(1, s->density * theta / pressure));
    Vec3 velocity =
        add_scaled(subtract(s->velocity, stopped), weights.velocity,
                   tangential(subtract(velocity_of(&at_wall), s->velocity), face->normal));
    *s = (Primitive){pressure / theta, subtract(velocity, thermal_creep(wave, face).unresolved),
                     theta};
    // Scale u_n by sqrt(rho_cell/rho_wall), keeping rho u_n^2, so that the dense wall state does
    // not tighten the stability limit.
    s->velocity =
        add_scaled(s->velocity, (slowing - 1) * dot(s->velocity, face->normal), face->normal);
    hold_perturbation(&input->left.wave.free_part, weights, slowing, face->normal);
    hold_perturbation(&input->left.wave.advance, weights, slowing, face->normal);

    Vec3 span = face_span(face);
    // On an unresolved layer the slope was fitted to less than the full slip. Its linear prediction
    // at the wall is corrected for that, or the difference would count as curvature.
    Variables fitted = boundary_values(wave, face, wall_resolution(wave, face));
    const Side *side = grid_sides(wave->grid, face->left);
    while (&wave->grid->faces[side->face] != face)
        side++;
    for (int k = VELOCITY_X; k <= THETA; k++) {
        double linear = dot(span, slope_of(slope, k)) +
                        dot(span, side->weight) * (at_wall.of[k] - fitted.of[k]);
        at_wall.of[k] += (k == THETA ? weights.theta : weights.velocity) *
                         (at_wall.of[k] - center->of[k] - linear);
    }
    input->rate =
        slope_nonequilibrium(face_slopes(face, center, slope, &at_wall, slope, INFINITY).along);
}

static Slopes slopes_at_mirror(const Wave *wave, const Face *face) {
    const Variables *slope = wave->reconstructions[face->left].slope;
    Variables at_mirror = boundary_values(wave, face, 1);
    return face_slopes(face, &wave->states[face->left].values, slope, &at_mirror,
                       mirrored_slopes(wave, face, slope).along, INFINITY);
}

// As fill_inner() would between the cell and its image.
static void fill_mirror(const Wave *wave, const Face *face, FaceInput *input) {
    const Reconstruction *r = &wave->reconstructions[face->left];
    Variables term = curvature_term(wave, face, scale(2, face_span(face)),
                                    mirrored_slopes(wave, face, r->slope).along, &r->limiter);
    input->left.state = curved_state(wave, face->left, face->from_left, &term);
    input->rate = slope_nonequilibrium(slopes_at_mirror(wave, face).along);
}

static void fill_open(const Wave *wave, const Face *face, FaceInput *input) {
    const Variables *slope = wave->reconstructions[face->left].slope;
    if (is_dense_opening(wave, face)) {
        input->left = input->right = dense_opening(wave, face);
        Variables beyond = opening_values(wave, face);
        input->rate = slope_nonequilibrium(
            face_slopes(face, &wave->states[face->left].values, slope, &beyond, slope, INFINITY)
                .along);
        return;
    }
    double converted;
    input->right = open_ghost(wave, face, &converted);
    withhold(&input->right.wave, converted);
    input->rate = slope_nonequilibrium(slope);
}

static void fill_boundary(const Wave *wave, const Face *face, FaceInput *input) {
    input->left = (FaceSide){state_at(wave, face->left, face->from_left),
                             wave->reconstructions[face->left].wave};
    if (boundary_is_open(boundary_at(wave->problem, face->right))) {
        fill_open(wave, face, input);
        return;
    }
    if (boundary_is_mirror(boundary_at(wave->problem, face->right)))
        fill_mirror(wave, face, input);
    else
        hold_to_wall(wave, face, input);
    // The mirror image shapes g0 but sends nothing: the result is the flux that arrives.
    input->right = (FaceSide){.state = input->left.state, .wave.advance = input->left.wave.advance};
    input->right.wave.advance.velocity = mirror(input->left.wave.advance.velocity, face->normal);
    input->right.state.velocity = mirror(input->left.state.velocity, face->normal);
}

static Conserved reflect(const Wave *wave, const Face *face, Conserved incident) {
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    if (boundary_is_open(boundary))
        return incident;
    wave->incident[boundary_index(wave->problem, face)] = face->area * incident.mass;
    Surface surface = face_surface(wave->problem, face);
    return boundary->kernel->flux(&surface, incident);
}

// Through the face's area, given the kinetic flux per unit area.
INLINE Conserved whole_flux(const Wave *wave, const Face *face, Conserved flux) {
    if (face->right < 0)
        flux = reflect(wave, face, flux);
    if (is_in_shock(wave, face)) {
        Slopes slopes =
            face->right >= 0 ? inner_slopes(wave, face, INFINITY) : slopes_at_mirror(wave, face);
        flux = conserved_add(flux, 1, shock_flux(wave, face, slopes.along));
    }
    return conserved_scale(face->area, flux);
}

static bool carries_wave(const Wave *wave, const Face *face) {
    const Role *roles = wave->roles;
    return roles[face->left] == ROLE_WAVE ||
           (face->right >= 0 ? roles[face->right] == ROLE_WAVE
                             : boundary_is_open(boundary_at(wave->problem, face->right)));
}

// Lists the next faces that carry any wave, from `*next` on. The others have no flux.
static int list_faces(Wave *wave, LocalIndex *next, LocalIndex listed[FLUX_BATCH]) {
    const Grid *grid = wave->grid;
    int count = 0;
    for (; *next < grid->face_count && count < FLUX_BATCH; ++*next) {
        prefetch(&grid->faces[*next] + FLUX_BATCH, sizeof(Face));
        wave->fluxes[*next] = (Conserved){0};
        listed[count] = *next;
        count += carries_wave(wave, &grid->faces[*next]);
    }
    return count;
}

// A face's left cell has mostly been some earlier face's right.
static void prefetch_cell(const Wave *wave, const Face *face) {
    LocalIndex cell = face->right >= 0 ? face->right : face->left;
    prefetch(&wave->reconstructions[cell], sizeof(Reconstruction));
    prefetch(&wave->states[cell], sizeof(Variables));
}

void compute_wave_fluxes(Wave *wave) {
    const Grid *grid = wave->grid;
    for (LocalIndex ghost = grid->owned; ghost < grid->total; ghost++)
        wave->roles[ghost] = wave->reconstructions[ghost].role;
    wave->nonfinite_probe = 0;
    memset(wave->incident, 0, (size_t)(grid->face_count - grid->inner_faces) * sizeof(double));
    FaceInput inputs[FLUX_BATCH];
    Conserved fluxes[FLUX_BATCH];
    LocalIndex lists[2][FLUX_BATCH] = {{0}}, next = 0;
    int count = list_faces(wave, &next, lists[0]);
    for (int batch = 0; count > 0; batch++) {
        const LocalIndex *listed = lists[batch % 2];
        LocalIndex *coming = lists[1 - batch % 2];
        int coming_count = list_faces(wave, &next, coming);
        for (int i = 0; i < count; i++) {
            const Face *face = &grid->faces[listed[i]];
            if (i < coming_count)
                prefetch_cell(wave, &grid->faces[coming[i]]);
            if (face->right >= 0)
                fill_inner(wave, face, &inputs[i]);
            else
                fill_boundary(wave, face, &inputs[i]);
            inputs[i].normal = face->normal;
            inputs[i].least_z = greater(z_floor, pointed_z_floor * square(face->pointedness));
        }
        for (int i = count; i < FLUX_BATCH; i++)
            inputs[i] = inputs[0];
        wave_flux_batch(wave->options->gas.internal_dof, inputs, fluxes);
        for (int i = 0; i < count; i++) {
            const Face *face = &grid->faces[listed[i]];
            wave->fluxes[listed[i]] = whole_flux(wave, face, fluxes[i]);
            wave->nonfinite_probe += conserved_sum(wave->fluxes[listed[i]]);
        }
        count = coming_count;
    }
}
