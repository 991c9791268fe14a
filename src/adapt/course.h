// A run's way from mesh to mesh: when to go on, how far, and what error the mesh leaves.
#pragma once

#include "solver/solver.h"

typedef struct {
    int64_t first_step, cells;
    double fineness;
    double change;   // the greatest of a load from the mesh before, as the tolerance counts; or NaN
    double transfer; // the greatest relative change of mass, momentum or energy on coming here
} Stage;

// Of one boundary.
typedef struct {
    Totals mean, noise; // on the mesh before
} EarlierLoads;

// What the present mesh is compared with. Stored in checkpoints.
typedef enum { BASIS_NONE, BASIS_SCOUTING, BASIS_COARSER, BASIS_INHERITED } Basis;

// The same on every rank.
typedef struct {
    bool adapts;
    double budget;       // cells
    int64_t source;      // a fingerprint of what the first mesh was made from
    int64_t basis;       // a Basis
    ARRAY(Stage) stages; // the last is the present one; none if the mesh is just the user's file
    EarlierLoads *loads; // [boundaries]
    // Of an inherited study: the stream that it was made in, and its last change.
    Primitive studied;
    double inherited_change;
} Course;

// With one stage, which is yet to get its cells. Without a budget, it gets the usual one.
void course_begin(Course *course, int boundary_count, int dimension);
void course_release(Course *course);

static inline Stage *present_stage(const Course *course) {
    return &course->stages.items[course->stages.count - 1];
}

// Loads can be compared only once their transient is over.
static inline bool course_knows_error(const Course *course, const Solver *solver) {
    return course->basis == BASIS_INHERITED ||
           (course->basis == BASIS_COARSER && solver->clock.averaging.phase == PHASE_SETTLED);
}

// Whether a mesh of about this many cells is within the budget.
bool course_has_room(const Course *course, double cells);

// The case's, or a looser one on a mesh that only has to find the shock.
Schedule course_schedule(const Course *course, Schedule schedule);

// Whether the present mesh has been solved far enough. Collective.
bool course_stage_is_done(const Course *course, const Schedule *schedule, const Solver *solver);

// The greatest change of a watched load from the mesh before; NaN if there was none. Collective.
Finding course_change(const Course *course, const Solver *solver);

// Once the flow has converged: the factor by which the next mesh is finer, or 0 if this is the
// last. Collective.
double course_refinement(const Course *course, const Solver *solver, double tolerance);

// Keeps the loads of the present mesh, for the next to be compared with. Collective.
void course_close_stage(Course *course, const Solver *solver);

// The error that the mesh leaves in each boundary's loads; NaN where it is not known. Collective.
void course_errors(const Course *course, const Solver *solver, Totals *errors);

// Whether a study in the stream `studied` holds for this one too.
bool study_holds(Primitive studied, Primitive stream);
