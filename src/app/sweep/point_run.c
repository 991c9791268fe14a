// One point, as an ordinary run in its own folder.
#include "app/sweep/sweep.h"

#include "app/signals.h"
#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"
#include "output/folder.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Sweep *sweep;
    const Point *point, *planned; // the second is its neighbour, or null
    Team team;
    int warm, resumes; // flags, as MPI passes them
    int console;       // the standard output, while the log stands in for it; or -1
} Attempt;

static bool has_file(const Point *point, const char *name) {
    char *path = text_format("%s/%s", point->folder, name);
    bool has = path_is_file(path);
    free(path);
    return has;
}

// An interrupted run goes on only if it began as this one would.
static void recall(Attempt *attempt) {
    const Point *point = attempt->point;
    json_t *record = point_record_read(point);
    attempt->resumes =
        json_equal(json_object_get(record, "case"), point->identity) &&
        strcmp(record_text(record, "planned_start"),
               attempt->planned ? attempt->planned->name : "") == 0 &&
        (has_file(point, "checkpoint.h5") || has_file(point, "checkpoint.previous.h5"));
    attempt->warm =
        attempt->resumes ? *record_text(record, "start") != '\0' : attempt->planned != NULL;
    json_decref(record);
}

static json_t *begun_record(const Attempt *attempt) {
    const char *planned = attempt->planned ? attempt->planned->name : "";
    return json_pack("{s:s, s:s, s:s, s:O}", "status", "running", "planned_start", planned, "start",
                     attempt->warm ? planned : "", "case", attempt->point->identity);
}

// Teams side by side would mix their lines.
static void divert_output(Attempt *attempt) {
    char *path = text_format("%s/log.txt", attempt->point->folder);
    int log = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    free(path);
    if (log < 0)
        return;
    fflush(stdout);
    attempt->console = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(log, STDOUT_FILENO);
    close(log);
}

static void restore_output(Attempt *attempt) {
    if (attempt->console < 0)
        return;
    fflush(stdout);
    dup2(attempt->console, STDOUT_FILENO);
    close(attempt->console);
    attempt->console = -1;
}

// Earlier results go before the record is written, so that it never vouches for their checkpoint.
static bool begin(Attempt *attempt, Error *error) {
    const Point *point = attempt->point;
    int lock = -1, ranks = attempt->team.size;
    bool ready = point_check_unchanged(attempt->sweep, point, error) &&
                 output_folder_lock(point->folder, &lock, error);
    if (ready) {
        printf("%s: %s%s, on %d rank%s\n", point->label,
               attempt->resumes ? "goes on"
               : attempt->warm  ? "starts from "
                                : "starts cold",
               attempt->warm && !attempt->resumes ? attempt->planned->label : "", ranks,
               ranks == 1 ? "" : "s");
        divert_output(attempt);
    }
    if (ready && !attempt->resumes) {
        json_t *record = begun_record(attempt);
        point_record_remove(point);
        ready =
            output_folder_clear(point->folder, error) && point_record_write(point, record, error);
        json_decref(record);
    }
    if (lock >= 0)
        close(lock);
    return ready;
}

static char *initial_setting(const Point *start) {
    char *folder = path_resolve(start->folder, "checkpoint.h5"),
         *quoted = NEW(char, 2 * strlen(folder) + 1), *next = quoted;
    for (const char *at = folder; *at; at++) {
        *next++ = *at;
        if (*at == '\'')
            *next++ = *at;
    }
    char *setting = text_format("initial='%s'", quoted);
    free(quoted);
    free(folder);
    return setting;
}

static bool solve(const Attempt *attempt, Error *error) {
    double now = timer_now(), left = team_min(attempt->team, attempt->sweep->deadline - now);
    Arguments arguments = point_arguments(attempt->sweep, attempt->point);
    char *initial = attempt->warm ? initial_setting(attempt->planned) : NULL,
         *limit = text_format("time.wall_limit=%.3f", greater(left, 0.001));
    if (initial)
        PUSH(arguments.settings, initial);
    if (isfinite(left))
        PUSH(arguments.settings, limit);
    arguments.restart = attempt->resumes;
    Case c = {0};
    Crew crew = {0};
    bool solved = launch(&arguments, attempt->team, now, &c, &crew, error);
    crew_release(&crew);
    case_release(&c);
    arguments_release(&arguments);
    free(limit);
    free(initial);
    return solved;
}

static json_t *message_to_json(const char *message) {
    json_t *text = json_string(message);
    char *plain = text_copy(message); // a path need not be UTF-8
    for (char *at = plain; *at; at++)
        *at = (unsigned char)*at < 0x80 ? *at : '?';
    text = text ? text : json_string(plain);
    free(plain);
    return text;
}

static void announce_end(const Point *point, const json_t *summary) {
    printf("%s: %s at step %.0f after %.1f s\n", point->label, record_text(summary, "status"),
           json_number_value(json_object_get(summary, "steps")),
           json_number_value(json_object_get(json_object_get(summary, "seconds"), "total")));
}

// The record keeps its own copy of the summary, which a run by hand in that folder cannot change.
static bool end(const Attempt *attempt, const Error *failure, int *interrupted, Error *error) {
    const Point *point = attempt->point;
    char *path = text_format("%s/summary.json", point->folder);
    json_t *record = begun_record(attempt),
           *summary = failure ? NULL : json_load_file(path, 0, NULL);
    if (summary) {
        announce_end(point, summary);
        *interrupted = strcmp(record_text(summary, "status"), "stopped") == 0 &&
                       json_is_true(json_object_get(summary, "interrupted"));
        json_object_set(record, "status", json_object_get(summary, "status"));
        json_object_set_new(record, "summary", summary);
    } else if (failure && !*interrupted) {
        printf("%s: failed\n", point->label);
        json_object_set_new(record, "status", json_string("failed"));
        json_object_set_new(record, "error", message_to_json(failure->message));
    }
    bool ended =
        (summary || failure || fail(error, "%s: cannot read it back; check the disk", path)) &&
        (*interrupted || point_record_write(point, record, error));
    json_decref(record);
    free(path);
    return ended;
}

bool point_run(const Sweep *sweep, const Point *point, const Point *start, Team team,
               bool *interrupted, Error *error) {
    Attempt attempt = {sweep, point, start, team, .console = -1};
    bool leads = team.rank == 0, solved;
    if (leads)
        recall(&attempt);
    MPI_Bcast(&attempt.warm, 1, MPI_INT, 0, team.comm);
    MPI_Bcast(&attempt.resumes, 1, MPI_INT, 0, team.comm);
    Error failure;
    int stopped = false;
    for (;;) {
        bool begun = team_agree(team, !leads || begin(&attempt, error), error);
        solved = begun && solve(&attempt, &failure);
        if (begun && !solved && leads)
            printf("augkwp: %s\n", failure.message);
        restore_output(&attempt);
        if (!begun)
            return false;
        // The signal may have ended a mesher, which is no fault of the point.
        stopped = !solved && team_sum(team, signal_arrived()) > 0;
        if (solved || stopped || !(attempt.resumes || attempt.warm))
            break;
        // The checkpoint or the neighbour may be to blame, so each is given up in turn.
        if (leads)
            printf("%s: that failed, as its log.txt says\n", point->label);
        attempt.warm = attempt.warm && attempt.resumes;
        attempt.resumes = false;
    }
    bool ended =
        team_agree(team, !leads || end(&attempt, solved ? NULL : &failure, &stopped, error), error);
    MPI_Bcast(&stopped, 1, MPI_INT, 0, team.comm);
    *interrupted = stopped;
    return ended;
}
