// A sliver that lies on two faces of the boundary has no node to move, and often no edge to swap.
// So one of its inner edges is replaced by a new node, amid the tetrahedra about that edge.
#include "mesh/generate/slivers.h"

static const double sliver_quality = 0.2, least_gain = 1.1;

enum { PASSES = 4, SEARCH_STEPS = 60, MOST_IN_RING = 32 };

typedef struct {
    Elements *elements;
    size_t *starts, *cells; // the tetrahedra at node n are cells[starts[n]] up to starts[n + 1]
    bool *touched;          // nodes whose lists are out of date
} Links;

// The tetrahedra about an edge.
typedef struct {
    GlobalIndex ends[2];
    size_t cells[MOST_IN_RING];
    int count;
    Vec3 place; // of the new node
    double quality;
} Ring;

// The volume over that of a regular one with the same root mean square edge. The node `replaced`
// is taken to be at `place`.
static double quality_of(const Elements *elements, size_t cell, GlobalIndex replaced, Vec3 place) {
    Vec3 at[4];
    double squares = 0;
    for (int k = 0; k < 4; k++) {
        GlobalIndex node = elements->elements.items[cell].nodes[k];
        at[k] = node == replaced ? place : elements->nodes.items[node].position;
        for (int j = 0; j < k; j++)
            squares += square(norm(subtract(at[k], at[j])));
    }
    return sqrt(2) / pow(squares / 6, 1.5) *
           dot(cross(subtract(at[1], at[0]), subtract(at[2], at[0])), subtract(at[3], at[0]));
}

static Links link_nodes(Elements *elements, size_t first) {
    size_t nodes = elements->nodes.count, corners = 4 * (elements->elements.count - first);
    Links links = {elements, NEW(size_t, nodes + 2), NEW(size_t, corners), NEW(bool, nodes)};
    for (size_t i = 0; i < corners; i++)
        links.starts[elements->elements.items[first + i / 4].nodes[i % 4] + 2]++;
    for (size_t n = 0; n < nodes; n++)
        links.starts[n + 2] += links.starts[n + 1];
    for (size_t i = 0; i < corners; i++)
        links.cells[links.starts[elements->elements.items[first + i / 4].nodes[i % 4] + 1]++] =
            first + i / 4;
    return links;
}

// Returns false if the edge is on the boundary: the ring then has more nodes than cells.
static bool find_ring(const Links *links, Ring *ring) {
    GlobalIndex others[2 * MOST_IN_RING];
    size_t count = 0;
    for (size_t i = links->starts[ring->ends[0]]; i < links->starts[ring->ends[0] + 1]; i++) {
        const GlobalIndex *nodes = links->elements->elements.items[links->cells[i]].nodes;
        if (!holds_index(nodes, 4, ring->ends[1]))
            continue;
        if (ring->count == MOST_IN_RING)
            return false;
        ring->cells[ring->count++] = links->cells[i];
        for (int k = 0; k < 4; k++)
            if (!holds_index(ring->ends, 2, nodes[k]))
                others[count++] = nodes[k];
    }
    count = sort_unique(others, count);
    for (size_t i = 0; i < count; i++)
        ring->place = add_scaled(ring->place, 1.0 / (double)count,
                                 links->elements->nodes.items[others[i]].position);
    return count == (size_t)ring->count;
}

static double worst_after(const Elements *elements, const Ring *ring, Vec3 place) {
    double worst = INFINITY;
    for (int i = 0; i < 2 * ring->count; i++)
        worst = lesser(worst, quality_of(elements, ring->cells[i / 2], ring->ends[i % 2], place));
    return worst;
}

// By a compass search, from halfway between the edge and the middle of its ring.
static void place_node(const Elements *elements, Ring *ring) {
    Vec3 a = elements->nodes.items[ring->ends[0]].position,
         b = elements->nodes.items[ring->ends[1]].position;
    ring->place = add_scaled(scale(0.5, ring->place), 0.25, add(a, b));
    ring->quality = worst_after(elements, ring, ring->place);
    double stride = norm(subtract(a, b)) / 5;
    for (int step = 0; step < SEARCH_STEPS; step++) {
        bool moved = false;
        for (int way = 0; way < 6; way++) {
            Vec3 tried =
                add(ring->place, with_coordinate((Vec3){0}, way / 2, way % 2 ? stride : -stride));
            double quality = worst_after(elements, ring, tried);
            if (quality > ring->quality) {
                ring->quality = quality;
                ring->place = tried;
                moved = true;
            }
        }
        stride *= moved ? 1 : 0.7;
    }
}

static void split_ring(const Links *links, const Ring *ring) {
    Elements *elements = links->elements;
    GlobalIndex node = (GlobalIndex)elements->nodes.count;
    PUSH(elements->nodes, (Node){node, ring->place});
    for (int i = 0; i < ring->count; i++) {
        Element *cell = &elements->elements.items[ring->cells[i]], twin = *cell;
        for (int k = 0; k < 4; k++) {
            links->touched[twin.nodes[k]] = true;
            cell->nodes[k] = twin.nodes[k] == ring->ends[0] ? node : twin.nodes[k];
            twin.nodes[k] = twin.nodes[k] == ring->ends[1] ? node : twin.nodes[k];
        }
        PUSH(elements->elements, twin);
    }
}

static bool break_sliver(const Links *links, size_t cell, size_t known_nodes) {
    const Elements *elements = links->elements;
    const GlobalIndex *nodes = elements->elements.items[cell].nodes;
    Ring best = {.quality = least_gain * greater(quality_of(elements, cell, -1, (Vec3){0}), 0)};
    if (best.quality > least_gain * sliver_quality)
        return false;
    for (int k = 0; k < 4; k++)
        if ((size_t)nodes[k] >= known_nodes || links->touched[nodes[k]])
            return false;
    for (int pair = 0; pair < 16; pair++) {
        Ring ring = {{nodes[pair / 4], nodes[pair % 4]}};
        if (pair / 4 >= pair % 4 || !find_ring(links, &ring))
            continue;
        place_node(elements, &ring);
        best = ring.quality > best.quality ? ring : best;
    }
    if (best.count > 0)
        split_ring(links, &best);
    return best.count > 0;
}

void break_slivers(Elements *elements, size_t first) {
    for (int pass = 0, broken = 1; pass < PASSES && broken > 0; pass++) {
        Links links = link_nodes(elements, first);
        size_t nodes = elements->nodes.count, cells = elements->elements.count;
        broken = 0;
        for (size_t cell = first; cell < cells; cell++)
            broken += break_sliver(&links, cell, nodes);
        free(links.starts);
        free(links.cells);
        free(links.touched);
    }
}
