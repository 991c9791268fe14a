#include "solver/scalars/borders.h"

#include "solver/real_gas.h"

// The wave that crosses a face in one direction.
typedef struct {
    FaceSide side;
    double converted; // the fraction of its free part that crosses as particles
    double sign;      // 1 from left to right
    const double *values;
} Sender;

static Sender find_sender(const Scalars *scalars, const Wave *wave, const Face *face) {
    Sender sender = {.sign = wave->roles[face->left] == ROLE_WAVE ? 1 : -1};
    if (face->right < 0) {
        sender.side = open_ghost(wave, face, &sender.converted);
        sender.values = scalars_beyond(wave->problem, scalars, face->left, face->right);
        return sender;
    }
    LocalIndex from = sender.sign > 0 ? face->left : face->right,
               to = sender.sign > 0 ? face->right : face->left;
    sender.side =
        (FaceSide){state_at(wave, from, sender.sign > 0 ? face->from_left : face->from_right),
                   wave->reconstructions[from].wave};
    sender.converted = converts(wave, from, to) ? wave->reconstructions[from].convertible : 0;
    sender.values = scalar_row(scalars, scalars->of_wave, from);
    return sender;
}

static Conserved one_way(Primitive s, Vec3 direction) {
    return maxwellian_half_flux(0, s, direction, half_range(s, direction));
}

double part_species(const Scalars *scalars, Wave *wave, LocalIndex index, double *fluxes) {
    const Mixture *mixture = wave->options->mixture;
    const Face *face = &wave->grid->faces[index];
    Sender sender = find_sender(scalars, wave, face);
    const WaveSide *sent = &sender.side.wave;
    Vec3 direction = scale(sender.sign, face->normal);
    Primitive whole = sender.side.state;
    Makeup makeup = makeup_of_row(mixture, sender.values);
    Conserved mixed = one_way(whole, direction);
    double weight =
               sender.sign * face->area *
               clamp(sent->equilibrium_weight + sent->free_part.density * (1 - sender.converted), 0,
                     1),
           gas_constant = possible_gas_constant(mixture, makeup.fractions), held = 0, moved = 0,
           added = 0;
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
        added += change.mass;
        held += holding * fraction;
        moved += holding * change.mass;
    }
    for (int mode = 0; mode < first && held > 0; mode++)
        fluxes[mode] += moved / held * sender.values[mode];
    return added;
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
