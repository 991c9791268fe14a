#include "output/series.h"

#include "base/files.h"
#include "base/text.h"
#include "output/channels.h"

#include <string.h>

enum { FIELDS, PARTICLES, WALLS, SERIES_COUNT };
static const char *const series_names[SERIES_COUNT] = {"fields", "particles", "walls"};

static bool write_indices(const Series *series, Team team, const char *folder, Error *error) {
    bool written = true;
    for (int s = 0; s < SERIES_COUNT && written && team.rank == 0; s++)
        written = vtk_write_series(folder, series_names[s], series->items, series->count, error);
    return team_agree(team, written, error);
}

bool series_write(Series *series, const Solver *solver, const char *folder, int64_t max_particles,
                  Error *error) {
    Team team = solver->domain.team;
    if (series->count > 0 && series->items[series->count - 1].step == solver->clock.step)
        return true;
    bool written = true;
    for (int s = 0; s < SERIES_COUNT && written; s++) {
        Dataset dataset;
        if (s == FIELDS)
            grid_channel(solver, false, &dataset);
        else if (s == PARTICLES)
            particle_channel(solver, max_particles, &dataset);
        else
            wall_channel(solver, &dataset);
        char *inner = text_format("%s/%s", folder, series_names[s]),
             *name = vtk_step_name(series_names[s], solver->clock.step);
        written = vtk_write(team, inner, name, &dataset, error);
        free(name);
        free(inner);
        dataset_release(&dataset);
    }
    PUSH(*series, (Moment){solver->clock.step, solver->clock.time});
    return written && write_indices(series, team, folder, error);
}

// Reads back what vtk_write_series() wrote.
static void read_moments(Series *series, const char *folder, int64_t last_step) {
    static const char time_mark[] = "timestep=\"", step_mark[] = "/fields_";
    char *path = text_format("%s/fields.pvd", folder), *text = file_text(path);
    for (char *at = text; at && (at = strstr(at, time_mark));) {
        Moment moment = {.time = strtod(at + strlen(time_mark), &at)};
        at = strstr(at, step_mark);
        moment.step = at ? strtoll(at + strlen(step_mark), &at, 10) : INT64_MAX;
        if (moment.step <= last_step)
            PUSH(*series, moment);
    }
    free(text);
    free(path);
}

bool series_resume(Series *series, Team team, const char *folder, int64_t step, Error *error) {
    if (team.rank == 0)
        read_moments(series, folder, step);
    team_broadcast(team, (void **)&series->items, &series->count, sizeof(Moment));
    return write_indices(series, team, folder, error);
}

bool grid_write(const Solver *solver, bool mean, const char *folder, const char *name,
                Error *error) {
    Dataset dataset;
    grid_channel(solver, mean, &dataset);
    bool written = vtk_write(solver->domain.team, folder, name, &dataset, error);
    dataset_release(&dataset);
    return written;
}
