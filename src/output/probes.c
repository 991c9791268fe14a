#include "output/probes.h"

#include "base/files.h"
#include "base/text.h"
#include "output/real_fields.h"

// How far a point lies beyond a cell's face planes, in cell sizes; negative inside.
static double distance_outside(const Grid *grid, LocalIndex cell, Vec3 point) {
    Vec3 offset = subtract(point, grid->cells[cell].centroid);
    double farthest = -INFINITY;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        farthest = greater(farthest,
                           dot(subtract(offset, side_reach(grid, side)), side_normal(grid, side)));
    }
    return farthest / grid_cell_size(grid, cell);
}

static GlobalIndex deepest_cell(const Domain *domain, Vec3 point, double least) {
    const Grid *grid = &domain->grid;
    if (grid->axisymmetric)
        point = (Vec3){point.x, hypot(point.y, point.z), 0};
    GlobalIndex found = -1;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        double distance = distance_outside(grid, cell, point);
        if (distance < least) {
            least = distance;
            found = grid->first + cell;
        }
    }
    return team_index_of_least(domain->team, least, found);
}

// The planes of warped faces leave gaps, hence the margin.
GlobalIndex find_cell(const Domain *domain, Vec3 point) {
    return deepest_cell(domain, point, 0.02);
}

GlobalIndex find_nearest_cell(const Domain *domain, Vec3 point) {
    return deepest_cell(domain, point, INFINITY);
}

void probes_relocate(Probes *probes, const Solver *solver) {
    for (size_t p = 0; p < probes->count; p++)
        probes->sums[p] =
            (Distribution){find_nearest_cell(&solver->domain, probes->options[p].position)};
}

bool probes_create(Probes *probes, const Case *c, const Solver *solver, Error *error) {
    size_t count = c->probes.count;
    *probes = (Probes){
        count, c->probes.items, NEW(Distribution, count), NEW(PendingRows, count), NEW(int, count),
        never};
    for (size_t p = 0; p < count; p++) {
        Vec3 at = probes->options[p].position;
        probes->sums[p].cell = find_cell(&solver->domain, at);
        if (probes->sums[p].cell < 0)
            return refuse_entry(probes->options[p].entry, error,
                                "(%g, %g, %g) is in no cell; give a point in the gas, in metres",
                                at.x, at.y, at.z);
    }
    return true;
}

static void drop_rows(PendingRows *rows) {
    if (rows->stream)
        fclose(rows->stream);
    free(rows->text);
    *rows = (PendingRows){0};
}

void probes_release(Probes *probes) {
    for (size_t p = 0; p < probes->count; p++)
        drop_rows(&probes->rows[p]);
    free(probes->rows);
    free(probes->real_columns);
    free(probes->sums);
    *probes = (Probes){0};
}

static char *history_path(const Probes *probes, size_t probe, const char *folder) {
    return text_format("%s/probes/%s.csv", folder, probes->options[probe].entry->key);
}

bool probes_open(Probes *probes, const Solver *solver, const char *folder, Error *error) {
    char *header, *inner = text_format("%s/probes", folder);
    size_t size;
    FILE *stream = open_memstream(&header, &size);
    fputs("step,time", stream);
    size_t plain = 2;
    for (const Field *field = cell_fields; field->name; field++)
        for (int k = 0; k < field->components; k++, plain++)
            fprintf(stream, field->components > 1 ? ",%s_%c" : ",%s", field->name, 'x' + k);
    int real = real_field_count(solver->options.mixture);
    for (int field = 0; field < real; field++) {
        char name[MAX_ARRAY_NAME];
        real_field_name(solver->options.mixture, field, name);
        fprintf(stream, ",%s", name);
    }
    fclose(stream);
    bool opened = probes->count == 0 || folder_create(inner, error);
    for (size_t p = 0; p < probes->count && opened; p++) {
        Journal journal;
        opened = journal_open(&journal, history_path(probes, p, folder), header,
                              solver->clock.step - 1, error);
        probes->real_columns[p] = journal.columns > plain ? real : 0;
        journal_close(&journal);
    }
    free(inner);
    free(header);
    return opened;
}

typedef struct {
    size_t probe;
    CellFields fields;
    RealFields real;
    Distribution distribution;
} Reading;

static void put_row(PendingRows *rows, const Clock *clock, const Reading *reading,
                    int real_columns) {
    if (!rows->stream)
        rows->stream = open_memstream(&rows->text, &rows->size);
    FILE *stream = rows->stream;
    fprintf(stream, "%lld,%.17g", (long long)clock->step, clock->time);
    for (const Field *field = cell_fields; field->name; field++)
        for (int k = 0; k < field->components; k++)
            put_numbers(stream, &(double){field_value(field, &reading->fields, k)}, 1, 12);
    put_numbers(stream, reading->real.of, (size_t)real_columns, 12);
    fputc('\n', stream);
}

void probes_add(Probes *probes, const Solver *solver, bool sample) {
    if (probes->count == 0)
        return;
    const Grid *grid = &solver->domain.grid;
    ARRAY(Reading) own = {0};
    for (size_t p = 0; p < probes->count; p++) {
        GlobalIndex cell = probes->sums[p].cell - grid->first;
        if (cell < 0 || cell >= grid->owned)
            continue;
        CellFields fields = derive_cell_fields(solver, (LocalIndex)cell);
        PUSH(own, (Reading){p, fields, derive_real_fields(solver, (LocalIndex)cell, &fields),
                            distribution_sample(solver, (LocalIndex)cell)});
    }
    size_t count;
    Reading *readings =
        team_collect(solver->domain.team, own.items, own.count, sizeof(Reading), &count);
    for (const Reading *reading = readings; reading < readings + count; reading++) {
        if (probes->row_step != solver->clock.step)
            put_row(&probes->rows[reading->probe], &solver->clock, reading,
                    probes->real_columns[reading->probe]);
        if (sample)
            distribution_add(&probes->sums[reading->probe], &reading->distribution);
    }
    probes->row_step = solver->clock.step;
    free(readings);
    free(own.items);
}

static bool flush_rows(Probes *probes, size_t probe, const char *folder, Error *error) {
    PendingRows *rows = &probes->rows[probe];
    if (!rows->stream)
        return true;
    fflush(rows->stream);
    bool written = journal_append(history_path(probes, probe, folder), rows->text, error);
    drop_rows(rows);
    return written;
}

bool probes_flush(Probes *probes, const Solver *solver, const char *folder, Error *error) {
    bool written = true;
    for (size_t p = 0; p < probes->count && written; p++)
        written = flush_rows(probes, p, folder, error) &&
                  distribution_write(&probes->sums[p], solver,
                                     text_format("%s/probes/%s.distribution.csv", folder,
                                                 probes->options[p].entry->key),
                                     error);
    return written;
}
