// From a mixture's data to its tables and its fingerprint.
#include "base/hash.h"
#include "base/memory.h"
#include "gas/reactions.h"
#include "gas/relaxation_times.h"
#include "gas/transport.h"

bool mixture_prepare(Mixture *mixture) {
    GasTables *tables = mixture->tables = NEW(GasTables, 1);
    for (int s = 0; s < mixture->count; s++) {
        const Species *species = &mixture->species[s];
        tables->half_dof[s] = species->rotational_dof / 2;
        tables->formation[s] = species->formation / species->gas_constant;
        tables->inverse_constant[s] = 1 / species->gas_constant;
        for (int i = 0; i < species->oscillator_count; i++)
            tables->oscillators[tables->oscillator_count++] = (SpeciesOscillator){
                s, species->oscillators[i].temperature, species->oscillators[i].degeneracy};
    }
    transport_prepare(mixture, tables);
    relaxation_prepare(mixture, tables);
    if (reactions_prepare(mixture, tables))
        return true;
    mixture_release(mixture);
    return false;
}

void mixture_release(Mixture *mixture) {
    if (mixture->tables) {
        free(mixture->tables->relaxation);
        free(mixture->tables->tce.cells);
    }
    free(mixture->tables);
    mixture->tables = NULL;
}

// In single precision, so that it does not depend on how a compiler rounds.
static uint64_t fold(uint64_t hash, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = hash_bytes(hash, &(float){(float)values[i]}, sizeof(float));
    return hash;
}

#define FOLD(hash, ...)                                                                            \
    ((hash) = fold(hash, (const double[]){__VA_ARGS__}, LENGTH(((const double[]){__VA_ARGS__}))))

static uint64_t fold_species(uint64_t hash, const Species *s) {
    for (const char *letter = s->name; *letter; letter++)
        FOLD(hash, *letter);
    FOLD(hash, s->gas_constant, s->rotational_dof, s->formation, s->recombined,
         s->rotational_temperature, s->symmetry, s->electronic_degeneracy, s->parker_limit,
         s->parker_temperature, s->limiting_section, s->bird_factor, s->bird_exponent,
         s->rotational_probability, s->vibrational_probability);
    for (int i = 0; i < s->oscillator_count; i++)
        FOLD(hash, s->oscillators[i].temperature, s->oscillators[i].degeneracy);
    return hash;
}

long long mixture_fingerprint(const Mixture *mixture) {
    const Mixture *m = mixture;
    uint64_t hash = 0;
    FOLD(hash, m->count, m->rotation, m->vibration, m->reactions, m->rotational_law,
         m->vibrational_law, m->rotational_number, m->vibrational_number);
    for (int i = 0; i < m->count; i++) {
        hash = fold_species(hash, &m->species[i]);
        for (const Encounter *e = m->encounters[i]; e < m->encounters[i] + m->count; e++)
            FOLD(hash, e->diameter, e->omega, e->temperature, e->alpha, e->millikan_a,
                 e->millikan_b);
    }
    for (const GasReaction *r = m->reaction_list; r < m->reaction_list + m->reaction_count; r++)
        FOLD(hash, r->reactants[0], r->reactants[1], r->products[0], r->products[1], r->partner,
             r->factor, r->exponent, r->activation, r->internal_dof, r->threshold);
    return (long long)(hash >> 1);
}
