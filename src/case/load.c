#include "base/files.h"
#include "case/sections.h"

static double number(const Case *c, const char *section, const char *key) {
    return entry_number(case_entry(c, section, key));
}
static int64_t whole(const Case *c, const char *section, const char *key) {
    return (int64_t)number(c, section, key);
}

static void read_method(Case *c) {
    SolverOptions *options = &c->solver;
    options->criterion = (Criterion){
        (CriterionKind)entry_choice(case_entry(c, "method", "criterion"), criterion_names),
        number(c, "method", "kn_ref"), number(c, "method", "c"), number(c, "method", "n_ema")};
    options->allots_particles = entry_is(case_entry(c, "method", "particles_per_cell"), "auto");
    options->particles_per_cell =
        options->allots_particles ? USUAL_PARTICLES : (int)whole(c, "method", "particles_per_cell");
    options->fast_relaxation =
        entry_is(case_entry(c, "method", "fast_particle_relaxation"), "true");
    options->stop_on_repair = entry_is(case_entry(c, "method", "stop_on_repair"), "true");
    options->cfl = number(c, "method", "cfl");
    options->seed = (uint64_t)whole(c, "method", "seed");
}

static bool holds_temperature(const Boundary *wall) {
    return wall->accommodation.energy > 0 && wall->thermal != THERMAL_ADIABATIC;
}

static bool read_time(Case *c, Error *error) {
    Entry *section = entry_find(c->document, "time");
    const Entry *steps = entry_find(section, "steps"), *end_time = entry_find(section, "end_time"),
                *tolerance = entry_find(section, "tolerance");
    const Entry *from = entry_find(section, "average_from"),
                *wall_limit = entry_find(section, "wall_limit");
    if (!steps && !end_time && !tolerance)
        return refuse_entry(section, error,
                            "the run would never stop; add steps, end_time or tolerance");
    c->solver.local_stepping = entry_is(entry_find(section, "stepping"), "local");
    c->solver.accelerated =
        c->solver.local_stepping && entry_is(case_entry(c, "method", "accelerator"), "true");
    c->solver.allots_particles &=
        c->solver.accelerated && tolerance && has_coefficients(&c->solver);
    c->solver.end_time = end_time ? entry_number(end_time) : INFINITY;
    if (end_time && c->solver.local_stepping)
        return refuse_entry(end_time, error,
                            "local stepping has no common time; stop by steps or tolerance");
    if (c->solver.local_stepping && domain_is_closed(&c->solver) &&
        count_boundaries(&c->solver, holds_temperature) == 0)
        return refuse_entry(
            entry_find(section, "stepping"), error,
            "local steps do not conserve energy, and this closed domain has no "
            "diffuse wall of given temperature to set its own; use global stepping");
    if (tolerance && count_boundaries(&c->solver, boundary_is_wall) +
                             count_boundaries(&c->solver, boundary_joins_vessel) ==
                         0)
        return refuse_entry(tolerance, error,
                            "watches the loads on walls, and the case has none; stop by steps");
    if (tolerance && !from)
        from = entry_put(section, "average_from", "auto");
    bool automatic = entry_is(from, "auto");
    c->schedule = (Schedule){steps ? (int64_t)entry_number(steps) : never,
                             entry_number(tolerance),
                             from && !automatic ? (int64_t)entry_number(from) : never,
                             automatic,
                             wall_limit ? entry_number(wall_limit) : INFINITY,
                             (int)whole(c, "method", "transient_particles")};
    return true;
}

bool case_load(const CaseSource *source, Case *c, Error *error) {
    Entry *document = document_read(source->path, error);
    *c = (Case){.name = path_stem(source->path), .document = document};
    if (!document)
        return false;
    for (size_t i = 0; i < source->setting_count && document->kind == ENTRY_MAP; i++)
        if (!document_set(document, source->settings[i], error))
            return false;
    prefer_local_steps(document);
    if (!keys_validate(document, &case_keys, error))
        return false;
    read_method(c);
    c->output = (OutputOptions){whole(c, "output", "every"), whole(c, "output", "history_every"),
                                whole(c, "output", "checkpoint_every"),
                                whole(c, "output", "max_particles")};
    char *folder = path_folder(source->path);
    bool read = read_mesh(c, folder, error) && read_gas(c, folder, error) &&
                read_stream(c, error) && read_boundaries(c, error) && check_vessels(c, error) &&
                read_initial(c, folder, error) && read_time(c, error) &&
                read_adaptation(c, error) && read_insitu(c, folder, source->script_folder, error) &&
                read_watchers(c, folder, error);
    free(folder);
    return read;
}

void case_release(Case *c) {
    free(c->name);
    state_release(c->initial);
    for (size_t i = 0; i < c->formulas.count; i++)
        formula_release(c->formulas.items[i]);
    free((void *)c->formulas.items);
    document_release(c->document);
    free((void *)c->mesh.parameters);
    if (c->mixture)
        mixture_release(c->mixture);
    free(c->mixture);
    body_release(&c->body.surface);
    free(c->body.mended);
    course_release(&c->course);
    free(c->solver.boundaries);
    for (size_t i = 0; i < c->insitu.scripts.count; i++)
        free(c->insitu.scripts.items[i].path);
    free(c->insitu.scripts.items);
    free(c->probes.items);
    free(c->triggers.items);
    free(c->commands.items);
    warnings_release(&c->warnings);
    *c = (Case){0};
}
