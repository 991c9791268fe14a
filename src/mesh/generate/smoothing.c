#include "mesh/generate/smoothing.h"

enum { MOST_ITERATIONS = 400 };

// Of the squared residual, relative to its first value.
static const double settled = 1e-8;

bool facet_touches(int dimension, const Facet *facet, const bool *marks) {
    bool touches = false;
    for (int k = 0; k < dimension && marks; k++)
        touches |= marks[facet->corners[k]];
    return touches;
}

// A triangle joins two corners by half the cotangent of the third, which is exact for linear
// values. An obtuse one counts as square, or smoothing could make new extremes.
Smoother smoother_create(const Body *body, const Vec3 *points, const bool *absent) {
    Smoother smoother = {body->points.count, NEW(double, body->points.count)};
    for (const Facet *f = body->facets.items; f < body->facets.items + body->facets.count; f++) {
        double area = norm(facet_area(body->dimension, points, f));
        if (facet_touches(body->dimension, f, absent) || !(area > 0))
            continue;
        for (int k = 0; k < body->dimension; k++)
            smoother.areas[f->corners[k]] += area / body->dimension;
        if (body->dimension == 2)
            PUSH(smoother.links, (Link){f->corners[0], f->corners[1], 1 / area});
        for (int k = 0; k < 3 && body->dimension == 3; k++) {
            uint32_t a = f->corners[(k + 1) % 3], b = f->corners[(k + 2) % 3];
            Vec3 apex = points[f->corners[k]];
            double cotangent =
                dot(subtract(points[a], apex), subtract(points[b], apex)) / (2 * area);
            PUSH(smoother.links, (Link){a, b, greater(cotangent, 0) / 2});
        }
    }
    return smoother;
}

void smoother_release(Smoother *smoother) {
    free(smoother->areas);
    free(smoother->links.items);
}

// result += factor times the negative Laplacian, integrated about each point.
static void add_diffusion(const Smoother *s, double factor, const double *values, double *result) {
    for (const Link *link = s->links.items; link < s->links.items + s->links.count; link++) {
        double flow = factor * link->weight * (values[link->from] - values[link->to]);
        result[link->from] += flow;
        result[link->to] -= flow;
    }
}

// By conjugate gradients, with the diagonal as preconditioner.
void smooth(const Smoother *smoother, double radius, const bool *held, double *values) {
    size_t count = smoother->count;
    double *inverse = NEW(double, 4 * count), *residual = inverse + count,
           *direction = residual + count, *image = direction + count, size = 0;
    for (const Link *link = smoother->links.items;
         link < smoother->links.items + smoother->links.count; link++) {
        inverse[link->from] += square(radius) * link->weight;
        inverse[link->to] += square(radius) * link->weight;
    }
    add_diffusion(smoother, -square(radius), values, residual);
    for (size_t i = 0; i < count; i++) {
        bool is_free = smoother->areas[i] > 0 && !(held && held[i]);
        inverse[i] = is_free ? 1 / (inverse[i] + smoother->areas[i]) : 0;
        direction[i] = inverse[i] * residual[i];
        size += direction[i] * residual[i];
    }
    double goal = settled * size;
    for (int iteration = 0; iteration < MOST_ITERATIONS && size > goal; iteration++) {
        double curvature = 0, next_size = 0;
        for (size_t i = 0; i < count; i++)
            image[i] = smoother->areas[i] * direction[i];
        add_diffusion(smoother, square(radius), direction, image);
        for (size_t i = 0; i < count; i++)
            curvature += direction[i] * image[i];
        for (size_t i = 0; i < count; i++) {
            values[i] += size / curvature * direction[i];
            residual[i] -= size / curvature * image[i];
            next_size += inverse[i] * square(residual[i]);
        }
        for (size_t i = 0; i < count; i++)
            direction[i] = inverse[i] * residual[i] + next_size / size * direction[i];
        size = next_size;
    }
    free(inverse);
}
