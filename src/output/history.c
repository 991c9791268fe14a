#include "output/history.h"

#include "base/text.h"

#include <errno.h>
#include <string.h>

// A total of one boundary, or with no name, the window.
typedef struct {
    const char *name;
    Total total;
    int boundary;
} Column;

typedef ARRAY(Column) Columns;

static void add_columns(Columns *columns, const SolverOptions *options,
                        bool (*has_them)(const Boundary *), const Column *wanted) {
    for (int b = 0; b < options->boundary_count; b++)
        for (const Column *c = wanted; c->name && has_them(&options->boundaries[b]); c++)
            if (has_coefficients(options) || c->total < TOTAL_DRAG || c->total > TOTAL_SIDE)
                PUSH(*columns, (Column){c->name, c->total, b});
}

// New ones go at the end, so that an older file can go on with its own.
static Columns list_columns(const SolverOptions *options) {
    static const Column loads[] = {
        {"force_x", TOTAL_FORCE_X},          {"force_y", TOTAL_FORCE_Y},
        {"force_z", TOTAL_FORCE_Z},          {"heat", TOTAL_HEAT},
        {"drag_coefficient", TOTAL_DRAG},    {"lift_coefficient", TOTAL_LIFT},
        {"moment_coefficient", TOTAL_PITCH}, {0}};
    static const Column moments[] = {{"side_coefficient", TOTAL_SIDE},
                                     {"moment_x", TOTAL_MOMENT_X},
                                     {"moment_y", TOTAL_MOMENT_Y},
                                     {"moment_z", TOTAL_MOMENT_Z},
                                     {0}};
    static const Column flows[] = {
        {"mass_flow", TOTAL_MASS_FLOW},     {"momentum_flow_x", TOTAL_FORCE_X},
        {"momentum_flow_y", TOTAL_FORCE_Y}, {"momentum_flow_z", TOTAL_FORCE_Z},
        {"energy_flow", TOTAL_HEAT},        {0}};
    Columns columns = {0};
    add_columns(&columns, options, boundary_is_wall, loads);
    PUSH(columns, (Column){0});
    add_columns(&columns, options, boundary_is_wall, moments);
    add_columns(&columns, options, boundary_is_open, flows);
    return columns;
}

// A restart that renames or reorders boundaries, or starts or stops the stream, changes the
// columns. A history that ends at `window`, or just before it, goes on.
static bool set_aside_other_columns(const char *path, const char *header, const char *folder,
                                    int64_t step, Error *error) {
    FILE *stream = fopen(path, "re");
    if (!stream)
        return true;
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length = getline(&line, &capacity, stream) - 1;
    fclose(stream);
    const char *window = strstr(header, ",window,");
    window = window ? window : strrchr(header, ',');
    bool same = length <= 0 || (strncmp(line, header, (size_t)length) == 0 &&
                                (!header[length] || header + length == window ||
                                 header + length == window + strlen(",window")));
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
    const SolverOptions *options = &solver->options;
    char *header;
    size_t size;
    FILE *stream = open_memstream(&header, &size);
    fputs("step,time,residual,particles,mass,energy", stream);
    Columns columns = list_columns(options);
    for (const Column *c = columns.items; c < columns.items + columns.count; c++) {
        char *owner = c->name ? text_plain_name(options->boundaries[c->boundary].name) : NULL;
        if (owner)
            fprintf(stream, ",%s.%s", owner, c->name);
        else
            fputs(",window", stream);
        free(owner);
    }
    free(columns.items);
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
    Totals *totals = NEW(Totals, (size_t)solver->options.boundary_count);
    double window = solver->clock.interval_weight;
    totals_take_interval(&solver->averages, totals);
    if (history->stream) {
        fprintf(history->stream, "%lld,%.17g,%.6g,%.0f,%.17g,%.17g", (long long)solver->clock.step,
                solver->clock.time, gas.residual, gas.particles, gas.mass, gas.energy);
        const size_t written = 6;
        Columns columns = list_columns(&solver->options);
        for (size_t i = 0; i < columns.count && written + i < history->columns; i++) {
            const Column *c = &columns.items[i];
            put_numbers(history->stream, c->name ? &totals[c->boundary].of[c->total] : &window, 1,
                        c->name ? 9 : 15);
        }
        free(columns.items);
        fputc('\n', history->stream);
    }
    free(totals);
    return gas;
}
