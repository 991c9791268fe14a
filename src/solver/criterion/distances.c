// The distance from each cell to what drives the gas out of equilibrium: walls, vessels, inflows
// that differ from the gas that they meet, and places where the initial state is not uniform.
#include "solver/criterion/criterion.h"
#include "solver/criterion/extrusion.h"

static bool differ(Primitive a, Primitive b) {
    const double tolerance = 1e-9;
    double pressure = a.density * a.theta;
    return fabs(pressure - b.density * b.theta) > tolerance * pressure ||
           fabs(a.theta - b.theta) > tolerance * a.theta ||
           norm(subtract(a.velocity, b.velocity)) > tolerance * sqrt(a.theta);
}

static bool is_source(const Problem *problem, const Primitive *states, LocalIndex cell,
                      const Side *side, bool developed) {
    if (side->neighbor >= 0)
        return !developed && differ(states[cell], states[side->neighbor]);
    const Boundary *boundary = boundary_at(problem, side->neighbor);
    if (!boundary_is_open(boundary) || boundary_joins_vessel(boundary))
        return boundary_is_wall(boundary) || boundary_joins_vessel(boundary);
    Primitive met =
        developed && problem->options->has_freestream ? problem->options->freestream : states[cell];
    return !boundary->kind->extrapolates &&
           differ(met, given_state(problem, &problem->grid->faces[side->face]));
}

// The shortest way from a cell to a source, among its own and those that its neighbours know.
static Vec3 shortest_way(const Problem *problem, const Vec3 *ways, LocalIndex cell) {
    const Grid *grid = problem->grid;
    Vec3 best = ways[cell];
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        if (side->neighbor < 0)
            continue;
        Vec3 way = add(side_span(grid, side), ways[side->neighbor]);
        if (dot(way, way) < 0.999 * dot(best, best))
            best = way;
    }
    return best;
}

typedef struct {
    LocalIndex cell;
    Vec3 way;
} Improvement;

// Jacobi sweeps, whose result does not depend on the partition, over the cells that may change.
static void spread_ways(const Problem *problem, Vec3 *ways) {
    const Grid *grid = problem->grid;
    Halo *halo = problem->halo;
    ARRAY(GlobalIndex) front = {0};
    ARRAY(Improvement) improved = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        PUSH(front, cell);
    do {
        halo_exchange(halo, ways, sizeof *ways);
        improved.count = 0;
        for (size_t i = 0; i < front.count; i++) {
            LocalIndex cell = (LocalIndex)front.items[i];
            Vec3 way = shortest_way(problem, ways, cell);
            if (dot(way, way) < 0.9995 * dot(ways[cell], ways[cell]))
                PUSH(improved, (Improvement){cell, way});
        }
        front.count = 0;
        for (size_t i = 0; i < halo->send_cells.count; i++)
            PUSH(front, halo->send_cells.items[i]);
        for (size_t i = 0; i < improved.count; i++) {
            LocalIndex cell = improved.items[i].cell;
            ways[cell] = improved.items[i].way;
            for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
                LocalIndex neighbor = grid_sides(grid, cell)[slot].neighbor;
                if (neighbor >= 0 && neighbor < grid->owned)
                    PUSH(front, neighbor);
            }
        }
        front.count = sort_unique(front.items, front.count);
    } while (team_sum(problem->team, (int64_t)improved.count) > 0);
    free(improved.items);
    free(front.items);
}

// The diagonal of the box about those boundaries, without the depth of an extruded mesh.
static double extent(const Problem *problem, int boundary) {
    double depth = INFINITY;
    for (LocalIndex cell = 0; cell < problem->grid->owned; cell++)
        depth = lesser(depth, norm(extrusion(problem, cell)));
    depth = team_min(problem->team, depth);
    double diagonal = box_diagonal(boundary_box(problem, boundary));
    return depth < diagonal ? sqrt(square(diagonal) - square(depth)) : diagonal;
}

// The lesser of the hydraulic diameter and the size of the walls; without walls, that of the mesh.
static double find_flow_size(const Problem *problem) {
    double diameter = problem->hydraulic_diameter;
    return diameter > 0 ? lesser(extent(problem, ALL_WALLS), diameter)
                        : extent(problem, ALL_BOUNDARIES);
}

// From each cell to the nearest source; without `states`, to the nearest wall. The result belongs
// to the caller.
static Vec3 *find_ways(const Problem *problem, const Primitive *states, bool developed) {
    const Grid *grid = problem->grid;
    const Vec3 nowhere = {1e100, 0, 0};
    Vec3 *ways = NEW(Vec3, (size_t)grid->total);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        ways[cell] = nowhere;
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            const Side *side = &grid_sides(grid, cell)[slot];
            Vec3 way = side_reach(grid, side);
            bool counts = states ? is_source(problem, states, cell, side, developed)
                                 : side->neighbor < 0 &&
                                       boundary_is_wall(boundary_at(problem, side->neighbor));
            if (counts && dot(way, way) < dot(ways[cell], ways[cell]))
                ways[cell] = way;
        }
    }
    spread_ways(problem, ways);
    return ways;
}

double find_source_distances(const Problem *problem, Cell *cells, bool developed) {
    const Grid *grid = problem->grid;
    Primitive *states = NEW(Primitive, (size_t)grid->total);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        states[cell] = cells[cell].state;
    halo_exchange(problem->halo, states, sizeof *states);
    Vec3 *ways = find_ways(problem, states, developed);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        cells[cell].source_distance = norm(ways[cell]);
    free(ways);
    free(states);
    return find_flow_size(problem);
}

// The width is four times the mean distance to a wall, which is the height of a channel. It is the
// same for a half model, and for one hole or many.
void measure_openings(const Problem *problem, Boundary *boundaries) {
    if (count_boundaries(problem->options, boundary_joins_vessel) == 0)
        return;
    Vec3 *ways = find_ways(problem, NULL, true);
    double widest = extent(problem, ALL_BOUNDARIES);
    for (int b = 0; b < problem->options->boundary_count; b++) {
        enum { AREA, WIDTH, SUMS };
        ExactSum sums[SUMS] = {0};
        for (LocalIndex o = 0; o < problem->open_count; o++) {
            const Face *face = open_face(problem, o);
            if (boundary_of(face->right) != b)
                continue;
            exact_sum_add(&sums[AREA], face->area);
            exact_sum_add(&sums[WIDTH], face->area * lesser(4 * norm(ways[face->left]), widest));
        }
        double totals[SUMS];
        team_total(problem->team, sums, SUMS, totals);
        boundaries[b].area = totals[AREA];
        boundaries[b].width = totals[AREA] > 0 ? totals[WIDTH] / totals[AREA] : 0;
    }
    free(ways);
}
