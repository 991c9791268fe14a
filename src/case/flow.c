// The sections `reference`, `freestream` and `initial`.
#include "base/text.h"
#include "case/atmosphere.h"
#include "case/sections.h"

// Of the gas constant. The speed of sound, and the shear on a wall along the stream, go as its
// root.
static const double greatest_mismatch = 0.05;

static void check_atmosphere(Case *c, const Entry *altitude) {
    Atmosphere air = standard_atmosphere(entry_number(altitude));
    if (!(fabs(c->solver.gas.gas_constant / air.gas_constant - 1) > greatest_mismatch))
        return;
    if (c->mixture)
        warnings_add(&c->warnings, "altitude_gas",
                     "At %g km the atmosphere's gas constant is %.4g J/(kg K), and that of the "
                     "stream is %.4g, so the molecules' thermal speed and number are off. Give "
                     "gas: {species: [N2, O2, O, He]}, and no composition.",
                     entry_number(altitude) / 1e3, air.gas_constant, c->solver.gas.gas_constant);
    else
        warnings_add(&c->warnings, "altitude_gas",
                     "At %g km the atmosphere's gas constant is %.4g J/(kg K), and that of the "
                     "case's gas is %.4g, so "
                     "the molecules' thermal speed and number are off. Give gas: {preset: air, "
                     "gas_constant: %.4g, internal_dof: %.2f}.",
                     entry_number(altitude) / 1e3, air.gas_constant, c->solver.gas.gas_constant,
                     air.gas_constant, 2 * air.molecules);
}

bool read_stream(Case *c, Error *error) {
    SolverOptions *options = &c->solver;
    options->reference = (Reference){entry_number(case_entry(c, "reference", "length")),
                                     entry_number(case_entry(c, "reference", "area")),
                                     read_vector(case_entry(c, "reference", "moment_center")),
                                     entry_is(case_entry(c, "reference", "up"), "z")};
    const Entry *freestream = entry_find(c->document, "freestream");
    options->has_freestream = freestream != NULL;
    if (!freestream)
        return true;
    if (!read_state(c, freestream, &options->freestream, &options->freestream_makeup, error))
        return false;
    if (options->mixture) {
        const double *fractions = options->freestream_makeup.fractions;
        take_as_usual(c, fractions,
                      options->freestream.theta / mixture_gas_constant(c->mixture, fractions));
    }
    if (!entry_find(freestream, "mach") && !entry_find(freestream, "speed") &&
        !entry_find(freestream, "velocity"))
        return refuse_entry(freestream, error,
                            "the motion is missing; add mach, speed or velocity");
    if (entry_find(freestream, "altitude"))
        check_atmosphere(c, entry_find(freestream, "altitude"));
    Vec3 velocity = options->freestream.velocity;
    return !c->axisymmetric || hypot(velocity.y, velocity.z) <= 1e-12 * fabs(velocity.x) ||
           refuse_entry(
               freestream, error,
               "an axisymmetric stream must run along x; use a 3D mesh for an angle of attack");
}

// The least pressure of the vessels; 0 if only inlets join any.
static double least_pressure(const SolverOptions *options) {
    double least = INFINITY;
    for (const Boundary *b = options->boundaries; b < options->boundaries + options->boundary_count;
         b++)
        if (boundary_joins_vessel(b) && !boundary_holds_flow(b))
            least = lesser(least, pressure_of(b->state));
    return isinf(least) ? 0 : least;
}

// That of the vessel with the least pressure that holds any gas, if there is one.
static void spell_composition(const Case *c, Entry *state) {
    const Boundary *chosen = NULL;
    for (const Boundary *b = c->solver.boundaries;
         b < c->solver.boundaries + c->solver.boundary_count; b++)
        if (boundary_is_open(b) && b->state.theta > 0 &&
            (!chosen || pressure_of(b->state) < pressure_of(chosen->state)))
            chosen = b;
    if (!chosen || c->mixture->count == 1)
        return;
    Entry *composition = entry_put(state, "composition", "{}");
    for (int s = 0; s < c->mixture->count; s++) {
        char *text =
            text_format("%.14e", chosen->makeup.fractions[s] * c->mixture->species[s].gas_constant /
                                     mixture_gas_constant(c->mixture, chosen->makeup.fractions));
        entry_put(composition, c->mixture->species[s].name, text);
        free(text);
    }
}

// Puts gas at rest in place of a word, so that the resolved case shows it.
static Entry *spell_out(Case *c, const Entry *word, double pressure, Error *error) {
    if (usual_temperature(c) == 0) {
        entry_complain(
            word, error,
            "no boundary gives a temperature to start from; write {density: 0, temperature: ...}");
        return NULL;
    }
    char *place = text_copy(word->place),
         *text =
             text_format("{pressure: %.14e, temperature: %.14e}", pressure, usual_temperature(c));
    Entry *state = entry_put(c->document, "initial", text);
    if (c->solver.mixture)
        spell_composition(c, state);
    entry_put(state, "angle_of_attack", "0");
    entry_put(state, "sideslip", "0");
    free(state->place);
    state->place = place;
    free(text);
    return state;
}

bool read_initial(Case *c, const char *folder, Error *error) {
    const SolverOptions *options = &c->solver;
    Entry *initial = entry_find(c->document, "initial");
    if (entry_is(initial, "empty") || entry_is(initial, "vacuum")) {
        initial = spell_out(c, initial, 0, error);
    } else if (entry_is(initial, "freestream")) {
        if (!options->has_freestream && count_boundaries(options, boundary_joins_vessel) ==
                                            count_boundaries(options, boundary_is_vacuum))
            return refuse_entry(c->document, error,
                                "there is no starting state; add freestream or initial");
        initial = options->has_freestream ? entry_find(c->document, "freestream")
                                          : spell_out(c, initial, least_pressure(options), error);
    } else if (initial->kind != ENTRY_MAP) {
        bool found = read_path(initial, folder, error);
        c->earlier_run = initial->text;
        return found;
    }
    c->initial = initial ? state_compile(initial, options, c->usual_moles, error) : NULL;
    return c->initial != NULL;
}
