// A scalar diffuses from the centroid to the boundary, in series with the molecules that take it
// across the last free path: with the flux G of those, and a chance a that they give it up, the
// second conductance is G a/(1 - a/2).
#include "solver/scalars/boundaries.h"

#include "solver/real_gas.h"

// rho D in the face's cell.
static double diffusion_at(const Scalars *scalars, const Face *face, int column) {
    return scalar_views(scalars, face->left)[column / QUAD].diffusion[column % QUAD];
}

static double in_series(double diffusive, double molecules, double chance) {
    double kinetic = molecules * chance / (1 - chance / 2);
    return kinetic > 0 ? diffusive * kinetic / (diffusive + kinetic) : 0;
}

static void wall_diffusion(const Scalars *scalars, const Wave *wave, const Face *face,
                           const double *values, double *fluxes) {
    const Mixture *mixture = wave->options->mixture;
    const Boundary *wall = boundary_at(wave->problem, face->right);
    int internal = internal_columns(mixture);
    double temperature = given_state(wave->problem, face).theta / wave->options->gas.gas_constant,
           theta = wall_state(wave->problem, face).theta, distance = face_distance(face),
           molecules = wave->states[face->left].values.of[PRESSURE] / sqrt(2 * M_PI * theta);
    Makeup inside = makeup_of_row(mixture, values), made = inside;
    double conductance = 0, recombining[MAX_SPECIES] = {0};
    for (int s = 0; s < fraction_columns(mixture) && wall->is_catalytic; s++) {
        double speed = sqrt(mixture->species[s].gas_constant * temperature / theta);
        recombining[s] = in_series(diffusion_at(scalars, face, internal + s) / distance,
                                   molecules * speed, wall->catalysis[s] * wall->taken_up);
        conductance = greater(conductance, recombining[s]);
    }
    for (int s = 0; s < fraction_columns(mixture) && conductance > 0; s++)
        recombining[s] /= conductance;
    if (conductance > 0)
        mixture_recombine(mixture, recombining, made.fractions);
    for (int s = 0; s < fraction_columns(mixture); s++) {
        fluxes[internal + s] = conductance * (inside.fractions[s] - made.fractions[s]);
        made.fractions[s] = inside.fractions[s] - fluxes[internal + s] * distance /
                                                      diffusion_at(scalars, face, internal + s);
    }
    if (internal == 0)
        return;
    Makeup leaving = leaving_wall(mixture, &(Boundary){0}, temperature, 1, made);
    conductance = in_series(diffusion_at(scalars, face, 0) / distance, molecules,
                            wall->internal_accommodation);
    fluxes[0] = conductance * (inside.rotation - leaving.rotation);
    fluxes[1] = conductance * (inside.vibration - leaving.vibration);
}

// A far field, a reservoir and an inlet hold their gas's makeup; the others only take what comes.
static bool holds_makeup(const Boundary *open) {
    return open->kind->feeds || (!open->kind->extrapolates && !boundary_joins_vessel(open));
}

static void find_diffusion(const Scalars *scalars, const Wave *wave, const Face *face,
                           const double *values, double outflow, double *fluxes) {
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    for (int q = 0; q < scalars->quads; q++)
        ((Double4 *)fluxes)[q] = quad_of(0);
    if (!wave->options->mixture || boundary_is_mirror(boundary))
        return;
    if (!boundary_is_open(boundary)) {
        wall_diffusion(scalars, wave, face, values, fluxes);
        return;
    }
    // An inlet's flow is given, species by species.
    if (!holds_makeup(boundary) || boundary_holds_flow(boundary))
        return;
    double molecules = effusion_flux(wave->cells[face->left].state);
    const double *entering = scalar_row(scalars, scalars->entering, boundary_of(face->right));
    for (int k = 0; k < scalars->width; k++) {
        double diffusive = diffusion_at(scalars, face, k) / face_distance(face);
        fluxes[k] = greater(in_series(diffusive, molecules, 1) - greater(outflow, 0), 0) *
                    (values[k] - entering[k]);
    }
}

void boundary_diffusion(const Scalars *scalars, const Wave *wave, const Face *face, double outflow,
                        double *fluxes) {
    find_diffusion(scalars, wave, face, scalar_row(scalars, scalars->values, face->left), outflow,
                   fluxes);
}

void changes_to_boundary(const Scalars *scalars, const Wave *wave, const Face *face,
                         double *changes) {
    Primitive s = wave->cells[face->left].state;
    double usual[MAX_SCALARS] = {0};
    for (int q = 0; q < scalars->quads; q++)
        ((Double4 *)usual)[q] = quad_widen(scalar_levels(scalars, face->left)[q].usual);
    find_diffusion(scalars, wave, face, usual, s.density * dot(s.velocity, face->normal), changes);
    for (int k = 0; k < scalars->width && wave->options->mixture; k++)
        changes[k] *= -face_distance(face) / diffusion_at(scalars, face, k);
}
