// A value of a case file that is a number, or a formula in x, y and z.
#pragma once

#include "base/vec3.h"
#include "case/document.h"

typedef struct Formula Formula;

// `entry` outlives the result; a null one reads as zero. Returns null on failure.
Formula *formula_compile(const Entry *entry, Error *error);
void formula_release(Formula *formula);

bool formula_varies(const Formula *formula);

// Takes a Formula, as a boundary's Variation does.
double formula_value(void *formula, Vec3 place);

typedef enum { BOUND_NONE, BOUND_NOT_NEGATIVE, BOUND_POSITIVE, BOUND_TEMPERATURE } Bound;

// Refuses a value that is not finite, or not within the bound.
bool formula_evaluate(Formula *formula, Vec3 place, Bound bound, double *value, Error *error);
