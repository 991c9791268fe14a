// The points take their turns outward from the middle one, and each starts from the nearest that
// comes before it and has a result. Neither depends on timing, so no result does.
#include "app/sweep/sweep.h"

#include "base/files.h"
#include "base/text.h"
#include "output/summary.h"

#include <limits.h>
#include <string.h>

static int steps_between(const Sweep *sweep, const Point *a, const Point *b) {
    int steps = 0;
    for (size_t k = 0; k < sweep->keys.count; k++)
        steps += abs(point_value(sweep, a, k)->place - point_value(sweep, b, k)->place);
    return steps;
}

static int steps_from_middle(const Sweep *sweep, const Point *point) {
    int steps = 0;
    for (size_t k = 0; k < sweep->keys.count; k++)
        steps += abs(point_value(sweep, point, k)->place -
                     (int)(sweep->keys.items[k].values.count - 1) / 2);
    return steps;
}

// plan.json says of each point whether it had a result when these values were first given. The plan
// grows from such roots, and must not change as more points end.
static bool find_roots(const Sweep *sweep, json_t **roots, bool *is_new, Error *error) {
    char *path = text_format("%s/plan.json", sweep->folder);
    *roots = json_load_file(path, 0, NULL);
    *is_new = json_object_size(*roots) != sweep->points.count;
    for (size_t i = 0; i < sweep->points.count; i++)
        *is_new |= !json_object_get(*roots, sweep->points.items[i].name);
    if (!*is_new) {
        free(path);
        return true;
    }
    json_decref(*roots);
    *roots = json_object();
    for (size_t i = 0; i < sweep->points.count; i++)
        json_object_set_new(*roots, sweep->points.items[i].name,
                            json_boolean(sweep->points.items[i].record));
    return json_write(*roots, path, error);
}

static void count_steps(const Sweep *sweep, const json_t *roots, int *steps) {
    const Point *points = sweep->points.items;
    bool rooted = false;
    for (size_t i = 0; i < sweep->points.count; i++)
        steps[i] = steps_from_middle(sweep, &points[i]);
    for (size_t root = 0; root < sweep->points.count; root++) {
        if (!json_is_true(json_object_get(roots, points[root].name)))
            continue;
        for (size_t i = 0; i < sweep->points.count; i++) {
            int away = steps_between(sweep, &points[i], &points[root]);
            steps[i] = rooted && steps[i] < away ? steps[i] : away;
        }
        rooted = true;
    }
}

bool plan_make(Sweep *sweep, bool *is_new, Error *error) {
    size_t count = sweep->points.count;
    int *steps = NEW(int, count);
    json_t *roots = NULL;
    bool made = sweep->team.rank != 0 || find_roots(sweep, &roots, is_new, error);
    if (sweep->team.rank == 0)
        count_steps(sweep, roots, steps);
    json_decref(roots);
    MPI_Bcast(steps, (int)count, MPI_INT, 0, sweep->team.comm);
    sweep->plan = NEW(Point *, count);
    for (size_t i = 0; i < count; i++) {
        Point *point = &sweep->points.items[i];
        for (size_t j = 0; j < count; j++)
            point->turn += steps[j] != steps[i]
                               ? steps[j] < steps[i]
                               : strcmp(sweep->points.items[j].name, point->name) < 0;
        sweep->plan[point->turn] = point;
    }
    free(steps);
    return team_agree(sweep->team, made, error);
}

// A point that a trigger or a command has stopped did not get to its steady state.
static bool left_a_flow(const Point *point) {
    char *checkpoint = text_format("%s/checkpoint.h5", point->folder);
    bool left = !point_has_failed(point) && strcmp(point_status(point), "stopped") != 0 &&
                path_is_file(checkpoint);
    free(checkpoint);
    return left;
}

bool plan_start(const Sweep *sweep, const Point *point, const Point **start) {
    int least_steps = INT_MAX;
    double least_gap = INFINITY;
    *start = NULL;
    for (size_t turn = point->turn; turn-- > 0;) { // the near ones are late in the plan
        const Point *other = sweep->plan[turn];
        int steps = steps_between(sweep, point, other);
        double gap =
            steps <= least_steps ? likeness_gap(&point->likeness, &other->likeness) : INFINITY;
        if (gap <= 1 && (steps < least_steps || gap <= least_gap) &&
            (!other->record || left_a_flow(other))) {
            *start = other;
            least_steps = steps;
            least_gap = gap;
        }
    }
    return !*start || (*start)->record;
}
