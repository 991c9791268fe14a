// In 3D the sides of the domain are meshed first, and then the space between them and the layers.
#include "mesh/generate/fill.h"

#include "base/files.h"
#include "base/text.h"
#include "mesh/generate/slivers.h"
#include "mesh/gmsh.h"

#include <string.h>

enum { SAMPLES_2D = 160, SAMPLES_3D = 40, GRID_GROWTH = 4 };

// Gmsh's points are those of the corners of the domain, and then those of the wall.
enum { FIRST_WALL_POINT = 9 };

typedef struct {
    const char *name, *folder;
    const Body *wall;
    const GlobalIndex *tops;
    const Surroundings *around;
    Elements *elements;
    int grids;
} Job;

static Vec3 top_of(const Job *job, uint32_t point) {
    return job->elements->nodes.items[job->tops[point]].position;
}

static bool is_on_mirror(const Job *job, uint32_t point) {
    return job->around->mirror != MIRROR_NONE &&
           coordinate_of(job->wall->points.items[point], job->around->mirror) == 0;
}

static bool write_grid(const Job *job, Box box, Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/sizes%d", job->folder, job->grids), error))
        return false;
    bool planar = job->wall->dimension == 2;
    int n = planar ? SAMPLES_2D : SAMPLES_3D, depth = planar ? 2 : n;
    Vec3 step = scale(1.0 / (n - 1), subtract(box.high, box.low));
    step.z *= (n - 1.0) / (depth - 1);
    fprintf(draft.stream, "%.17g %.17g %.17g\n%.17g %.17g %.17g\n%d %d %d\n", box.low.x, box.low.y,
            box.low.z, step.x, step.y, step.z, n, n, depth);
    for (int i = 0; i < n * n * depth; i++) {
        int x = i / depth / n, y = i / depth % n, z = i % depth;
        Vec3 at = {box.low.x + x * step.x, box.low.y + y * step.y,
                   planar ? 0 : box.low.z + z * step.z};
        fprintf(draft.stream, "%.5g\n", job->around->size_at(job->around->context, at));
    }
    return draft_commit(&draft, error);
}

static bool write_grids(Job *job, Error *error) {
    Box all = box_widened(job->around->domain, 0.01 * box_diagonal(job->around->domain));
    for (Box box = box_widened(job->around->detail, 0.01 * box_diagonal(job->around->detail));;
         box = box_widened(box, GRID_GROWTH * box_diagonal(box) / 2)) {
        job->grids++;
        if (!write_grid(job, (Box){highest(box.low, all.low), lowest(box.high, all.high)}, error))
            return false;
        if (box_distance(box, all.low) + box_distance(box, all.high) == 0)
            return true;
    }
}

static void script_sizes(const Job *job, FILE *script) {
    for (int g = 1; g <= job->grids; g++)
        fprintf(script,
                "Field[%d] = Structured; Field[%d].FileName = \"%s/sizes%d\";\n"
                "Field[%d].TextFormat = 1; Field[%d].SetOutsideValue = 1;\n"
                "Field[%d].OutsideValue = 1e22;\n",
                g, g, job->folder, g, g, g, g);
    fprintf(script,
            "Field[%d] = Min; Field[%d].FieldsList = {1:%d}; Background Field = %d;\n"
            "Geometry.AutoCoherence = 0; Mesh.SaveAll = 1; Mesh.OptimizeThreshold = 0.45;\n",
            job->grids + 1, job->grids + 1, job->grids, job->grids + 1);
}

// The bits of a corner's number, less 1, tell which of its coordinates are the high ones.
static void script_points(const Job *job, FILE *script) {
    Box box = job->around->domain;
    for (int k = 0; k < 1 << job->wall->dimension; k++)
        fprintf(script, "Point(%d) = {%.17g, %.17g, %.17g};\n", k + 1,
                k & 1 ? box.high.x : box.low.x, k & 2 ? box.high.y : box.low.y,
                k & 4 ? box.high.z : box.low.z);
    for (uint32_t i = 0; i < job->wall->points.count; i++) {
        Vec3 at = top_of(job, i);
        if (job->wall->dimension == 2 || is_on_mirror(job, i))
            fprintf(script, "Point(%u) = {%.17g, %.17g, %.17g};\n", FIRST_WALL_POINT + i, at.x,
                    at.y, at.z);
    }
}

typedef struct {
    uint32_t from, to;
} Edge;

static int compare_edges(const void *first, const void *second) {
    const Edge *a = first, *b = second;
    return a->from != b->from ? COMPARE(a->from, b->from) : COMPARE(a->to, b->to);
}

// The segments of an outline, or the open edges of a surface. Returns the last line's number.
static int script_rim(const Job *job, int line, FILE *script) {
    const Body *wall = job->wall;
    ARRAY(Edge) edges = {0};
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++)
        for (int k = 0; k < (wall->dimension == 2 ? 1 : 3); k++)
            PUSH(edges, (Edge){f->corners[k], f->corners[(k + 1) % 3]});
    sort(edges.items, edges.count, sizeof(Edge), compare_edges);
    for (const Edge *e = edges.items; e < edges.items + edges.count; e++) {
        if (bsearch(&(Edge){e->to, e->from}, edges.items, edges.count, sizeof *e, compare_edges))
            continue;
        line++;
        fprintf(script, "Line(%d) = {%u, %u}; Transfinite Curve{%d} = 2;\n", line,
                FIRST_WALL_POINT + e->to, FIRST_WALL_POINT + e->from, line);
    }
    free(edges.items);
    return line;
}

// Counterclockwise about the gas. On the axis, gas and bodies take turns.
static void script_plane(const Job *job, FILE *script) {
    fputs("Line(1) = {2, 4}; Line(2) = {4, 3}; Line(3) = {3, 1};\n", script);
    int line = 3;
    double reached = -INFINITY;
    for (uint32_t from = 1, turn = 0; from != 2; turn++) {
        uint32_t to = 2;
        double least = INFINITY;
        for (uint32_t i = 0; i < job->wall->points.count; i++)
            if (is_on_mirror(job, i) && top_of(job, i).x > reached && top_of(job, i).x < least) {
                least = top_of(job, i).x;
                to = FIRST_WALL_POINT + i;
            }
        if (turn % 2 == 0)
            fprintf(script, "Line(%d) = {%u, %u};\n", ++line, from, to);
        from = to;
        reached = least;
    }
    fprintf(script, "Curve Loop(1) = {1:%d}; Plane Surface(1) = {1};\n",
            script_rim(job, line, script));
}

static int box_line(int corner, int axis) {
    return 1 + 8 * axis + corner;
}

static void script_sides(const Job *job, FILE *script) {
    for (int axis = 0; axis < 3; axis++)
        for (int k = 0; k < 8; k++)
            if (!(k >> axis & 1))
                fprintf(script, "Line(%d) = {%d, %d};\n", box_line(k, axis), k + 1,
                        (k | 1 << axis) + 1);
    int before = box_line(7, 2), last = script_rim(job, before, script);
    for (int side = 0; side < 6; side++) {
        int axis = side / 2, u = (axis + 1) % 3, v = (axis + 2) % 3, base = side % 2 << axis;
        fprintf(script, "Curve Loop(%d) = {%d, %d, %d, %d", side + 1, box_line(base, u),
                box_line(base | 1 << u, v), -box_line(base | 1 << v, u), -box_line(base, v));
        if (side == 2 * job->around->mirror && last > before)
            fprintf(script, ", %d:%d", before + 1, last);
        fprintf(script, "}; Plane Surface(%d) = {%d};\n", side + 1, side + 1);
    }
}

static int compare_places(const void *first, const void *second) {
    Vec3 a = ((const Node *)first)->position, b = ((const Node *)second)->position;
    return a.x != b.x ? COMPARE(a.x, b.x) : a.y != b.y ? COMPARE(a.y, b.y) : COMPARE(a.z, b.z);
}

// Gmsh rounds the points that it puts on a plane.
static Vec3 snapped(Box domain, Vec3 at) {
    for (int k = 0; k < 6; k++) {
        double side = coordinate_of(k % 2 ? domain.high : domain.low, k / 2);
        if (fabs(coordinate_of(at, k / 2) - side) < 1e-12 * box_diagonal(domain))
            at = with_coordinate(at, k / 2, side);
    }
    return at;
}

// Gives Gmsh's elements our nodes, which it knows by their places, and adds those that are new.
static void adopt_nodes(const Job *job, Elements *made) {
    Elements *own = job->elements;
    size_t count = own->nodes.count;
    Node *known = NEW(Node, count);
    GlobalIndex *adopted = NEW(GlobalIndex, made->nodes.count);
    memcpy(known, own->nodes.items, count * sizeof *known);
    for (size_t i = 0; i < job->wall->points.count; i++) // a bare rail has unused nodes at its foot
        for (size_t j = i; j < count && job->tops[i] == (GlobalIndex)i;
             j += job->wall->points.count)
            if (compare_places(&known[j], &known[i]) == 0)
                known[j].tag = (GlobalIndex)i;
    sort(known, count, sizeof *known, compare_places);
    sort(made->nodes.items, made->nodes.count, sizeof(Node), compare_indices);
    for (size_t i = 0; i < made->nodes.count; i++) {
        Node node = {(GlobalIndex)own->nodes.count,
                     snapped(job->around->domain, made->nodes.items[i].position)};
        const Node *same = bsearch(&node, known, count, sizeof node, compare_places);
        adopted[i] = same ? same->tag : node.tag;
        if (!same)
            PUSH(own->nodes, node);
    }
    for (Element *e = made->elements.items; e < made->elements.items + made->elements.count; e++)
        for (int k = 0; k < shapes[e->shape].corner_count; k++) {
            const Node *node = bsearch(&e->nodes[k], made->nodes.items, made->nodes.count,
                                       sizeof *node, compare_indices);
            e->nodes[k] = node ? adopted[node - made->nodes.items] : 0;
        }
    free(adopted);
    free(known);
}

// Adds the simplices of this dimension that the script makes to `into`.
static bool run_script(const Job *job, int dimension, void (*geometry)(const Job *, FILE *),
                       Elements *into, Error *error) {
    char *text;
    size_t size, before = into->elements.count;
    FILE *script = open_memstream(&text, &size);
    script_sizes(job, script);
    if (dimension == 2)
        script_points(job, script);
    geometry(job, script);
    fclose(script);
    Elements made = {0};
    bool meshed = gmsh_mesh(job->name, text, dimension, &made, error);
    if (meshed)
        adopt_nodes(job, &made);
    for (size_t i = 0; i < made.elements.count && meshed; i++) {
        Element cell = made.elements.items[i];
        cell.group = 0;
        if (shapes[cell.shape].dimension == dimension)
            PUSH(into->elements, cell);
    }
    elements_release(&made);
    free(text);
    return meshed && (into->elements.count > before ||
                      fail(error, "%s: Gmsh made no cells about it", job->name));
}

// Gmsh fills what both its surfaces bound: the domain's sides are the first, and the layers' top
// the second.
static bool write_hull(const Job *job, Elements *hull, Error *error) {
    size_t sides = hull->elements.count;
    for (size_t f = 0; f < job->wall->facets.count; f++) {
        const uint32_t *c = job->wall->facets.items[f].corners;
        PUSH(hull->elements,
             (Element){.nodes = {job->tops[c[0]], job->tops[c[1]], job->tops[c[2]]}});
    }
    ARRAY(GlobalIndex) used = {0};
    for (size_t i = 0; i < 3 * hull->elements.count; i++)
        PUSH(used, hull->elements.items[i / 3].nodes[i % 3]);
    used.count = sort_unique(used.items, used.count);
    Draft draft;
    bool opened = draft_open(&draft, text_format("%s/hull.msh", job->folder), error);
    if (opened) {
        fprintf(draft.stream, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%zu\n", used.count);
        for (size_t i = 0; i < used.count; i++) {
            Vec3 at = job->elements->nodes.items[used.items[i]].position;
            fprintf(draft.stream, "%zu %.17g %.17g %.17g\n", i + 1, at.x, at.y, at.z);
        }
        fprintf(draft.stream, "$EndNodes\n$Elements\n%zu\n", hull->elements.count);
        for (size_t i = 0; i < hull->elements.count; i++) {
            fprintf(draft.stream, "%zu 2 2 0 %d", i + 1, i < sides ? 1 : 2);
            for (int k = 0; k < 3; k++)
                fprintf(draft.stream, " %zu",
                        1 + lower_bound(used.items, used.count, hull->elements.items[i].nodes[k]));
            fputc('\n', draft.stream);
        }
        fputs("$EndElements\n", draft.stream);
    }
    free(used.items);
    return opened && draft_commit(&draft, error);
}

static void script_volume(const Job *job, FILE *script) {
    fprintf(script, "Merge \"%s/hull.msh\"; Surface Loop(1) = {1, 2}; Volume(1) = {1};\n",
            job->folder);
}

bool fill_domain(const char *name, const Body *wall, const GlobalIndex *tops,
                 const Surroundings *surroundings, Elements *elements, Error *error) {
    char *folder = scratch_create(error);
    if (!folder)
        return false;
    Job job = {name, folder, wall, tops, surroundings, elements};
    Elements hull = {0};
    size_t layered = elements->elements.count;
    bool filled = write_grids(&job, error) &&
                  (wall->dimension == 2 ? run_script(&job, 2, script_plane, elements, error)
                                        : run_script(&job, 2, script_sides, &hull, error) &&
                                              write_hull(&job, &hull, error) &&
                                              run_script(&job, 3, script_volume, elements, error));
    if (filled && wall->dimension == 3)
        break_slivers(elements, layered);
    elements_release(&hull);
    scratch_remove(folder);
    return filled;
}
