#include "check.h"

#include "mesh/body/mend.h"
#include "mesh/body/outline/segments.h"
#include "mesh/body/remesh.h"

#include <string.h>

// Joins each point to the next, as a table does.
static void add_points(Body *body, const Vec3 *points, size_t count) {
    body->dimension = 2;
    for (size_t k = 0; k < count; k++) {
        uint32_t index = (uint32_t)body->points.count;
        PUSH(body->points, points[k]);
        if (k > 0)
            PUSH(body->facets, (Facet){{index - 1, index}, (uint32_t)body->parts.count});
    }
    PUSH(body->parts, (Part){{(char)('a' + body->parts.count)}});
}

#define ADD(body, ...) add_points(body, (Vec3[]){__VA_ARGS__}, LENGTH(((Vec3[]){__VA_ARGS__})))

// A unit circle, or part of one. Coordinates are rounded to `grain`, unless that is 0.
static void add_arc(Body *body, size_t segments, double from, double to, double grain) {
    Vec3 *points = NEW(Vec3, segments + 1);
    for (size_t k = 0; k <= segments; k++) {
        double angle = from + (to - from) * (double)k / (double)segments;
        points[k] = (Vec3){cos(angle), sin(angle)};
        if (grain > 0)
            points[k] =
                scale(grain, (Vec3){round(points[k].x / grain), round(points[k].y / grain)});
    }
    add_points(body, points, segments + 1);
    free(points);
}

static void add_box(Body *body, double left, double low, double right, double high) {
    ADD(body, {left, low}, {right, low}, {right, high}, {left, high}, {left, low});
}

// Checks what body.h says of a mended body, and gives the area inside it.
static double checked_area(const Body *body, MirrorAxis axis) {
    int(*uses)[2] = allocate(body->points.count, sizeof *uses);
    double area = 0;
    for (size_t s = 0; s < body->facets.count; s++) {
        const Facet *facet = &body->facets.items[s];
        uses[facet->corners[0]][0]++;
        uses[facet->corners[1]][1]++;
        area += dot(facet_area(2, body->points.items, facet), segment_end(body, s, 0)) / 2;
        Vec3 place;
        for (size_t other = 0; other < s; other++)
            assert_false(segments_cross(body, s, other, &place));
    }
    for (size_t p = 0; p < body->points.count; p++) {
        double above = height(body->points.items[p], axis);
        assert_true(above == 0 ? uses[p][0] + uses[p][1] == 1
                               : above > 0 && uses[p][0] == 1 && uses[p][1] == 1);
    }
    free(uses);
    return area;
}

// Mends and releases the body. `said` must be in the report, which is empty if that is null.
static Mending expect(Body *body, MirrorAxis axis, double area, double tolerance,
                      const char *said) {
    Mending mending;
    Error error;
    assert_true(outline_mend("outline", axis, body, &mending, &error));
    assert_close(checked_area(body, axis), area, tolerance);
    assert_true(said ? mending.done && strstr(mending.done, said) : !mending.done);
    free(mending.done);
    mending.done = NULL;
    body_release(body);
    return mending;
}

static void expect_refusal(Body *body, MirrorAxis axis, const char *said) {
    Mending mending;
    Error error;
    assert_false(outline_mend("outline", axis, body, &mending, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, said));
    body_release(body);
}

TEST(a_sound_loop_needs_nothing_in_either_sense) {
    Body body = {0};
    add_box(&body, 0, 0, 2, 1);
    assert_true(expect(&body, MIRROR_NONE, 2, 0, NULL).moved == 0);
    add_box(&body, 2, 0, 0, 1);
    expect(&body, MIRROR_NONE, 2, 0, NULL);
}

TEST(repeats_and_cracks_are_mended) {
    Body body = {0};
    ADD(&body, {0, 0}, {1, 0}, {1, 0}, {1, 1});
    ADD(&body, {0, 0}, {0, 1}, {1, 1 + 1e-5});
    ADD(&body, {1, 0}, {0, 0});
    Mending mending =
        expect(&body, MIRROR_NONE, 1, 1e-5, "welded 1 point, dropped 2 repeated segments");
    assert_close(mending.moved, 1e-5, 1e-12);
}

TEST(open_ends_are_closed_to_each_other_or_to_the_axis) {
    Body body = {0};
    ADD(&body, {0, 0}, {1, 1}, {3, 0});
    expect(&body, MIRROR_NONE, 1.5, 1e-15, "closed 1 open loop by a straight segment of 3");
    ADD(&body, {0, 1e-9}, {1, 1}, {3, -1e-5});
    assert_true(expect(&body, MIRROR_Y, 1.5, 1e-15, "welded").lopsided == 0);
    ADD(&body, {0, 0}, {2, 1});
    expect(&body, MIRROR_Y, 1, 1e-15, "straight down to y = 0");
    ADD(&body, {0, 1}, {1, 2}, {2, 1}); // a ring
    expect(&body, MIRROR_Y, 1, 1e-15, "closed 1 open loop");
    add_box(&body, 0, 0, 2, 1);
    expect(&body, MIRROR_Y, 2, 0, "dropped 1 segment on y = 0");
}

TEST(loops_are_united_and_those_inside_dropped) {
    Body body = {0};
    add_box(&body, 0, 0, 2, 2);
    add_box(&body, 3, 1, 1, 3);
    expect(&body, MIRROR_NONE, 7, 1e-14, "united loops at 2 crossings");
    add_box(&body, 0, 0, 2, 2);
    add_box(&body, 2 + 1e-7, 0.5, 3, 1.5); // abutting, to rounding
    expect(&body, MIRROR_NONE, 5, 1e-6, "inside the body");
    add_box(&body, 1, 1, 2, 2);
    add_box(&body, 0, 0, 3, 3);
    add_box(&body, 5, 0, 6, 1);
    Mending mending;
    Error error;
    assert_true(outline_mend("outline", MIRROR_NONE, &body, &mending, &error));
    assert_close(checked_area(&body, MIRROR_NONE), 10, 0);
    assert_string_equal(mending.done, "dropped 4 segments inside the body");
    assert_int_equal(body.parts.count, 2);
    assert_string_equal(body.parts.items[body.facets.items[0].part].name, "b");
    free(mending.done);
    body_release(&body);
}

TEST(a_plate_gets_a_thousandth_of_the_size) {
    Body body = {0};
    ADD(&body, {0, 0}, {3, 4});
    assert_close(expect(&body, MIRROR_NONE, 5 * 0.005, 1e-14, "thickness of 0.005").moved, 0.0025,
                 1e-15);
    ADD(&body, {0, 0}, {2, 0});
    expect(&body, MIRROR_Y, 2 * 0.001, 1e-14, "thickness");
    ADD(&body, {0, 0}, {0, 2}); // a disc
    expect(&body, MIRROR_Y, 2 * 0.002, 1e-14, "thickness");
    ADD(&body, {0, 0}, {3, 0}, {3, 4}, {3, 0}, {0, 0}); // there and back
    expect(&body, MIRROR_NONE, 7 * 0.005, 1e-14, "thickness");
    add_box(&body, 0, 0, 2, 3);
    ADD(&body, {1, 1}, {4, 1}); // a fin
    expect(&body, MIRROR_NONE, 6 + 2 * 0.005, 1e-14, "thickness");
}

TEST(a_mirror_keeps_one_half_and_measures_the_other) {
    Body body = {0};
    add_box(&body, 0, -1, 2, 1);
    assert_close(expect(&body, MIRROR_Y, 2, 0, NULL).lopsided, 0, 1e-15);
    add_box(&body, 0, -1.25, 2, 1);
    assert_close(expect(&body, MIRROR_Y, 2, 0, NULL).lopsided, 0.25, 1e-15);
    add_box(&body, -1, 0, 3, 1);
    assert_close(expect(&body, MIRROR_X, 3, 0, NULL).lopsided, 2, 1e-15);
    ADD(&body, {0, 0}, {1, 0}, {1, 1}, {2, 1}, {2, 0}, {3, 0}, {3, 2}, {0, 2},
        {0, 0}); // a sealed room
    expect(&body, MIRROR_Y, 6, 0, "inside the body");
}

TEST(what_is_unsafe_is_refused_with_its_place) {
    Body body = {0};
    ADD(&body, {0, 0}, {2, 2}, {2, 0}, {0, 2});
    expect_refusal(&body, MIRROR_NONE, "crosses itself at (1, 1)");
    add_box(&body, 0, 0, 1, 2);
    add_box(&body, 1, 2, 3, 3);
    expect_refusal(&body, MIRROR_NONE, "at the one point (1, 2)");
    ADD(&body, {1, 0}, {2, 1}, {0, 1}, {1, 0});
    expect_refusal(&body, MIRROR_Y, "axis at the one point (1, 0)");
    add_box(&body, 0, -2, 1, -1);
    expect_refusal(&body, MIRROR_Y, "nothing of the outline is at y > 0");
    add_arc(&body, 10, 0, 3, 0);
    add_arc(&body, 10, 3.2, 6.1, 0);
    expect_refusal(&body, MIRROR_NONE, "breaks off between (1, 0)");
    ADD(&body, {1, 1}, {1, 1});
    expect_refusal(&body, MIRROR_NONE, "is only 0 across");
}

static const FacetSizes sizes = {
    .largest = 0.2, .smallest = 0.001, .turn = 0.07, .sharp = 0.01, .growth = 0.15};

static void remesh(Body *body, MirrorAxis axis) {
    Mending mending;
    Error error;
    Body remeshed;
    assert_true(outline_mend("outline", axis, body, &mending, &error));
    outline_remesh(body, axis, sizes, &remeshed);
    free(mending.done);
    body_release(body);
    *body = remeshed;
}

static Vec3 along(const Body *body, size_t s) {
    return subtract(segment_end(body, s, 1), segment_end(body, s, 0));
}

TEST(a_circle_is_as_smooth_from_few_points_as_from_many) {
    const size_t counts[] = {12, 24, 2000};
    for (size_t c = 0; c < 2 * LENGTH(counts); c++) {
        MirrorAxis axis = c % 2 ? MIRROR_Y : MIRROR_NONE;
        Body body = {0};
        add_arc(&body, counts[c / 2], 0, 2 * M_PI, 0);
        remesh(&body, axis);
        double whole = c % 2 ? M_PI : 2 * M_PI, step = whole / (double)body.facets.count;
        assert_close(step, sizes.turn, 0.03 * sizes.turn);
        assert_close(checked_area(&body, axis), whole / 2 * sin(step) / step, 1e-5);
        for (size_t s = 1; s < body.facets.count; s++) {
            assert_close(norm(segment_end(&body, s, 0)), 1, 1e-6);
            assert_close(angle_between(along(&body, s - 1), along(&body, s)), step, 0.002 * step);
        }
        body_release(&body);
    }
}

TEST(the_rounding_of_close_points_makes_no_corners) {
    Body body = {0};
    add_arc(&body, 2000, 0, 2 * M_PI, 1e-4);
    remesh(&body, MIRROR_NONE);
    assert_in_range(body.facets.count, 90, 99);
    for (size_t s = 1; s < body.facets.count; s++)
        assert_close(angle_between(along(&body, s - 1), along(&body, s)), sizes.turn,
                     0.2 * sizes.turn);
    body_release(&body);
}

TEST(a_sphere_cone_keeps_its_nose_round_and_its_flank_straight) {
    double cone = M_PI / 18;
    Vec3 tangent = {-sin(cone), cos(cone)}, flank = {cos(cone), sin(cone)},
         rim = add_scaled(tangent, 5, flank);
    Body body = {0};
    add_arc(&body, 6, M_PI, M_PI / 2 + cone, 0);
    ADD(&body, tangent, rim);
    remesh(&body, MIRROR_Y);
    assert_true(checked_area(&body, MIRROR_Y) > 0);
    int rims = 0;
    for (size_t s = 0; s < body.facets.count; s++) {
        Vec3 p = segment_end(&body, s, 1);
        bool on_nose = p.x < tangent.x + 1e-9;
        assert_int_equal(body.facets.items[s].part, segment_end(&body, s, 0).x > tangent.x + 1e-9);
        assert_close(on_nose              ? norm(p)
                     : p.x < rim.x - 1e-9 ? dot(p, tangent)
                                          : p.x / rim.x,
                     1, 1e-6);
        if (distance(p, rim) == 0 && ++rims)
            assert_close(norm(along(&body, s)), sizes.sharp, 0.1 * sizes.sharp);
        assert_true(norm(along(&body, s)) <= sizes.largest * 1.001);
        if (s > 0)
            assert_close(log(norm(along(&body, s)) / norm(along(&body, s - 1))), 0,
                         1.01 * sizes.growth);
    }
    assert_int_equal(rims, 1);
    body_release(&body);
}

TEST(a_polygon_with_slight_kinks_keeps_its_area) {
    Body body = {0};
    ADD(&body, {0, 0}, {1, 0.4}, {2, 0.6}, {3, 0.6}, {4, 0.8}); // biconic, cylinder and flare
    remesh(&body, MIRROR_Y);
    assert_close(checked_area(&body, MIRROR_Y), 0.2 + 0.5 + 0.6 + 0.7, 1e-13);
    body_release(&body);
    ADD(&body, {0, 0}, {1, 0.1}, {2, 0}, {1, -0.1});
    remesh(&body, MIRROR_NONE);
    assert_close(checked_area(&body, MIRROR_NONE), 0.2, 1e-13);
    body_release(&body);
}

// The sagitta of the segments that the sizes ask for is six times the gap.
TEST(the_two_sides_of_a_narrow_gap_do_not_cross) {
    Body body = {0};
    Vec3 points[1000];
    for (int k = 0; k < 500; k++) { // a cup round the other body
        double angle = 2.0 * k / 499 - 1;
        points[k] = scale(1.0001, (Vec3){cos(angle), sin(angle)});
        points[999 - k] = scale(1.5, points[k]);
    }
    add_points(&body, points, LENGTH(points));
    add_arc(&body, 500, -0.7, 0.9, 0);
    remesh(&body, MIRROR_NONE);
    assert_true(checked_area(&body, MIRROR_NONE) > 0);
    body_release(&body);
}

RUN_TESTS(cmocka_unit_test(a_sound_loop_needs_nothing_in_either_sense),
          cmocka_unit_test(repeats_and_cracks_are_mended),
          cmocka_unit_test(open_ends_are_closed_to_each_other_or_to_the_axis),
          cmocka_unit_test(loops_are_united_and_those_inside_dropped),
          cmocka_unit_test(a_plate_gets_a_thousandth_of_the_size),
          cmocka_unit_test(a_mirror_keeps_one_half_and_measures_the_other),
          cmocka_unit_test(what_is_unsafe_is_refused_with_its_place),
          cmocka_unit_test(a_circle_is_as_smooth_from_few_points_as_from_many),
          cmocka_unit_test(the_rounding_of_close_points_makes_no_corners),
          cmocka_unit_test(a_sphere_cone_keeps_its_nose_round_and_its_flank_straight),
          cmocka_unit_test(a_polygon_with_slight_kinks_keeps_its_area),
          cmocka_unit_test(the_two_sides_of_a_narrow_gap_do_not_cross))
