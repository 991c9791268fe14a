// The distance from each cell to what drives the gas out of equilibrium: walls, inflows that differ
// from the gas that they meet, and places where the initial state is not uniform.
#include "solver/work.h"

static bool differ(const Variables *a, const Variables *b) {
    const double tolerance = 1e-9;
    return fabs(a->of[PRESSURE] - b->of[PRESSURE]) > tolerance * a->of[PRESSURE] ||
           fabs(a->of[THETA] - b->of[THETA]) > tolerance * a->of[THETA] ||
           norm(subtract(velocity_of(a), velocity_of(b))) > tolerance * sqrt(a->of[THETA]);
}

static bool is_source(const Solver *solver, LocalIndex cell, const Side *side, bool developed) {
    const Variables *own = &solver->work->states[cell].values;
    if (side->neighbor >= 0)
        return !developed && differ(own, &solver->work->states[side->neighbor].values);
    const Boundary *boundary = solver_boundary(solver, side->neighbor);
    Variables given = to_variables(boundary->state),
              stream = to_variables(solver->options.freestream);
    const Variables *met = developed && solver->options.has_freestream ? &stream : own;
    return boundary->kind == BOUNDARY_WALL ||
           (boundary->kind == BOUNDARY_FARFIELD && differ(met, &given));
}

// The shortest way from a cell to a source, among its own and those that its neighbours know.
static Vec3 shortest_way(const Solver *solver, const Vec3 *ways, LocalIndex cell) {
    const Grid *grid = &solver->domain.grid;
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
static void spread_ways(Solver *solver, Vec3 *ways) {
    const Grid *grid = &solver->domain.grid;
    Halo *halo = &solver->domain.halo;
    ARRAY(GlobalIndex) front = {0};
    ARRAY(Improvement) improved = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        PUSH(front, cell);
    do {
        halo_exchange(halo, ways, sizeof *ways);
        improved.count = 0;
        for (size_t i = 0; i < front.count; i++) {
            LocalIndex cell = (LocalIndex)front.items[i];
            Vec3 way = shortest_way(solver, ways, cell);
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
    } while (team_sum(solver->domain.team, (int64_t)improved.count) > 0);
    free(improved.items);
    free(front.items);
}

// The diagonal of the box about those boundaries, without the depth of an extruded mesh.
static double extent(const Solver *solver, int boundary) {
    double depth = INFINITY;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        depth = lesser(depth, norm(extrusion(solver, cell)));
    depth = team_min(solver->domain.team, depth);
    double diagonal = box_diagonal(solver_bounds(solver, boundary));
    return depth < diagonal ? sqrt(square(diagonal) - square(depth)) : diagonal;
}

double hydraulic_diameter(const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    enum { VOLUME, WALL_AREA, SUMS };
    ExactSum sums[SUMS] = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        exact_sum_add(&sums[VOLUME], grid->cells[cell].volume);
    for (LocalIndex w = 0; w < solver->wall_count; w++)
        exact_sum_add(&sums[WALL_AREA], grid->faces[solver->wall_faces[w]].area);
    double totals[SUMS];
    team_total(solver->domain.team, sums, SUMS, totals);
    return totals[WALL_AREA] > 0 ? 4 * totals[VOLUME] / totals[WALL_AREA] : 0;
}

// The lesser of the hydraulic diameter and the size of the walls; without walls, that of the mesh.
static double find_flow_size(const Solver *solver) {
    double diameter = solver->work->hydraulic_diameter;
    return diameter > 0 ? lesser(extent(solver, ALL_WALLS), diameter)
                        : extent(solver, ALL_BOUNDARIES);
}

void find_source_distances(Solver *solver, bool developed, double *flow_size) {
    const Grid *grid = &solver->domain.grid;
    const Vec3 nowhere = {1e100, 0, 0};
    Vec3 *ways = NEW(Vec3, (size_t)grid->total);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        ways[cell] = nowhere;
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            const Side *side = &grid_sides(grid, cell)[slot];
            Vec3 way = side_reach(grid, side);
            if (is_source(solver, cell, side, developed) &&
                dot(way, way) < dot(ways[cell], ways[cell]))
                ways[cell] = way;
        }
    }
    spread_ways(solver, ways);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        solver->cells[cell].source_distance = norm(ways[cell]);
    free(ways);
    *flow_size = find_flow_size(solver);
}
