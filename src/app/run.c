// The command `run`: the loop of steps, and what is written along the way.
#include "app/commands.h"
#include "app/progress.h"
#include "app/results.h"
#include "app/signals.h"
#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"
#include "insitu/adaptor.h"
#include "insitu/movie.h"
#include "output/checkpoint.h"
#include "output/folder.h"
#include "output/series.h"
#include "output/summary.h"
#include "output/tables.h"
#include "solver/schedule.h"

#include <string.h>
#include <unistd.h>

// Steps between looks at signals and the clock, and between looks at the balance of work.
enum { POLL_EVERY = 10, BALANCE_EVERY = 100 };

typedef struct {
    const Case *c;
    Solver *solver;
    Team team;
    char *folder;
    int lock;
    double started;
    Series series;
    History history;
    int64_t history_step, checkpoint_step; // the last that each holds
    Adaptor adaptor;
    Progress progress;
    GasTotals gas;
    RunRecord record;
} Run;

static bool is_due(const Run *run, int64_t every) {
    return every > 0 && run->solver->clock.step % every == 0;
}

static char *default_folder(const char *case_path) {
    const char *slash = strrchr(case_path, '/'), *name = slash ? slash + 1 : case_path,
               *dot = strrchr(name, '.');
    return text_format("output/%.*s",
                       (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name);
}

static double share_done(const Run *run) {
    const Clock *clock = &run->solver->clock;
    int64_t steps = run->c->schedule.steps;
    double end_time = run->c->solver.end_time;
    if (steps == never && isinf(end_time))
        return NAN;
    return lesser(1, greater(clock->step < steps ? (double)clock->step / (double)steps : 1,
                             clock->time / end_time));
}

static void show_progress(Run *run, bool last) {
    const Clock *clock = &run->solver->clock;
    ProgressReport report = {clock->step, share_done(run), run->gas.particles, run->gas.residual,
                             clock->averaging.phase == PHASE_SETTLED ? "averaging" : "transient"};
    if (run->team.rank == 0)
        progress_show(&run->progress, &report, last);
}

static bool write_resolved_case(const Run *run, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/case.resolved.yaml", run->folder), error))
        return false;
    document_write(run->c->document, draft.stream);
    return draft_commit(&draft, error);
}

static bool prepare_folder(Run *run, bool goes_on_here, Error *error) {
    char *walls = text_format("%s/walls", run->folder);
    if (goes_on_here)
        frames_drop_after(run->folder, run->solver->clock.step);
    bool ready = (goes_on_here || output_folder_clear(run->folder, error)) &&
                 folder_create(walls, error) && write_resolved_case(run, error);
    free(walls);
    return ready;
}

static bool call_pipelines(Run *run) {
    double start = timer_now();
    int64_t failures = run->adaptor.failures;
    adaptor_execute(&run->adaptor, run->solver);
    run->record.seconds.insitu += timer_now() - start;
    return run->adaptor.failures == failures;
}

static bool write_series(Run *run, Error *error) {
    return series_write(&run->series, run->solver, run->folder, run->c->output.max_particles,
                        error);
}

// A checkpoint from this folder continues its series; one from elsewhere starts new ones.
static bool is_in_folder(const char *path, const char *folder) {
    char *parent = path_folder(path), *a = path_resolve(parent, ""), *b = path_resolve(folder, "");
    bool same = strcmp(a, b) == 0;
    free(b);
    free(a);
    free(parent);
    return same;
}

static bool begin(Run *run, const Arguments *arguments, Error *error) {
    Solver *solver = run->solver;
    Team team = run->team;
    const char *from = arguments->restart_path;
    if (!team_agree(team, team.rank != 0 || output_folder_lock(run->folder, &run->lock, error),
                    error))
        return false;
    if (arguments->restart && !(from ? checkpoint_read(solver, from, error)
                                     : checkpoint_read_latest(solver, run->folder, error)))
        return false;
    bool goes_on_here = arguments->restart && (!from || is_in_folder(from, run->folder));
    run->history_step = solver->clock.step;
    run->checkpoint_step = goes_on_here && !from ? solver->clock.step : never;

    double start = timer_now();
    if (!adaptor_start(&run->adaptor, run->c, solver, run->folder, error))
        return false;
    run->record.seconds.insitu += timer_now() - start;
    if (!team_agree(team, team.rank != 0 || prepare_folder(run, goes_on_here, error), error) ||
        !series_resume(&run->series, team, run->folder, solver->clock.step, error) ||
        !history_open(&run->history, solver, run->folder, error))
        return false;
    if (arguments->restart)
        return true;
    return write_series(run, error) &&
           (call_pipelines(run) ||
            refuse_entry(case_entry(run->c, "insitu", "scripts"), error,
                         "a script failed on the initial state, as shown above; mend it"));
}

static bool add_history(Run *run, Error *error) {
    Solver *solver = run->solver;
    if (run->history_step == solver->clock.step)
        return true;
    if (!solver_check(solver, error))
        return false;
    run->history_step = solver->clock.step;
    run->gas = gas_totals(solver);
    WallTotals *walls = NEW(WallTotals, (size_t)solver->options.boundary_count);
    loads_take_interval(solver, walls);
    history_add(&run->history, solver, &run->gas, walls);
    free(walls);
    return true;
}

// The checkpoint comes last, so that all that it continues is on disk before it.
static bool write_checkpoint(Run *run, Error *error) {
    if (run->checkpoint_step == run->solver->clock.step)
        return true;
    run->checkpoint_step = run->solver->clock.step;
    return solver_check(run->solver, error) && history_flush(&run->history, run->team, error) &&
           checkpoint_write(run->solver, run->folder, error);
}

static bool write_due_output(Run *run, Error *error) {
    const OutputOptions *output = &run->c->output;
    if (is_due(run, run->c->insitu.every) && !call_pipelines(run) && run->team.rank == 0)
        fputs("\naugkwp: warning: a Catalyst script failed, as shown above; the run goes on "
              "without the pipelines\n",
              stderr);
    double start = timer_now();
    bool written =
        (!is_due(run, output->history_every) || add_history(run, error)) &&
        (!is_due(run, BALANCE_EVERY) || history_flush(&run->history, run->team, error)) &&
        (!is_due(run, output->every) || write_series(run, error)) &&
        (!is_due(run, output->checkpoint_every) || write_checkpoint(run, error));
    run->record.seconds.output += timer_now() - start;
    return written;
}

static void advance(Run *run) {
    Solver *solver = run->solver;
    double start = timer_now();
    schedule_step(&run->c->schedule, solver);
    if (is_due(run, BALANCE_EVERY))
        solver_rebalance(solver);
    run->record.seconds.stepping += timer_now() - start;
}

// The status to stop with, or null to go on.
static const char *reason_to_stop(const Run *run) {
    const Schedule *schedule = &run->c->schedule;
    const Solver *solver = run->solver;
    if (schedule_converged(schedule, solver))
        return "converged";
    if (solver->clock.step >= schedule->steps || solver->clock.time >= solver->options.end_time)
        return "done";
    if (is_due(run, POLL_EVERY) &&
        team_sum(run->team, signal_arrived() || timer_now() - run->started > schedule->wall_limit) >
            0)
        return "stopped";
    return NULL;
}

static bool loop(Run *run, Error *error) {
    run->progress = progress_start(share_done(run));
    while (!(run->record.status = reason_to_stop(run))) {
        advance(run);
        if (!write_due_output(run, error))
            return false;
        if (is_due(run, run->c->output.history_every))
            show_progress(run, false);
    }
    return true;
}

static bool write_results(Run *run, Error *error) {
    double start = timer_now();
    // The checkpoint goes first: after a signal, time may be short.
    bool written = add_history(run, error) && write_checkpoint(run, error) &&
                   write_series(run, error) && mean_write(run->solver, run->folder, error) &&
                   wall_tables_write(run->solver, run->folder, error);
    run->record.seconds.output += timer_now() - start;
    show_progress(run, true);
    return written;
}

static void make_movies(Run *run) {
    double start = timer_now();
    adaptor_stop(&run->adaptor);
    if (run->team.rank == 0)
        movies_make(run->folder);
    team_wait_idly(run->team); // ffmpeg has better use for the cores than a spinning rank
    run->record.seconds.insitu += run->c->insitu.every > 0 ? timer_now() - start : 0;
}

static bool write_summary(Run *run, Error *error) {
    run->record.insitu_calls = run->adaptor.calls;
    run->record.insitu_failures = run->adaptor.failures;
    run->record.seconds.total = timer_now() - run->started;
    return summary_write(run->solver, &run->record, run->folder, error);
}

bool command_run(const Arguments *arguments, const Case *c, Solver *solver, double started,
                 Error *error) {
    Run run = {
        .c = c, .solver = solver, .team = solver->domain.team, .lock = -1, .started = started};
    run.folder =
        arguments->output ? text_copy(arguments->output) : default_folder(arguments->case_path);
    bool done = begin(&run, arguments, error);
    if (done) {
        if (run.team.rank == 0)
            printf("%s: %lld cells on %d rank%s, from step %lld\n", arguments->case_path,
                   (long long)domain_cells(&solver->domain), run.team.size,
                   run.team.size == 1 ? "" : "s", (long long)solver->clock.step);
        done = loop(&run, error) && write_results(&run, error);
        make_movies(&run);
        Error later;
        run.record.status = done ? run.record.status : "failed";
        done = write_summary(&run, done ? error : &later) && done;
    }
    if (done)
        print_results(c, solver, &run.record, run.folder);
    adaptor_stop(&run.adaptor);
    history_close(&run.history);
    if (run.lock >= 0)
        close(run.lock);
    free(run.series.items);
    free(run.folder);
    return done && (run.adaptor.failures == 0 ||
                    fail(error, "the solution is complete, but a Catalyst script failed on the "
                                "way; see its traceback above"));
}
