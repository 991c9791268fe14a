#include "case/formula.h"

#include "base/text.h"
#include "case/keys.h"

#include <muParserDLL.h>

struct Formula {
    const Entry *entry;
    muParserHandle_t parser; // null for a plain number
    double number;
    Vec3 place; // what the parser reads
};

static bool parse(Formula *formula, Error *error) {
    const Entry *entry = formula->entry;
    muParserHandle_t parser = formula->parser = mupCreate(muBASETYPE_FLOAT);
    mupDefineVar(parser, "x", &formula->place.x);
    mupDefineVar(parser, "y", &formula->place.y);
    mupDefineVar(parser, "z", &formula->place.z);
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

Formula *formula_compile(const Entry *entry, Error *error) {
    Formula *formula = NEW(Formula, 1);
    formula->entry = entry;
    if (!entry || text_to_number(entry->text, &formula->number) || parse(formula, error))
        return formula;
    formula_release(formula);
    return NULL;
}

void formula_release(Formula *formula) {
    if (formula && formula->parser)
        mupRelease(formula->parser);
    free(formula);
}

bool formula_varies(const Formula *formula) {
    return formula->parser != NULL;
}

double formula_value(void *formula, Vec3 place) {
    Formula *own = formula;
    own->place = place;
    return own->parser ? mupEval(own->parser) : own->number;
}

bool formula_evaluate(Formula *formula, Vec3 place, Bound bound, double *value, Error *error) {
    *value = formula_value(formula, place);
    if (bound == BOUND_TEMPERATURE && *value > 0 && *value <= LEAST_TEMPERATURE)
        return refuse_entry(formula->entry, error,
                            "the formula gives %g at (%g, %g, %g); it must be above %g K", *value,
                            place.x, place.y, place.z, LEAST_TEMPERATURE);
    if (isfinite(*value) &&
        (bound == BOUND_NONE || *value > 0 || (bound == BOUND_NOT_NEGATIVE && *value == 0)))
        return true;
    return refuse_entry(formula->entry, error,
                        "the formula gives %g at (%g, %g, %g); it must be finite%s everywhere",
                        *value, place.x, place.y, place.z,
                        bound == BOUND_NONE           ? ""
                        : bound == BOUND_NOT_NEGATIVE ? " and not below 0"
                                                      : " and above 0");
}
