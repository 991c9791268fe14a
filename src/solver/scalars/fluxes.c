// The wave carries a scalar with its net mass flux, at the upwind value of mid-step, and by the
// part of the diffusion that particles do not.
#include "solver/real_gas.h"
#include "solver/scalars/boundaries.h"
#include "solver/scalars/scalars.h"

static void face_values(const Scalars *scalars, const Wave *wave, LocalIndex cell, Vec3 reach,
                        double *values) {
    const ScalarView *views = scalar_views(scalars, cell);
    const double *own = scalar_row(scalars, scalars->of_wave, cell);
    const Mixture *mixture = wave->options->mixture;
    for (int k = 0; k < scalars->width; k++) {
        double most = greatest_scalar_change * fabs(own[k]);
        values[k] = own[k] +
                    clamp(views[k].kept * dot(views[k].slope, reach) + views[k].ahead, -most, most);
    }
    if (!mixture || mixture->count == 1)
        return;
    double sum = 0, *fractions = values + internal_columns(mixture);
    for (int s = 0; s < mixture->count; s++)
        sum += fractions[s];
    for (int s = 0; s < mixture->count; s++)
        fractions[s] /= sum;
}

// From left to right, per unit area. The slopes correct the difference where the span leans, but by
// no more than its own size.
static void inner_diffusion(const Scalars *scalars, const Face *face, double *fluxes) {
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, face->right);
    const double *from = scalar_row(scalars, scalars->values, face->left),
                 *to = scalar_row(scalars, scalars->values, face->right);
    Vec3 lean = scale(0.5, tangential(face_span(face), face->normal));
    double per_distance = 1 / face_distance(face);
    for (int k = 0; k < scalars->width; k++) {
        double difference = to[k] - from[k], lag = (left[k].lag + right[k].lag) / 2,
               most = fabs(difference) + leaning_allowance * fabs(to[k] + from[k]);
        difference -= clamp(dot(add(left[k].slope, right[k].slope), lean), -most, most);
        // Each side's own part is within its limit of stability, so the lesser of them is safe.
        double near = (1 - left[k].lag) * left[k].diffusion,
               far = (1 - right[k].lag) * right[k].diffusion,
               prompt = lesser((1 - lag) * (left[k].diffusion + right[k].diffusion) / 2,
                               greatest_diffusion_jump * lesser(near, far));
        fluxes[k] = dot(add(left[k].flow, right[k].flow), face->normal) / 2 -
                    prompt * difference * per_distance;
    }
}

// No net mass diffuses. The wave's heat flux goes with the slope of R T, where it should be that of
// T, and each species should bring its enthalpy: returns the energy that makes up for both.
static double balance_species(const Scalars *scalars, const Wave *wave, const Face *face,
                              bool at_wall, double *fluxes) {
    const Mixture *mixture = wave->options->mixture;
    LocalIndex right = face->right >= 0 ? face->right : face->left;
    int first = internal_columns(mixture);
    const double *a = scalar_row(scalars, scalars->values, face->left) + first,
                 *b = scalar_row(scalars, scalars->values, right) + first;
    const ScalarView *left_views = scalar_views(scalars, face->left) + first,
                     *right_views = scalar_views(scalars, right) + first;
    double net = 0, gas_constant = 0, enthalpy = 0, falling = 0, *flows = fluxes + first;
    for (int s = 0; s < mixture->count; s++) {
        double own = mixture->species[s].gas_constant;
        net += flows[s];
        gas_constant += own * (a[s] + b[s]) / 2;
        falling += 2 * own * flows[s] / (left_views[s].diffusion + right_views[s].diffusion);
    }
    for (int s = 0; s < mixture->count; s++) {
        flows[s] -= net * (a[s] + b[s]) / 2;
        enthalpy += mixture->species[s].gas_constant * flows[s];
    }
    double theta = at_wall ? wall_state(wave->problem, face).theta
                           : (wave->states[face->left].values.of[THETA] +
                              wave->states[right].values.of[THETA]) /
                                 2,
           conduction =
               face->right < 0 ? 0 : (left_views->conduction + right_views->conduction) / 2;
    return 2.5 * theta / gas_constant * (enthalpy - conduction * falling);
}

static void diffuse(const Scalars *scalars, Wave *wave, LocalIndex index, double *fluxes) {
    const Face *face = &wave->grid->faces[index];
    const Mixture *mixture = wave->options->mixture;
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = face->right >= 0 ? scalar_views(scalars, face->right) : left;
    double flows[MAX_SCALARS];
    if (face->right >= 0)
        inner_diffusion(scalars, face, flows);
    else
        boundary_diffusion(scalars, wave, face, wave->fluxes[index].mass / face->area, flows);
    for (int k = 0; k < scalars->width; k++)
        flows[k] *= face->area * lesser(left[k].share, right[k].share);
    if (mixture->count > 1)
        wave->fluxes[index].energy += balance_species(
            scalars, wave, face,
            face->right < 0 && boundary_is_wall(boundary_at(wave->problem, face->right)) &&
                !boundary_is_mirror(boundary_at(wave->problem, face->right)),
            flows);
    for (int k = 0; k < scalars->width; k++)
        fluxes[k] += flows[k];
}

static void find_fluxes(Scalars *scalars, Wave *wave, LocalIndex index) {
    const Face *face = &wave->grid->faces[index];
    double *fluxes = scalar_row(scalars, scalars->fluxes, index), mass = wave->fluxes[index].mass,
           values[MAX_SCALARS] = {0};
    const double *upwind = values;
    if (mass > 0)
        face_values(scalars, wave, face->left, face->from_left, values);
    else if (mass < 0 && face->right >= 0)
        face_values(scalars, wave, face->right, face->from_right, values);
    else if (mass < 0)
        upwind = scalars_beyond(wave->problem, scalars, face->left, face->right);
    for (int k = 0; k < scalars->width; k++)
        fluxes[k] = mass * upwind[k];
    if (wave->options->mixture && wave->roles[face->left] == ROLE_WAVE &&
        (face->right < 0 || wave->roles[face->right] == ROLE_WAVE))
        diffuse(scalars, wave, index, fluxes);
}

void compute_scalar_fluxes(Scalars *scalars, Wave *wave) {
    const Grid *grid = wave->grid;
    const Mixture *mixture = wave->options->mixture;
    for (LocalIndex f = 0; f < grid->face_count && scalars->width > 0; f++)
        find_fluxes(scalars, wave, f);
    for (LocalIndex f = grid->inner_faces; f < grid->face_count && mixture; f++) {
        Makeup flux = makeup_of_row(mixture, scalar_row(scalars, scalars->fluxes, f));
        flux.fractions[0] = mixture->count > 1 ? flux.fractions[0] : wave->fluxes[f].mass;
        scalars->stored_fluxes[f - grid->inner_faces] = stored_energy(mixture, &flux);
    }
}
