#include "output/wall_tables.h"

#include "base/files.h"
#include "base/text.h"
#include "output/journal.h"

static bool write_wall_table(char *path, int boundary, const WallRow *rows, size_t count,
                             Window window, Error *error) {
    static const char *const columns[WALL_VALUE_COUNT] = {
        "pressure", "shear_x", "shear_y", "shear_z", "heat_flux", "cp", "cf", "ch"};
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    fputs("x,y,z,area", draft.stream);
    for (int v = 0; v < 2 * WALL_VALUE_COUNT; v++)
        fprintf(draft.stream, ",%s%s", columns[v % WALL_VALUE_COUNT],
                v < WALL_VALUE_COUNT ? "" : "_stderr");
    fputs(",window", draft.stream);
    for (const WallRow *row = rows; row < rows + count; row++) {
        if (row->boundary != boundary)
            continue;
        fprintf(draft.stream, "\n%.15g,%.15g,%.15g,%.15g", row->center.x, row->center.y,
                row->center.z, row->area);
        put_numbers(draft.stream, row->mean.of, WALL_VALUE_COUNT, 15);
        put_numbers(draft.stream, row->error.of, WALL_VALUE_COUNT, 4);
        put_numbers(draft.stream, &window.length, 1, 15);
    }
    fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}

WallRow *wall_rows(const Solver *solver, size_t *count) {
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    WallRow *own = NEW(WallRow, (size_t)solver->problem.wall_count);
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++) {
        const Face *face = &grid->faces[solver->problem.wall_faces[w]];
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
