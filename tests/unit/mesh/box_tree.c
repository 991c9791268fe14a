#include "check.h"

#include "mesh/box_tree.h"

enum { MOST = 700 };

// Balls, of which some coincide, some are points, and all may lie in a plane.
typedef struct {
    Vec3 centres[MOST];
    double radii[MOST];
    int visits[MOST];
} Balls;

// From -1 to 1.
static double draw(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) * 0x1p-52 - 1;
}

static Vec3 draw_point(uint64_t *seed) {
    Vec3 point = {0};
    for (int axis = 0; axis < 3; axis++)
        point = with_coordinate(point, axis, draw(seed));
    return point;
}

static Box ball_box(const void *context, size_t i) {
    const Balls *balls = context;
    return box_widened((Box){balls->centres[i], balls->centres[i]}, balls->radii[i]);
}

static double ball_distance(const void *context, size_t i, Vec3 point) {
    const Balls *balls = context;
    return greater(norm(subtract(point, balls->centres[i])) - balls->radii[i], 0);
}

static void count_visit(void *context, size_t i) {
    ((Balls *)context)->visits[i]++;
}

static void check_queries(const BoxTree *tree, Balls *balls, Vec3 point, double reach) {
    double least = INFINITY;
    for (size_t i = 0; i < tree->count; i++)
        least = lesser(least, ball_distance(balls, i, point));
    size_t found = box_tree_nearest(tree, point, ball_distance, balls);
    assert_close(ball_distance(balls, found, point), least, 1e-15);
    box_tree_visit(tree, box_widened((Box){point, point}, reach), count_visit, balls);
    for (size_t i = 0; i < tree->count; i++) {
        Vec3 gap = subtract(point, balls->centres[i]);
        double apart = greater(fabs(gap.x), greater(fabs(gap.y), fabs(gap.z)));
        assert_int_equal(balls->visits[i], apart <= reach + balls->radii[i]);
        balls->visits[i] = 0;
    }
}

TEST(it_finds_what_a_search_of_all_items_does) {
    uint64_t seed = 1;
    Balls *balls = NEW(Balls, 1);
    for (size_t count = 1; count <= MOST; count += 1 + count / 20) {
        for (size_t i = 0; i < count; i++) {
            balls->centres[i] = i % 7 == 6 ? balls->centres[0] : draw_point(&seed);
            balls->centres[i].z *= (double)(count % 2);
            balls->radii[i] = i % 5 ? 0.3 * pow(draw(&seed), 8) : 0;
        }
        BoxTree tree = box_tree_create(count, ball_box, balls);
        for (int query = 0; query < 40; query++)
            check_queries(&tree, balls, scale(query % 4 ? 1 : 5, draw_point(&seed)), 0.02 * query);
        check_queries(&tree, balls, balls->centres[0], 0);
        box_tree_release(&tree);
    }
    free(balls);
}

TEST(an_empty_tree_visits_nothing) {
    Balls *balls = NEW(Balls, 1);
    BoxTree tree = box_tree_create(0, ball_box, balls);
    box_tree_visit(&tree, box_widened((Box){0}, 1e9), count_visit, balls);
    assert_int_equal(balls->visits[0], 0);
    box_tree_release(&tree);
    free(balls);
}

RUN_TESTS(cmocka_unit_test(it_finds_what_a_search_of_all_items_does),
          cmocka_unit_test(an_empty_tree_visits_nothing))
