#include "app/sweep/sweep.h"

#include "app/sweep/identity.h"
#include "base/text.h"
#include "output/summary.h"

#include <string.h>
#include <unistd.h>

static char *record_path(const Point *point) {
    return text_format("%s/point.json", point->folder);
}

json_t *point_record_read(const Point *point) {
    char *path = record_path(point);
    json_t *record = json_load_file(path, 0, NULL);
    free(path);
    return record;
}

bool point_record_write(const Point *point, const json_t *record, Error *error) {
    return json_write(record, record_path(point), error);
}

void point_record_remove(const Point *point) {
    char *path = record_path(point);
    unlink(path);
    free(path);
}

const char *record_text(const json_t *record, const char *key) {
    const char *text = json_string_value(json_object_get(record, key));
    return text ? text : "";
}

static bool is_failure(const json_t *record) {
    return strcmp(record_text(record, "status"), "failed") == 0;
}

const char *point_status(const Point *point) {
    return point->record ? record_text(point->record, "status") : "pending";
}

bool point_has_failed(const Point *point) {
    return is_failure(point->record);
}

const json_t *point_summary(const Point *point, const char *key) {
    return json_object_get(json_object_get(point->record, "summary"), key);
}

size_t records_refresh(Sweep *sweep) {
    size_t pending = 0;
    for (Point *point = sweep->points.items; point < sweep->points.items + sweep->points.count;
         point++) {
        json_t *record = point->record ? NULL : point_record_read(point);
        if (json_object_get(record, "summary") || is_failure(record))
            point->record = json_incref(record);
        json_decref(record);
        pending += !point->record;
    }
    return pending;
}

bool records_check(const Sweep *sweep, Error *error) {
    for (const Point *point = sweep->points.items;
         point < sweep->points.items + sweep->points.count; point++) {
        char *key =
            point->record && !point_has_failed(point)
                ? identity_difference(point->identity, json_object_get(point->record, "case"))
                : NULL;
        if (key) {
            error_record(error, STATUS_BAD_INPUT,
                         "%s holds the result of another case: %s has changed; undo that, choose "
                         "another folder with --output, or remove %s",
                         point->folder, key, sweep->folder);
            free(key);
            return false;
        }
    }
    return true;
}

// The cause may have been a full disk, so they are tried again.
void records_drop_failures(const Sweep *sweep) {
    for (Point *point = sweep->points.items; point < sweep->points.items + sweep->points.count;
         point++)
        if (point_has_failed(point)) {
            point_record_remove(point);
            json_decref(point->record);
            point->record = NULL;
        }
}
