#include "app/sweep/sweep.h"

#include "app/signals.h"
#include "app/sweep/identity.h"
#include "base/text.h"
#include "case/json.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { LONGEST_NAME = 160 };

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

// It does not depend on the order of the keys or on the other points. Where it cannot spell the
// values out, a hash tells them apart.
static char *folder_name(const Point *point) {
    size_t count = point->settings.count;
    char **sorted = NEW(char *, count), *name = text_copy("");
    memcpy((void *)sorted, (void *)point->settings.items, count * sizeof *sorted);
    sort((void *)sorted, count, sizeof *sorted, compare_texts);
    uint64_t hash = 0;
    bool exact = true;
    for (size_t k = 0; k < count; k++) {
        char *part = text_copy(sorted[k]);
        hash = text_hash(hash + 1, part);
        for (char *at = part; *at; at++)
            if (!isalnum((unsigned char)*at) && !strchr("._+-=", *at)) {
                *at = '_';
                exact = false;
            }
        char *longer = text_format("%s%s%s", name, k > 0 ? "," : "", part);
        free(part);
        free(name);
        name = longer;
    }
    free((void *)sorted);
    if (exact && strlen(name) <= LONGEST_NAME)
        return name;
    char *hashed = text_format("%.*s-%016" PRIx64, LONGEST_NAME, name, hash);
    free(name);
    return hashed;
}

static void list_points(Sweep *sweep) {
    size_t count = 1;
    for (size_t k = 0; k < sweep->keys.count; k++)
        count *= sweep->keys.items[k].values.count;
    sweep->points.items = NEW(Point, count);
    sweep->points.count = count;
    for (Point *point = sweep->points.items; point < sweep->points.items + count; point++) {
        for (size_t k = 0; k < sweep->keys.count; k++) {
            PUSH(point->settings, text_format("%s=%s", sweep->keys.items[k].path,
                                              point_value(sweep, point, k)->text));
            text_list_append(&point->label, point->settings.items[k]);
        }
        point->name = folder_name(point);
        point->folder = text_format("%s/points/%s", sweep->folder, point->name);
    }
}

Arguments point_arguments(const Sweep *sweep, const Point *point) {
    const Arguments *given = sweep->arguments;
    Arguments arguments = {COMMAND_RUN, given->input, point->folder};
    for (size_t i = 0; i < given->settings.count; i++)
        PUSH(arguments.settings, given->settings.items[i]);
    for (size_t k = 0; k < point->settings.count; k++)
        PUSH(arguments.settings, point->settings.items[k]);
    if (sweep->has_insitu) // its Python cannot be started twice in a process
        PUSH(arguments.settings, "insitu.every=0");
    return arguments;
}

// The case's reader knows a swept value only as a --set.
static bool blame(const Point *point, Error *error) {
    Error cause = *error;
    for (size_t k = 0; k < point->settings.count; k++) {
        char *place = text_format("--set %s:", point->settings.items[k]);
        bool is_swept = strncmp(cause.message, place, strlen(place)) == 0;
        free(place);
        if (is_swept) {
            error_record(error, cause.status, "--over%s", cause.message + strlen("--set"));
            return false;
        }
    }
    error_record(error, cause.status, "%s (at the point %s)", cause.message, point->label);
    return false;
}

static bool load(const Sweep *sweep, const Point *point, Case *c, Error *error) {
    Arguments arguments = point_arguments(sweep, point);
    bool loaded = launch_load(&arguments, c, error) || blame(point, error);
    arguments_release(&arguments);
    return loaded;
}

static bool sweeps_start(const Sweep *sweep) {
    bool sweeps = false;
    for (size_t k = 0; k < sweep->keys.count; k++)
        sweeps |= swept_key_is_in(&sweep->keys.items[k], "initial");
    return sweeps;
}

static bool load_all(Sweep *sweep, json_t *digests, double started, Error *error) {
    bool loaded = true;
    for (size_t i = 0; i < sweep->points.count && loaded; i++) {
        Point *point = &sweep->points.items[i];
        Case c;
        loaded = load(sweep, point, &c, error);
        if (loaded) {
            point->identity = identity_of(&c, sweep->arguments->cold, digests);
            point->likeness = likeness_of(&c, point->identity);
            point->likeness.forgets_start &= !sweep->arguments->cold && !sweeps_start(sweep);
            sweep->deadline = lesser(sweep->deadline, started + c.schedule.wall_limit);
        }
        if (loaded && i == 0) {
            const Entry *pictures = case_entry(&c, "insitu", "options");
            sweep->pictures = pictures ? entry_to_json(pictures) : NULL;
            sweep->wants_catalyst = c.insitu.every > 0;
            sweep->has_insitu = entry_find(c.document, "insitu") != NULL;
        }
        case_release(&c);
    }
    return loaded;
}

// Rank 0 goes first and hands on its digests, so that no other reads the meshes.
bool points_create(Sweep *sweep, double started, Error *error) {
    Team team = sweep->team;
    list_points(sweep);
    json_t *digests = json_object();
    bool loaded = team.rank != 0 || load_all(sweep, digests, started, error);
    team_wait_idly(team);
    char *text = json_dumps(digests, 0);
    size_t size = strlen(text) + 1;
    team_broadcast(team, (void **)&text, &size, 1);
    json_decref(digests);
    digests = json_loads(text, 0, NULL);
    loaded = team_agree(team, loaded, error) &&
             team_agree(team, team.rank == 0 || load_all(sweep, digests, started, error), error);
    json_decref(digests);
    free(text);
    return loaded;
}

bool point_check_unchanged(const Sweep *sweep, const Point *point, Error *error) {
    Case c;
    json_t *digests = json_object(), *now = load(sweep, point, &c, error)
                                                ? identity_of(&c, sweep->arguments->cold, digests)
                                                : NULL;
    char *key = now ? identity_difference(point->identity, now) : NULL;
    bool same =
        now &&
        (!key ||
         refuse(error,
                "%s: %s has changed since the sweep began; undo that, and run the sweep again",
                sweep->arguments->input, key));
    free(key);
    json_decref(now);
    json_decref(digests);
    case_release(&c);
    return same;
}

// All of a case that may not fit its mesh. A boundary's numbers have been checked without it.
static char *fit_of(const Point *point) {
    json_t *fit = json_deep_copy(point->identity), *boundary, *value;
    const char *name, *key;
    void *next;
    json_object_foreach(json_object_get(fit, "boundaries"), name, boundary) {
        json_object_foreach_safe(boundary, next, key, value) {
            if (json_is_number(value) && strcmp(key, "partner") != 0)
                json_object_del(boundary, key);
        }
    }
    json_object_del(fit, "freestream");
    json_object_del(fit, "gas");
    json_object_del(fit, "time");
    json_object_del(json_object_get(fit, "method"), "seed");
    char *text = json_dumps(fit, JSON_SORT_KEYS);
    json_decref(fit);
    return text;
}

bool points_try(Sweep *sweep, Error *error) {
    Team team = sweep->team;
    json_t *tried = json_object();
    bool sound = true;
    for (size_t i = 0; i < sweep->points.count && sound; i++) {
        const Point *point = &sweep->points.items[i];
        char *fit = fit_of(point);
        bool is_due = team.rank == 0 && (!point->record || point_has_failed(point));
        if (!json_object_get(tried, fit) && team_sum(team, is_due) > 0 &&
            team_sum(team, signal_arrived()) == 0) {
            Case c;
            CaseSize size = {0};
            sound = team_agree(team, load(sweep, point, &c, error), error) &&
                    (launch_trial(&c, team, &size, error) || blame(point, error));
            sweep->size = (CaseSize){greater(sweep->size.cells, size.cells),
                                     greater(sweep->size.bytes_per_cell, size.bytes_per_cell)};
            json_object_set_new(tried, fit, json_true());
            case_release(&c);
        }
        free(fit);
    }
    json_decref(tried);
    return sound;
}

void points_release(Sweep *sweep) {
    for (size_t i = 0; i < sweep->points.count; i++) {
        Point *point = &sweep->points.items[i];
        for (size_t k = 0; k < point->settings.count; k++)
            free(point->settings.items[k]);
        free((void *)point->settings.items);
        free(point->likeness.states.items);
        json_decref(point->identity);
        json_decref(point->record);
        free(point->name);
        free(point->label);
        free(point->folder);
    }
    free(sweep->points.items);
}
