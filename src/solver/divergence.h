// Tells a run that diverges from one that is noisy. A cell gets a strike in each step in which it
// holds what no boundary or initial state could supply. Strikes fade, so only a fault that lasts
// adds up to a failure.
#pragma once

#include "solver/work.h"

// At the start of a step, and collective. Sets work->greatest_speed_squared, and now and then keeps
// the state as the last good one.
void begin_divergence_watch(Solver *solver);

// Once the alarms of all ranks are known.
void end_divergence_watch(Solver *solver);

// Raises ALARM_SUSPECT and ALARM_DIVERGED as the cell's strikes mount.
void judge_cell(Solver *solver, LocalIndex cell);

INLINE void watch_cell(Solver *solver, LocalIndex index) {
    const Cell *cell = &solver->cells[index];
    if (cell->repaired ||
        dot(cell->state.velocity, cell->state.velocity) > solver->work->greatest_speed_squared)
        judge_cell(solver, index);
}

bool has_diverged(const Solver *solver, LocalIndex cell);
