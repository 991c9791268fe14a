#include "solver/scalars/borders.h"

#include "solver/real_gas.h"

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
