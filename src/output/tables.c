#include "output/tables.h"

#include "base/files.h"
#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static void put_numbers(FILE *stream, const double *numbers, size_t count, int digits) {
    for (size_t i = 0; i < count; i++)
        if (isnan(numbers[i]))
            fputs(",nan", stream); // never "-nan"
        else
            fprintf(stream, ",%.*g", digits, numbers[i]);
}

typedef struct {
    int64_t boundary;
    Vec3 center;
    double area;
    WallValues mean, error;
} WallRow;

static bool write_wall_table(char *path, int boundary, const WallRow *rows, size_t count,
                             Error *error) {
    static const char *const columns[WALL_VALUE_COUNT] = {
        "pressure", "shear_x", "shear_y", "shear_z", "heat_flux", "cp", "cf", "ch"};
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    fputs("x,y,z,area", draft.stream);
    for (int v = 0; v < 2 * WALL_VALUE_COUNT; v++)
        fprintf(draft.stream, ",%s%s", columns[v % WALL_VALUE_COUNT],
                v < WALL_VALUE_COUNT ? "" : "_stderr");
    for (const WallRow *row = rows; row < rows + count; row++) {
        if (row->boundary != boundary)
            continue;
        fprintf(draft.stream, "\n%.15g,%.15g,%.15g,%.15g", row->center.x, row->center.y,
                row->center.z, row->area);
        put_numbers(draft.stream, row->mean.of, WALL_VALUE_COUNT, 15);
        put_numbers(draft.stream, row->error.of, WALL_VALUE_COUNT, 4);
    }
    fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}

bool wall_tables_write(const Solver *solver, const char *folder, Error *error) {
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    WallRow *own = NEW(WallRow, (size_t)solver->wall_count);
    for (LocalIndex w = 0; w < solver->wall_count; w++) {
        const Face *face = &grid->faces[solver->wall_faces[w]];
        own[w] = (WallRow){.boundary = boundary_of(face->right),
                           .center = add(grid->cells[face->left].centroid, face->from_left),
                           .area = face->area};
        wall_mean(solver, w, &own[w].mean, &own[w].error);
    }
    int *counts = NEW(int, (size_t)team.size);
    counts[0] = solver->wall_count;
    size_t count;
    WallRow *rows = team_trade(team, own, counts, sizeof *own, NULL, &count);
    bool written = true;
    for (int b = 0; b < solver->options.boundary_count && written && team.rank == 0; b++) {
        if (solver->options.boundaries[b].kind != BOUNDARY_WALL)
            continue;
        char *name = text_plain_name(solver->options.boundaries[b].name);
        written =
            write_wall_table(text_format("%s/walls/%s.csv", folder, name), b, rows, count, error);
        free(name);
    }
    free(rows);
    free(counts);
    free(own);
    return team_agree(team, written, error);
}

static size_t history_totals(const SolverOptions *options) {
    return has_coefficients(options) ? TOTAL_COUNT : TOTAL_DRAG;
}

static void put_history_header(FILE *stream, const SolverOptions *options) {
    static const char *const totals[TOTAL_COUNT] = {
        "force_x",          "force_y",          "force_z",           "heat",
        "drag_coefficient", "lift_coefficient", "moment_coefficient"};
    fputs("step,time,residual,particles,mass,energy", stream);
    for (int b = 0; b < options->boundary_count; b++) {
        char *name = text_plain_name(options->boundaries[b].name);
        for (size_t t = 0;
             t < history_totals(options) && options->boundaries[b].kind == BOUNDARY_WALL; t++)
            fprintf(stream, ",%s.%s", name, totals[t]);
        free(name);
    }
    fputc('\n', stream);
}

// The length of the header and the whole rows up to `step`.
static off_t length_up_to(FILE *stream, int64_t step) {
    off_t length = 0;
    char *line = NULL;
    size_t capacity = 0;
    for (ssize_t got; (got = getline(&line, &capacity, stream)) > 0 && line[got - 1] == '\n' &&
                      strtoll(line, NULL, 10) <= step;)
        length += got;
    free(line);
    return length;
}

static bool fail_to_write(const History *history, Error *error) {
    return fail(error, "%s: cannot write (%s); check the folder's free space and permissions",
                history->path, strerror(errno));
}

static bool open_rows(History *history, const Solver *solver, Error *error) {
    history->stream = fopen(history->path, "a+");
    if (!history->stream)
        return fail_to_write(history, error);
    rewind(history->stream);
    off_t kept = length_up_to(history->stream, solver->clock.step);
    if (ftruncate(fileno(history->stream), kept) != 0 || fseeko(history->stream, 0, SEEK_END) != 0)
        return fail_to_write(history, error);
    if (kept == 0)
        put_history_header(history->stream, &solver->options);
    return true;
}

bool history_open(History *history, const Solver *solver, const char *folder, Error *error) {
    *history = (History){.path = text_format("%s/history.csv", folder)};
    return team_agree(solver->domain.team,
                      solver->domain.team.rank != 0 || open_rows(history, solver, error), error);
}

void history_add(History *history, const Solver *solver, const GasTotals *gas,
                 const WallTotals *walls) {
    FILE *stream = history->stream;
    if (!stream)
        return;
    fprintf(stream, "%" PRId64 ",%.17g,%.6g,%.0f,%.17g,%.17g", solver->clock.step,
            solver->clock.time, gas->residual, gas->particles, gas->mass, gas->energy);
    for (int b = 0; b < solver->options.boundary_count; b++)
        if (solver->options.boundaries[b].kind == BOUNDARY_WALL)
            put_numbers(stream, walls[b].of, history_totals(&solver->options), 9);
    fputc('\n', stream);
}

bool history_flush(History *history, Team team, Error *error) {
    return team_agree(team,
                      !history->stream ||
                          (fflush(history->stream) == 0 && !ferror(history->stream)) ||
                          fail_to_write(history, error),
                      error);
}

void history_close(History *history) {
    if (history->stream)
        fclose(history->stream);
    free(history->path);
    *history = (History){0};
}
