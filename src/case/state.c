#include "case/state.h"

#include "base/text.h"
#include "case/formula.h"
#include "case/keys.h"

typedef enum { DENSITY, PRESSURE, NUMBER_DENSITY, KNUDSEN, ALTITUDE } Amount;
typedef enum { MACH, SPEED, VELOCITY, AT_REST } Motion;
static const char *const amounts[] = {"density", "pressure", "number_density",
                                      "knudsen", "altitude", NULL};
static const char *const motions[] = {"mach", "speed", "velocity", NULL};

enum { TEMPERATURE, AMOUNT, ATTACK, SIDESLIP, MOTION, ROTATION = MOTION + 3, VIBRATION, TERMS };

struct StateFormula {
    Gas gas;
    Reference reference;
    Amount amount;
    Motion motion;
    Atmosphere atmosphere; // at its altitude, if it gives one
    Formula *terms[TERMS];

    // Of a real gas
    const Mixture *mixture;
    const Entry *entry;
    double moles[MAX_SPECIES];   // where there is no formula for any
    Formula *parts[MAX_SPECIES]; // null for a species that is not named
};

// Finds which of `names` the state gives; `*which` is left at their count if none.
static bool find_one(const Entry *state, const char *const *names, int *which, const Entry **found,
                     Error *error) {
    *found = NULL;
    int count = 0;
    for (; names[count]; count++) {
        const Entry *entry = entry_find(state, names[count]);
        if (entry && *found)
            return refuse_entry(entry, error,
                                "contradicts %s, given at %s; remove one, or set it to null",
                                (*found)->key, (*found)->place);
        if (entry) {
            *found = entry;
            *which = count;
        }
    }
    if (!*found)
        *which = count;
    return true;
}

static bool read_altitude(StateFormula *formula, const Entry *altitude, const Entry *temperature,
                          Error *error) {
    if (temperature)
        return refuse_entry(
            temperature, error,
            "contradicts altitude, which has its own temperature; remove one, or set it to null");
    if (formula_varies(formula->terms[AMOUNT]))
        return refuse_entry(altitude, error, "'%s' is not a number; give one, in m",
                            altitude->text);
    formula->atmosphere = standard_atmosphere(entry_number(altitude));
    return true;
}

static bool compile(StateFormula *formula, const Entry *state, Error *error) {
    const Entry *entries[TERMS] = {entry_find(state, "temperature"), NULL,
                                   entry_find(state, "angle_of_attack"),
                                   entry_find(state, "sideslip")},
                *motion;
    int amount_kind, motion_kind;
    if (!find_one(state, amounts, &amount_kind, &entries[AMOUNT], error) ||
        !find_one(state, motions, &motion_kind, &motion, error))
        return false;
    formula->amount = (Amount)amount_kind;
    formula->motion = (Motion)motion_kind;
    if (!entries[TEMPERATURE] && formula->amount != ALTITUDE)
        return refuse_entry(state, error, "'temperature' is missing; add it");
    if (!entries[AMOUNT])
        return refuse_entry(state, error,
                            "the amount of gas is missing; add density, pressure, number_density, "
                            "knudsen or altitude");
    entries[MOTION] = motion;
    entries[ROTATION] = entry_find(state, "rotational_temperature");
    entries[VIBRATION] = entry_find(state, "vibrational_temperature");
    for (size_t i = 0; formula->motion == VELOCITY && i < motion->children.count; i++)
        entries[MOTION + i] = motion->children.items[i];
    for (int t = 0; t < TERMS; t++)
        if (!(formula->terms[t] = formula_compile(entries[t], error)))
            return false;
    for (int t = ATTACK; t <= SIDESLIP && formula->motion == VELOCITY; t++)
        if (formula_varies(formula->terms[t]) || entry_number(entries[t]) != 0)
            return refuse_entry(
                entries[t], error,
                "contradicts velocity, which has its own direction; give mach or speed instead");
    return formula->amount != ALTITUDE ||
           read_altitude(formula, entries[AMOUNT], entries[TEMPERATURE], error);
}

static bool compile_composition(StateFormula *formula, const double *usual_moles, Error *error) {
    const Entry *given = entry_find(formula->entry, "composition");
    if (!given && formula->amount == ALTITUDE &&
        atmosphere_moles(formula->mixture, &formula->atmosphere, formula->moles) > 0)
        return true;
    for (int s = 0; s < formula->mixture->count && !given; s++)
        formula->moles[s] = usual_moles[s];
    for (size_t i = 0; given && i < given->children.count; i++) {
        int species;
        if (!find_species(formula->mixture, given->children.items[i], &species, error) ||
            !(formula->parts[species] = formula_compile(given->children.items[i], error)))
            return false;
    }
    return true;
}

StateFormula *state_compile(const Entry *state, const SolverOptions *options,
                            const double *usual_moles, Error *error) {
    StateFormula *formula = NEW(StateFormula, 1);
    formula->gas = options->gas;
    formula->reference = options->reference;
    formula->mixture = options->mixture;
    formula->entry = state;
    if (check_gas_is_real(options, state, error) && compile(formula, state, error) &&
        (!formula->mixture || compile_composition(formula, usual_moles, error)))
        return formula;
    state_release(formula);
    return NULL;
}

void state_release(StateFormula *formula) {
    for (int t = 0; formula && t < TERMS; t++)
        formula_release(formula->terms[t]);
    for (int s = 0; formula && s < MAX_SPECIES; s++)
        formula_release(formula->parts[s]);
    free(formula);
}

static double density_of(const StateFormula *formula, const Gas *gas, double amount, double theta) {
    switch (formula->amount) {
    case PRESSURE:
        return amount / theta;
    case NUMBER_DENSITY:
        return amount * boltzmann / gas->gas_constant;
    case KNUDSEN: // lambda goes as one over the density
        return mean_free_path(gas, gas_viscosity(gas, theta) / theta, theta) /
               (amount * formula->reference.length);
    case ALTITUDE:
        return formula->atmosphere.density;
    default:
        return amount;
    }
}

static Vec3 direction_of(const Reference *reference, double attack, double sideslip) {
    Vec3 level = add_scaled((Vec3){cos(attack), 0, 0}, sin(attack), up_axis(reference));
    return add_scaled(scale(cos(sideslip), level), sin(sideslip), side_axis(reference));
}

// `values` are those of the terms, of which a temperature that is not given is 0.
static bool evaluate_makeup(StateFormula *formula, Vec3 position, double temperature,
                            const double *values, Makeup *makeup, Error *error) {
    const Entry *given = entry_find(formula->entry, "composition");
    for (int s = 0; s < formula->mixture->count; s++)
        if (formula->parts[s] && !formula_evaluate(formula->parts[s], position, BOUND_NOT_NEGATIVE,
                                                   &formula->moles[s], error))
            return false;
    *makeup = (Makeup){0};
    if (!fractions_of_moles(formula->mixture, formula->moles, given ? given : formula->entry,
                            makeup->fractions, error))
        return false;
    warm_makeup(formula->mixture, makeup, values[ROTATION] > 0 ? values[ROTATION] : temperature,
                values[VIBRATION] > 0 ? values[VIBRATION] : temperature);
    return true;
}

bool state_evaluate(StateFormula *formula, Vec3 position, Primitive *state, Makeup *makeup,
                    Error *error) {
    bool in_atmosphere = formula->amount == ALTITUDE;
    const Bound bounds[TERMS] = {[TEMPERATURE] = in_atmosphere ? BOUND_NONE : BOUND_TEMPERATURE,
                                 [AMOUNT] = formula->amount == KNUDSEN ? BOUND_POSITIVE
                                                                       : BOUND_NOT_NEGATIVE,
                                 [ROTATION] = BOUND_NOT_NEGATIVE,
                                 [VIBRATION] = BOUND_NOT_NEGATIVE};
    double values[TERMS];
    for (int t = 0; t < TERMS; t++)
        if (!formula_evaluate(formula->terms[t], position, bounds[t], &values[t], error))
            return false;
    double temperature = in_atmosphere ? formula->atmosphere.temperature : values[TEMPERATURE];
    if (formula->mixture && !evaluate_makeup(formula, position, temperature, values, makeup, error))
        return false;
    Gas gas = formula->mixture
                  ? gas_of_fractions(formula->mixture, makeup->fractions, temperature, true)
                  : formula->gas;
    double theta = gas.gas_constant * temperature,
           speed = values[MOTION] * (formula->motion == MACH ? sound_speed(&gas, theta) : 1);
    Vec3 velocity =
        formula->motion == VELOCITY
            ? (Vec3){values[MOTION], values[MOTION + 1], values[MOTION + 2]}
            : scale(speed, direction_of(&formula->reference, values[ATTACK] * M_PI / 180,
                                        values[SIDESLIP] * M_PI / 180));
    *state = (Primitive){density_of(formula, &gas, values[AMOUNT], theta), velocity, theta};
    return true;
}
