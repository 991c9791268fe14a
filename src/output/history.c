#include "output/history.h"

#include "base/text.h"

#include <errno.h>
#include <string.h>

static size_t totals_shown(const SolverOptions *options) {
    return has_coefficients(options) ? TOTAL_COUNT : TOTAL_DRAG;
}

// A restart that renames or reorders walls, or starts or stops the stream, changes the columns. A
// history that lacks only the last, `window`, goes on.
static bool set_aside_other_columns(const char *path, const char *header, const char *folder,
                                    int64_t step, Error *error) {
    FILE *stream = fopen(path, "re");
    if (!stream)
        return true;
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length = getline(&line, &capacity, stream) - 1;
    fclose(stream);
    bool same = length <= 0 || (strncmp(line, header, (size_t)length) == 0 &&
                                (!header[length] || strcmp(header + length, ",window") == 0));
    free(line);
    if (same)
        return true;
    char *aside = text_format("%s/history.until-%lld.csv", folder, (long long)step);
    bool moved = rename(path, aside) == 0 ||
                 fail(error, "%s: cannot rename it (%s); check the folder's permissions", path,
                      strerror(errno));
    if (moved)
        printf("note: the history's columns have changed; its rows so far are in %s\n", aside);
    free(aside);
    return moved;
}

bool history_open(Journal *history, const Solver *solver, const char *folder, Error *error) {
    static const char *const totals[TOTAL_COUNT] = {
        "force_x",          "force_y",          "force_z",           "heat",
        "drag_coefficient", "lift_coefficient", "moment_coefficient"};
    const SolverOptions *options = &solver->options;
    char *header;
    size_t size;
    FILE *stream = open_memstream(&header, &size);
    fputs("step,time,residual,particles,mass,energy", stream);
    for (int b = 0; b < options->boundary_count; b++) {
        char *name = text_plain_name(options->boundaries[b].name);
        for (size_t t = 0; t < totals_shown(options) && boundary_is_wall(&options->boundaries[b]);
             t++)
            fprintf(stream, ",%s.%s", name, totals[t]);
        free(name);
    }
    fputs(",window", stream);
    fclose(stream);
    char *path = text_format("%s/history.csv", folder);
    bool opened = set_aside_other_columns(path, header, folder, solver->clock.step, error) &&
                  journal_open(history, text_copy(path), header, solver->clock.step, error);
    free(path);
    free(header);
    return opened;
}

GasTotals history_add(Journal *history, Solver *solver) {
    GasTotals gas = gas_totals(solver);
    WallTotals *walls = NEW(WallTotals, (size_t)solver->options.boundary_count);
    double window = solver->clock.interval_weight;
    loads_take_interval(&solver->averages, walls);
    if (history->stream) {
        fprintf(history->stream, "%lld,%.17g,%.6g,%.0f,%.17g,%.17g", (long long)solver->clock.step,
                solver->clock.time, gas.residual, gas.particles, gas.mass, gas.energy);
        size_t columns = 6;
        for (int b = 0; b < solver->options.boundary_count; b++) {
            if (!boundary_is_wall(&solver->options.boundaries[b]))
                continue;
            put_numbers(history->stream, walls[b].of, totals_shown(&solver->options), 9);
            columns += totals_shown(&solver->options);
        }
        if (columns < history->columns)
            put_numbers(history->stream, &window, 1, 15);
        fputc('\n', history->stream);
    }
    free(walls);
    return gas;
}
