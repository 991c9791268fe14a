// The change of mesh within a run.
#include "app/results.h"
#include "app/run.h"
#include "audit/audit.h"
#include "base/timer.h"
#include "case/remesh.h"

double run_refinement(const Run *run) {
    return run->mesh_is_last
               ? 0
               : course_refinement(&run->c->course, run->solver, run->c->schedule.tolerance);
}

// Its last state goes into the series and the movies, whatever their intervals.
static bool leave_mesh(Run *run, Error *error) {
    const Course *course = &run->c->course;
    if (run->team.rank == 0) {
        progress_break(&run->progress);
        printf("mesh %zu, of %lld cells, is done at step %lld\n", course->stages.count,
               (long long)present_stage(course)->cells, (long long)run->solver->clock.step);
    }
    print_loads(course, run->solver);
    run->wishes.write |= run->output.every > 0;
    run->wishes.pipelines = true;
    return record_due(run, error);
}

bool run_adapt(Run *run, double factor, Error *error) {
    if (!leave_mesh(run, error))
        return false;
    double start = timer_now();
    Remeshing outcome = case_remesh(run->c, run->solver, factor, error);
    run->record.seconds.remeshing += timer_now() - start;
    if (outcome == REMESH_NO_MESH) {
        run->mesh_is_last = true;
        Course *course = &run->c->course; // so it must be solved to the whole tolerance
        course->basis = course->basis == BASIS_SCOUTING ? BASIS_NONE : course->basis;
        warnings_add(&run->c->warnings, "mesh_error", "No finer mesh could be made: %s",
                     error->message);
    }
    if (outcome == REMESH_FAILED)
        return false;
    warnings_release(&run->case_warnings);
    audit_case(run->c, run->solver, &run->case_warnings);
    if (outcome == REMESH_NO_MESH)
        return true;
    probes_relocate(&run->probes, run->solver);
    triggers_arm(&run->triggers, run->solver);
    adaptor_change_mesh(&run->adaptor, run->solver);
    run->outlook = (Outlook){.awaits = AWAITS_TRANSIENT, .steps_left = NAN};
    return true;
}
