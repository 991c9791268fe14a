// Rails, the layers along them, and the fill about those.
#include "check.h"

#include "bodies.h"
#include "mesh/generate/fill.h"
#include "mesh/generate/layers.h"
#include "mesh/geometry.h"

static const Layering layering = {.inner = 10, .outer = 3, .even = 0.2, .growth = 1.25};
static const double first = 0.004, reach = 1.5, half_width = 4;

// The nodes are by level, and then by rail.
typedef struct {
    Body wall;
    Elements elements;
    GlobalIndex *tops;
} Layered;

// As a bow shock, it is nearest ahead.
static double shock_over(Vec3 point) {
    return 0.35 + 0.1 * point.x;
}

static double even_size(const void *context, Vec3 place) {
    (void)context;
    return 0.5 + 0.3 * norm(place);
}

static Box domain_of(const Body *wall) {
    Vec3 high = {half_width, half_width, wall->dimension == 3 ? half_width : 0};
    return (Box){scale(-1, high), high};
}

static Layered grow(Body wall) {
    Layered made = {wall, .tops = NEW(GlobalIndex, wall.points.count)};
    Rails rails = rails_march(&wall, MIRROR_NONE, reach);
    Column *columns = NEW(Column, wall.points.count);
    for (size_t i = 0; i < wall.points.count; i++)
        columns[i] = (Column){first, shock_over(wall.points.items[i])};
    layers_grow(&rails, columns, layering, domain_of(&wall), &made.elements, made.tops);
    free(columns);
    rails_release(&rails);
    return made;
}

static Vec3 node_of(const Layered *made, size_t rail, int level) {
    return made->elements.nodes.items[(size_t)level * made->wall.points.count + rail].position;
}

// Cells that overlapped or were inside out would make the volumes' sum too large.
static void fill_and_check(Layered *made) {
    Box domain = domain_of(&made->wall);
    Surroundings around = {domain, MIRROR_NONE, domain, even_size, NULL};
    Elements *elements = &made->elements;
    Error error;
    assert_int_equal(elements->elements.count, made->wall.facets.count * 13);
    assert_true(fill_domain("body", &made->wall, made->tops, &around, elements, &error));
    double volume = 0;
    for (size_t i = 0; i < elements->elements.count; i++) {
        const Element *element = &elements->elements.items[i];
        MeshCell cell = {.shape = element->shape};
        for (int k = 0; k < shapes[cell.shape].corner_count; k++)
            cell.corners[k] = elements->nodes.items[element->nodes[k]].position;
        double own = cell_geometry(&cell, false).volume;
        assert_true(own > 0 && !cell_is_concave(&cell));
        volume += own;
    }
    double exact = pow(2 * half_width, made->wall.dimension) - body_volume(&made->wall);
    assert_close(volume, exact, 1e-12 * exact);
    elements_release(elements);
    body_release(&made->wall);
    free(made->tops);
}

static void check_round_body(Body wall, double greatest_turn) {
    Layered made = grow(wall);
    for (size_t i = 0; i < wall.points.count; i++) {
        Vec3 foot = wall.points.items[i], top = node_of(&made, i, layering.inner + layering.outer);
        double shock = shock_over(foot);
        assert_close(norm(node_of(&made, i, 1)) - 1, first, 0.01 * first);
        assert_close(norm(node_of(&made, i, layering.inner)) - 1, shock, 1e-3 * shock);
        // 1 + 0.2 (1.25 + 1.25^2 + 1.25^3)
        assert_close(norm(top) - 1, 1.953125 * shock, 2e-3 * shock);
        assert_close(norm(cross(unit_vector(top), foot)), 0, greatest_turn);
    }
    fill_and_check(&made);
}

TEST(on_a_circle_the_heights_are_those_asked_for) {
    check_round_body(circle_body(40), 1e-9);
}

TEST(on_a_sphere_the_heights_are_those_asked_for) {
    check_round_body(sphere_body(5), 0.1 * M_PI / 2 / 5); // a tenth of a facet
}

// In a hollow, a rail climbs up to twice as fast, and a lowered column has thinner cells.
static void check_corner(Body wall) {
    Layered made = grow(wall);
    for (size_t i = 0; i < wall.points.count; i++)
        assert_close(log2(norm(subtract(node_of(&made, i, 1), wall.points.items[i])) / first), 0,
                     1);
    fill_and_check(&made);
}

TEST(layers_fill_a_concave_corner_of_an_outline) {
    const Vec3 corners[] = {{-1, -1}, {1, -1}, {1, 1}, {0, 1}, {0, 0}, {-1, 0}};
    Body wall = empty_body(2);
    add_polygon(&wall, corners, LENGTH(corners), 8);
    check_corner(wall);
}

static bool is_in_notched_cube(Vec3 at) {
    return is_in_cube(at) && !(at.x < 0 && at.y > 0 && at.z > 0);
}

TEST(layers_fill_a_corner_of_three_walls) {
    check_corner(voxel_body(6, is_in_notched_cube));
}

TEST(layers_of_two_bodies_share_the_gap) {
    Body wall = empty_body(2);
    add_circle(&wall, (Vec3){0, -1.01, 0}, 1, 40);
    add_circle(&wall, (Vec3){0, 1.01, 0}, 1, 40);
    Layered made = grow(wall);
    for (size_t i = 0; i < wall.points.count; i++)
        assert_true(made.elements.nodes.items[made.tops[i]].position.y * wall.points.items[i].y >
                    0);
    fill_and_check(&made);
}

// It is smaller than a facet of the other, and lies between two of its rails.
TEST(layers_do_not_swallow_a_speck) {
    for (int k = 0; k < 6; k++) {
        Body wall = circle_body(20);
        Vec3 way = {cos(M_PI / 20), sin(M_PI / 20), 0};
        add_circle(&wall, scale(1 + 0.01 * pow(2, k), way), 0.002, 8);
        Layered made = grow(wall);
        fill_and_check(&made);
    }
}

TEST(a_column_gets_the_layers_that_reach_its_shock) {
    // Ten cells that double from 1 reach 1023, and a cap of a tenth takes over ten cells.
    assert_int_equal(layers_needed((Column){1, 1000}, 1e6, 2), 10);
    assert_int_equal(layers_needed((Column){1e6, 1000}, 0.1, 2), 11);
}

RUN_TESTS(cmocka_unit_test(on_a_circle_the_heights_are_those_asked_for),
          cmocka_unit_test(on_a_sphere_the_heights_are_those_asked_for),
          cmocka_unit_test(layers_fill_a_concave_corner_of_an_outline),
          cmocka_unit_test(layers_fill_a_corner_of_three_walls),
          cmocka_unit_test(layers_of_two_bodies_share_the_gap),
          cmocka_unit_test(layers_do_not_swallow_a_speck),
          cmocka_unit_test(a_column_gets_the_layers_that_reach_its_shock))
