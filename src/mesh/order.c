#include "mesh/order.h"

#include "mesh/geometry.h"

// Skilling's transform (AIP Conf. Proc. 707, 381, 2004).
uint64_t hilbert_key(Vec3 point, int dimension) {
    dimension = dimension == 2 ? 2 : 3;
    int bits = 63 / dimension;
    double last = ldexp(1, bits) - 1;
    uint64_t axes[3] = {(uint64_t)(clamp(point.x, 0, 1) * last),
                        (uint64_t)(clamp(point.y, 0, 1) * last),
                        (uint64_t)(clamp(point.z, 0, 1) * last)};
    for (int bit = bits - 1; bit > 0; bit--) {
        uint64_t below = (UINT64_C(1) << bit) - 1;
        for (int d = 0; d < dimension; d++) {
            bool invert = axes[d] >> bit & 1;
            uint64_t swap = invert ? 0 : (axes[0] ^ axes[d]) & below;
            axes[0] ^= invert ? below : swap;
            axes[d] ^= swap;
        }
    }
    // Interleaved, the bits are the key's Gray code.
    uint64_t key = 0;
    for (int bit = bits - 1; bit >= 0; bit--)
        for (int d = 0; d < dimension; d++)
            key = key << 1 | ((key ^ axes[d] >> bit) & 1);
    return key;
}

typedef struct {
    uint64_t key;
    size_t index;
} Place;

static int compare_places(const void *first, const void *second) {
    const Place *a = first, *b = second;
    return a->key != b->key ? COMPARE(a->key, b->key) : COMPARE(a->index, b->index);
}

// Follows the cycles of the permutation, to spare a second copy of the cells.
static void permute(MeshCell *cells, Place *places, size_t count) {
    for (size_t start = 0; start < count; start++) {
        MeshCell first = cells[start];
        size_t to = start;
        while (places[to].index != to) {
            size_t from = places[to].index;
            cells[to] = from == start ? first : cells[from];
            places[to].index = to;
            to = from;
        }
    }
}

void order_cells(MeshCell *cells, size_t count, int dimension) {
    Vec3 *centroids = NEW(Vec3, count), low = cells[0].corners[0], high = low;
    for (size_t i = 0; i < count; i++) {
        centroids[i] = cell_geometry(&cells[i], false).centroid;
        low = lowest(low, centroids[i]);
        high = highest(high, centroids[i]);
    }
    double side = greater(high.x - low.x, greater(high.y - low.y, high.z - low.z));
    Place *places = NEW(Place, count);
    for (size_t i = 0; i < count; i++)
        places[i] =
            (Place){hilbert_key(scale(1 / side, subtract(centroids[i], low)), dimension), i};
    sort(places, count, sizeof *places, compare_places);
    permute(cells, places, count);
    free(places);
    free(centroids);
}
