#include "solver/wave/shocks.h"

#include <string.h>

// Particles resolve a shock, and their noise would pass for one.
static bool is_noisy(const Wave *wave, const Cell *cell) {
    return cell->now.particle_density > 0 || is_nearly_collisionless(wave->problem, cell);
}

// With h the cell's width, and L the speed that the gas loses across it over sqrt(R T), less the
// least loss that counts:
//
//   nu = h sqrt(R T) (quadratic_factor L + linear_factor) L^2 / (L^2 + onset_loss^2)
static double shock_viscosity(const Wave *wave, LocalIndex cell) {
    const Grid *grid = wave->grid;
    const HaloState *states = wave->states;
    const Side *sides = grid_sides(grid, cell);
    Vec3 own = velocity_of(&states[cell].values), changes[MAX_FACES];
    double theta = states[cell].values.of[THETA], divergence = 0, greatest = 0;
    int faces = grid_face_count(grid, cell);
    for (int slot = 0; slot < faces; slot++) {
        LocalIndex other = sides[slot].neighbor;
        Vec3 normal = grid->faces[sides[slot].face].normal;
        if (other >= 0)
            changes[slot] = subtract(velocity_of(&states[other].values), own);
        else // a wall only stops the gas; its friction makes no shock
            changes[slot] =
                scale(boundary_is_open(boundary_at(wave->problem, other)) ? 0 : -dot(own, normal),
                      normal);
        divergence += dot(sides[slot].weight, changes[slot]);
        greatest = greater(greatest, dot(changes[slot], changes[slot]));
    }
    if (grid->axisymmetric)
        divergence += own.y / grid->cells[cell].centroid.y;
    if (divergence >= 0 || greatest < square(least_loss / 4) * theta)
        return 0;

    Vec3 gradient[3] = {0};
    for (int slot = 0; slot < faces; slot++) {
        gradient[0] = add_scaled(gradient[0], changes[slot].x, sides[slot].weight);
        gradient[1] = add_scaled(gradient[1], changes[slot].y, sides[slot].weight);
        gradient[2] = add_scaled(gradient[2], changes[slot].z, sides[slot].weight);
    }
    // The cell's width along the gradient is its volume over the area that it shows that way.
    double shown = 0,
           steepness = sqrt(dot(gradient[0], gradient[0]) + dot(gradient[1], gradient[1]) +
                            dot(gradient[2], gradient[2]));
    for (int slot = 0; slot < faces; slot++) {
        const Face *face = &grid->faces[sides[slot].face];
        Vec3 n = face->normal;
        shown += face->area / 2 *
                 norm((Vec3){dot(gradient[0], n), dot(gradient[1], n), dot(gradient[2], n)});
    }
    double width = grid->cells[cell].volume * steepness / shown, speed = sqrt(theta);
    width *= is_pointed(grid, cell) ? pointed_widening : 1;
    // Shear and expansion along the shock count against it.
    double loss =
        steepness * square(lesser(-divergence / steepness, 1)) * width / speed - least_loss;
    if (!(loss > 0))
        return 0;
    double strength = square(loss) / (square(loss) + square(onset_loss));
    double physical = gas_viscosity(cell_gas(wave->problem, cell), theta) * theta /
                      states[cell].values.of[PRESSURE];
    double wanted = width * speed * strength * (quadratic_factor * loss + linear_factor);
    return greater(wanted - physical, 0);
}

// Tetrahedra differ widely in width, and a viscosity that did so too would wrinkle the shock.
static void smooth_viscosities(Wave *wave) {
    const Grid *grid = wave->grid;
    double *viscosities = wave->shock_viscosities, *smoothed = wave->smoothed_viscosities;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        smoothed[cell] = viscosities[cell];
        if (!is_pointed(grid, cell) || viscosities[cell] < 0)
            continue;
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex other = grid_sides(grid, cell)[slot].neighbor;
            smoothed[cell] += greater(viscosities[other >= 0 ? other : cell], 0);
        }
        smoothed[cell] /= grid_face_count(grid, cell) + 1;
    }
    memcpy(viscosities, smoothed, (size_t)grid->owned * sizeof(double));
    halo_exchange(wave->problem->halo, viscosities, sizeof(double));
}

// A cell with particles gets minus infinity, so that none of its faces has any viscosity.
void find_shocks(Wave *wave) {
    double *shocks = wave->shock_viscosities;
    for (LocalIndex i = 0; i < wave->grid->owned; i++)
        shocks[i] = is_noisy(wave, &wave->cells[i]) ? -INFINITY : shock_viscosity(wave, i);
    halo_exchange(wave->problem->halo, shocks, sizeof *shocks);
    for (int pass = 0; pass < SMOOTHING_PASSES && wave->smoothed_viscosities; pass++)
        smooth_viscosities(wave);
}

// A cell's image is its equal in all but the direction of its velocity.
static LocalIndex right_or_image(const Face *face) {
    return face->right >= 0 ? face->right : face->left;
}

static double normal_distance(const Face *face) {
    return (face->right >= 0 ? 1 : 2) * face_distance(face);
}

double shock_conductance(const Wave *wave, const Face *face) {
    double viscosity =
        (wave->shock_viscosities[face->left] + wave->shock_viscosities[right_or_image(face)]) / 2;
    const HaloState *left = &wave->states[face->left], *right = &wave->states[right_or_image(face)];
    double fastest = greater(norm(left->cfl_velocity) + left->cfl_thermal_speed,
                             norm(right->cfl_velocity) + right->cfl_thermal_speed);
    double density = 2 / (left->values.of[THETA] / left->values.of[PRESSURE] +
                          right->values.of[THETA] / right->values.of[PRESSURE]);
    return density * lesser(viscosity / normal_distance(face), greatest_conductance * fastest);
}

// Between flat tetrahedra the span lies almost in the face. The slopes' correction for that is then
// as stiff as the difference across the face, for which alone dt is chosen, so it is faded out
// beyond 45 degrees.
static double kept_correction(const Face *face) {
    if (!face->beside_pointed)
        return 1;
    Vec3 lean = tangential(face_span(face), face->normal);
    return lesser(1, square(face_distance(face)) / dot(lean, lean));
}

Conserved shock_flux(const Wave *wave, const Face *face, const Variables slope[3]) {
    Variables change = change_along(slope, scale(normal_distance(face), face->normal));
    if (face->right < 0) // a mirror takes only normal stress
        return (Conserved){.momentum = scale(-shock_conductance(wave, face) *
                                                 dot(velocity_of(&change), face->normal),
                                             face->normal)};
    const Variables *left = &wave->states[face->left].values,
                    *right = &wave->states[face->right].values;
    double kept = kept_correction(face);
    for (int k = 0; kept < 1 && k < VARIABLES; k++)
        change.of[k] = kept * change.of[k] + (1 - kept) * (right->of[k] - left->of[k]);
    Vec3 own = velocity_of(left), beyond = velocity_of(right), mean = scale(0.5, add(own, beyond));
    double cp = (wave->options->gas.internal_dof + 5) / 2,
           warming = right->of[THETA] - left->of[THETA];
    // The slopes correct the difference of enthalpy, but must not reverse it in slow gas: beside a
    // wall whose layer is not resolved they are false, and would pump heat into corners.
    double difference = dot(mean, subtract(beyond, own)) + cp * warming,
           kinetic = dot(mean, subtract(velocity_of(&change), subtract(beyond, own))),
           most = fabs(difference) + fabs(kinetic),
           correction = clamp(kinetic + cp * (change.of[THETA] - warming), -most, most);
    return conserved_scale(-shock_conductance(wave, face),
                           (Conserved){0, velocity_of(&change), difference + correction});
}
