#include "insitu/shown_probes.h"

#include "insitu/placement.h"
#include "output/fields.h"
#include "output/probes.h"

#include <string.h>

enum { MOST_SHOWN = 6, LONGEST_WINDOW = 100, WINDOW_SAMPLES = 25 };

typedef struct {
    VelocityBin bin;
    int64_t probe, samples;
} ProbeFields;

#define BIN_FIELD(member, components)                                                              \
    { #member, VALUE_FLOAT64, components, offsetof(ProbeFields, bin.member) }

static const Field probe_fields[] = {
    BIN_FIELD(velocity, 1),
    BIN_FIELD(particles, 3),
    BIN_FIELD(wave, 3),
    BIN_FIELD(maxwellian, 3),
    FIELD(ProbeFields, probe, VALUE_INT64, 1),
    FIELD(ProbeFields, samples, VALUE_INT64, 1),
    {0},
};

static bool is_averaging(const Solver *solver) {
    return solver->clock.averaging.phase == PHASE_SETTLED;
}

static void begin(ShownProbes *probes, const Solver *solver) {
    ShownProbe *all = probes->all.items;
    GlobalIndex cells[PLACED_PROBES];
    bool any_free = false;
    for (size_t p = 0; p < probes->all.count; p++)
        any_free |= !all[p].fixed;
    for (size_t p = 0; p < PLACED_PROBES && any_free; p++)
        cells[p] = all[p].fixed ? -1 : all[p].sum.cell;
    if (any_free)
        place_probes(solver, cells);
    for (size_t p = 0; p < probes->all.count; p++) {
        all[p].sum = (Distribution){any_free && !all[p].fixed ? cells[p] : all[p].sum.cell};
        if (!all[p].fixed)
            all[p].position = cell_position(solver, all[p].sum.cell);
    }
    probes->accumulating = is_averaging(solver);
    probes->sampled = never;
}

void shown_probes_create(ShownProbes *probes, const Case *c, const Solver *solver) {
    *probes =
        (ShownProbes){.window = c->insitu.every < LONGEST_WINDOW ? c->insitu.every : LONGEST_WINDOW,
                      .sampled = never};
    bool wanted = false;
    for (size_t i = 0; i < c->insitu.scripts.count; i++)
        wanted |= c->insitu.scripts.items[i].shows_probes;
    if (!wanted)
        return;
    for (size_t p = 0; p < c->probes.count && p < MOST_SHOWN; p++) {
        Vec3 at = c->probes.items[p].position;
        PUSH(probes->all, (ShownProbe){at, true, {find_nearest_cell(&solver->domain, at)}});
    }
    while (c->probes.count == 0 && probes->all.count < PLACED_PROBES)
        PUSH(probes->all, (ShownProbe){.sum.cell = -1});
    begin(probes, solver);
}

void shown_probes_relocate(ShownProbes *probes, const Solver *solver) {
    for (ShownProbe *p = probes->all.items; p < probes->all.items + probes->all.count; p++)
        p->sum.cell = find_nearest_cell(&solver->domain, p->position);
    begin(probes, solver);
}

void shown_probes_release(ShownProbes *probes) {
    free(probes->all.items);
    *probes = (ShownProbes){0};
}

typedef struct {
    size_t probe;
    Distribution sample;
} Reading;

static void add_samples(ShownProbes *probes, const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    ARRAY(Reading) own = {0};
    for (size_t p = 0; p < probes->all.count; p++) {
        GlobalIndex cell = probes->all.items[p].sum.cell - grid->first;
        if (cell >= 0 && cell < grid->owned)
            PUSH(own, (Reading){p, distribution_sample(solver, (LocalIndex)cell)});
    }
    size_t count;
    Reading *readings =
        team_collect(solver->domain.team, own.items, own.count, sizeof(Reading), &count);
    for (Reading *reading = readings; reading < readings + count; reading++) {
        reading->sample.since = 0; // only begin() starts a sum afresh
        distribution_add(&probes->all.items[reading->probe].sum, &reading->sample);
    }
    probes->sampled = solver->clock.step;
    free(readings);
    free(own.items);
}

void shown_probes_sample(ShownProbes *probes, const Solver *solver) {
    if (probes->all.count == 0)
        return;
    int64_t step = solver->clock.step;
    if (is_averaging(solver) ? !probes->accumulating
                             : probes->accumulating || (step - 1) % probes->window == 0)
        begin(probes, solver);
    if (step % ((probes->window - 1) / WINDOW_SAMPLES + 1) == 0)
        add_samples(probes, solver);
}

void shown_probes_move(ShownProbes *probes, const Solver *solver, size_t index, Vec3 to) {
    GlobalIndex cell = -1;
    if (index < probes->all.count) {
        Vec3 from = probes->all.items[index].position;
        to = (Vec3){isnan(to.x) ? from.x : to.x, isnan(to.y) ? from.y : to.y,
                    isnan(to.z) ? from.z : to.z};
        cell = find_cell(&solver->domain, to);
    }
    if (cell >= 0) {
        probes->all.items[index] = (ShownProbe){to, true, {cell}};
        probes->sampled = never;
    } else if (solver->domain.team.rank == 0) {
        fprintf(stderr, "\naugkwp: warning: probe %zu was not moved: %s\n", index + 1,
                index < probes->all.count ? "that point is not in the gas"
                                          : "no script shows so many");
    }
}

void probe_channel(ShownProbes *probes, const Solver *solver, Dataset *dataset) {
    if (probes->all.count > 0 && probes->sampled != solver->clock.step)
        add_samples(probes, solver);
    size_t count = solver->domain.team.rank == 0 ? probes->all.count * VELOCITY_BINS : 0;
    dataset_create_cloud(dataset, count);
    ProbeFields *fields = NEW(ProbeFields, count);
    for (size_t i = 0; i < count; i++) {
        const ShownProbe *probe = &probes->all.items[i / VELOCITY_BINS];
        memcpy(&dataset->points[3 * i], &probe->position, sizeof probe->position);
        fields[i] = (ProbeFields){distribution_bin(&probe->sum, solver, (int)(i % VELOCITY_BINS)),
                                  (int64_t)(i / VELOCITY_BINS) + 1, probe->sum.samples};
    }
    fields_add(dataset, probe_fields, fields, sizeof *fields, true);
    free(fields);
}
