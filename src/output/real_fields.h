// The cell fields that only a real gas has: its other temperatures and its mole fractions.
#pragma once

#include "output/fields.h"

// There is one for each carried scalar, in their order.
typedef struct {
    double of[MAX_SCALARS];
} RealFields;

// 0 if `mixture` is null.
int real_field_count(const Mixture *mixture);
void real_field_name(const Mixture *mixture, int field, char name[MAX_ARRAY_NAME]);

// As they are now. `plain` are the cell's other fields.
RealFields derive_real_fields(const Solver *solver, LocalIndex cell, const CellFields *plain);

// Adds them, and their running means, for the owned cells and the ghosts of `halo`. Collective.
void real_fields_add(const Solver *solver, bool mean, Halo *halo, Dataset *dataset);
