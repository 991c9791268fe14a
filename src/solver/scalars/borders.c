#include "solver/scalars/borders.h"

#include "solver/real_gas.h"
#include "solver/wave/boundary_values.h"

// The part of its Maxwellian's one-way flux that a cell sends as wave.
static double sent_as_wave(const Wave *wave, LocalIndex from, LocalIndex to) {
    const Reconstruction *own = &wave->reconstructions[from];
    return clamp(own->wave.equilibrium_weight +
                     own->wave.free_part.density *
                         (1 - (converts(wave, from, to) ? own->convertible : 0)),
                 0, 1);
}

static Conserved one_way(Primitive s, Vec3 direction) {
    return maxwellian_half_flux(0, s, direction, half_range(s, direction));
}

void part_species(const Scalars *scalars, Wave *wave, LocalIndex index, double *fluxes) {
    const Mixture *mixture = wave->options->mixture;
    const Face *face = &wave->grid->faces[index];
    bool from_left = wave->roles[face->left] == ROLE_WAVE;
    LocalIndex from = from_left ? face->left : face->right;
    Vec3 direction = scale(from_left ? 1 : -1, face->normal);
    Primitive whole = state_at(wave, from, from_left ? face->from_left : face->from_right);
    Makeup makeup = makeup_of_row(mixture, scalar_row(scalars, scalars->values, from));
    Conserved mixed = one_way(whole, direction);
    double weight = (from_left ? 1 : -1) * face->area *
                    sent_as_wave(wave, from, from_left ? face->right : face->left),
           gas_constant = possible_gas_constant(mixture, makeup.fractions), held = 0, moved = 0;
    int first = internal_columns(mixture);
    for (int s = 0; s < mixture->count; s++) {
        const Species *species = &mixture->species[s];
        Primitive own = whole;
        own.theta *= lesser(species->gas_constant / gas_constant, greatest_wave_warmth);
        double fraction = greater(makeup.fractions[s], 0),
               holding = species->gas_constant * species->rotational_dof;
        Conserved change =
            conserved_scale(weight * fraction, conserved_add(one_way(own, direction), -1, mixed));
        wave->fluxes[index] = conserved_add(wave->fluxes[index], 1, change);
        fluxes[first + s] += change.mass;
        held += holding * fraction;
        moved += holding * change.mass;
    }
    for (int mode = 0; mode < first && held > 0; mode++)
        fluxes[mode] += moved / held * scalar_row(scalars, scalars->values, from)[mode];
}

// The gas between the centroid and the wall takes the part `held` of the difference, and is in
// series with the molecules, which carry `kinetic` times as much as those of one gas.
static double gain_in_series(double held, double kinetic) {
    return 1 / (held + (1 - held) / kinetic) - 1;
}

void part_species_at_wall(const Scalars *scalars, Wave *wave, LocalIndex index) {
    const Mixture *mixture = wave->options->mixture;
    const Face *face = &wave->grid->faces[index];
    Makeup makeup = makeup_of_row(mixture, scalar_row(scalars, scalars->values, face->left));
    double gas_constant = possible_gas_constant(mixture, makeup.fractions), whole = 0, mass = 0,
           energy = 0;
    for (int s = 0; s < mixture->count; s++) {
        double fraction = greater(makeup.fractions[s], 0),
               warmth =
                   lesser(mixture->species[s].gas_constant / gas_constant, greatest_wave_warmth);
        whole += fraction;
        mass += fraction * sqrt(warmth);
        energy += fraction * warmth * sqrt(warmth);
    }
    // Only thermal motion differs between the species.
    Primitive gas = wave->cells[face->left].state;
    Vec3 moving = face_surface(wave->problem, face).velocity, slip = subtract(gas.velocity, moving);
    double thermal = gas.theta / (gas.theta + dot(slip, slip) / 4);
    SlipWeights held = wall_weights(wave, face);
    Conserved *flux = &wave->fluxes[index];
    Vec3 shear = scale(gain_in_series(held.velocity, 1 + thermal * (mass / whole - 1)),
                       tangential(flux->momentum, face->normal));
    flux->energy +=
        dot(moving, shear) + gain_in_series(held.theta, 1 + thermal * (energy / whole - 1)) *
                                 (flux->energy - dot(moving, flux->momentum));
    flux->momentum = add(flux->momentum, shear);
}
