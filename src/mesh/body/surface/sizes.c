#include "mesh/body/surface/sizes.h"

enum { MOST_COMPARED = 12, SMOOTHINGS = 2 };

// The most that the normal turns between two triangles at a vertex, as a chord of the unit sphere,
// and the most for each unit of length. Lengths below `least` count as that.
static double fan_turn(const Fabric *fabric, uint32_t v, double least, double *curvature) {
    size_t count = fan_count(fabric, v), stride = count / MOST_COMPARED + 1;
    const Vertex *vertex = &fabric->vertices.items[v];
    double most = 0, rate = 0;
    for (size_t i = 0; i < count; i += stride) {
        for (size_t j = 0; j < i; j += stride) {
            const Triangle *a = fan_triangle(fabric, v, i), *b = fan_triangle(fabric, v, j);
            double turn = distance_squared(a->normal, b->normal);
            // A sharp line that ends in the open has the same patch on both sides.
            if (a->patch != b->patch || (vertex->line && vertex->sharp && turn > 0.4))
                continue;
            most = greater(most, turn);
            rate = greater(rate, turn / greater(distance_squared(a->foot, b->foot), least * least));
        }
    }
    *curvature = sqrt(rate);
    return sqrt(most);
}

void sizes_mark_bends(Fabric *fabric) {
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        double curvature;
        fabric->vertices.items[v].bent = fan_turn(fabric, v, 1, &curvature) > 0.55;
    }
}

// Each vertex takes the mean of its triangles' means.
static void smooth(const Fabric *fabric, double *values) {
    double *sums = NEW(double, fabric->vertices.count);
    for (size_t i = 0; i < fabric->triangles.count; i++) {
        const uint32_t *c = fabric->triangles.items[i].corners;
        for (int k = 0; k < 3 && !fabric->triangles.items[i].gone; k++)
            sums[c[k]] += (values[c[0]] + values[c[1]] + values[c[2]]) / 3;
    }
    for (uint32_t v = 0; v < fabric->vertices.count; v++)
        if (fan_count(fabric, v))
            values[v] = sums[v] / (double)fan_count(fabric, v);
    free(sums);
}

// A triangle cuts under a curved surface, and so through a thin wall unless it is small enough. The
// depth goes with the size squared, and may be a third of the clearance.
static void mind_thin_walls(Fabric *fabric, const Guide *guide, const double *curvatures,
                            double least) {
    for (size_t i = 0; i < fabric->triangles.count; i++) {
        const Triangle *triangle = &fabric->triangles.items[i];
        const uint32_t *c = triangle->corners;
        double curvature = lesser(curvatures[c[0]], lesser(curvatures[c[1]], curvatures[c[2]])),
               size = fabric->vertices.items[c[0]].size, reach = curvature * size * size / 2;
        if (reach < 1e-4 * size)
            continue;
        size = greater(least, sqrt(2 * guide_clearance(guide, triangle, reach) / curvature));
        for (int k = 0; k < 3; k++)
            fabric->vertices.items[c[k]].size = lesser(fabric->vertices.items[c[k]].size, size);
    }
}

void sizes_estimate(Fabric *fabric, const Guide *guide, FacetSizes sizes) {
    double *densities = NEW(double, fabric->vertices.count),
           *curvatures = NEW(double, fabric->vertices.count);
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        fan_turn(fabric, v, sizes.smallest / 3, &curvatures[v]);
        densities[v] = clamp(curvatures[v] / sizes.turn, 1 / sizes.largest, 1 / sizes.smallest);
    }
    for (int i = 0; i < SMOOTHINGS; i++)
        smooth(fabric, densities);
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        Vertex *vertex = &fabric->vertices.items[v];
        vertex->size = lesser(1 / densities[v], vertex->sharp ? sizes.sharp : INFINITY);
    }
    mind_thin_walls(fabric, guide, curvatures, sizes.smallest);
    free(densities);
    free(curvatures);
    sizes_grade(fabric, sizes.growth);
}

void sizes_grade(Fabric *fabric, double growth) {
    Indices queue = {0}, ring = {0};
    bool *is_queued = NEW(bool, fabric->vertices.count);
    for (uint32_t v = 0; v < fabric->vertices.count; v++) {
        PUSH(queue, v);
        is_queued[v] = true;
    }
    for (size_t next = 0; next < queue.count; next++) {
        const Vertex *vertex = &fabric->vertices.items[queue.items[next]];
        is_queued[queue.items[next]] = false;
        fabric_ring(fabric, queue.items[next], &ring);
        for (size_t i = 0; i < ring.count; i++) {
            Vertex *other = &fabric->vertices.items[ring.items[i]];
            double most = vertex->size + growth * distance(vertex->at, other->at);
            if (other->size < 1.01 * most)
                continue;
            other->size = most;
            other->resting = false;
            if (!is_queued[ring.items[i]])
                PUSH(queue, ring.items[i]);
            is_queued[ring.items[i]] = true;
        }
    }
    free(queue.items);
    free(ring.items);
    free(is_queued);
}
