#include "case/state.h"

#include "base/text.h"
#include "case/keys.h"

#include <muParserDLL.h>

static const double boltzmann = 1.380649e-23; // J/K

typedef enum { DENSITY, PRESSURE, NUMBER_DENSITY, KNUDSEN } Amount;
typedef enum { MACH, SPEED, VELOCITY, AT_REST } Motion;
static const char *const amounts[] = {"density", "pressure", "number_density", "knudsen", NULL};
static const char *const motions[] = {"mach", "speed", "velocity", NULL};

enum { TEMPERATURE, AMOUNT, ANGLE, MOTION, TERMS = MOTION + 3 };

typedef struct {
    const Entry *entry;      // null reads as zero
    muParserHandle_t parser; // null for a plain number
    double number;
} Term;

struct StateFormula {
    Gas gas;
    double length;
    Amount amount;
    Motion motion;
    Vec3 position; // what the parsers read
    Term terms[TERMS];
};

static bool compile_term(StateFormula *formula, Term *term, const Entry *entry, Error *error) {
    term->entry = entry;
    if (!entry || text_to_number(entry->text, &term->number))
        return true;
    muParserHandle_t parser = term->parser = mupCreate(muBASETYPE_FLOAT);
    mupDefineVar(parser, "x", &formula->position.x);
    mupDefineVar(parser, "y", &formula->position.y);
    mupDefineVar(parser, "z", &formula->position.z);
    mupDefineConst(parser, "pi", M_PI);
    mupSetExpr(parser, entry->text);
    int results = 0;
    mupEvalMulti(parser, &results);
    if (mupError(parser))
        return refuse_entry(entry, error,
                            "'%s' is neither a number nor a formula in x, y and z: %s", entry->text,
                            mupGetErrorMsg(parser));
    return results == 1 ||
           refuse_entry(entry, error,
                        "'%s' has a comma outside any function; write a decimal point",
                        entry->text);
}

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

static bool compile(StateFormula *formula, const Entry *state, Error *error) {
    const Entry *entries[TERMS] = {entry_find(state, "temperature"), NULL,
                                   entry_find(state, "angle_of_attack")},
                *motion;
    int amount_kind, motion_kind;
    if (!find_one(state, amounts, &amount_kind, &entries[AMOUNT], error) ||
        !find_one(state, motions, &motion_kind, &motion, error))
        return false;
    if (!entries[AMOUNT])
        return refuse_entry(
            state, error,
            "the amount of gas is missing; add density, pressure, number_density or knudsen");
    formula->amount = (Amount)amount_kind;
    formula->motion = (Motion)motion_kind;
    entries[MOTION] = motion;
    for (size_t i = 0; formula->motion == VELOCITY && i < motion->children.count; i++)
        entries[MOTION + i] = motion->children.items[i];
    for (int t = 0; t < TERMS; t++)
        if (!compile_term(formula, &formula->terms[t], entries[t], error))
            return false;
    if (formula->motion == VELOCITY &&
        (formula->terms[ANGLE].parser || formula->terms[ANGLE].number != 0))
        return refuse_entry(
            entries[ANGLE], error,
            "contradicts velocity, which has its own direction; give mach or speed instead");
    return true;
}

StateFormula *state_compile(const Entry *state, const Gas *gas, double length, Error *error) {
    StateFormula *formula = NEW(StateFormula, 1);
    formula->gas = *gas;
    formula->length = length;
    if (compile(formula, state, error))
        return formula;
    state_release(formula);
    return NULL;
}

void state_release(StateFormula *formula) {
    for (int t = 0; formula && t < TERMS; t++)
        if (formula->terms[t].parser)
            mupRelease(formula->terms[t].parser);
    free(formula);
}

static double density_of(const StateFormula *formula, double amount, double theta) {
    const Gas *gas = &formula->gas;
    switch (formula->amount) {
    case PRESSURE:
        return amount / theta;
    case NUMBER_DENSITY:
        return amount * boltzmann / gas->gas_constant;
    case KNUDSEN: // lambda goes as one over the density
        return mean_free_path(gas, gas_viscosity(gas, theta) / theta, theta) /
               (amount * formula->length);
    default:
        return amount;
    }
}

bool state_evaluate(StateFormula *formula, Vec3 position, Primitive *state, Error *error) {
    formula->position = position;
    double values[TERMS];
    for (int t = 0; t < TERMS; t++) {
        const Term *term = &formula->terms[t];
        bool positive = t == TEMPERATURE || t == AMOUNT;
        values[t] = term->parser ? mupEval(term->parser) : term->number;
        if (t == TEMPERATURE && values[t] > 0 && values[t] <= LEAST_TEMPERATURE)
            return refuse_entry(term->entry, error,
                                "the formula gives %g at (%g, %g, %g); it must be above %g K",
                                values[t], position.x, position.y, position.z, LEAST_TEMPERATURE);
        if (!isfinite(values[t]) || (positive && values[t] <= 0))
            return refuse_entry(
                term->entry, error,
                "the formula gives %g at (%g, %g, %g); it must be finite%s everywhere", values[t],
                position.x, position.y, position.z, positive ? " and above 0" : "");
    }
    double theta = formula->gas.gas_constant * values[TEMPERATURE],
           angle = values[ANGLE] * M_PI / 180;
    double speed = formula->motion == MACH ? values[MOTION] * sound_speed(&formula->gas, theta)
                                           : values[MOTION];
    Vec3 velocity = formula->motion == VELOCITY
                        ? (Vec3){values[MOTION], values[MOTION + 1], values[MOTION + 2]}
                        : scale(speed, (Vec3){cos(angle), sin(angle), 0});
    *state = (Primitive){density_of(formula, values[AMOUNT], theta), velocity, theta};
    return true;
}
