#include "output/wall_tables.h"

#include "base/files.h"
#include "base/text.h"
#include "output/journal.h"

static void put_names(FILE *stream, WallValue first, WallValue end, const char *suffix) {
    static const char *const names[WALL_VALUE_COUNT] = {
        "pressure", "shear_x", "shear_y", "shear_z",         "heat_flux",
        "cp",       "cf",      "ch",      "temperature",     "number_flux",
        "slip_x",   "slip_y",  "slip_z",  "temperature_jump"};
    for (WallValue v = first; v < end; v++)
        fprintf(stream, ",%s%s", names[v], suffix);
}

static bool write_wall_table(char *path, int boundary, const WallRow *rows, size_t count,
                             Window window, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    fputs("x,y,z,area", draft.stream);
    put_names(draft.stream, 0, WALL_TEMPERATURE, "");
    put_names(draft.stream, 0, WALL_TEMPERATURE, "_stderr");
    fputs(",window", draft.stream);
    put_names(draft.stream, WALL_TEMPERATURE, WALL_VALUE_COUNT, "");
    put_names(draft.stream, WALL_TEMPERATURE, WALL_SLIP_X, "_stderr");
    for (const WallRow *row = rows; row < rows + count; row++) {
        if (row->boundary != boundary)
            continue;
        fprintf(draft.stream, "\n%.15g,%.15g,%.15g,%.15g", row->center.x, row->center.y,
                row->center.z, row->area);
        put_numbers(draft.stream, row->mean.of, WALL_TEMPERATURE, 15);
        put_numbers(draft.stream, row->error.of, WALL_TEMPERATURE, 4);
        put_numbers(draft.stream, &window.length, 1, 15);
        put_numbers(draft.stream, row->mean.of + WALL_TEMPERATURE,
                    WALL_VALUE_COUNT - WALL_TEMPERATURE, 15);
        put_numbers(draft.stream, row->error.of + WALL_TEMPERATURE, WALL_SLIP_X - WALL_TEMPERATURE,
                    4);
    }
    fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}

WallRow *wall_rows(const Solver *solver, size_t *count) {
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    WallRow *own = NEW(WallRow, (size_t)solver->problem.wall_count);
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++) {
        const Face *face = wall_face(&solver->problem, w);
        own[w] = (WallRow){.boundary = boundary_of(face->right),
                           .center = face_center(grid, face),
                           .area = face->area};
        wall_mean(&solver->averages, w, &own[w].mean, &own[w].error);
    }
    WallRow *rows = team_collect(team, own, (size_t)solver->problem.wall_count, sizeof *own, count);
    free(own);
    return rows;
}

bool wall_tables_write(const Solver *solver, const char *folder, Error *error) {
    Team team = solver->domain.team;
    size_t count;
    WallRow *rows = wall_rows(solver, &count);
    bool written = true;
    for (int b = 0; b < solver->options.boundary_count && written && team.rank == 0; b++) {
        if (!boundary_is_wall(&solver->options.boundaries[b]))
            continue;
        char *name = text_plain_name(solver->options.boundaries[b].name);
        written = write_wall_table(text_format("%s/walls/%s.csv", folder, name), b, rows, count,
                                   mean_window(&solver->averages), error);
        free(name);
    }
    free(rows);
    return team_agree(team, written, error);
}
