#include "app/sweep/likeness.h"

#include "app/sweep/identity.h"
#include "base/hash.h"

// The most that a start may be off: a ratio of densities, of total temperatures or of mass flows,
// and a change of velocity over the greater speed, which is that of a turn by 30 degrees.
// docs/sweeps.md has their ground.
static const double most_ratio = 2.2, most_velocity_change = 0.52;

static uint64_t hash_json(uint64_t hash, const json_t *json) {
    char *text = json ? json_dumps(json, JSON_ENCODE_ANY | JSON_SORT_KEYS) : NULL;
    hash = text_hash(hash, text ? text : "none");
    free(text);
    return hash;
}

// Runs with other seeds are meant to be independent. One that adapts takes over its neighbour's
// fineness and mesh error, which hold only for the same shape, tolerance and reference.
static uint64_t family_of(const Case *c, const json_t *identity) {
    json_t *mesh = json_copy(json_object_get(identity, "mesh"));
    if (!c->course.adapts)
        json_object_del(mesh, "parameters");
    uint64_t hash = hash_json(c->solver.seed, mesh);
    json_decref(mesh);
    if (c->course.adapts)
        hash = hash_json(hash_bytes(hash, &c->schedule.tolerance, sizeof(double)),
                         json_object_get(identity, "reference"));
    hash = hash_json(hash, json_object_get(identity, "gas"));
    for (int b = 0; b < c->solver.boundary_count; b++) {
        const char *name = c->solver.boundaries[b].name;
        const json_t *boundary = json_object_get(json_object_get(identity, "boundaries"), name);
        hash = hash_json(text_hash(hash, name), json_object_get(boundary, "type"));
    }
    return hash;
}

Likeness likeness_of(const Case *c, const json_t *identity) {
    const SolverOptions *options = &c->solver;
    bool steady =
        isinf(options->end_time) && (options->local_stepping || c->schedule.tolerance > 0);
    Likeness likeness = {steady && !domain_is_closed(options), family_of(c, identity)};
    if (options->has_freestream)
        PUSH(likeness.states, options->freestream);
    for (int b = 0; b < options->boundary_count; b++) {
        const Boundary *boundary = &options->boundaries[b];
        const json_t *given =
            json_object_get(json_object_get(identity, "boundaries"), boundary->name);
        Primitive state = boundary->state;
        if (boundary_holds_flow(boundary)) // its density will go with its flow
            state.density = json_number_value(json_object_get(given, "mass_flow"));
        if (boundary_is_open(boundary))
            PUSH(likeness.states, state);
    }
    return likeness;
}

static double ratio_gap(double a, double b) {
    return a == b ? 0 : a > 0 && b > 0 ? fabs(log(a / b)) / log(most_ratio) : INFINITY;
}

// Near the temperature of the gas when it is stopped, times R.
static double total_theta(Primitive s) {
    return s.theta + dot(s.velocity, s.velocity) / 5;
}

double likeness_gap(const Likeness *a, const Likeness *b) {
    if (!a->forgets_start || !b->forgets_start || a->family != b->family ||
        a->states.count != b->states.count)
        return INFINITY;
    double gap = 0;
    for (size_t i = 0; i < a->states.count; i++) {
        Primitive s = a->states.items[i], t = b->states.items[i];
        double change = norm(subtract(s.velocity, t.velocity));
        gap = greater(gap, greater(ratio_gap(s.density, t.density),
                                   ratio_gap(total_theta(s), total_theta(t))));
        if (change > 0)
            gap = greater(gap, change / greater(norm(s.velocity), norm(t.velocity)) /
                                   most_velocity_change);
    }
    return gap;
}
