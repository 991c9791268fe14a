#include "output/thrust.h"

#include "case/mirrors.h"

static const double standard_gravity = 9.80665; // m/s2

typedef struct {
    const SolverOptions *options;
    const Totals *means;
    Vec3 ambient_force; // on the exits
} Engine;

// A reservoir that takes gas is an exit.
static bool is_feed(const Engine *engine, int b) {
    return engine->options->boundaries[b].kind->feeds && engine->means[b].of[TOTAL_MASS_FLOW] < 0;
}

static bool is_exit(const Engine *engine, int b) {
    return boundary_is_open(&engine->options->boundaries[b]) && !is_feed(engine, b);
}

// The free stream's, or the least that an exit is given.
static double ambient_pressure(const Engine *engine) {
    const SolverOptions *options = engine->options;
    double least = INFINITY;
    for (int b = 0; b < options->boundary_count; b++)
        if (is_exit(engine, b))
            least = lesser(least, pressure_of(options->boundaries[b].state));
    return options->has_freestream && isfinite(least) ? pressure_of(options->freestream) : least;
}

// The sum of the exits' areas times their normals.
static Vec3 exit_area(const Engine *engine, const Problem *problem) {
    ExactSum sums[3] = {0};
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        const Face *face = open_face(problem, o);
        const double normal[] = {face->normal.x, face->normal.y, face->normal.z};
        for (int k = 0;
             k < (problem->grid->axisymmetric ? 1 : 3) && is_exit(engine, boundary_of(face->right));
             k++)
            exact_sum_add(&sums[k], face->area * normal[k]);
    }
    double area[3];
    team_total(problem->team, sums, 3, area);
    return (Vec3){area[0], area[1], area[2]};
}

typedef struct {
    Vec3 by_exits, by_walls;
    double mass_flow;
} Balance;

static Balance balance_of(const Engine *engine, const Totals *totals) {
    Balance balance = {engine->ambient_force, engine->ambient_force};
    for (int b = 0; b < engine->options->boundary_count; b++) {
        if (is_exit(engine, b))
            balance.by_exits = subtract(balance.by_exits, total_force(&totals[b]));
        else
            balance.by_walls = add(balance.by_walls, total_force(&totals[b]));
        balance.mass_flow -= is_feed(engine, b) ? totals[b].of[TOTAL_MASS_FLOW] : 0;
    }
    return balance;
}

// Across a plane of symmetry, the other half's force cancels this one's.
static Vec3 direction_of(const Solver *solver, Vec3 force) {
    Mirrors mirrors = mirrors_find(solver);
    for (size_t m = 0; m < mirrors.count; m++) {
        Vec3 *normal = &mirrors.items[m].normal;
        for (size_t earlier = 0; earlier < m; earlier++)
            *normal = tangential(*normal, mirrors.items[earlier].normal);
        *normal = scale(norm(*normal) > 1e-3 ? 1 / norm(*normal) : 0, *normal);
        force = tangential(force, *normal);
    }
    free(mirrors.items);
    return scale(norm(force) > 0 ? 1 / norm(force) : 0, force);
}

static void find_values(Balance balance, Vec3 direction, double values[THRUST_COUNT]) {
    values[THRUST_FORCE] = dot(balance.by_exits, direction);
    values[THRUST_BY_WALLS] = dot(balance.by_walls, direction);
    values[THRUST_MASS_FLOW] = balance.mass_flow;
    values[THRUST_IMPULSE] = values[THRUST_FORCE] / (standard_gravity * balance.mass_flow);
}

static void find_errors(const Solver *solver, const Engine *engine, Thrust *thrust) {
    Totals *batches = totals_by_batch(&solver->averages);
    double series[THRUST_COUNT][MAX_BATCHES], values[THRUST_COUNT], *mean = thrust->mean;
    for (int64_t b = 0; b < solver->clock.averaging.batch_count; b++) {
        find_values(balance_of(engine, batches + b * solver->options.boundary_count),
                    thrust->direction, values);
        // To first order, since a short batch may have no flow.
        values[THRUST_IMPULSE] =
            mean[THRUST_IMPULSE] * (values[THRUST_FORCE] / mean[THRUST_FORCE] -
                                    values[THRUST_MASS_FLOW] / mean[THRUST_MASS_FLOW]);
        for (int v = 0; v < THRUST_COUNT; v++)
            series[v][b] = values[v];
    }
    for (int v = 0; v < THRUST_COUNT; v++)
        thrust->error[v] = error_of_mean(&solver->averages, series[v]);
    free(batches);
}

bool thrust_find(const Solver *solver, Thrust *thrust) {
    if (count_boundaries(&solver->options, boundary_joins_vessel) == 0)
        return false;
    size_t count = (size_t)solver->options.boundary_count;
    Totals *means = NEW(Totals, count), *errors = NEW(Totals, count);
    totals_mean(&solver->averages, means, errors);
    Engine engine = {&solver->options, means};
    *thrust = (Thrust){.ambient_pressure = ambient_pressure(&engine)};
    bool found = isfinite(thrust->ambient_pressure) && balance_of(&engine, means).mass_flow > 0;
    if (found) {
        engine.ambient_force =
            scale(thrust->ambient_pressure, exit_area(&engine, &solver->problem));
        Balance balance = balance_of(&engine, means);
        thrust->direction = direction_of(solver, balance.by_exits);
        find_values(balance, thrust->direction, thrust->mean);
        find_errors(solver, &engine, thrust);
    }
    free(errors);
    free(means);
    return found;
}
