#include "mesh/bisect/bows.h"

#include "mesh/bisect/boundary.h"
#include "mesh/bisect/limits.h"
#include "mesh/bisect/split.h"

typedef struct {
    size_t source;   // 1 + the boundary edge that it follows; 0 if none
    double distance; // from that, along the band
    Vec3 bow;        // before any backing off
} Carried;

// A wall layer is often thinner than the bow, so the whole stack must move. Spreads from the bowed
// edges along their bands, a layer at a time. An edge on another boundary moves only along that.
static Carried *carry(const Edges *edges, const size_t *turns) {
    EdgeCurve *curves = boundary_curves(edges);
    Carried *carried = NEW(Carried, edges->count);
    size_t *queue = NEW(size_t, edges->count), end = 0;
    for (size_t e = 0; e < edges->count; e++)
        if (turns[edges->bands[e]] && norm(curves[e].bow) > 0) {
            carried[e] = (Carried){e + 1, 0, curves[e].bow};
            queue[end++] = e;
        }
    for (size_t next = 0; next < end; next++) {
        size_t from = queue[next], source = carried[from].source - 1;
        GlobalIndex base = (GlobalIndex)(from * edges->count);
        for (size_t l = lower_bound(edges->links.items, edges->links.count, base);
             l < edges->links.count && edges->links.items[l] - base < (GlobalIndex)edges->count;
             l++) {
            size_t to = (size_t)(edges->links.items[l] - base);
            double distance = carried[from].distance +
                              norm(subtract(edges->middles[to], edges->middles[from])),
                   share = 1 - distance / (CARRY_LENGTHS * edges->lengths[source]);
            if (carried[to].source || share <= 0 || curves[to].sharp)
                continue;
            carried[to] =
                (Carried){source + 1, distance,
                          tangential(scale(share, curves[source].bow), curves[to].normal)};
            queue[end++] = to;
        }
    }
    free(queue);
    free(curves);
    return carried;
}

// What the edges at a corner span, with either sign; 0 at a pyramid's apex.
static double corner_volume(const ShapeEdges *own, const MeshCell *cell, int corner) {
    Vec3 arms[MAX_CORNERS] = {[2] = {0, 0, 1}};
    int count = 0;
    for (int k = 0; k < MAX_CORNERS; k++)
        if (own->between[corner][k] != NO_EDGE)
            arms[count++] = subtract(cell->corners[k], cell->corners[corner]);
    return count > 3 ? 0 : dot(cross(arms[0], arms[1]), arms[2]);
}

static bool folds(const Edges *edges, const size_t *turns, const Vec3 *bows, size_t cell) {
    Pieces pieces;
    split_cell(edges, turns, cell, &pieces);
    for (const Piece *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
        MeshCell straight = piece_cell(edges, NULL, cell, piece),
                 bowed = piece_cell(edges, bows, cell, piece);
        const ShapeEdges *own = &edges->of_shape[piece->shape];
        for (int k = 0; k < shapes[piece->shape].corner_count; k++) {
            double before = corner_volume(own, &straight, k);
            if (corner_volume(own, &bowed, k) * before < LEAST_CORNER_SHARE * square(before))
                return true;
        }
    }
    return false;
}

// Marks the sources of the bows in every cell that folds, of those with an edge that has `changed`.
static bool blame(const Edges *edges, const size_t *turns, const Carried *carried, const Vec3 *bows,
                  const bool *changed, bool *blamed) {
    bool any = false;
    for (size_t i = 0; i < edges->mesh->cells.count; i++) {
        const size_t *own = edges->of_cell[i];
        int count = cell_edges(edges, i)->count;
        bool suspect = false;
        for (int k = 0; k < count; k++)
            suspect |= changed[own[k]];
        if (!suspect || !folds(edges, turns, bows, i))
            continue;
        for (int k = 0; k < count; k++)
            if (norm(bows[own[k]]) > 0)
                any = blamed[carried[own[k]].source - 1] = true;
    }
    return any;
}

// A whole stack backs off together, since its layers would fold if only one did.
Vec3 *find_bows(const Edges *edges, const size_t *turns) {
    Carried *carried = carry(edges, turns);
    Vec3 *bows = NEW(Vec3, edges->count);
    bool *changed = NEW(bool, edges->count), *blamed = NEW(bool, edges->count);
    for (size_t e = 0; e < edges->count; e++) {
        bows[e] = carried[e].bow;
        changed[e] = carried[e].source;
    }
    while (blame(edges, turns, carried, bows, changed, blamed)) {
        for (size_t e = 0; e < edges->count; e++) {
            changed[e] = carried[e].source && blamed[carried[e].source - 1];
            if (changed[e])
                bows[e] = scale(
                    norm(bows[e]) / 2 > LEAST_BOW_SHARE * norm(carried[e].bow) ? 0.5 : 0, bows[e]);
        }
        for (size_t e = 0; e < edges->count; e++)
            blamed[e] = false;
    }
    free(blamed);
    free(changed);
    free(carried);
    return bows;
}
