#include "app/run.h"
#include "app/signals.h"
#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"
#include "insitu/scene.h"
#include "output/folder.h"
#include "output/frames.h"

#include <string.h>

// A checkpoint from this folder continues its series; one from elsewhere starts new ones.
static bool is_in_folder(const char *path, const char *folder) {
    char *parent = path_folder(path), *a = path_resolve(parent, ""), *b = path_resolve(folder, "");
    bool same = strcmp(a, b) == 0;
    free(b);
    free(a);
    free(parent);
    return same;
}

static bool write_resolved_case(const Run *run, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/case.resolved.yaml", run->folder), error))
        return false;
    document_write(run->c->document, draft.stream);
    return draft_commit(&draft, error);
}

// On rank 0.
static bool prepare_folder(Run *run, bool goes_on_here, const json_t *scene, Error *error) {
    const Solver *solver = run->solver;
    char *walls = text_format("%s/walls", run->folder);
    if (goes_on_here)
        frames_drop_after(run->folder, solver->clock.step);
    bool ready = (goes_on_here || output_folder_clear(run->folder, error)) &&
                 folder_create(walls, error) && write_resolved_case(run, error) &&
                 json_write(scene, text_format("%s/scene.json", run->folder), error) &&
                 history_open(&run->history, solver, run->folder, error) &&
                 (run->c->schedule.tolerance == 0 ||
                  journal_open(&run->uncertainty, text_format("%s/uncertainty.csv", run->folder),
                               "step,uncertainty", solver->clock.step, error)) &&
                 probes_open(&run->probes, solver, run->folder, error) &&
                 triggers_open(&run->triggers, solver, run->folder, error);
    free(walls);
    return ready;
}

static bool rescue(void *context) {
    Run *run = context;
    Error unused;
    // While the scripts load, the folder may still hold an earlier run's checkpoint.
    return run->series.count > 0 && record_checkpoint(run, &unused);
}

bool run_start(Run *run, const Arguments *arguments, Error *error) {
    Solver *solver = run->solver;
    Team team = run->team;
    const char *from = arguments->restart_path;
    if (!probes_create(&run->probes, run->c, solver, error) ||
        !triggers_create(&run->triggers, run->c, error) ||
        !team_agree(team, team.rank != 0 || output_folder_lock(run->folder, &run->lock, error),
                    error) ||
        (arguments->restart && !run_restart(run, from, error)))
        return false;
    if (team.rank == 0)
        warnings_print(&run->c->warnings); // while it costs nothing to stop
    triggers_arm(&run->triggers, solver);
    bool goes_on_here = arguments->restart && (!from || is_in_folder(from, run->folder));
    run->history_step = solver->clock.step;
    run->checkpoint_step =
        goes_on_here && !from && !run->checkpoint_is_stale ? solver->clock.step : never;
    run->record.seconds.setup = timer_now() - run->started;

    json_t *scene = scene_describe(run->c, solver, run->folder);
    AdaptorSetup setup = {scene, run->crew, &run->record, signal_arrived, rescue, run};
    bool ready =
        adaptor_start(&run->adaptor, run->c, solver, &setup, error) &&
        team_agree(team, team.rank != 0 || prepare_folder(run, goes_on_here, scene, error), error);
    json_decref(scene);
    if (!ready || !steering_resume(run, goes_on_here, error) ||
        !series_resume(&run->series, team, run->folder, solver->clock.step, error))
        return false;
    // A run that goes on leaves the rows that an unbroken one would.
    if (!goes_on_here || solver->clock.step == 0 || step_is_due(run, run->output.history_every))
        probes_add(&run->probes, solver, false);
    run->frame_step = solver->clock.step;
    if (arguments->restart)
        return !(goes_on_here && run->checkpoint_is_stale) || record_checkpoint(run, error);
    return series_write(&run->series, solver, run->folder, run->output.max_particles, error) &&
           ((adaptor_call(&run->adaptor, solver, CALL_ALL) && adaptor_flush(&run->adaptor)) ||
            refuse_entry(case_entry(run->c, "insitu", "scripts"), error,
                         "a script failed on the initial state, as shown above; mend it"));
}
