#include "mesh/generate/layers.h"

#include "mesh/generate/proximity.h"
#include "mesh/generate/smoothing.h"
#include "mesh/geometry.h"

#include <string.h>

static const double steepest_top = 0.8; // the most that the top rises for each unit along it
static const double lowering = 0.8;     // of a column that is at fault, in each round
static const double clearance = 0.4;    // the gas to leave above a column, over its height
static const double least_lean = 0.01;  // the sine of the least angle of a rail to its layer

// A column that is still at fault after this many rounds is given up.
enum { LOWERING_ROUNDS = 40, BISECTIONS = 40 };

typedef struct {
    const Rails *rails;
    const Column *columns;
    Layering layering;
    size_t count; // of rails
    double *tops; // their heights; 0 for a rail without layers
    Vec3 *nodes;  // [layers + 1][count]
} Stack;

static int layer_count(Layering layering) {
    return layering.inner > 0 ? layering.inner + layering.outer : 0;
}

double layering_top(Layering layering) {
    double top = 1;
    for (int j = 1; j <= layering.outer; j++)
        top += layering.even * pow(layering.growth, j);
    return top;
}

// Geometric growth that levels off at `even`.
static double levelled(double geometric, double even) {
    return geometric * even / sqrt(square(geometric) + square(even));
}

int layers_needed(Column column, double even, double growth) {
    int count = 0;
    for (double height = 0, size = column.first; height < column.shock; count++, size *= growth)
        height += levelled(size, even * column.shock);
    return count;
}

static double inner_heights(int count, double first, double even, double growth, double *heights) {
    for (int j = 0; j < count; j++, first *= growth)
        heights[j + 1] = heights[j] + levelled(first, even);
    return heights[count];
}

// A column that was lowered keeps its first cell, until all its cells are that thin.
static void place_nodes(const Stack *stack, size_t rail, double *heights) {
    Layering layering = stack->layering;
    double shock = stack->tops[rail] / layering_top(layering), even = layering.even * shock,
           first = stack->columns[rail].first, low = 1, high = 4;
    for (int i = 0; i < BISECTIONS && shock > 0; i++) {
        double growth = (low + high) / 2;
        *(inner_heights(layering.inner, first, even, growth, heights) > shock ? &high : &low) =
            growth;
    }
    for (int j = 1; j <= layering.inner; j++)
        heights[j] = shock > 0 ? heights[j] * (shock / heights[layering.inner]) : 0;
    for (int j = layering.inner; j < layer_count(layering); j++)
        heights[j + 1] = heights[j] + (even *= layering.growth);
    for (int j = 0; j <= layer_count(layering); j++)
        stack->nodes[(size_t)j * stack->count + rail] = rail_place(stack->rails, rail, heights[j]);
}

static void limit_slopes(const Stack *stack) {
    const Body *wall = stack->rails->wall;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t n = 0; n < wall->facets.count * (size_t)wall->dimension; n++) {
            const uint32_t *corners = wall->facets.items[n / (size_t)wall->dimension].corners;
            uint32_t a = corners[n % (size_t)wall->dimension],
                     b = corners[(n + 1) % (size_t)wall->dimension],
                     lower = stack->tops[a] < stack->tops[b] ? a : b, higher = a + b - lower;
            double base = stack->tops[lower],
                   most = base + steepest_top * norm(subtract(rail_place(stack->rails, a, base),
                                                              rail_place(stack->rails, b, base)));
            changed |= stack->tops[higher] > 1.001 * most;
            stack->tops[higher] = lesser(stack->tops[higher], most);
        }
    }
}

static GlobalIndex node_at(const Stack *stack, size_t rail, int level) {
    return (GlobalIndex)((stack->tops[rail] > 0 ? (size_t)level * stack->count : 0) + rail);
}

static Element layer_cell(const Stack *stack, const Facet *facet, int layer) {
    const uint32_t *c = facet->corners;
    Element cell = {.shape = SHAPE_PRISM};
    if (stack->rails->wall->dimension == 2)
        cell = (Element){.shape = SHAPE_QUADRILATERAL,
                         .nodes = {node_at(stack, c[0], layer), node_at(stack, c[0], layer + 1),
                                   node_at(stack, c[1], layer + 1), node_at(stack, c[1], layer)}};
    for (int k = 0; k < 6 && cell.shape == SHAPE_PRISM; k++)
        cell.nodes[k] = node_at(stack, c[k % 3], layer + k / 3);
    return cell;
}

static bool is_bare(const Stack *stack, const Facet *facet) {
    bool bare = true;
    for (int k = 0; k < stack->rails->wall->dimension; k++)
        bare &= stack->tops[facet->corners[k]] == 0;
    return bare;
}

// Each rail must rise through both facets of the cell.
static bool is_sound(const Stack *stack, const Facet *facet, int layer) {
    int dimension = stack->rails->wall->dimension;
    const Vec3 *below = stack->nodes + (size_t)layer * stack->count, *above = below + stack->count;
    Vec3 floor = unit_vector(facet_area(dimension, below, facet)),
         roof = unit_vector(facet_area(dimension, above, facet));
    bool is_whole = true;
    for (int k = 0; k < dimension; k++) {
        Vec3 rise = unit_vector(subtract(above[facet->corners[k]], below[facet->corners[k]]));
        if (stack->tops[facet->corners[k]] == 0)
            is_whole = false;
        else if (!(lesser(dot(rise, floor), dot(rise, roof)) > least_lean))
            return false;
    }
    Element element = layer_cell(stack, facet, layer);
    MeshCell cell = {.shape = element.shape};
    for (int k = 0; k < shapes[cell.shape].corner_count; k++)
        cell.corners[k] = stack->nodes[element.nodes[k]];
    return !is_whole || !cell_is_concave(&cell);
}

static void find_unsound(const Stack *stack, bool *faults) {
    const Body *wall = stack->rails->wall;
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++) {
        bool sound = true;
        for (int layer = layer_count(stack->layering); sound && layer-- > 0;)
            sound = is_sound(stack, f, layer);
        for (int k = 0; k < wall->dimension; k++)
            faults[f->corners[k]] |= !sound;
    }
}

// A rail with its clearance must meet no wall and no other's top, and no edge of the tops another's
// facet. Tops that have passed through each other in a narrow gap are found only by the wall.
static void find_collisions(const Stack *stack, const Proximity *walls, Box room, bool *faults) {
    const Rails *rails = stack->rails;
    const Body *wall = rails->wall;
    const Vec3 *tops = stack->nodes + (size_t)layer_count(stack->layering) * stack->count;
    Proximity proximity = proximity_create(wall, tops);
    for (uint32_t i = 0; i < stack->count; i++) {
        Vec3 middle = rail_place(rails, i, stack->tops[i] / 2),
             beyond = add_scaled(tops[i], 2 * clearance, subtract(tops[i], middle));
        faults[i] |= box_distance(room, beyond) > 0 ||
                     proximity_blocks(&proximity, wall->points.items[i], middle, i, i) ||
                     proximity_blocks(&proximity, middle, beyond, i, i) ||
                     proximity_blocks(walls, wall->points.items[i], middle, i, i) ||
                     proximity_blocks(walls, middle, beyond, i, i);
    }
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++)
        for (int k = 0; k < wall->dimension; k++) {
            uint32_t a = f->corners[k], b = f->corners[(k + 1) % wall->dimension];
            if (proximity_blocks(&proximity, tops[a], tops[b], a, b))
                faults[a] = faults[b] = true;
        }
    proximity_release(&proximity);
}

static void settle(const Stack *stack, Box room) {
    bool *faults = NEW(bool, stack->count);
    double *heights = NEW(double, (size_t)layer_count(stack->layering) + 1),
           *placed = NEW(double, stack->count);
    Proximity walls = proximity_create(stack->rails->wall, stack->rails->wall->points.items);
    for (int round = 0, lowered = 1; lowered > 0; round++) {
        limit_slopes(stack);
        for (size_t i = 0; i < stack->count; i++) {
            if (round == 0 || stack->tops[i] != placed[i])
                place_nodes(stack, i, heights);
            placed[i] = stack->tops[i];
        }
        memset(faults, 0, stack->count * sizeof *faults);
        find_unsound(stack, faults);
        find_collisions(stack, &walls, room, faults);
        lowered = 0;
        for (size_t i = 0; i < stack->count; i++)
            if (faults[i] && stack->tops[i] > 0) {
                stack->tops[i] *= round < LOWERING_ROUNDS ? lowering : 0;
                lowered++;
            }
    }
    proximity_release(&walls);
    free(placed);
    free(heights);
    free(faults);
}

void layers_grow(const Rails *rails, const Column *columns, Layering layering, Box room,
                 Elements *elements, GlobalIndex *tops) {
    const Body *wall = rails->wall;
    int layers = layer_count(layering);
    size_t count = wall->points.count, node_count = ((size_t)layers + 1) * count;
    Stack stack = {rails, columns, layering, count, NEW(double, count), NEW(Vec3, node_count)};
    memcpy(stack.nodes, wall->points.items, count * sizeof(Vec3));
    for (size_t i = 0; i < count && layers > 0; i++)
        stack.tops[i] = lesser(columns[i].shock * layering_top(layering), rails->reaches[i]);
    if (layers > 0)
        settle(&stack, room);
    for (size_t i = 0; i < node_count; i++)
        PUSH(elements->nodes, (Node){(GlobalIndex)i, stack.nodes[i]});
    for (const Facet *f = wall->facets.items; f < wall->facets.items + wall->facets.count; f++)
        for (int layer = 0; layer < layers && !is_bare(&stack, f); layer++) {
            Element cell = layer_cell(&stack, f, layer);
            element_simplify(&cell);
            PUSH(elements->elements, cell);
        }
    for (size_t i = 0; i < count; i++)
        tops[i] = node_at(&stack, i, layers);
    free(stack.nodes);
    free(stack.tops);
}
