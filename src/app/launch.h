// From the words of a command to a finished run or check: what main() and a sweep's points share.
#pragma once

#include "app/arguments.h"
#include "insitu/crew.h"

// Local. Release the case whether or not this succeeds.
bool launch_load(const Arguments *arguments, Case *c, Error *error);

// Loads the case unless `c` holds it already, sets it up on the team, and runs or checks it.
// `started` is the time from which the run counts its seconds. Collective; release the case and the
// crew whether or not this succeeds.
bool launch(const Arguments *arguments, Team team, double started, Case *c, Crew *crew,
            Error *error);

typedef struct {
    double cells;
    double bytes_per_cell; // if every cell is full of particles
} CaseSize;

// Sets a case up and drops it again, for the faults that only its mesh shows. Collective.
bool launch_trial(Case *c, Team team, CaseSize *size, Error *error);
