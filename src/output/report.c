#include "output/report.h"

#include "base/files.h"
#include "base/text.h"
#include "output/frames.h"
#include "output/html.h"
#include "output/report_tables.h"
#include "output/wall_tables.h"

#include <string.h>

enum { MOST_MARKS = 1000 };

static const char style[] =
    "body{font:15px/1.4 system-ui,sans-serif;color:#222;max-width:1140px;margin:2em auto;padding:0 "
    "1em}"
    "h2{border-bottom:1px solid #ccc}pre{background:#f4f4f4;padding:1em;overflow:auto}"
    "th,td{padding:.2em .6em;text-align:right}th:first-child{text-align:left}meter{width:20em}"
    "table{display:block;overflow-x:auto;margin:.6em 0;font-size:13px;white-space:nowrap}"
    "tr{vertical-align:baseline}small{display:block;font-size:inherit;color:#666}"
    "figure{display:inline-block;margin:.5em;width:360px}figure.wide,img{width:100%;margin:0}"
    "figcaption{text-align:center;font-weight:600}text{font-size:11px;text-anchor:middle}.y{text-"
    "anchor:end}"
    "#warnings{background:#fff3d6;border-left:5px solid #d98a00;padding:.6em 1em .6em 2em}"
    "input{width:85%;vertical-align:middle}.goal{stroke:#c22;stroke-dasharray:5 3}"
    "path{fill:none;stroke:#1f5fa8}.grid{stroke:#ddd}.dots{stroke-width:3;stroke-linecap:round}";

static double number(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static void put_head(FILE *page, const Case *c, const json_t *summary) {
    const char *status = json_string_value(json_object_get(summary, "status"));
    fprintf(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">%s<style>%s</style>\n<title>",
        strcmp(status, "running") == 0 ? "<meta http-equiv=\"refresh\" content=\"10\">" : "",
        style);
    html_text(page, c->name);
    fputs("</title><h1>", page);
    html_text(page, c->name);
    fprintf(page,
            "</h1>\n<p><b id=\"status\">%s</b> at step %.0f: %.0f cells, %.0f particles, %.0f "
            "ranks, %.0f repairs. "
            "The averages hold %.0f steps%s.</p>\n",
            status, number(summary, "steps"), number(summary, "cells"),
            number(summary, "particles"), number(summary, "ranks"), number(summary, "repairs"),
            number(summary, "averaged_steps"),
            json_is_true(json_object_get(summary, "settled"))
                ? ""
                : ", and the flow is not known to have settled");
}

static void put_warnings(FILE *page, const json_t *warnings) {
    if (json_array_size(warnings) == 0)
        return;
    fputs("<h2>Warnings</h2><ul id=\"warnings\">\n", page);
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        const json_t *warning = json_array_get(warnings, i);
        fprintf(page, "<li><b>%s</b>: ", json_string_value(json_object_get(warning, "code")));
        html_text(page, json_string_value(json_object_get(warning, "message")));
        fputc('\n', page);
    }
    fputs("</ul>\n", page);
}

// One column of the history's rows against the step, averaged down to MOST_MARKS.
static void put_column(FILE *page, const char *rows, size_t row_count, int column,
                       const char *title) {
    Mark marks[MOST_MARKS] = {0};
    size_t stride = row_count / MOST_MARKS + 1, count = row_count / stride;
    for (size_t row = 0; row < count * stride; row++, rows = strchr(rows, '\n') + 1) {
        const char *cell = rows;
        for (int k = 0; k < column && *cell != '\n'; cell++)
            k += *cell == ',';
        marks[row / stride].x += strtod(rows, NULL) / (double)stride;
        marks[row / stride].y += strtod(cell, NULL) / (double)stride;
    }
    html_chart(page, &(Chart){title, "step", marks, count, true, strcmp(title, "residual") == 0,
                              count / 20});
}

static void put_uncertainty(FILE *page, const char *folder, double tolerance) {
    char *path = text_format("%s/uncertainty.csv", folder), *text = file_text(path);
    ARRAY(Mark) marks = {0};
    for (char *rest = text, *row; (row = strsep(&rest, "\n"));) {
        double step = strtod(row, &row);
        if (*row == ',')
            PUSH(marks, (Mark){step, 100 * strtod(row + 1, NULL)});
    }
    html_chart(page, &(Chart){"uncertainty of the loads, and the tolerance (%)", "step",
                              marks.items, marks.count, true, true, .goal = 100 * tolerance});
    free(marks.items);
    free(text);
    free(path);
}

static void put_history(FILE *page, const char *folder, const SolverOptions *options,
                        double tolerance) {
    bool with_flows = count_boundaries(options, boundary_joins_vessel) > 0;
    char *path = text_format("%s/history.csv", folder), *text = file_text(path), *rows = text,
         *header = strsep(&rows, "\n");
    size_t count = 0;
    for (const char *at = rows; at && *at; at++)
        count += *at == '\n';
    fputs("<h2>Convergence</h2>\n", page);
    if (tolerance > 0)
        put_uncertainty(page, folder, tolerance);
    for (int column = 0; header && rows; column++) {
        const char *name = strsep(&header, ",");
        if (strcmp(name, "residual") == 0 || strcmp(name, "particles") == 0 ||
            strcmp(name, "mass") == 0 || text_ends_with(name, ".heat") ||
            (with_flows && text_ends_with(name, ".mass_flow")) ||
            text_ends_with(name, has_coefficients(options) ? ".drag_coefficient" : ".force_x"))
            put_column(page, rows, count, column, name);
    }
    free(text);
    free(path);
}

// Against x, or against y for a wall that runs mostly across the stream.
static void put_wall(FILE *page, const Boundary *wall, int boundary, const WallRow *rows,
                     size_t row_count) {
    static const struct {
        WallValue value;
        const char *title;
    } shown[] = {{WALL_PRESSURE, "pressure (Pa)"},
                 {WALL_SHEAR_X, "shear along x (Pa)"},
                 {WALL_HEAT_FLUX, "heat flux (W/m\u00b2)"},
                 {WALL_TEMPERATURE, "temperature (K)"}};
    ARRAY(const WallRow *) own = {0};
    Box box = empty_box();
    for (const WallRow *row = rows; row < rows + row_count; row++) {
        if (row->boundary == boundary) {
            PUSH(own, row);
            box = box_with(box, row->center);
        }
    }
    bool across = box.high.y - box.low.y > box.high.x - box.low.x;
    for (size_t s = 0; s < LENGTH(shown) - !wall_temperature_varies(wall); s++) {
        Mark marks[MOST_MARKS];
        size_t count = 0;
        for (size_t i = 0; i < own.count; i += own.count / MOST_MARKS + 1) {
            const WallRow *row = own.items[i];
            marks[count++] = (Mark){across ? row->center.y : row->center.x,
                                    row->mean.of[shown[s].value], row->error.of[shown[s].value]};
        }
        char *title = text_format("%s: %s", wall->name, shown[s].title);
        html_chart(page, &(Chart){title, across ? "y (m)" : "x (m)", marks, count});
        free(title);
    }
    free(own.items);
}

static void put_still(FILE *page, const char *folder, const char *name) {
    char *path = text_format("%s/stills/%s.png", folder, name);
    if (path_is_file(path)) {
        fputs("<p><a href=\"stills/", page);
        html_text(page, name);
        fputs(".png\">The large still of the end</a></p>\n", page);
    }
    free(path);
}

static void put_frames(FILE *page, const char *folder) {
    Frames frames = frames_list(folder);
    if (frames.count > 0)
        fputs("<h2>Frames</h2>\n", page);
    for (size_t first = 0, count; first < frames.count; first += count) {
        count = frames_in_series(&frames, first);
        html_frames(page, &frames.items[first], count);
        put_still(page, folder, frames.items[first].name);
    }
    frames_release(&frames);
}

static void put_times(FILE *page, const json_t *seconds) {
    static const char *const parts[] = {"total",  "setup",  "stepping", "remeshing",
                                        "insitu", "output", "paused"};
    fputs("<h2>Where the time went</h2><table id=\"seconds\">", page);
    for (size_t k = 0; k < LENGTH(parts); k++)
        fprintf(page, "<tr><th>%s<td>%.1f s<td><meter value=\"%.3f\"></meter>\n", parts[k],
                number(seconds, parts[k]), number(seconds, parts[k]) / number(seconds, "total"));
    fputs("</table>\n", page);
}

static void put_case(FILE *page, const Case *c) {
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    document_write(c->document, stream);
    fclose(stream);
    fputs("<h2>The case</h2><pre>", page);
    html_text(page, text);
    fputs("</pre></html>\n", page);
    free(text);
}

bool report_write(const Case *c, const Solver *solver, const json_t *summary, const char *folder,
                  Error *error) {
    size_t count;
    WallRow *rows = wall_rows(solver, &count);
    Draft draft;
    bool writes = solver->domain.team.rank == 0,
         written = !writes || draft_open(&draft, text_format("%s/report.html", folder), error);
    if (writes && written) {
        put_head(draft.stream, c, summary);
        put_warnings(draft.stream, json_object_get(summary, "warnings"));
        put_totals(draft.stream, solver, summary);
        for (int b = 0; b < solver->options.boundary_count; b++)
            put_wall(draft.stream, &solver->options.boundaries[b], b, rows, count);
        put_meshes(draft.stream, json_object_get(summary, "mesh"));
        put_history(draft.stream, folder, &solver->options, c->schedule.tolerance);
        put_frames(draft.stream, folder);
        put_times(draft.stream, json_object_get(summary, "seconds"));
        put_case(draft.stream, c);
        written = draft_commit(&draft, error);
    }
    free(rows);
    return team_agree(solver->domain.team, written, error);
}
