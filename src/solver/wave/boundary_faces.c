#include "solver/wave/boundary_faces.h"

#include "solver/wave/boundary_values.h"
#include "solver/wave/face_values.h"
#include "solver/wave/open_faces.h"
#include "solver/wave/reconstruction.h"
#include "solver/wave/shocks.h"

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
                    *slope = wave->reconstructions[face->left].fit.slope;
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
    input->rate = slope_nonequilibrium(
        face_slopes(passage_of(face), center, slope, &at_wall, slope, INFINITY).along);
}

Slopes slopes_at_mirror(const Wave *wave, const Face *face) {
    const Variables *slope = wave->reconstructions[face->left].fit.slope;
    Variables at_mirror = boundary_values(wave, face, 1);
    return face_slopes(passage_of(face), &wave->states[face->left].values, slope, &at_mirror,
                       mirrored_slopes(wave, face, slope).along, INFINITY);
}

// As inner_faces.c would between the cell and its image.
static void fill_mirror(const Wave *wave, const Face *face, FaceInput *input) {
    const Fit *fit = &wave->reconstructions[face->left].fit;
    Slopes image = mirrored_slopes(wave, face, fit->slope);
    Variables term =
        curvature_term(is_in_shock(wave, face) ? 0 : face->smoothness, scale(2, face_span(face)),
                       fit, &(Fit){{image.along[0], image.along[1], image.along[2]}, fit->limiter});
    input->left.state = curved_state(&wave->states[face->left].values, fit, face->from_left, &term);
    input->rate = slope_nonequilibrium(slopes_at_mirror(wave, face).along);
}

static void fill_open(const Wave *wave, const Face *face, FaceInput *input) {
    const Variables *slope = wave->reconstructions[face->left].fit.slope;
    if (is_dense_opening(wave, face)) {
        input->left = input->right = dense_opening(wave, face);
        Variables beyond = opening_values(wave, face);
        input->rate =
            slope_nonequilibrium(face_slopes(passage_of(face), &wave->states[face->left].values,
                                             slope, &beyond, slope, INFINITY)
                                     .along);
        return;
    }
    double converted;
    input->right = open_ghost(wave, face, &converted);
    withhold(&input->right.wave, converted);
    input->rate = slope_nonequilibrium(slope);
}

void fill_boundary(const Wave *wave, const Face *face, FaceInput *input) {
    input->normal = face->normal;
    input->least_z = least_z_at(face);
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

Conserved reflect(const Wave *wave, const Face *face, Conserved incident) {
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    if (boundary_is_open(boundary))
        return incident;
    wave->incident[boundary_index(wave->problem, face)] = face->area * incident.mass;
    Surface surface = face_surface(wave->problem, face);
    return boundary->kernel->flux(&surface, incident);
}
