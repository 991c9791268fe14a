// A front marches out from the wall along its own normals. Those are smoothed over a distance that
// grows with the height, so rails leave the wall square, fan out about an edge, and run side by
// side out of a corner.
#include "mesh/generate/rails.h"

#include "mesh/generate/smoothing.h"

#include <string.h>

static const double first_station = 0.15; // of the wall's mean edge
static const double station_growth = 1.25;
static const double smoothing_radius = 0.8; // of the height
static const double hollow_speed = 1.5;     // the gain in speed for each radius of a hollow's depth
static const double least_view = 0.02;      // the sine of the least angle of a rail to its facets
static const double least_area = 0.2;       // of the wall's facet, for that of the front

enum { VIEW_ROUNDS = 200 };

typedef struct {
    const Rails *rails;
    const Vec3 *front;
    const bool *ended;
} Front;

static bool is_live(const Front *front, const Facet *facet) {
    return !facet_touches(front->rails->wall->dimension, facet, front->ended);
}

static Vec3 kept_on_mirror(const Rails *rails, size_t point, Vec3 way) {
    return rails->on_mirror[point] ? with_coordinate(way, rails->mirror, 0) : way;
}

// Weighted so that they are exact on a sphere (Max, 1999).
static void find_normals(const Front *front, Vec3 *normals) {
    const Body *wall = front->rails->wall;
    memset(normals, 0, wall->points.count * sizeof *normals);
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++) {
        Vec3 area = facet_area(wall->dimension, front->front, f);
        for (int k = 0; k < wall->dimension && is_live(front, f); k++) {
            double weight = 1;
            for (int other = 1; other < wall->dimension; other++) {
                Vec3 edge = subtract(front->front[f->corners[(k + other) % wall->dimension]],
                                     front->front[f->corners[k]]);
                weight /= dot(edge, edge);
            }
            normals[f->corners[k]] = add_scaled(normals[f->corners[k]], weight, area);
        }
    }
    for (size_t i = 0; i < wall->points.count; i++)
        normals[i] = unit_vector(kept_on_mirror(front->rails, i, normals[i]));
}

// For each point, the facet that its way leaves at the least angle: the sine of that, and its
// normal.
static void find_views(const Front *front, const Vec3 *ways, double *views, Vec3 *worst) {
    const Body *wall = front->rails->wall;
    for (size_t i = 0; i < wall->points.count; i++)
        views[i] = INFINITY;
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++) {
        Vec3 normal = unit_vector(facet_area(wall->dimension, front->front, f));
        for (int k = 0; k < wall->dimension && is_live(front, f); k++) {
            uint32_t i = f->corners[k];
            if (dot(normal, ways[i]) < views[i]) {
                views[i] = dot(normal, ways[i]);
                worst[i] = normal;
            }
        }
    }
}

// Turns each way that meets a facet at a sine under `wanted` toward that facet's normal, by ever
// smaller steps. If `wanted` cannot be had, it ends in the middle of the cone that all facets see.
static void improve_views(const Front *front, double wanted, Vec3 *ways, double *views) {
    size_t count = front->rails->wall->points.count;
    Vec3 *worst = NEW(Vec3, count);
    for (int round = 0, poor = 1; poor > 0; round++) {
        find_views(front, ways, views, worst);
        poor = 0;
        for (size_t i = 0; i < count && round < VIEW_ROUNDS; i++) {
            if (views[i] >= wanted)
                continue;
            Vec3 turn = kept_on_mirror(front->rails, i, worst[i]);
            ways[i] = unit_vector(add_scaled(ways[i], 1.0 / (round + 4), turn));
            poor++;
        }
    }
    free(worst);
}

static void smooth_vectors(const Rails *rails, const Smoother *smoother, double radius,
                           Vec3 *vectors) {
    double *values = NEW(double, smoother->count);
    for (int axis = 0; axis < rails->wall->dimension; axis++) {
        for (size_t i = 0; i < smoother->count; i++)
            values[i] = coordinate_of(vectors[i], axis);
        smooth(smoother, radius, axis == rails->mirror ? rails->on_mirror : NULL, values);
        for (size_t i = 0; i < smoother->count; i++)
            vectors[i] = with_coordinate(vectors[i], axis, values[i]);
    }
    free(values);
}

static void advance(const Front *front, double height, double step, Vec3 *next, bool *ending) {
    const Rails *rails = front->rails;
    size_t count = rails->wall->points.count;
    double radius = smoothing_radius * (height + step / 2), *views = NEW(double, count);
    Vec3 *ways = NEW(Vec3, count);
    Smoother smoother = smoother_create(rails->wall, front->front, front->ended);
    find_normals(front, ways);
    improve_views(front, 0.65, ways, views);
    smooth_vectors(rails, &smoother, radius, ways);
    for (size_t i = 0; i < count; i++)
        ways[i] = unit_vector(ways[i]);
    improve_views(front, 0.3, ways, views);
    memcpy(next, front->front, count * sizeof *next);
    smooth_vectors(rails, &smoother, radius, next);
    for (size_t i = 0; i < count; i++) {
        double depth = dot(subtract(next[i], front->front[i]), ways[i]) / radius;
        ending[i] = front->ended[i] || !(views[i] > least_view) || isinf(views[i]);
        next[i] =
            add_scaled(front->front[i], step * (1 + clamp(hollow_speed * depth, 0, 1)), ways[i]);
    }
    smoother_release(&smoother);
    free(ways);
    free(views);
}

// Ends the rails of facets that would turn over, or be squeezed.
static void end_squeezed(const Front *front, const Vec3 *next, bool *ending) {
    const Rails *rails = front->rails;
    const Body *wall = rails->wall;
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++) {
        if (!is_live(front, f))
            continue;
        double kept = dot(facet_area(wall->dimension, next, f),
                          unit_vector(facet_area(wall->dimension, front->front, f)));
        for (int k = 0; k < wall->dimension; k++)
            ending[f->corners[k]] |=
                front->front != rails->places &&
                kept < least_area * norm(facet_area(wall->dimension, wall->points.items, f));
    }
}

static double mean_edge(const Body *wall) {
    double sum = 0;
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++)
        sum += norm(subtract(wall->points.items[f->corners[0]], wall->points.items[f->corners[1]]));
    return sum / (double)wall->facets.count;
}

Rails rails_march(const Body *wall, MirrorAxis mirror, double reach) {
    size_t count = wall->points.count;
    double first = lesser(first_station * mean_edge(wall), reach);
    int stations = 1 + (int)ceil(log1p((station_growth - 1) * reach / first) / log(station_growth));
    Rails rails = {wall,
                   mirror,
                   NEW(bool, count),
                   stations,
                   NEW(double, (size_t)stations),
                   NEW(Vec3, (size_t)stations * count),
                   NEW(double, count)};
    for (size_t i = 0; i < count; i++) {
        rails.places[i] = wall->points.items[i];
        rails.on_mirror[i] = mirror != MIRROR_NONE && coordinate_of(rails.places[i], mirror) == 0;
    }
    bool *ended = NEW(bool, 2 * count), *ending = ended + count;
    for (int s = 1; s < stations; s++) {
        Vec3 *next = rails.places + (size_t)s * count;
        Front front = {&rails, next - count, ended};
        double step = first * pow(station_growth, s - 1);
        rails.heights[s] = rails.heights[s - 1] + step;
        advance(&front, rails.heights[s - 1], step, next, ending);
        end_squeezed(&front, next, ending);
        for (size_t i = 0; i < count; i++) {
            ended[i] = ending[i];
            if (!ended[i])
                rails.reaches[i] = lesser(rails.heights[s], reach);
        }
    }
    free(ended);
    return rails;
}

void rails_release(Rails *rails) {
    free(rails->on_mirror);
    free(rails->heights);
    free(rails->places);
    free(rails->reaches);
}

Vec3 rail_place(const Rails *rails, size_t point, double height) {
    int s = 0;
    while (s + 2 < rails->stations && rails->heights[s + 1] < height)
        s++;
    size_t count = rails->wall->points.count;
    const Vec3 *below = rails->places + (size_t)s * count + point;
    return add_scaled(*below,
                      (height - rails->heights[s]) / (rails->heights[s + 1] - rails->heights[s]),
                      subtract(below[count], *below));
}
