// Chooses the edges, splits the cells, and joins their pieces into a mesh.
#include "mesh/bisect.h"

#include "mesh/bisect/bows.h"
#include "mesh/bisect/choose.h"
#include "mesh/bisect/split.h"
#include "mesh/faces.h"
#include "mesh/geometry.h"
#include "mesh/order.h"

// The greatest that any of an edge's cells gives it.
static double *edge_needs(const Edges *edges, EdgeNeed *need, const void *context) {
    double *needs = NEW(double, edges->count);
    for (size_t i = 0; i < edges->mesh->cells.count; i++) {
        const ShapeEdges *own = cell_edges(edges, i);
        for (int k = 0; k < own->count; k++) {
            double *most = &needs[edges->of_cell[i][k]];
            *most = greater(need(context, i, own->ends[k][0], own->ends[k][1]), *most);
        }
    }
    return needs;
}

// Until the pieces are joined, a face's neighbour is the boundary of the cell's face that it lies
// in; or else 1 + cell * MAX_FACES + slot for that face; or 0 inside the cell.
static GlobalIndex face_origin(const Mesh *mesh, size_t cell, const Piece *piece, int slot) {
    const MeshCell *whole = &mesh->cells.items[cell];
    const ShapeFace *face = &shapes[piece->shape].faces[slot];
    unsigned spanned = 0;
    for (int k = 0; k < face->corner_count; k++)
        spanned |= piece->corners[face->corners[k]];
    for (int old = 0; old < shapes[whole->shape].face_count; old++) {
        const ShapeFace *candidate = &shapes[whole->shape].faces[old];
        unsigned outside = spanned;
        for (int k = 0; k < candidate->corner_count; k++)
            outside &= ~(1u << candidate->corners[k]);
        if (!outside)
            return whole->neighbors[old] < 0 ? whole->neighbors[old]
                                             : 1 + (GlobalIndex)cell * MAX_FACES + old;
    }
    return 0;
}

static void add_pieces(const Edges *edges, const size_t *turns, const Vec3 *bows, Mesh *finer) {
    for (size_t i = 0; i < edges->mesh->cells.count; i++) {
        Pieces pieces;
        split_cell(edges, turns, i, &pieces);
        for (const Piece *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
            MeshCell cell = piece_cell(edges, bows, i, piece);
            for (int k = 0; k < shapes[cell.shape].corner_count; k++)
                cell.nodes[k] = piece_node(edges, i, piece->corners[k]);
            for (int slot = 0; slot < shapes[cell.shape].face_count; slot++)
                cell.neighbors[slot] = face_origin(edges->mesh, i, piece, slot);
            PUSH(finer->cells, cell);
        }
    }
}

// Old nodes keep their numbers, and the new ones follow.
static void number_nodes(Mesh *finer) {
    ARRAY(GlobalIndex) keys = {0};
    GlobalIndex first = 0;
    for (size_t i = 0; i < finer->cells.count; i++)
        for (int k = 0; k < MAX_CORNERS; k++) {
            GlobalIndex node = finer->cells.items[i].nodes[k];
            first = node >= first ? node + 1 : first;
            if (node < 0)
                PUSH(keys, node);
        }
    keys.count = sort_unique(keys.items, keys.count);
    for (size_t i = 0; i < finer->cells.count && keys.count > 0; i++)
        for (int k = 0; k < MAX_CORNERS; k++) {
            GlobalIndex *node = &finer->cells.items[i].nodes[k];
            if (*node < 0)
                *node = first + (GlobalIndex)lower_bound(keys.items, keys.count, *node);
        }
    free(keys.items);
}

static void inherit_inner_patches(const Mesh *mesh, Mesh *finer) {
    finer->inner = NEW(InnerPatches, finer->cells.count);
    for (size_t i = 0; i < finer->cells.count; i++)
        for (int slot = 0; slot < MAX_FACES; slot++) {
            GlobalIndex origin = finer->cells.items[i].neighbors[slot] - 1;
            if (origin < 0)
                continue;
            const InnerPatches *old = &mesh->inner[origin / MAX_FACES];
            finer->inner[i].own[slot] = old->own[origin % MAX_FACES];
            finer->inner[i].opposite[slot] = old->opposite[origin % MAX_FACES];
        }
}

typedef struct {
    FaceKey key;
    GlobalIndex cell;
    uint8_t slot;
} OpenFace;

static bool join_pieces(Mesh *finer, Error *error) {
    MeshCell *cells = finer->cells.items;
    ARRAY(OpenFace) faces = {0};
    for (size_t i = 0; i < finer->cells.count; i++)
        for (int slot = 0; slot < shapes[cells[i].shape].face_count; slot++)
            if (cells[i].neighbors[slot] >= 0)
                PUSH(faces,
                     (OpenFace){face_key(cells[i].nodes, &shapes[cells[i].shape].faces[slot]),
                                (GlobalIndex)i, (uint8_t)slot});
    sort(faces.items, faces.count, sizeof(OpenFace), compare_face_keys);
    bool joined = true;
    for (size_t f = 0; f < faces.count && joined; f += 2) {
        const OpenFace *pair = &faces.items[f];
        joined = f + 1 < faces.count && compare_face_keys(pair, pair + 1) == 0;
        for (int side = 0; side < 2 && joined; side++) {
            cells[pair[side].cell].neighbors[pair[side].slot] = pair[1 - side].cell;
            cells[pair[side].cell].neighbor_slots[pair[side].slot] = pair[1 - side].slot;
        }
        if (!joined) {
            Vec3 at = face_geometry(&cells[pair->cell], pair->slot, false).center;
            error_record(error, STATUS_FAILURE,
                         "cannot refine the mesh: the cells at (%g, %g, %g) do not share their "
                         "nodes; set mesh.adapt to false",
                         at.x, at.y, at.z);
        }
    }
    free(faces.items);
    return joined;
}

bool mesh_bisect(const Mesh *mesh, EdgeNeed *need, const void *context, size_t cells, Mesh *finer,
                 Error *error) {
    *finer = (Mesh){mesh->dimension, mesh->unit};
    for (size_t g = 0; g < mesh->groups.count; g++)
        PUSH(finer->groups, mesh->groups.items[g]);
    for (size_t p = 0; p < mesh->patches.count; p++)
        PUSH(finer->patches, mesh->patches.items[p]);
    Edges edges = edges_find(mesh);
    double *needs = edge_needs(&edges, need, context);
    size_t *turns = choose_bands(&edges, needs, cells);
    Vec3 *bows = find_bows(&edges, turns);
    add_pieces(&edges, turns, bows, finer);
    free(bows);
    free(turns);
    free(needs);
    edges_release(&edges);
    finer->total_cells = (GlobalIndex)finer->cells.count;
    number_nodes(finer);
    order_cells(finer->cells.items, finer->cells.count, finer->dimension);
    if (mesh->inner)
        inherit_inner_patches(mesh, finer);
    return join_pieces(finer, error);
}
