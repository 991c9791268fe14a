// The command `run`: the loop of steps.
#include "app/run.h"

#include "app/commands.h"
#include "app/results.h"
#include "app/signals.h"
#include "audit/audit.h"
#include "base/machine.h"
#include "base/text.h"
#include "base/timer.h"
#include "insitu/movie.h"
#include "output/failure.h"

#include <string.h>
#include <unistd.h>

// Steps between looks at the world outside and at the triggers, and at the balance of work.
enum { POLL_EVERY = 10, BALANCE_EVERY = 100, PAUSE_MICROSECONDS = 200000 };

static double fraction_done(const Run *run) {
    const Clock *clock = &run->solver->clock;
    int64_t steps = run->c->schedule.steps;
    double end_time = run->c->solver.end_time;
    if (steps == never && isinf(end_time))
        return NAN;
    return lesser(1, greater(clock->step < steps ? (double)clock->step / (double)steps : 1,
                             clock->time / end_time));
}

static char *awaited_text(const Run *run) {
    Finding worst = run->outlook.worst;
    if (run->outlook.awaits == AWAITS_TRANSIENT)
        return text_copy("the transient to end");
    if (run->outlook.awaits == AWAITS_WINDOW)
        return text_copy("a longer average");
    const char *cause = run->outlook.awaits == AWAITS_NOISE ? "noise" : "drift";
    if (worst.kind >= WATCHED_BALANCE)
        return text_format("the %s (%s, %.2g%%)", watched_name(worst.kind), cause,
                           100 * worst.value);
    return text_format("%s '%.12s' (%s, %.2g%%)", watched_name(worst.kind),
                       run->solver->options.boundaries[worst.boundary].name, cause,
                       100 * worst.value);
}

static void show_progress(Run *run, bool last) {
    const Clock *clock = &run->solver->clock;
    const Averaging *averaging = &clock->averaging;
    bool awaits = run->c->schedule.tolerance > 0 && !last;
    // The outlook changes only when a batch of the averages is complete.
    if (awaits && (averaging->batch_steps == 0 ||
                   averaging->steps % averaging->batch_steps < run->output.history_every))
        record_outlook(run);
    char *awaited = awaits ? awaited_text(run) : NULL;
    ProgressReport report = {.step = clock->step,
                             .fraction = fraction_done(run),
                             .particles = run->gas.particles,
                             .residual = run->gas.residual,
                             .phase = averaging->phase == PHASE_SETTLED ? "averaging" : "transient",
                             .awaited = awaited,
                             .steps_left = awaits ? run->outlook.steps_left : NAN};
    if (run->team.rank == 0)
        progress_show(&run->progress, &report, last);
    free(awaited);
}

static bool advance(Run *run, Error *error) {
    double start = timer_now();
    Schedule schedule = run_schedule(run);
    bool stepped = schedule_step(&schedule, run->solver);
    if (stepped && step_is_due(run, BALANCE_EVERY))
        solver_rebalance(run->solver);
    run->record.seconds.stepping += timer_now() - start;
    if (!stepped)
        failure_explain(run->solver, run->folder, error);
    else
        adaptor_follow(&run->adaptor, run->solver);
    return stepped;
}

static void watch_triggers(Run *run) {
    unsigned reactions = triggers_look(&run->triggers, run->solver);
    run->wishes.pipelines |= reactions >> REACTION_PIPELINES & 1;
    run->wishes.pause |= reactions >> REACTION_PAUSE & 1;
    run->wishes.write |= reactions >> REACTION_WRITE & 1;
    run->wishes.stop |= reactions >> REACTION_STOP & 1;
}

// Signals, the clock and the control file.
static bool look_outside(Run *run, Error *error) {
    double now = timer_now();
    int due[] = {signal_arrived() || now - run->started > run->c->schedule.wall_limit,
                 now >= run->report_due};
    MPI_Allreduce(MPI_IN_PLACE, due, LENGTH(due), MPI_INT, MPI_LOR, run->team.comm);
    run->record.interrupted |= due[0];
    run->wishes.stop |= due[0];
    return steering_read_control(run, error) && (!due[1] || record_report(run, error));
}

static bool attend(Run *run, bool polling, Error *error) {
    if (polling && !look_outside(run, error))
        return false;
    steering_obey(run);
    return record_due(run, error);
}

static bool sit_out_pause(Run *run, Error *error) {
    double start = timer_now();
    if (run->team.rank == 0)
        printf("\npaused at step %lld; to go on: echo 'pause: false' > %s/control.yaml\n",
               (long long)run->solver->clock.step, run->folder);
    bool attended = true;
    while (attended && run->wishes.pause && !run->wishes.stop) {
        if (!adaptor_call(&run->adaptor, run->solver, CALL_LIVE))
            warn_of_script(run);
        usleep(PAUSE_MICROSECONDS);
        attended = attend(run, true, error);
    }
    run->record.seconds.paused += timer_now() - start;
    run->progress.started += timer_now() - start;
    return attended;
}

// The status to stop with, or null to go on: on a mesh that is finer by `refinement`, if that is
// not 0.
static const char *reason_to_stop(const Run *run, double *refinement) {
    const Schedule *schedule = &run->c->schedule;
    const Solver *solver = run->solver;
    *refinement = 0;
    if (course_stage_is_done(&run->c->course, schedule, solver) &&
        (*refinement = run_refinement(run)) == 0)
        return "converged";
    if (solver->clock.step >= schedule->steps || solver->clock.time >= solver->options.end_time)
        return "done";
    return run->wishes.stop ? "stopped" : NULL;
}

static bool loop(Run *run, Error *error) {
    run->gas = gas_totals(run->solver); // a restart may write no row of the history
    run->progress = progress_start(fraction_done(run), run->solver->clock.step);
    Schedule schedule = run_schedule(run);
    run->outlook = schedule_outlook(&schedule, &run->solver->averages);
    const char *status;
    for (;;) {
        // A viewer's wish is heard at the step that it saw.
        if (run->c->insitu.live && run->frame_step == run->solver->clock.step &&
            !attend(run, true, error))
            return false;
        if (run->wishes.pause && !sit_out_pause(run, error))
            return false;
        double refinement;
        if ((status = reason_to_stop(run, &refinement)))
            break;
        if (refinement > 0 && !run_adapt(run, refinement, error))
            return false;
        if (refinement > 0 && run->mesh_is_last)
            continue;
        if (!advance(run, error))
            return false;
        if (step_is_due(run, POLL_EVERY))
            watch_triggers(run);
        if (!attend(run, step_is_due(run, POLL_EVERY), error))
            return false;
        if (step_is_due(run, run->output.history_every))
            show_progress(run, false);
    }
    run->record.status = status;
    run->record.stepping_memory = memory_resident();
    return true;
}

// A run that was stopped may have little time left, and goes without the stills.
static void finish_pictures(Run *run, bool complete) {
    if (complete && run->c->course.stages.count > 1 && run->frame_step != run->solver->clock.step)
        adaptor_call(&run->adaptor, run->solver, CALL_ALL); // as each mesh before had at its end
    if (complete)
        adaptor_call(&run->adaptor, run->solver, CALL_STILLS);
    adaptor_flush(&run->adaptor);
    double start = timer_now();
    adaptor_stop(&run->adaptor);
    if (run->team.rank == 0)
        movies_make(run->folder);
    team_wait_idly(run->team); // ffmpeg has better use for the cores than a spinning rank
    run->record.seconds.insitu += run->c->insitu.every > 0 ? timer_now() - start : 0;
}

// What is known already is said now too, before hours are spent.
static void announce(Run *run, const char *case_path) {
    Warnings forecast = {0};
    audit_case(run->c, run->solver, &run->case_warnings);
    if (run->solver->clock.step == 0)
        audit_forecast(run->solver, &forecast);
    if (run->team.rank == 0) {
        printf("%s: %lld cells on %d rank%s, from step %lld\n", case_path,
               (long long)domain_cells(&run->solver->domain), run->team.size,
               run->team.size == 1 ? "" : "s", (long long)run->solver->clock.step);
        warnings_print(&run->case_warnings);
        warnings_print(&forecast);
    }
    warnings_release(&forecast);
}

static bool solve(Run *run, const char *case_path, Error *error) {
    announce(run, case_path);
    bool done = loop(run, error);
    probes_add(&run->probes, run->solver, false);
    done = done && record_results(run, error);
    show_progress(run, true);
    finish_pictures(run, done && strcmp(run->record.status, "stopped") != 0);
    Error later;
    if (!done) {
        run->record.status = "failed";
        warnings_add(&run->case_warnings, "failed", "%s", error->message);
    }
    if (!record_summary(run, done ? error : &later) || !done)
        return false;
    print_results(run->c, run->solver, &run->record, run->folder);
    return run->record.insitu_failures == 0 ||
           fail(error,
                "the solution is %s, but a Catalyst script failed on the way, as shown above",
                strcmp(run->record.status, "stopped") == 0 ? "saved as far as it got" : "complete");
}

bool command_run(const Arguments *arguments, Case *c, Solver *solver, Crew *crew, double started,
                 Error *error) {
    Run run = {.c = c,
               .solver = solver,
               .crew = crew,
               .team = solver->domain.team,
               .lock = -1,
               .started = started,
               .record.status = "running",
               .output = c->output,
               .insitu_every = c->insitu.every,
               .steered = command_blank(0)};
    run.folder =
        arguments->output ? text_copy(arguments->output) : text_format("output/%s", c->name);
    bool done = run_start(&run, arguments, error) && solve(&run, arguments->input, error);
    adaptor_stop(&run.adaptor);
    journal_close(&run.history);
    journal_close(&run.uncertainty);
    probes_release(&run.probes);
    triggers_release(&run.triggers);
    warnings_release(&run.case_warnings);
    warnings_release(&run.record.warnings);
    if (run.lock >= 0)
        close(run.lock);
    free(run.commands.items);
    free(run.series.items);
    free(run.folder);
    return done;
}
