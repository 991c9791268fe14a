// What a run writes along the way and at its end.
#include "app/run.h"
#include "audit/audit.h"
#include "base/text.h"
#include "base/timer.h"
#include "output/frames.h"
#include "output/report.h"
#include "output/wall_tables.h"

#include <string.h>

// Reports are this many seconds apart, or more if they would take over this fraction of the time.
static const double report_spacing = 10, report_fraction = 0.005;

static void add_rows(Run *run) {
    if (run->history_step == run->solver->clock.step)
        return;
    run->history_step = run->solver->clock.step;
    run->gas = history_add(&run->history, run->solver);
    if (step_is_due(run, run->output.history_every)) // or a stop would add to the distributions
        probes_add(&run->probes, run->solver, true);
}

void record_outlook(Run *run) {
    Schedule schedule = run_schedule(run);
    run->outlook = schedule_outlook(&schedule, &run->solver->averages);
    double uncertainty = run->outlook.worst.value;
    if (run->uncertainty.stream && uncertainty > 0 && isfinite(uncertainty))
        fprintf(run->uncertainty.stream, "%lld,%.4g\n", (long long)run->solver->clock.step,
                uncertainty);
}

static bool flush_rows(Run *run, Error *error) {
    return team_agree(run->team,
                      run->team.rank != 0 ||
                          (journal_flush(&run->history, error) &&
                           journal_flush(&run->uncertainty, error) &&
                           journal_flush(&run->triggers.journal, error) &&
                           probes_flush(&run->probes, run->solver, run->folder, error)),
                      error);
}

static bool write_series(Run *run, Error *error) {
    return series_write(&run->series, run->solver, run->folder, run->output.max_particles, error);
}

// The rows come first, so that all that the checkpoint continues is on disk before it.
bool record_checkpoint(Run *run, Error *error) {
    if (run->checkpoint_step == run->solver->clock.step)
        return true;
    run->checkpoint_step = run->solver->clock.step;
    return flush_rows(run, error) &&
           checkpoint_write(run->solver, annex_of(run), run->folder, error);
}

void warn_of_script(const Run *run) {
    if (run->team.rank == 0)
        fputs("augkwp: warning: a Catalyst script failed, as shown above; the run goes on without "
              "the pipelines\n",
              stderr);
}

bool record_due(Run *run, Error *error) {
    Wishes *wishes = &run->wishes;
    double start = timer_now();
    if (step_is_due(run, run->output.history_every))
        add_rows(run);
    bool written =
        !(wishes->write || step_is_due(run, run->output.every)) || write_series(run, error);
    run->record.seconds.output += timer_now() - start;

    if (written && (wishes->pipelines || wishes->write || step_is_due(run, run->insitu_every)) &&
        run->frame_step != run->solver->clock.step) {
        run->frame_step = run->solver->clock.step;
        if (!adaptor_call(&run->adaptor, run->solver, CALL_ALL))
            warn_of_script(run);
    }

    start = timer_now();
    written = written && (!(wishes->checkpoint || step_is_due(run, run->output.checkpoint_every)) ||
                          record_checkpoint(run, error));
    run->record.seconds.output += timer_now() - start;
    wishes->pipelines = wishes->write = wishes->checkpoint = false;
    return written;
}

static void audit(Run *run) {
    RunRecord *record = &run->record;
    Finding drift;
    record->settled =
        schedule_settling(&run->c->schedule, &run->solver->averages, &drift) == SETTLING_STEADY;
    warnings_release(&record->warnings);
    warnings_append(&record->warnings, &run->case_warnings);
    if (strcmp(record->status, "failed") == 0) {
        record->settled = false;
        return;
    }
    // The layers of an impulsive start are thin, and say nothing of those to come.
    const Clock *clock = &run->solver->clock;
    bool ended = strcmp(record->status, "running") != 0;
    if (steps_on_mesh(clock) > 0 && (ended || clock->averaging.phase == PHASE_SETTLED))
        audit_flow(run->solver, &record->warnings);
    else
        audit_forecast(run->solver, &record->warnings);
    if (ended)
        audit_ending(run->c, run->solver, &record->warnings);
}

static json_t *summary_now(Run *run) {
    audit(run);
    run->record.seconds.total = timer_now() - run->started;
    return summarise(run->c, run->solver, &run->record);
}

bool record_report(Run *run, Error *error) {
    double start = timer_now();
    json_t *summary = summary_now(run);
    if (run->team.rank == 0)
        frames_index(run->folder);
    bool written =
        flush_rows(run, error) && report_write(run->c, run->solver, summary, run->folder, error);
    json_decref(summary);
    double took = timer_now() - start;
    run->record.seconds.output += took;
    run->report_due = start + greater(report_spacing, took / report_fraction);
    return written;
}

bool record_results(Run *run, Error *error) {
    double start = timer_now();
    add_rows(run);
    if (strcmp(run->record.status, "converged") == 0)
        record_outlook(run);
    // The checkpoint goes first: after a signal, time may be short.
    bool written = record_checkpoint(run, error) && write_series(run, error) &&
                   grid_write(run->solver, true, run->folder, "mean", error) &&
                   wall_tables_write(run->solver, run->folder, error);
    run->record.seconds.output += timer_now() - start;
    return written;
}

bool record_summary(Run *run, Error *error) {
    json_t *summary = summary_now(run);
    bool written =
        team_agree(run->team,
                   run->team.rank != 0 ||
                       json_write(summary, text_format("%s/summary.json", run->folder), error),
                   error);
    json_decref(summary);
    return written && record_report(run, error);
}
