#include "case/earlier_run.h"

#include "parallel/seal.h"

// The earlier mesh passes through in chunks, so that no rank holds all of it.
enum { CHUNK = 1 << 16, LEAF = 8 };

typedef struct {
    Vec3 centroid;
    double density, temperature;
    Vec3 velocity;
} FlowPoint;

static const Member flow_members[] = {
    MEMBER(FlowPoint, "centroid", centroid, STORED_DOUBLE),
    MEMBER(FlowPoint, "density", density, STORED_DOUBLE),
    MEMBER(FlowPoint, "temperature", temperature, STORED_DOUBLE),
    MEMBER(FlowPoint, "velocity", velocity, STORED_DOUBLE),
    {0},
};

// 1 if the mesh is axisymmetric, and otherwise its dimension.
static const Member space_members[] = {{"space", STORED_INT64, 0, sizeof(int64_t)}, {0}};
enum { AXISYMMETRIC = 1 };

void earlier_run_write(Archive *archive, const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    FlowPoint *points = NEW(FlowPoint, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        // One noisy step is worse than the moving average.
        Conserved w = solver->clock.averaging.steps ? solver_mean(solver, cell).conserved
                                                    : solver->cells[cell].smooth;
        bool repaired;
        Primitive s = physical_state(solver, w, solver->cells[cell].state, &repaired);
        points[cell] = (FlowPoint){grid->cells[cell].centroid, s.density,
                                   s.theta / solver->options.gas.gas_constant, s.velocity};
    }
    int64_t space = grid->axisymmetric ? AXISYMMETRIC : grid->dimension;
    archive_shared(archive, "flow", space_members, &space, 1, sizeof space);
    archive_rows(archive, "flow", flow_members, points, (size_t)grid->owned, sizeof *points);
    free(points);
}

// Points that follow the cell order lie together, so halving their range again and again makes a
// tree of boxes. The children of node n are 2n and 2n + 1.
typedef struct {
    FlowPoint points[CHUNK];
    Box boxes[4 * CHUNK / LEAF];
} Tree;

static Box build(Tree *tree, size_t node, size_t first, size_t count) {
    Box box = empty_box();
    if (count > LEAF) {
        Box other = build(tree, 2 * node, first, count / 2);
        box = box_with(
            box_with(build(tree, 2 * node + 1, first + count / 2, count - count / 2), other.low),
            other.high);
    }
    for (size_t i = first; i < first + count && count <= LEAF; i++)
        box = box_with(box, tree->points[i].centroid);
    return tree->boxes[node] = box;
}

typedef struct {
    Vec3 target;
    double distance;
    FlowPoint found;
} Search;

static double box_distance(Box box, Vec3 point) {
    return norm(subtract(point, lowest(highest(point, box.low), box.high)));
}

static void search_tree(const Tree *tree, size_t node, size_t first, size_t count, Search *search) {
    if (box_distance(tree->boxes[node], search->target) >= search->distance)
        return;
    for (size_t i = first; i < first + count && count <= LEAF; i++) {
        double distance = norm(subtract(tree->points[i].centroid, search->target));
        if (distance < search->distance)
            *search = (Search){search->target, distance, tree->points[i]};
    }
    if (count <= LEAF)
        return;
    size_t nearer = box_distance(tree->boxes[2 * node + 1], search->target) <
                    box_distance(tree->boxes[2 * node], search->target);
    for (size_t visit = 0, half = nearer; visit < 2; visit++, half = 1 - half)
        search_tree(tree, 2 * node + half, first + half * (count / 2),
                    half ? count - count / 2 : count / 2, search);
}

static void search_file(Archive *archive, Search *searches, LocalIndex count) {
    Tree *tree = NEW(Tree, 1);
    size_t total = archive_row_count(archive, "flow/centroid", sizeof(Vec3));
    for (size_t first = 0; first < total && !archive->failed; first += CHUNK) {
        size_t held = total - first < CHUNK ? total - first : CHUNK;
        archive_slab(archive, "flow", flow_members, (Slab){first, held, total}, tree->points,
                     sizeof(FlowPoint));
        build(tree, 1, 0, held);
        for (LocalIndex cell = 0; cell < count; cell++)
            search_tree(tree, 1, 0, held, &searches[cell]);
    }
    free(tree);
}

bool earlier_run_read(const char *path, const Solver *solver, Primitive *states, Error *error) {
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    if (!seal_verify(team, path, error))
        return error_advise(error, "set `initial` to an intact checkpoint");
    Archive archive;
    int64_t space = 0;
    archive_open(&archive, team, path, false);
    archive_shared(&archive, "flow", space_members, &space, 1, sizeof space);
    // A 3D case takes an axisymmetric flow turned about the axis.
    bool turned = space == AXISYMMETRIC && grid->dimension == 3, sound = true;
    Search *searches = NEW(Search, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Vec3 at = grid->cells[cell].centroid;
        searches[cell] = (Search){turned ? (Vec3){at.x, hypot(at.y, at.z), 0} : at, INFINITY};
    }
    search_file(&archive, searches, grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        FlowPoint p = searches[cell].found;
        double angle =
            turned ? atan2(grid->cells[cell].centroid.z, grid->cells[cell].centroid.y) : 0;
        Vec3 velocity = {p.velocity.x, cos(angle) * p.velocity.y - sin(angle) * p.velocity.z,
                         sin(angle) * p.velocity.y + cos(angle) * p.velocity.z};
        states[cell] =
            (Primitive){p.density, velocity, p.temperature * solver->options.gas.gas_constant};
        sound &= p.density > 0 && p.temperature > 0 &&
                 isfinite(p.density + p.temperature + norm(velocity));
    }
    free(searches);
    return team_agree(
        team,
        (archive_close(&archive) && sound) ||
            refuse(error, "%s: holds no flow to start from; set `initial` to a run's checkpoint.h5",
                   path),
        error);
}
