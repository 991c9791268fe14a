#include "mesh/bisect/choose.h"

#include "mesh/bisect/split.h"
#include "mesh/geometry.h"

typedef struct {
    double score;
    size_t band;
} Candidate;

typedef ARRAY(Candidate) Candidates;

static int compare_candidates(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    return a->score != b->score ? COMPARE(b->score, a->score) : COMPARE(a->band, b->band);
}

// The bands by falling root mean square of a value on their edges, without those where it is 0. A
// band costs as many cells as it has edges, so its greatest value would overrate a long one.
static Candidates rank_bands(const Edges *edges, const double *values) {
    double *sums = NEW(double, edges->count), *counts = NEW(double, edges->count);
    for (size_t e = 0; e < edges->count; e++) {
        sums[edges->bands[e]] += square(values[e]);
        counts[edges->bands[e]]++;
    }
    Candidates ranked = {0};
    for (size_t band = 0; band < edges->count; band++)
        if (sums[band] > 0)
            PUSH(ranked, (Candidate){sums[band] / counts[band], band});
    sort(ranked.items, ranked.count, sizeof(Candidate), compare_candidates);
    free(counts);
    free(sums);
    return ranked;
}

// A band that meets one face in two directions has no turn that tells how to split that face.
static bool *find_crossed(const Edges *edges) {
    bool *crossed = NEW(bool, edges->count);
    for (size_t i = 0; i < edges->mesh->cells.count; i++) {
        const ShapeEdges *own = cell_edges(edges, i);
        for (const ShapeFace *face = own->polygons; face < own->polygons + own->polygon_count;
             face++)
            for (int k = 0; k < face->corner_count; k++) {
                size_t band = edges->bands[polygon_edge(edges, i, face, k)];
                crossed[band] |= band == edges->bands[polygon_edge(edges, i, face, k + 1)];
            }
    }
    return crossed;
}

typedef struct {
    const Edges *edges;
    ARRAY(GlobalIndex) members; // band * cells + cell, for the cells of each band; sorted
    uint8_t *pieces;            // that each cell has so far
    size_t *turns;
} Choice;

// How many cells the band adds, now that it has a turn; 0 if a piece would have no volume, as in a
// concave cell. If `take`, they are booked.
static size_t try_band(Choice *choice, size_t band, bool take) {
    const Edges *edges = choice->edges;
    GlobalIndex cells = (GlobalIndex)edges->mesh->cells.count, base = (GlobalIndex)band * cells;
    size_t added = 0;
    for (size_t m = lower_bound(choice->members.items, choice->members.count, base);
         m < choice->members.count && choice->members.items[m] - base < cells; m++) {
        size_t cell = (size_t)(choice->members.items[m] - base);
        Pieces pieces;
        split_cell(edges, choice->turns, cell, &pieces);
        added += (size_t)(pieces.count - choice->pieces[cell]);
        if (take)
            choice->pieces[cell] = (uint8_t)pieces.count;
        for (int p = 0;
             p < pieces.count && !take && edges->mesh->cells.items[cell].shape != SHAPE_TETRAHEDRON;
             p++) {
            MeshCell piece = piece_cell(edges, NULL, cell, &pieces.items[p]);
            if (!(cell_geometry(&piece, false).measure > 0))
                return 0;
        }
    }
    return added;
}

// The longest are halved first, which keeps triangles and tetrahedra from growing thin.
static size_t *order_bands(const Edges *edges) {
    Candidates by_length = rank_bands(edges, edges->lengths);
    size_t *places = NEW(size_t, edges->count);
    for (size_t k = 0; k < by_length.count; k++)
        places[by_length.items[k].band] = k + 1;
    free(by_length.items);
    return places;
}

size_t *choose_bands(const Edges *edges, const double *needs, size_t cells) {
    size_t count = edges->mesh->cells.count, total = count, *places = order_bands(edges);
    Choice choice = {edges, .pieces = NEW(uint8_t, count), .turns = NEW(size_t, edges->count)};
    for (size_t i = 0; i < count; i++) {
        choice.pieces[i] = 1;
        for (int k = 0; k < cell_edges(edges, i)->count; k++)
            PUSH(choice.members, (GlobalIndex)(edges->bands[edges->of_cell[i][k]] * count + i));
    }
    choice.members.count = sort_unique(choice.members.items, choice.members.count);
    bool *crossed = find_crossed(edges), full = false;
    Candidates by_need = rank_bands(edges, needs);
    for (size_t k = 0; k < by_need.count && !full; k++) {
        size_t band = by_need.items[k].band;
        if (crossed[band])
            continue;
        choice.turns[band] = places[band];
        size_t added = try_band(&choice, band, false);
        full = total + added / 2 > cells || total >= cells;
        if (added == 0 || full)
            choice.turns[band] = 0;
        else
            total += try_band(&choice, band, true);
    }
    free(by_need.items);
    free(crossed);
    free(places);
    free(choice.pieces);
    free(choice.members.items);
    return choice.turns;
}
