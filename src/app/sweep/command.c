// The command `sweep`.
#include "app/sweep/sweep.h"

#include "app/commands.h"
#include "app/signals.h"
#include "base/files.h"
#include "base/text.h"
#include "output/folder.h"

#include <unistd.h>

static bool take_folder(Sweep *sweep, int *lock, Error *error) {
    if (*lock < 0 && !output_folder_lock(sweep->folder, lock, error))
        return false;
    records_refresh(sweep);
    return records_check(sweep, error);
}

// A new folder is made only once the input is known to be sound.
static bool prepare(Sweep *sweep, double started, int *lock, Error *error) {
    Team team = sweep->team;
    bool leads = team.rank == 0, is_new = false;
    if (!swept_keys_parse(sweep->arguments, &sweep->keys, error) ||
        !points_create(sweep, started, error) ||
        !team_agree(team,
                    !leads || !path_is_folder(sweep->folder) || take_folder(sweep, lock, error),
                    error) ||
        !points_try(sweep, error) ||
        !team_agree(team, !leads || take_folder(sweep, lock, error), error))
        return false;
    if (leads)
        records_drop_failures(sweep);
    if (!plan_make(sweep, &is_new, error))
        return false;
    if (!leads)
        return true;
    size_t pending = records_refresh(sweep), count = sweep->points.count;
    if (is_new || pending > 0)
        film_remove(sweep);
    printf("%s: %zu point%s, %zu to run, on %d rank%s; each logs to %s/points/POINT/log.txt\n",
           sweep->arguments->input, count, count == 1 ? "" : "s", pending, team.size,
           team.size == 1 ? "" : "s", sweep->folder);
    if (sweep->wants_catalyst)
        puts("note: Catalyst does not run in a sweep; viz/render.py draws any pipeline from a "
             "point's folder");
    return true;
}

// Returns how many points have failed.
static size_t print_doubts(const Sweep *sweep) {
    size_t failed = 0;
    for (const Point *point = sweep->points.items;
         point < sweep->points.items + sweep->points.count; point++) {
        const json_t *warnings = point_summary(point, "warnings");
        for (size_t i = 0; i < json_array_size(warnings); i++)
            printf("warning (%s) at %s: %s\n", record_text(json_array_get(warnings, i), "code"),
                   point->label, record_text(json_array_get(warnings, i), "message"));
        if (point_has_failed(point))
            printf("failed at %s: %s\n", point->label, record_text(point->record, "error"));
        failed += point_has_failed(point);
    }
    return failed;
}

static bool conclude(Sweep *sweep, Error *error) {
    size_t count = sweep->points.count, pending = records_refresh(sweep),
           failed = print_doubts(sweep);
    if (!table_write(sweep, error))
        return false;
    if (pending == 0 && count - failed > 1 && !sweep->arguments->no_movie && !signal_arrived())
        film_make(sweep);
    if (!page_write(sweep, error))
        return false;
    if (pending > 0)
        printf("stopped with %zu of %zu points to go; run the same command to go on\n", pending,
               count);
    printf("results are in %s/sweep.csv and sweep.html\n", sweep->folder);
    return failed == 0 || fail(error, "%zu of %zu points failed, as shown above", failed, count);
}

bool command_sweep(const Arguments *arguments, Team team, double started, Error *error) {
    Sweep sweep = {arguments, team, .case_name = path_stem(arguments->input), .deadline = INFINITY};
    sweep.folder = arguments->output ? text_copy(arguments->output)
                                     : text_format("output/%s-sweep", sweep.case_name);
    signals_catch();
    int lock = -1;
    bool done = prepare(&sweep, started, &lock, error) && rounds_run(&sweep, error);
    if (done) {
        done = team.rank != 0 || conclude(&sweep, error);
        team_wait_idly(team);
        done = team_agree(team, done, error);
    }
    if (lock >= 0)
        close(lock);
    points_release(&sweep);
    swept_keys_release(&sweep.keys);
    json_decref(sweep.pictures);
    free((void *)sweep.plan);
    free(sweep.folder);
    free(sweep.case_name);
    return done;
}
