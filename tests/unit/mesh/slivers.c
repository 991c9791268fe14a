#include "check.h"

#include "mesh/generate/slivers.h"

static double volume_of(const Elements *elements, const Element *cell, double *quality) {
    Vec3 at[4];
    double squares = 0;
    for (int k = 0; k < 4; k++)
        at[k] = elements->nodes.items[cell->nodes[k]].position;
    for (int pair = 0; pair < 16; pair++)
        squares += square(norm(subtract(at[pair / 4], at[pair % 4]))) / 12;
    double volume =
        dot(cross(subtract(at[1], at[0]), subtract(at[2], at[0])), subtract(at[3], at[0])) / 6;
    *quality = lesser(*quality, volume / (pow(squares, 1.5) / sqrt(72)));
    return volume;
}

static double total_volume(const Elements *elements, double *worst) {
    double volume = 0;
    *worst = 1;
    for (size_t i = 0; i < elements->elements.count; i++)
        volume += volume_of(elements, &elements->elements.items[i], worst);
    return volume;
}

static int cells_on_face(const Elements *elements, GlobalIndex a, GlobalIndex b, GlobalIndex c) {
    int count = 0;
    for (size_t i = 0; i < elements->elements.count; i++) {
        const GlobalIndex *nodes = elements->elements.items[i].nodes;
        count += holds_index(nodes, 4, a) && holds_index(nodes, 4, b) && holds_index(nodes, 4, c);
    }
    return count;
}

// A pyramid whose base is folded along 0-2. The first cell fills the fold, of this depth.
static Elements pyramid(double depth) {
    const Vec3 places[] = {{-1, 0, 0}, {0, -1, depth}, {1, 0, 0}, {0, 1, depth}, {0, 0, 1.5}};
    const GlobalIndex cells[][4] = {{0, 1, 2, 3}, {0, 1, 3, 4}, {1, 2, 3, 4}};
    Elements elements = {0};
    for (size_t i = 0; i < LENGTH(places); i++)
        PUSH(elements.nodes, (Node){(GlobalIndex)i, places[i]});
    for (size_t i = 0; i < LENGTH(cells); i++)
        PUSH(elements.elements,
             (Element){.nodes = {cells[i][0], cells[i][1], cells[i][2], cells[i][3]},
                       .shape = SHAPE_TETRAHEDRON});
    return elements;
}

TEST(a_sliver_on_the_boundary_goes_and_the_boundary_stays) {
    Elements elements = pyramid(0.01);
    double before, after, volume = total_volume(&elements, &before);
    assert_true(before > 0 && before < 0.02);
    break_slivers(&elements, 0);
    assert_close(total_volume(&elements, &after), volume, 1e-14);
    assert_true(after > 0.2);
    assert_int_equal(cells_on_face(&elements, 0, 1, 2), 1);
    assert_int_equal(cells_on_face(&elements, 0, 2, 3), 1);
    for (GlobalIndex k = 0; k < 4; k++)
        assert_int_equal(cells_on_face(&elements, k, (k + 1) % 4, 4), 1);
    for (size_t i = 0; i < elements.nodes.count; i++)
        assert_int_equal(elements.nodes.items[i].tag, i);
    elements_release(&elements);
}

TEST(good_cells_and_those_before_the_first_are_left_alone) {
    Elements good = pyramid(0.6), kept = pyramid(0.01);
    break_slivers(&good, 0);
    break_slivers(&kept, 1);
    assert_int_equal(good.elements.count, 3);
    assert_int_equal(kept.elements.count, 3);
    elements_release(&good);
    elements_release(&kept);
}

RUN_TESTS(cmocka_unit_test(a_sliver_on_the_boundary_goes_and_the_boundary_stays),
          cmocka_unit_test(good_cells_and_those_before_the_first_are_left_alone))
