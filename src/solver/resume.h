// Fits a state that was read from a checkpoint to settings that have changed since. `given` are the
// scales that solver_start() found for the new settings.
#pragma once

#include "solver/schedule.h"

// Whether the states that the new settings give lie within the solver's scales. Local.
bool solver_covers(const Solver *solver, const Scales *given);

// The boundaries or the free stream have changed: all that was derived from the old ones is made to
// hold for both. A domain that `was_open` and is now closed keeps the gas that it has. Collective.
void solver_change_flow(Solver *solver, const Scales *given, bool was_open);

// The way of stepping has changed, or the speeds that limit a step. Collective.
void solver_change_steps(Solver *solver);

// Leaves no averages under way; the schedule begins the next. Local.
void solver_drop_averages(Solver *solver, Phase phase);

// Whether the averages under way hold steps that the schedule would leave out. Local.
bool schedule_rejects_averages(const Schedule *schedule, const Solver *solver);
