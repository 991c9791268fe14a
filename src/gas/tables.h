// What mixture_prepare() derives from the data. Private to this layer.
//
// Inside the layer the amount of a species is c = Y R, in J/(kg K): its molecules in a unit mass,
// times Boltzmann's constant. The energy of a molecule is then in kelvin.
#pragma once

#include "base/vec3.h"
#include "gas/elimination.h"
#include "gas/mixture.h"

enum { MAX_PAIRS = MAX_SPECIES * (MAX_SPECIES + 1) / 2 };

typedef struct {
    double amounts[MAX_SPECIES + 1];         // that of NO_SPECIES is 1
    double translation, rotation, vibration; // J/kg
} Parcel;

typedef struct {
    int species;
    double temperature, degeneracy;
} SpeciesOscillator;

// The parts of the transport matrices that a species owes to a partner, at 1 K.
typedef struct {
    double own[2], cross[2]; // for viscosity and for conductivity
    double friction;         // 1/(n D)
    int pair;                // the same for both orders
} TransportTerms;

// Of a pair of species: the heat capacity of rotation and the energy of vibration, each times its
// rate of relaxation; then the same two without the rates.
typedef double RelaxationTerms __attribute__((vector_size(32)));

// The reactions that make the same change, whatever their third body.
typedef struct {
    int reactants[2], products[2];
    bool has_partner, dissociates;
    double heat;     // that it takes, K
    double rotation; // half the degrees of freedom that it adds
    double exponent, activation;
    double factors[MAX_SPECIES + 1];     // Park's, by third body
    double log_constant, constant_power; // K_eq without vibration and heat, as C T^power
    double keys[MAX_SPECIES];            // what it adds to each key species
} Process;

// The reactions of the TCE model, as columns for the vector unit.
typedef struct {
    int lanes, process[MAX_REACTIONS];
    float *cells; // by temperature and T_r/T: three rows of `lanes`
    float activation[MAX_REACTIONS], heat[MAX_REACTIONS];
    float bystander_rotation[MAX_REACTIONS]; // half the degrees of freedom of a recombination's
                                             // third body
    // Of the products: half the classical degrees of freedom, and of those of rotation; the number
    // of oscillators, and their mean theta_v.
    float classical[MAX_REACTIONS], rotation[MAX_REACTIONS];
    float oscillators[MAX_REACTIONS], quantum[MAX_REACTIONS];
} TceTable;

typedef struct GasTables {
    double half_dof[MAX_SPECIES + 1], formation[MAX_SPECIES + 1]; // of rotation; K
    double inverse_constant[MAX_SPECIES];                         // 1/R
    int oscillator_count;
    SpeciesOscillator oscillators[MAX_SPECIES * MAX_OSCILLATORS];

    TransportTerms transport[MAX_SPECIES][MAX_SPECIES];
    double pair_omega[MAX_PAIRS];

    int relaxing_count, relaxing[MAX_PAIRS][2]; // the pairs that hold a molecule
    RelaxationTerms *relaxation;                // by temperature and pair

    int process_count;
    Process processes[MAX_PROCESSES];
    int radical_count, radicals[MAX_SPECIES]; // the species that react in cold gas
    // Reactions can change the key species freely. The others follow, by `followers` for each.
    int key_count, key_species[MAX_SPECIES];
    Row followers[MAX_SPECIES]; // by species and key
    TceTable tce;
} GasTables;
