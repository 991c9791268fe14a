#include "check.h"

#include "base/files.h"
#include "base/text.h"
#include "case/keys.h"
#include "case/mixture.h"

#include <string.h>

static Mixture mixture;
static double moles[MAX_SPECIES];
static Error error;

// `file`, if not null, is the text of the file `own`.
static bool load(const char *section, const char *file) {
    char *folder = scratch_create(&error), *path = text_format("%s/own", folder);
    FILE *stream = fopen(path, "w");
    assert_true(stream);
    fputs(file ? file : "", stream);
    fclose(stream);
    const Key *key = case_keys.keys;
    while (strcmp(key->name, "gas") != 0)
        key++;
    mixture_release(&mixture);
    error = (Error){0};
    Entry *gas = document_parse("case", section, strlen(section), &error);
    bool read = gas && keys_validate(gas, key, &error) && names_mixture(gas) &&
                read_mixture(gas, folder, &mixture, moles, &error);
    document_release(gas);
    free(path);
    scratch_remove(folder);
    return read;
}

// Measured at 273 K: Chapman and Cowling's table, in micropascal seconds.
TEST(the_shipped_species_have_their_measured_viscosity) {
    static const struct {
        const char *name;
        double viscosity;
    } table[] = {{"N2", 16.56}, {"O2", 19.19}, {"NO", 17.74}, {"Ar", 21.17},
                 {"He", 18.65}, {"Xe", 21.07}, {"H2", 8.45},  {"CO2", 13.80}};
    for (size_t i = 0; i < LENGTH(table); i++) {
        char *section = text_format("{species: [%s]}", table[i].name);
        assert_true(load(section, NULL));
        assert_close(mixture_transport(&mixture, moles, 273).viscosity * 1e6 / table[i].viscosity,
                     1, 0.01);
        free(section);
    }
}

TEST(air5_has_its_defaults) {
    assert_true(load("{preset: air5}", NULL));
    assert_true(mixture.count == 5 && mixture.reaction_count == 17);
    assert_true(mixture.reactions == REACTIONS_PARK && mixture.rotation == MODE_RELAXING);
    assert_close(moles[0], 0.79, 1e-15);
    assert_close(mixture.reaction_list[0].factor / 1.1624e-8, 1, 1e-4);
    double fractions[MAX_SPECIES] = {0.2, 0.2, 0.2, 0.2, 0.2}, catalysis[] = {1, 1, 1, 0.5, 1};
    mixture_recombine(&mixture, catalysis, fractions);
    const double recombined[] = {0.3, 0.4, 0.2, 0.1, 0};
    for (int s = 0; s < 5; s++)
        assert_close(fractions[s], recombined[s], 1e-15);
    long long park = mixture_fingerprint(&mixture);
    assert_true(load("{preset: air5, reactions: tce}", NULL));
    assert_true(mixture.reaction_count == 19 && mixture_fingerprint(&mixture) != park);
    assert_true(load("{species: [N2, N], reactions: park}", NULL));
    assert_true(mixture.reaction_count == 2 && moles[0] == 0);
}

#define SPECIES "species: " SAMPLES "/air.species"
#define VSS "vss: " SAMPLES "/air.vss"

TEST(sparta_s_files_are_read) {
    assert_true(load("{species: [O2, O, O3, N], sparta: {" SPECIES ", " VSS ", vibration: " SAMPLES
                     "/air.modes, reactions: " SAMPLES "/air.tce}}",
                     NULL));
    const Species *s = mixture.species;
    assert_true(mixture.reactions == REACTIONS_TCE && mixture.rotational_law == LAW_DSMC_CONSTANT);
    assert_true(s[2].oscillator_count == 2 && s[2].oscillators[1].degeneracy == 2);
    assert_close(mixture.encounters[2][1].diameter, 4.4e-10, 0);
    assert_close(mixture.encounters[0][2].alpha, 1.1, 1e-15);
    assert_close(s[1].gas_constant / s[0].gas_constant, 2, 1e-14); // the file's masses are rounded
    assert_close(s[1].gas_constant / s[2].gas_constant, 3, 1e-14);
    assert_close(s[2].formation / s[2].gas_constant, 6.5e-19 / BOLTZMANN - 29750, 1);
    double by_partner[MAX_SPECIES + 1] = {0};
    for (int i = 0; i < mixture.reaction_count; i++)
        if (mixture.reaction_list[i].products[1] == NO_SPECIES)
            by_partner[mixture.reaction_list[i].partner] += mixture.reaction_list[i].factor;
    const double expected[] = {3e-45, 1e-45, 2e-45, 1e-45};
    for (int i = 0; i < 4; i++)
        assert_close(by_partner[i], expected[i], 0);
}

#define AIR "format: 1\nshipped: [N2, O2, NO, N, O]\npark:\n"
#define RATE ": {factor: 1e-17, exponent: 0, activation_temperature: 4e4}\n"

TEST(wrong_input_is_refused_with_its_place) {
    static const char *const table[][3] = {
        {"{preset: air5, omega: 0.7}", NULL, "omega: a gas with species has this"},
        {"{preset: argon, species: [He]}", NULL, "a preset has its own data"},
        {"{species: [He, Kr]}", NULL, "case:1: species: the species 'Kr' is not known"},
        {"{species: [He, He]}", NULL, "He is given twice"},
        {"{species: [N2], reactions: park}", NULL, "no 'park' reaction among these"},
        {"{species: [N2], rotational_collision_number: constant}", NULL, "files of 'sparta'"},
        {"{species: [H2], vibrational_collision_number: variable}", NULL, "H2 lacks Bird's"},
        {"{file: own}", "format: 2\nnovel: 1", "own:1: format: this program reads format 1"},
        {"{file: own}", "format: 1\nspecies:\n  Ne: {mass: 20.18, diameter: 2.8e-10, omega: 0.66}",
         "own:3: species.Ne.mass: 20.18 is too large"},
        {"{file: own}", AIR "  N2 + O -> NO + O" RATE, "own:4: the reaction does not balance"},
        {"{file: own}", AIR "  N2 + O -> N0 + N" RATE, "the species 'N0' is not known"},
        {"{file: own}", AIR "  N2 -> 2N" RATE, "own:4: this kind of reaction is not known"},
        {"{file: own}", AIR "  N2+O=NO+N" RATE "  NO + N -> N2 + O" RATE, "own:5: its reverse"},
        {"{species: [N2], sparta: {species: own, " VSS "}}", "\r\nN2 28 4,65e-26 2 .2 0 0 0 1 0",
         "own:2: the mass, '4,65e-26', is not a number"},
        {"{species: [N2], sparta: {" SPECIES ", vss: own}}", "O2 4e-10 0.7 273 1",
         "has no line for the species 'N2'"},
        {"{species: [N2, N], sparta: {" SPECIES ", " VSS ", reactions: own}}",
         "N2 + N --> N + N + N2\nD A 1 1.56e-18 1e-8 -1.6 -1.56e-18",
         "own:1: the reaction does not"},
        {"{species: [N2, N], sparta: {" SPECIES ", " VSS ", reactions: own}}",
         "N2 + N --> N + N + N\nD A 1 1.56e-18 1e-8 -1.6 1.56e-18", "energies of formation say"}};
    for (size_t i = 0; i < LENGTH(table); i++) {
        assert_false(load(table[i][0], table[i][1]));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        if (!strstr(error.message, table[i][2]))
            assert_string_equal(error.message, table[i][2]);
    }
}

RUN_TESTS(cmocka_unit_test(the_shipped_species_have_their_measured_viscosity),
          cmocka_unit_test(air5_has_its_defaults), cmocka_unit_test(sparta_s_files_are_read),
          cmocka_unit_test(wrong_input_is_refused_with_its_place))
