// The `gas` section.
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

bool read_gas(Case *c, Error *error) {
    Entry *section = entry_find(c->document, "gas");
    const Entry *preset = entry_find(section, "preset");
    double values[PROPERTIES];
    for (int p = 0; p < PROPERTIES; p++) {
        const Entry *entry = entry_find(section, properties[p]);
        if (!entry && !preset)
            return refuse_entry(section, error,
                                "'%s' is missing; add it, or a preset (argon, nitrogen, air)",
                                properties[p]);
        values[p] = entry_number(entry ? entry
                                       : entry_put(section, properties[p],
                                                   presets[entry_choice(preset, preset_names)][p]));
    }
    c->solver.gas = (Gas){values[GAS_CONSTANT],          values[INTERNAL_DOF], values[VISCOSITY],
                          values[VISCOSITY_TEMPERATURE], values[OMEGA],        values[PRANDTL]};
    return true;
}
