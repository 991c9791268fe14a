// Stands in for schedule_step() in the program `augkwp_faulty`, to make a run diverge on purpose.
// From step FAULT_STEP on, and for FAULT_COUNT steps if that is set, the variable FAULT chooses
// what goes wrong:
//
//   overstep   the Courant number is 4
//   heat       cell FAULT_CELL gains half of its energy in each step
//   stir       the gas of that cell gains half of its speed, at the same temperature
//   chill      that cell lacks as much heat as it usually holds
#undef schedule_step

#include "solver/solver.h"

#include <string.h>

bool faulty_step(const Schedule *schedule, Solver *solver);

static int64_t setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtoll(text, NULL, 10) : 0;
}

static void spoil(const Solver *solver, Cell *cell, const char *fault) {
    double dof = solver->options.gas.internal_dof;
    Primitive s = to_primitive(dof, cell->now.conserved);
    if (strcmp(fault, "heat") == 0)
        s.theta += cell->now.conserved.energy / s.density / (dof + 3);
    else if (strcmp(fault, "chill") == 0)
        s.theta = -to_primitive(dof, cell->ema).theta;
    else
        s.velocity = scale(1.5, s.velocity);
    cell->now.conserved = to_conserved(dof, s);
}

bool faulty_step(const Schedule *schedule, Solver *solver) {
    const char *fault = getenv("FAULT");
    const Grid *grid = &solver->domain.grid;
    int64_t cell = setting("FAULT_CELL") - grid->first;
    int64_t since = solver->clock.step - setting("FAULT_STEP"), count = setting("FAULT_COUNT");
    if (fault && since >= 0 && (count == 0 || since < count)) {
        if (strcmp(fault, "overstep") == 0)
            solver->options.cfl = 4;
        else if (cell >= 0 && cell < grid->owned)
            spoil(solver, &solver->cells[cell], fault);
    }
    return schedule_step(schedule, solver);
}
