// Tells a cell's W at the end of a step, `w`, from the rounding that particles leave in it.
#pragma once

#include "solver/update/update.h"

// Without that rounding, and without the debts of a cell that has emptied, which count as a repair.
Conserved cleaned_state(const Update *update, LocalIndex cell, Conserved w);

bool needs_repair(const Update *update, LocalIndex index, Conserved w);
