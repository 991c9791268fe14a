// Whether adaptation got as far as the tolerance asks.
#include "audit/checks.h"

void check_mesh_error(const Case *c, const Solver *solver, Warnings *warnings) {
    const Course *course = &c->course;
    Finding change = course_change(course, solver);
    if (!course->adapts || change.value <= c->schedule.tolerance)
        return;
    const char *cure = course_refinement(course, solver, c->schedule.tolerance) > 0
                           ? "Let the run go on with --restart."
                           : "The cells are used up: raise mesh.cells, and go on with --restart.";
    if (isnan(change.value))
        warnings_add(warnings, "mesh_error",
                     "No two meshes have been compared, so the error of this one is not known. %s",
                     cure);
    else if (course->basis == BASIS_INHERITED)
        warnings_add(warnings, "mesh_error",
                     "In the run that this one started from, a load changed by %.2g%% from the "
                     "last mesh but one, which is over the tolerance. %s",
                     100 * change.value, cure);
    else
        warnings_add(warnings, "mesh_error",
                     "The %s '%s' changed by %.2g%% from the mesh before, which is over the "
                     "tolerance. %s",
                     watched_name(change.kind), solver->options.boundaries[change.boundary].name,
                     100 * change.value, cure);
}
