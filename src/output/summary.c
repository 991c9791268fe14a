#include "output/summary.h"

#include "base/files.h"
#include "base/machine.h"
#include "base/text.h"
#include "output/thrust.h"

#include <inttypes.h>

static json_t *real_or_null(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *vector_to_json(const double *components) {
    return json_pack("[ooo]", real_or_null(components[0]), real_or_null(components[1]),
                     real_or_null(components[2]));
}

static json_t *loads_to_json(const Totals *totals) {
    const double *of = totals->of;
    return json_pack("{s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "force",
                     vector_to_json(of + TOTAL_FORCE_X), "heat", real_or_null(of[TOTAL_HEAT]),
                     "drag_coefficient", real_or_null(of[TOTAL_DRAG]), "lift_coefficient",
                     real_or_null(of[TOTAL_LIFT]), "moment_coefficient",
                     real_or_null(of[TOTAL_PITCH]), "side_coefficient",
                     real_or_null(of[TOTAL_SIDE]), "moment", vector_to_json(of + TOTAL_MOMENT_X));
}

static json_t *flows_to_json(const Totals *totals) {
    const double *of = totals->of;
    return json_pack("{s:o, s:o, s:o}", "mass_flow", real_or_null(of[TOTAL_MASS_FLOW]),
                     "momentum_flow", vector_to_json(of + TOTAL_FORCE_X), "energy_flow",
                     real_or_null(of[TOTAL_HEAT]));
}

static void add_totals(json_t *summary, const Course *course, const Solver *solver) {
    size_t count = (size_t)solver->options.boundary_count;
    Totals *means = NEW(Totals, count), *errors = NEW(Totals, 2 * count), *of_mesh = errors + count;
    totals_mean(&solver->averages, means, errors);
    course_errors(course, solver, of_mesh);
    json_t *walls = json_object(), *openings = json_object();
    for (size_t b = 0; b < count; b++) {
        const Boundary *boundary = &solver->options.boundaries[b];
        if (!boundary_is_wall(boundary) && !boundary_is_open(boundary))
            continue;
        json_t *(*to_json)(const Totals *) =
            boundary_is_wall(boundary) ? loads_to_json : flows_to_json;
        json_t *totals = to_json(&means[b]);
        json_object_set_new(totals, "stderr", to_json(&errors[b]));
        if (course_knows_error(course, solver))
            json_object_set_new(totals, "mesh_error", to_json(&of_mesh[b]));
        json_object_set_new(boundary_is_wall(boundary) ? walls : openings, boundary->name, totals);
    }
    json_object_set_new(summary, "walls", walls);
    json_object_set_new(summary, "boundaries", openings);
    free(errors);
    free(means);
}

static json_t *thrust_values_to_json(const double *of) {
    return json_pack("{s:o, s:o, s:o}", "force", real_or_null(of[THRUST_FORCE]), "force_by_walls",
                     real_or_null(of[THRUST_BY_WALLS]), "specific_impulse",
                     real_or_null(of[THRUST_IMPULSE]));
}

static json_t *thrust_to_json(const Solver *solver) {
    Thrust thrust;
    if (!thrust_find(solver, &thrust))
        return json_null();
    json_t *json = thrust_values_to_json(thrust.mean);
    json_object_set_new(
        json, "direction",
        vector_to_json((double[]){thrust.direction.x, thrust.direction.y, thrust.direction.z}));
    json_object_set_new(json, "ambient_pressure", real_or_null(thrust.ambient_pressure));
    json_object_set_new(json, "stderr", thrust_values_to_json(thrust.error));
    return json;
}

static json_t *window_to_json(const Solver *solver) {
    static const char *const kinds[] = {[WINDOW_INITIAL] = "initial_state",
                                        [WINDOW_LAST_STEP] = "last_step",
                                        [WINDOW_MOVING] = "moving_average",
                                        [WINDOW_AVERAGE] = "average"};
    Window window = mean_window(&solver->averages);
    return json_pack("{s:s, s:I, s:o}", "kind", kinds[window.kind], "steps",
                     (json_int_t)llround(window.steps), "duration",
                     real_or_null(solver->options.local_stepping ? NAN : window.length));
}

char *describe_window(const Solver *solver) {
    Window window = mean_window(&solver->averages);
    double time = solver->clock.time;
    if (window.kind == WINDOW_INITIAL)
        return text_copy("those of the initial state");
    if (window.kind == WINDOW_LAST_STEP)
        return text_format("those at t = %.6g s, over the last step of %.3g s", time,
                           window.length);
    if (window.kind == WINDOW_MOVING)
        return text_format("moving averages over %.0f steps", window.steps);
    long long first = solver->clock.step - solver->clock.averaging.steps, last = solver->clock.step;
    if (solver->options.local_stepping)
        return text_format("averages from step %lld to %lld", first, last);
    return text_format("averages from step %lld to %lld, over the %.6g s up to t = %.6g s", first,
                       last, window.length, time);
}

static json_t *warnings_to_json(const Warnings *warnings) {
    json_t *list = json_array();
    for (size_t i = 0; i < warnings->count; i++) {
        // A path or a name may be in another encoding than the UTF-8 that JSON needs.
        char *message = text_copy(warnings->items[i].message);
        json_t *text = json_string(message);
        for (char *at = message; !text && *at; at++)
            *at = (unsigned char)*at < 0x80 ? *at : '?';
        json_array_append_new(list, json_pack("{s:s, s:o}", "code", warnings->items[i].code,
                                              "message", text ? text : json_string(message)));
        free(message);
    }
    return list;
}

static json_t *course_to_json(const Case *c, const Solver *solver) {
    const Course *course = &c->course;
    if (course->stages.count == 0)
        return json_null();
    double change = course_change(course, solver).value;
    json_t *stages = json_array();
    for (const Stage *s = course->stages.items; s <= present_stage(course); s++)
        json_array_append_new(
            stages, json_pack("{s:I, s:I, s:f, s:o, s:o}", "first_step", (json_int_t)s->first_step,
                              "cells", (json_int_t)s->cells, "fineness", s->fineness, "change",
                              real_or_null(s == present_stage(course) ? change : s->change),
                              "transfer_error", real_or_null(s->transfer)));
    return json_pack("{s:o, s:b, s:o, s:o?, s:f}", "change", real_or_null(change), "inherited",
                     course->basis == BASIS_INHERITED, "stages", stages, "mended",
                     c->body.mended ? json_string(c->body.mended) : NULL, "moved", c->body.moved);
}

static void set_count(json_t *object, const char *key, int64_t count) {
    json_object_set_new(object, key, json_integer(count));
}

json_t *summarise(const Case *c, const Solver *solver, const RunRecord *run) {
    Team team = solver->domain.team;
    int64_t states = team_sum(team, solver->counters.repaired_states),
            stopped = team_sum(team, solver->counters.stopped_particles);
    char *checksum = text_format("%016" PRIx64, solver_checksum(solver));
    json_t *summary = json_pack("{s:s, s:s}", "version", AUGKWP_VERSION, "status", run->status);
    json_object_set_new(summary, "warnings", warnings_to_json(&run->warnings));
    json_object_set_new(summary, "interrupted", json_boolean(run->interrupted));
    set_count(summary, "steps", solver->clock.step);
    set_count(summary, "averaged_steps", solver->clock.averaging.steps);
    json_object_set_new(summary, "settled", json_boolean(run->settled));
    json_object_set_new(summary, "time", real_or_null(solver->clock.time));
    set_count(summary, "cells", domain_cells(&solver->domain));
    set_count(summary, "ranks", team.size);
    json_object_set_new(summary, "imbalance", real_or_null(solver_imbalance(solver)));
    set_count(summary, "particles", team_sum(team, (int64_t)particles_count(&solver->particles)));
    set_count(summary, "particle_steps", team_sum(team, solver->counters.particle_steps));
    json_object_set_new(summary, "checksum", json_string(checksum));
    set_count(summary, "repairs", states + stopped);
    json_object_set_new(summary, "repairs_by_kind",
                        json_pack("{s:I, s:I}", "unphysical_state", (json_int_t)states,
                                  "stopped_particle", (json_int_t)stopped));
    const Seconds *seconds = &run->seconds;
    json_object_set_new(
        summary, "insitu",
        json_pack("{s:i, s:I, s:I, s:I, s:I, s:f}", "ranks", run->render_ranks, "dropped",
                  (json_int_t)run->dropped_calls, "calls", (json_int_t)run->insitu_calls,
                  "idle_calls", (json_int_t)run->idle_calls, "failures",
                  (json_int_t)run->insitu_failures, "share", seconds->insitu / seconds->total));
    json_object_set_new(summary, "seconds",
                        json_pack("{s:f, s:f, s:f, s:f, s:f, s:f, s:f, s:f, s:f, s:f}", "total",
                                  seconds->total, "setup", seconds->setup, "stepping",
                                  seconds->stepping, "insitu", seconds->insitu, "adaptor",
                                  seconds->adaptor, "idle_calls", seconds->idle_calls, "waiting",
                                  seconds->waiting, "output", seconds->output, "paused",
                                  seconds->paused, "remeshing", seconds->remeshing));
    json_object_set_new(summary, "memory",
                        json_pack("{s:I, s:I}", "stepping",
                                  (json_int_t)team_sum(team, (int64_t)run->stepping_memory), "peak",
                                  (json_int_t)team_sum(team, (int64_t)memory_peak())));
    json_object_set_new(summary, "window", window_to_json(solver));
    json_object_set_new(summary, "mesh", course_to_json(c, solver));
    add_totals(summary, &c->course, solver);
    json_object_set_new(summary, "thrust", thrust_to_json(solver));
    free(checksum);
    return summary;
}

bool json_write(const json_t *json, char *path, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    json_dumpf(json, draft.stream, JSON_INDENT(2));
    fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}
