#include "case/earlier_run.h"

#include "case/makeup.h"
#include "case/mirrors.h"
#include "parallel/seal.h"

// The earlier mesh passes through in chunks, so that no rank holds all of it.
enum { CHUNK = 1 << 16, LEAF = 8 };

typedef struct {
    Vec3 centroid;
    double density, temperature;
    Vec3 velocity;
    double radius; // from the centroid to the farthest corner
    Makeup makeup;
} FlowPoint;

static const Member flow_members[] = {
    MEMBER(FlowPoint, "centroid", centroid, STORED_DOUBLE),
    MEMBER(FlowPoint, "density", density, STORED_DOUBLE),
    MEMBER(FlowPoint, "temperature", temperature, STORED_DOUBLE),
    MEMBER(FlowPoint, "velocity", velocity, STORED_DOUBLE),
    {0},
};

// A checkpoint of version 1 has neither of these.
static const Member radius_members[] = {MEMBER(FlowPoint, "radius", radius, STORED_DOUBLE), {0}};
static const Member mirror_members[] = {{"mirrors", STORED_DOUBLE, 0, sizeof(Mirror)}, {0}};

// Only that of a real gas has these.
static const Member makeup_members[] = {MEMBER(FlowPoint, "makeup", makeup, STORED_DOUBLE), {0}};
static const Member mixture_members[] = {
    {"mixture", STORED_INT64, 0, sizeof(int64_t), .optional = true}, {0}};

// A cell covers the points within this many of its radii, which allows for a curved boundary that
// two meshes cut into different facets.
static const double cover_radii = 1.5;

// 1 if the mesh is axisymmetric, and otherwise its dimension.
static const Member space_members[] = {{"space", STORED_INT64, 0, sizeof(int64_t)}, {0}};
enum { AXISYMMETRIC = 1 };

static double cell_radius(const Grid *grid, LocalIndex cell) {
    const MeshCell *record = &grid->records[cell];
    double radius = 0;
    for (int k = 0; k < shapes[record->shape].corner_count; k++)
        radius = greater(radius, norm(subtract(record->corners[k], grid->cells[cell].centroid)));
    return radius;
}

void earlier_run_write(Archive *archive, const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    FlowPoint *points = NEW(FlowPoint, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Primitive s = solver_mean_state(solver, cell);
        points[cell] = (FlowPoint){grid->cells[cell].centroid, s.density,
                                   s.theta / solver_gas_constant(solver, cell, MAKEUP_MEAN),
                                   s.velocity, cell_radius(grid, cell)};
        if (solver->options.mixture)
            points[cell].makeup = solver_makeup(solver, cell, MAKEUP_MEAN);
    }
    int64_t space = grid->axisymmetric ? AXISYMMETRIC : grid->dimension;
    archive_shared(archive, "flow", space_members, &space, 1, sizeof space);
    archive_rows(archive, "flow", flow_members, points, (size_t)grid->owned, sizeof *points);
    archive_rows(archive, "flow", radius_members, points, (size_t)grid->owned, sizeof *points);
    if (solver->options.mixture) {
        int64_t mixture = gas_fingerprint(&solver->options);
        archive_shared(archive, "flow", mixture_members, &mixture, 1, sizeof mixture);
        archive_rows(archive, "flow", makeup_members, points, (size_t)grid->owned, sizeof *points);
    }
    Mirrors mirrors = mirrors_find(solver);
    archive_shared(archive, "flow", mirror_members, mirrors.items, mirrors.count, sizeof(Mirror));
    free(mirrors.items);
    free(points);
}

// Points that follow the cell order lie together, so halving their range again and again makes a
// tree of boxes. The children of node n are 2n and 2n + 1.
typedef struct {
    FlowPoint points[CHUNK];
    Box boxes[4 * CHUNK / LEAF];
    double radii[4 * CHUNK / LEAF]; // the greatest of each box's cells
} Tree;

static Box build(Tree *tree, size_t node, size_t first, size_t count) {
    Box box = empty_box();
    double radius = 0;
    if (count > LEAF) {
        Box other = build(tree, 2 * node, first, count / 2);
        box = box_with(
            box_with(build(tree, 2 * node + 1, first + count / 2, count - count / 2), other.low),
            other.high);
        radius = greater(tree->radii[2 * node], tree->radii[2 * node + 1]);
    }
    for (size_t i = first; i < first + count && count <= LEAF; i++) {
        box = box_with(box, tree->points[i].centroid);
        radius = greater(radius, tree->points[i].radius);
    }
    tree->radii[node] = radius;
    return tree->boxes[node] = box;
}

typedef struct {
    Image image; // of the cell's centroid in the earlier mesh
    double distance;
    FlowPoint found;
    bool covered;
} Search;

static void search_tree(const Tree *tree, size_t node, size_t first, size_t count, Search *search) {
    if (box_distance(tree->boxes[node], search->image.point) >= search->distance)
        return;
    for (size_t i = first; i < first + count && count <= LEAF; i++) {
        double distance = norm(subtract(tree->points[i].centroid, search->image.point));
        if (distance < search->distance) {
            search->distance = distance;
            search->found = tree->points[i];
        }
    }
    if (count <= LEAF)
        return;
    size_t nearer = box_distance(tree->boxes[2 * node + 1], search->image.point) <
                    box_distance(tree->boxes[2 * node], search->image.point);
    for (size_t visit = 0, half = nearer; visit < 2; visit++, half = 1 - half)
        search_tree(tree, 2 * node + half, first + half * (count / 2),
                    half ? count - count / 2 : count / 2, search);
}

static bool covers(const Tree *tree, size_t node, size_t first, size_t count, Vec3 point) {
    if (box_distance(tree->boxes[node], point) > cover_radii * tree->radii[node])
        return false;
    if (count > LEAF)
        return covers(tree, 2 * node, first, count / 2, point) ||
               covers(tree, 2 * node + 1, first + count / 2, count - count / 2, point);
    for (size_t i = first; i < first + count; i++)
        if (norm(subtract(tree->points[i].centroid, point)) <= cover_radii * tree->points[i].radius)
            return true;
    return false;
}

// A 2D mesh covers every z.
static Vec3 within_space(Vec3 point, int64_t space) {
    return space == 3 ? point : (Vec3){point.x, point.y, 0};
}

// Without the cells' sizes, the mesh is taken to fill the box about its centroids, and a margin of
// a tenth or of one mean cell.
static bool box_covers(Box box, size_t cells, int64_t space, Vec3 point) {
    double margin = greater(0.1, pow((double)cells, space == 3 ? -1.0 / 3 : -0.5));
    return box_distance(box, point) <= margin * box_diagonal(box);
}

static void search_file(Archive *archive, int64_t space, Search *searches, LocalIndex count) {
    Tree *tree = NEW(Tree, 1);
    size_t total = archive_row_count(archive, "flow/centroid", sizeof(Vec3));
    bool has_radii = archive_has(archive, "flow/radius");
    Box whole = empty_box();
    for (size_t first = 0; first < total && !archive->failed; first += CHUNK) {
        size_t held = total - first < CHUNK ? total - first : CHUNK;
        Slab slab = {first, held, total};
        archive_slab(archive, "flow", flow_members, slab, tree->points, sizeof(FlowPoint));
        if (has_radii)
            archive_slab(archive, "flow", radius_members, slab, tree->points, sizeof(FlowPoint));
        if (archive_has(archive, "flow/makeup"))
            archive_slab(archive, "flow", makeup_members, slab, tree->points, sizeof(FlowPoint));
        Box box = build(tree, 1, 0, held);
        whole = box_with(box_with(whole, box.low), box.high);
        for (Search *search = searches; search < searches + count; search++) {
            search_tree(tree, 1, 0, held, search);
            search->covered = search->covered ||
                              covers(tree, 1, 0, held, within_space(search->image.point, space));
        }
    }
    for (Search *search = searches; search < searches + count && !has_radii; search++)
        search->covered = box_covers(whole, total, space, within_space(search->image.point, space));
    free(tree);
}

static Mirrors read_mirrors(Archive *archive) {
    Mirrors mirrors = {0};
    if (!archive_has(archive, "flow/mirrors"))
        return mirrors;
    mirrors.count = archive_row_count(archive, "flow/mirrors", sizeof(Mirror));
    mirrors.items = NEW(Mirror, mirrors.count);
    archive_shared(archive, "flow", mirror_members, mirrors.items, mirrors.count, sizeof(Mirror));
    return mirrors;
}

static void warn_of_gaps(const char *path, const Domain *domain, const Search *searches,
                         Warnings *warnings) {
    int64_t outside = 0;
    Box box = empty_box();
    for (LocalIndex cell = 0; cell < domain->grid.owned; cell++) {
        outside += !searches[cell].covered;
        box = searches[cell].covered ? box : box_with(box, domain->grid.cells[cell].centroid);
    }
    outside = team_sum(domain->team, outside);
    MPI_Allreduce(MPI_IN_PLACE, &box.low, 3, MPI_DOUBLE, MPI_MIN, domain->team.comm);
    MPI_Allreduce(MPI_IN_PLACE, &box.high, 3, MPI_DOUBLE, MPI_MAX, domain->team.comm);
    if (outside > 0)
        warnings_add(warnings, "initial_not_covered",
                     "%lld of %lld cells, between (%.4g, %.4g, %.4g) and (%.4g, %.4g, %.4g), lie "
                     "outside the mesh of %s and start from its nearest cell; check that the two "
                     "meshes have the same scale and axes, or allow a full transient",
                     (long long)outside, (long long)domain_cells(domain), box.low.x, box.low.y,
                     box.low.z, box.high.x, box.high.y, box.high.z, path);
}

static Makeup given_makeup(const SolverOptions *options, double temperature) {
    Makeup makeup = options->freestream_makeup;
    for (int b = options->boundary_count; b-- > 0 && !options->has_freestream;)
        if (boundary_is_open(&options->boundaries[b]) && options->boundaries[b].state.theta > 0)
            makeup = options->boundaries[b].makeup;
    makeup.fractions[0] += options->mixture->count == 1 && makeup.fractions[0] == 0;
    warm_makeup(options->mixture, &makeup, temperature, temperature);
    return makeup;
}

bool earlier_run_read(const char *path, const Solver *solver, Primitive *states, Makeup *makeups,
                      Warnings *warnings, Error *error) {
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    if (!seal_verify(team, path, error))
        return error_advise(error, "set `initial` to an intact checkpoint");
    Archive archive;
    int64_t space = 0, mixture = 0;
    archive_open(&archive, team, path, false);
    archive_shared(&archive, "flow", mixture_members, &mixture, 1, sizeof mixture);
    archive_shared(&archive, "flow", space_members, &space, 1, sizeof space);
    // A 3D case takes an axisymmetric flow turned about the axis.
    bool turned = space == AXISYMMETRIC && grid->dimension == 3, sound = true;
    Mirrors mirrors = read_mirrors(&archive);
    Search *searches = NEW(Search, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Vec3 at = grid->cells[cell].centroid;
        searches[cell] = (Search){
            mirrors_fold(&mirrors, turned ? (Vec3){at.x, hypot(at.y, at.z), 0} : at), INFINITY};
    }
    free(mirrors.items);
    search_file(&archive, space, searches, grid->owned);
    warn_of_gaps(path, &solver->domain, searches, warnings);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        FlowPoint p = searches[cell].found;
        p.velocity = image_unfold(&searches[cell].image, p.velocity);
        double angle =
            turned ? atan2(grid->cells[cell].centroid.z, grid->cells[cell].centroid.y) : 0;
        Vec3 velocity = {p.velocity.x, cos(angle) * p.velocity.y - sin(angle) * p.velocity.z,
                         sin(angle) * p.velocity.y + cos(angle) * p.velocity.z};
        double gas_constant = solver->options.gas.gas_constant;
        if (solver->options.mixture) {
            makeups[cell] = mixture == gas_fingerprint(&solver->options)
                                ? p.makeup
                                : given_makeup(&solver->options, p.temperature);
            gas_constant = mixture_gas_constant(solver->options.mixture, makeups[cell].fractions);
        }
        states[cell] = (Primitive){p.density, velocity, p.temperature * gas_constant};
        sound &= p.density > 0 && states[cell].theta > 0 &&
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
