#pragma once

#include "case/case.h"
#include "output/summary.h"

// Writes FOLDER/report.html from a summary, the history as it is on disk, the walls and the newest
// frames. Collective.
bool report_write(const Case *c, const Solver *solver, const json_t *summary, const char *folder,
                  Error *error);
