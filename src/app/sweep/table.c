// sweep.csv. It holds nothing that depends on ranks, timing or paths.
#include "app/sweep/loads.h"

#include "base/files.h"
#include "base/text.h"

#include <string.h>

static void put_text(FILE *table, const char *text, char after) {
    bool quoted = strpbrk(text, ",\"\n\r") != NULL;
    fputs(quoted ? "\"" : "", table);
    for (; *text; text++)
        fprintf(table, *text == '"' ? "\"%c" : "%c", *text);
    fprintf(table, "%s%c", quoted ? "\"" : "", after);
}

static void put_number(FILE *table, double number) {
    char *text = number_text(number);
    put_text(table, isnan(number) ? "" : text, ',');
    free(text);
}

static void put_headings(FILE *table, const Sweep *sweep, const SweptLoads *loads) {
    for (size_t k = 0; k < sweep->keys.count; k++)
        put_text(table, sweep->keys.items[k].path, ',');
    fputs("status,", table);
    for (size_t i = 0; i < loads->count; i++)
        for (LoadPart part = 0; part < PART_COUNT; part++)
            if (loads->items[i].has[part])
                fprintf(table, "%s%s%s,", loads->items[i].heading, part == PART_VALUE ? "" : "_",
                        load_part_name(part));
    fputs("steps,cells,warnings,start,point\n", table);
}

static void put_row(FILE *table, const Sweep *sweep, const SweptLoads *loads, const Point *point) {
    for (size_t k = 0; k < sweep->keys.count; k++)
        put_text(table, point_value(sweep, point, k)->text, ',');
    put_text(table, point_status(point), ',');
    for (size_t i = 0; i < loads->count; i++)
        for (LoadPart part = 0; part < PART_COUNT; part++)
            if (loads->items[i].has[part])
                put_number(table, load_part(&loads->items[i], point, part));
    const json_t *steps = point_summary(point, "steps"), *cells = point_summary(point, "cells"),
                 *warnings = point_summary(point, "warnings");
    put_number(table, steps ? json_number_value(steps) : NAN);
    put_number(table, cells ? json_number_value(cells) : NAN);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        fprintf(table, "%s%s", i > 0 ? " " : "", record_text(json_array_get(warnings, i), "code"));
    put_text(table, point_has_failed(point) ? "failed" : "", ',');
    put_text(table, record_text(point->record, "start"), ',');
    put_text(table, point->name, '\n');
}

bool table_write(const Sweep *sweep, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/sweep.csv", sweep->folder), error))
        return false;
    SweptLoads loads = loads_find(sweep);
    put_headings(draft.stream, sweep, &loads);
    for (size_t i = 0; i < sweep->points.count; i++)
        put_row(draft.stream, sweep, &loads, &sweep->points.items[i]);
    loads_release(&loads);
    return draft_commit(&draft, error);
}
