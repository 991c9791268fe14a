#include "output/report_tables.h"

#include "output/html.h"

typedef struct {
    const char *title, *unit; // a null title ends a list
    const char *key;
    int component; // of a vector, from 1
    bool only_in_3d;
} Column;

static const Column load_columns[] = {
    {"Force x", "N", "force", 1},
    {"Force y", "N", "force", 2},
    {"Force z", "N", "force", 3, true},
    {"Heat", "W", "heat"},
    {"C<sub>D</sub>", NULL, "drag_coefficient"},
    {"C<sub>L</sub>", NULL, "lift_coefficient"},
    {"C<sub>side</sub>", NULL, "side_coefficient", 0, true},
    {"C<sub>M</sub>", NULL, "moment_coefficient"},
    {0},
};

static const Column moment_columns[] = {
    {"Moment about x", "N m", "moment", 1},
    {"Moment about y", "N m", "moment", 2},
    {"Moment about z", "N m", "moment", 3},
    {0},
};

static const Column flow_columns[] = {
    {"Mass", "kg/s", "mass_flow"},           {"Momentum x", "N", "momentum_flow", 1},
    {"Momentum y", "N", "momentum_flow", 2}, {"Momentum z", "N", "momentum_flow", 3, true},
    {"Energy", "W", "energy_flow"},          {0},
};

static const Column thrust_columns[] = {
    {"By the exits", "N", "force"},
    {"By the walls", "N", "force_by_walls"},

    {"Specific impulse (s)", NULL, "specific_impulse"},
    {0},
};

static const json_t *value_of(const json_t *totals, const Column *column) {
    const json_t *value = json_object_get(totals, column->key);
    return column->component ? json_array_get(value, (size_t)column->component - 1) : value;
}

static void put_row(FILE *page, const Grid *grid, const char *name, const json_t *totals,
                    const Column *columns) {
    fputs("\n<tr><th>", page);
    html_text(page, name);
    for (const Column *c = columns; c->title; c++) {
        const json_t *mean = value_of(totals, c),
                     *error = value_of(json_object_get(totals, "stderr"), c),
                     *of_mesh = value_of(json_object_get(totals, "mesh_error"), c);
        if (c->only_in_3d && grid->dimension != 3)
            continue;
        fputs("<td>", page);
        if (json_is_number(mean))
            fprintf(page, "%.5g", json_number_value(mean));
        if (json_is_number(error))
            fprintf(page, " &plusmn; %.2g", json_number_value(error));
        if (json_is_number(of_mesh))
            fprintf(page, "<small>mesh &plusmn; %.2g</small>", json_number_value(of_mesh));
    }
}

static void put_head(FILE *page, const Grid *grid, const char *id, const char *corner,
                     const Column *columns) {
    fprintf(page, "<table id=\"%s\"><tr><th>%s", id, corner);
    for (const Column *c = columns; c->title; c++) {
        if (c->only_in_3d && grid->dimension != 3)
            continue;
        fprintf(page, "<th>%s", c->title);
        if (c->unit)
            fprintf(page, " (%s%s)", c->unit,
                    grid->dimension == 2 && !grid->axisymmetric ? "/m" : "");
    }
}

static void put_table(FILE *page, const Grid *grid, const char *id, const char *corner,
                      json_t *rows, const Column *columns) {
    if (json_object_size(rows) == 0)
        return;
    put_head(page, grid, id, corner, columns);
    const char *name;
    json_t *totals;
    json_object_foreach(rows, name, totals) {
        put_row(page, grid, name, totals, columns);
    }
    fputs("</table>\n", page);
}

void put_totals(FILE *page, const Solver *solver, const json_t *summary) {
    const Grid *grid = &solver->domain.grid;
    json_t *walls = json_object_get(summary, "walls"),
           *openings = json_object_get(summary, "boundaries"),
           *thrust = json_object_get(summary, "thrust");
    if (json_object_size(walls) + json_object_size(openings) == 0)
        return;
    char *window = describe_window(solver);
    fprintf(page, "<h2>Loads and flows</h2><p>For the mesh as given, the loads are %s%s.</p>",
            window, solver->clock.averaging.steps ? ", with their standard errors" : "");
    free(window);
    put_table(page, grid, "loads", "Wall", walls, load_columns);
    if (grid->dimension == 3 || solver->options.swirls)
        put_table(page, grid, "moments", "Wall", walls, moment_columns);
    put_table(page, grid, "flows", "Flow out through", openings, flow_columns);
    if (!json_is_object(thrust))
        return;
    put_head(page, grid, "thrust", "", thrust_columns);
    put_row(page, grid, "Thrust", thrust, thrust_columns);
    fputs("</table>\n", page);
}

static const char *error_origin(const json_t *mesh) {
    if (!json_is_number(json_object_get(mesh, "change")))
        return "No two meshes have been compared, so the error of this one is not known.";
    if (json_is_true(json_object_get(mesh, "inherited")))
        return "The mesh's fineness and its error are those of the run that this one started from.";
    return "The mesh's error, given under each load, comes from comparing the last two meshes.";
}

void put_meshes(FILE *page, const json_t *mesh) {
    const json_t *stages = json_object_get(mesh, "stages");
    if (json_array_size(stages) == 0)
        return;
    fprintf(page,
            "<h2>Meshes</h2><p>%s</p><table id=\"meshes\"><tr><th>Mesh<th>From step<th>Cells"
            "<th>Fineness<th>Greatest change of drag, heat or mass flow",
            error_origin(mesh));
    for (size_t s = 0; s < json_array_size(stages); s++) {
        const json_t *stage = json_array_get(stages, s), *change = json_object_get(stage, "change");
        fprintf(page, "\n<tr><th>%zu<td>%.0f<td>%.0f<td>%.2f<td>", s + 1,
                json_number_value(json_object_get(stage, "first_step")),
                json_number_value(json_object_get(stage, "cells")),
                json_number_value(json_object_get(stage, "fineness")));
        if (json_is_number(change))
            fprintf(page, "%.2g%%", 100 * json_number_value(change));
    }
    fputs("</table>\n", page);
    const char *mended = json_string_value(json_object_get(mesh, "mended"));
    if (!mended)
        return;
    fputs("<p id=\"mended\">The body's surface was mended: ", page);
    html_text(page, mended);
    fprintf(page, ". That moved it by up to %.2g m.</p>\n",
            json_number_value(json_object_get(mesh, "moved")));
}
