#include "adapt/columns.h"

#include "adapt/limits.h"
#include "mesh/generate/smoothing.h"

enum { RAIL_SAMPLES = 100 };

// The cosine of a rail's angle to the oncoming stream.
static double facing(const Metric *metric, const Rails *rails, size_t rail) {
    Vec3 way = subtract(rail_place(rails, rail, rails->heights[1]), rail_place(rails, rail, 0));
    return -dot(unit_vector(way), metric->forecast.heading);
}

// From 1 at a nose, as the distances of a sphere's shock and boundary layer grow round it.
static double opening(double cosine) {
    return pow(greater((1 + cosine) / 2, 0.1), -2);
}

// Where log p has risen by six tenths of the most that it does along the rail. It is the mean over
// a range of such levels, which moves smoothly as the shock passes from one cell to the next.
static double shock_height(const Metric *metric, const Rails *rails, size_t rail) {
    double reach = rails->reaches[rail], rises[RAIL_SAMPLES], greatest = 0, height = 0;
    for (int k = RAIL_SAMPLES; k-- > 0;) {
        Vec3 place = rail_place(rails, rail, reach * square((k + 0.5) / RAIL_SAMPLES));
        Primitive s = metric->earlier->samples[flow_map_locate(metric->earlier, place)].state;
        rises[k] = greatest =
            greater(greatest, log(pressure_of(s) / pressure_of(metric->flight->stream)));
    }
    if (greatest < weakest_shock)
        return reach;
    for (int k = 0; k < RAIL_SAMPLES; k++)
        height += reach * (2 * k + 1) / square(RAIL_SAMPLES) *
                  clamp((rises[k] / greatest - 0.3) / 0.6, 0, 1);
    return height;
}

static double layer_thickness(const Metric *metric, const Rails *rails, size_t rail) {
    double estimate = metric->forecast.layer;
    if (!metric->earlier)
        return estimate * sqrt(opening(facing(metric, rails, rail)) / 2);
    return clamp(flow_map_layer(metric->earlier, rails->wall->points.items[rail]),
                 thinnest_layer * estimate, thickest_layer * estimate);
}

// Heights are smoothed as logarithms, so that the high ones of the lee do not lift the others.
static void smooth_heights(const Smoother *smoother, double radius, double *heights) {
    for (size_t i = 0; i < smoother->count; i++)
        heights[i] = log(heights[i]);
    smooth(smoother, radius, NULL, heights);
    smooth(smoother, radius, NULL, heights);
    for (size_t i = 0; i < smoother->count; i++)
        heights[i] = exp(heights[i]);
}

// The geometric mean over the part of the wall that takes the loads.
static Column typical_column(const Metric *metric, const Rails *rails, const Smoother *smoother,
                             const Column *columns) {
    double weights = 0, first = 0, shock = 0;
    for (size_t i = 0; i < smoother->count; i++) {
        double weight = smoother->areas[i] * (0.02 + square(greater(facing(metric, rails, i), 0)));
        weights += weight;
        first += weight * log(columns[i].first);
        shock += weight * log(columns[i].shock);
    }
    return (Column){exp(first / weights), exp(shock / weights)};
}

static Layering choose_layering(const Metric *metric, Column typical, double facet) {
    double fineness = metric->fineness;
    bool fitted = metric->forecast.has_thin_shock;
    Layering layering = {.outer = fitted ? (int)ceil(outer_layers * fineness) : 0,
                         .even = fitted ? 1 / (even_layers * fineness) : facet / typical.shock,
                         .growth = pow(outer_growth, 1 / fineness)};
    if (fitted || typical.first < facet / 2)
        layering.inner = layers_needed(typical, layering.even, pow(layer_growth, 1 / fineness));
    return layering;
}

Layering plan_columns(const void *context, const Rails *rails, Column *columns) {
    const Metric *metric = context;
    const Forecast *f = &metric->forecast;
    size_t count = rails->wall->points.count;
    double *firsts = NEW(double, 2 * count), *shocks = firsts + count,
           facet = largest_facet * f->size / metric->fineness,
           reach = lesser(rails->heights[rails->stations - 1], layer_reach * f->size);
    for (size_t i = 0; i < count; i++) {
        firsts[i] =
            lesser(first_layer * layer_thickness(metric, rails, i) / metric->fineness, facet);
        shocks[i] = !f->has_thin_shock ? reach / 2
                    : metric->earlier
                        ? shock_height(metric, rails, i)
                        : (f->standoff + f->layer) * opening(facing(metric, rails, i));
        shocks[i] = greater(shocks[i], lesser(f->layer, reach));
    }
    Smoother smoother = smoother_create(rails->wall, rails->wall->points.items, NULL);
    smooth_heights(&smoother, facet, firsts);
    smooth_heights(&smoother, shock_smoothing * facet, shocks);
    for (size_t i = 0; i < count; i++)
        columns[i] = (Column){firsts[i], shocks[i]};
    Layering layering =
        choose_layering(metric, typical_column(metric, rails, &smoother, columns), facet);
    smoother_release(&smoother);
    free(firsts);
    return layering;
}
