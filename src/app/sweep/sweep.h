// A sweep, as the files of that command share it. Every rank holds all points. What has become of
// each is in its folder, so that teams side by side, and a later job, learn it in the same way.
// Functions are local unless marked as collective.
#pragma once

#include "app/launch.h"
#include "app/sweep/likeness.h"
#include "app/sweep/values.h"

typedef struct {
    char *name;  // of its folder in DIR/points
    char *label; // as in "freestream.mach=5, gas.preset=air"
    char *folder;
    ARRAY(char *) settings; // "key.path=value", for each swept key
    json_t *identity;
    Likeness likeness;
    size_t turn;    // its place in the plan
    json_t *record; // its point.json, once it has ended; or null
} Point;

typedef struct {
    const Arguments *arguments;
    Team team;
    SweptKeys keys;
    ARRAY(Point) points; // as the table's rows: the last key changes fastest
    Point **plan;        // by turn
    char *folder, *case_name;
    json_t *pictures; // the case's insitu.options, or null
    bool has_insitu;  // a section of that name
    bool wants_catalyst;
    double deadline; // of time.wall_limit, on the clock of timer_now()
    CaseSize size;   // the greatest among the points
} Sweep;

static inline const SweptValue *point_value(const Sweep *sweep, const Point *point, size_t key) {
    size_t row = (size_t)(point - sweep->points.items);
    for (size_t k = sweep->keys.count - 1; k > key; k--)
        row /= sweep->keys.items[k].values.count;
    return &sweep->keys.items[key].values.items[row % sweep->keys.items[key].values.count];
}

// points.c: the product of the keys, and the case of each point.
bool points_create(Sweep *sweep, double started, Error *error); // collective; loads every case
bool points_try(Sweep *sweep, Error *error); // collective; sets up those that are yet to run
void points_release(Sweep *sweep);
Arguments point_arguments(const Sweep *sweep, const Point *point); // release them
bool point_check_unchanged(const Sweep *sweep, const Point *point, Error *error);

// record.c: point.json. It has `status`, `case`, `planned_start` and `start`, and in the end
// `summary` or `error`.
json_t *point_record_read(const Point *point); // or null
bool point_record_write(const Point *point, const json_t *record, Error *error);
void point_record_remove(const Point *point);
size_t records_refresh(Sweep *sweep);                 // returns how many points have not ended
bool records_check(const Sweep *sweep, Error *error); // that none has a result of another case
void records_drop_failures(const Sweep *sweep);
const char *record_text(const json_t *record, const char *key); // "" if there is none
const char *point_status(const Point *point);
bool point_has_failed(const Point *point);
const json_t *point_summary(const Point *point, const char *key); // or null

// plan.c: which point starts from which.
bool plan_make(Sweep *sweep, bool *is_new, Error *error); // collective
// False if the point must wait. `*start` is null for a cold one.
bool plan_start(const Sweep *sweep, const Point *point, const Point **start);

// point_run.c: collective over `team`. Returns false if the sweep cannot go on, which is not so for
// a point that fails.
bool point_run(const Sweep *sweep, const Point *point, const Point *start, Team team,
               bool *interrupted, Error *error);

// rounds.c: runs all points, on teams of the ranks. Collective.
bool rounds_run(Sweep *sweep, Error *error);

// table.c and page.c
bool table_write(const Sweep *sweep, Error *error);
bool page_write(const Sweep *sweep, Error *error);

// film.c: a failure is a note.
void film_make(const Sweep *sweep);
void film_remove(const Sweep *sweep);
