// The report's tables of loads, flows and thrust, from the summary.
#pragma once

#include "output/summary.h"

#include <stdio.h>

void put_totals(FILE *page, const Solver *solver, const json_t *summary);

// The meshes that the run has made, from the summary's `mesh`; nothing if it made none.
void put_meshes(FILE *page, const json_t *mesh);
