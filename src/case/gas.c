// The `gas` section.
#include "case/mixture.h"
#include "case/sections.h"

enum { GAS_CONSTANT, INTERNAL_DOF, VISCOSITY, VISCOSITY_TEMPERATURE, OMEGA, PRANDTL, PROPERTIES };
static const char *const properties[PROPERTIES] = {
    "gas_constant", "internal_dof", "viscosity", "viscosity_temperature", "omega", "prandtl"};

// Variable hard spheres with the masses, diameters and indices that DSMC codes take from Bird
// (1994).
static const char *const preset_names[] = {"argon", "nitrogen", "air", NULL};
static const char *const presets[][PROPERTIES] = {
    {"208.24", "0", "2.1154e-5", "273", "0.81", "0.6666666666666666"},
    {"296.91", "2", "1.6579e-5", "273", "0.74", "0.72"},
    {"287.04", "2", "1.719e-5", "273", "0.77", "0.72"},
};

static const double room_temperature = 273; // K

void take_as_usual(Case *c, const double *fractions, double temperature) {
    c->solver.gas = gas_of_fractions(c->mixture, fractions, temperature, false);
    c->solver.rotational_dof = mean_rotational_dof(c->mixture, fractions);
    for (int s = 0; s < c->mixture->count; s++)
        c->usual_moles[s] =
            fractions[s] * c->mixture->species[s].gas_constant / c->solver.gas.gas_constant;
}

static void name_scalars(Case *c) {
    int internal = internal_columns(c->mixture);
    c->solver.scalars = c->scalars;
    c->solver.scalar_count = internal + fraction_columns(c->mixture);
    for (int k = 0; k < c->solver.scalar_count; k++)
        c->scalars[k].name = k >= internal ? c->mixture->species[k - internal].name
                             : k == 0      ? "rotational_energy"
                                           : "vibrational_energy";
}

// Until a stream says otherwise, a mixture without a usual composition is taken in equal masses.
static bool read_real_gas(Case *c, Entry *section, const char *folder, Error *error) {
    Mixture *mixture = c->mixture = NEW(Mixture, 1);
    if (!read_mixture(section, folder, mixture, c->usual_moles, error))
        return false;
    double fractions[MAX_SPECIES];
    if (!fractions_of_moles(mixture, c->usual_moles, section, fractions, &(Error){0}))
        for (int s = 0; s < mixture->count; s++)
            fractions[s] = 1.0 / mixture->count;
    c->solver.gas = gas_of_fractions(mixture, fractions, room_temperature, false);
    c->solver.rotational_dof = mean_rotational_dof(mixture, fractions);
    name_scalars(c);
    c->solver.mixture = c->solver.scalar_count > 0 ? mixture : NULL; // one kind of atom is one gas
    return true;
}

bool read_gas(Case *c, const char *folder, Error *error) {
    Entry *section = entry_find(c->document, "gas");
    if (names_mixture(section))
        return read_real_gas(c, section, folder, error);
    if (!lacks_mixture_keys(section, error))
        return false;
    const Entry *preset = entry_find(section, "preset");
    double values[PROPERTIES];
    for (int p = 0; p < PROPERTIES; p++) {
        const Entry *entry = entry_find(section, properties[p]);
        if (!entry && !preset)
            return refuse_entry(section, error,
                                "'%s' is missing; add it, or a preset (argon, nitrogen, air, air5)",
                                properties[p]);
        values[p] = entry_number(entry ? entry
                                       : entry_put(section, properties[p],
                                                   presets[entry_choice(preset, preset_names)][p]));
    }
    c->solver.gas = (Gas){values[GAS_CONSTANT],          values[INTERNAL_DOF], values[VISCOSITY],
                          values[VISCOSITY_TEMPERATURE], values[OMEGA],        values[PRANDTL]};
    return true;
}
