#include "mesh/body/surface/halve.h"

#include "mesh/body/surface/edges.h"
#include "mesh/body/surface/fabric.h"
#include "mesh/body/surface/flaws.h"

static void snap(Body *body, MirrorAxis mirror, double reach) {
    for (size_t i = 0; i < body->points.count; i++)
        if (fabs(*coordinate(&body->points.items[i], mirror)) <= reach)
            *coordinate(&body->points.items[i], mirror) = 0;
}

static Body image_of(const Body *body, MirrorAxis mirror) {
    Body image = body_copy(body);
    for (size_t i = 0; i < image.points.count; i++)
        *coordinate(&image.points.items[i], mirror) *= -1;
    return image;
}

bool complete_half(Body *body, MirrorAxis mirror, double reach) {
    Box box = body_box(body);
    if (fabs(*coordinate(&box.low, mirror)) > reach && fabs(*coordinate(&box.high, mirror)) > reach)
        return false;
    snap(body, mirror, reach);
    Body image = image_of(body, mirror);
    uint32_t first = (uint32_t)body->points.count;
    for (size_t i = 0; i < image.points.count; i++)
        PUSH(body->points, image.points.items[i]);
    for (size_t i = 0; i < image.facets.count; i++) {
        const uint32_t *c = image.facets.items[i].corners;
        if (!is_in_mirror(facet_corners(&image, i), mirror))
            PUSH(body->facets,
                 (Facet){{first + c[0], first + c[2], first + c[1]}, image.facets.items[i].part});
    }
    body_release(&image);
    return true;
}

static double level_of(const Fabric *fabric, uint32_t v, MirrorAxis mirror) {
    return *coordinate(&fabric->vertices.items[v].at, mirror);
}

void keep_half(Body *body, MirrorAxis mirror, double reach) {
    snap(body, mirror, reach);
    Fabric fabric = fabric_create(body);
    for (size_t i = 0; i < fabric.triangles.count; i++) {
        for (int k = 0; k < 3; k++) {
            const uint32_t *c = fabric.triangles.items[i].corners;
            uint32_t a = c[k], b = c[(k + 1) % 3];
            double from = level_of(&fabric, a, mirror), to = level_of(&fabric, b, mirror);
            if (from * to >= 0)
                continue;
            Vec3 at = between(place_of(&fabric, a), place_of(&fabric, b), from / (from - to));
            *coordinate(&at, mirror) = 0;
            fabric_split(&fabric, a, b, at);
        }
    }
    for (uint32_t i = 0; i < fabric.triangles.count; i++) {
        Vec3 middle = centroid_of(corners_of(&fabric, &fabric.triangles.items[i]));
        if (*coordinate(&middle, mirror) <= 0)
            fabric_remove(&fabric, i);
    }
    fabric_store(&fabric, body);
    fabric_release(&fabric);
}

double measure_lopsidedness(const Body *body, MirrorAxis mirror) {
    Body image = image_of(body, mirror);
    Vec3 place;
    double most = farthest_from(&image, body, &place);
    body_release(&image);
    return most;
}
