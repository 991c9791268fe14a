#include "check.h"

#include "mesh/body/mend.h"
#include "mesh/body/remesh.h"

#include <stdio.h>
#include <string.h>

static const FacetSizes sizes = {
    .largest = 0.2, .smallest = 0.02, .turn = 0.2, .sharp = 0.1, .growth = 0.3};

static Body empty_body(void) {
    Body body = {.dimension = 3};
    PUSH(body.parts, (Part){"first"});
    PUSH(body.parts, (Part){"second"});
    return body;
}

// With corners of its own, as in an STL file.
static void add_triangle(Body *body, Vec3 a, Vec3 b, Vec3 c, uint32_t part) {
    uint32_t first = (uint32_t)body->points.count;
    PUSH(body->points, a);
    PUSH(body->points, b);
    PUSH(body->points, c);
    PUSH(body->facets, (Facet){{first, first + 1, first + 2}, part});
}

static void add_rectangle(Body *body, Vec3 corner, Vec3 u, Vec3 v, uint32_t part) {
    add_triangle(body, corner, add(corner, u), add(add(corner, u), v), part);
    add_triangle(body, corner, add(add(corner, u), v), add(corner, v), part);
}

// The face at the highest z comes last.
static void add_box(Body *body, Vec3 low, Vec3 span, uint32_t part) {
    Vec3 sides[3] = {{span.x, 0, 0}, {0, span.y, 0}, {0, 0, span.z}};
    for (int k = 0; k < 3; k++) {
        add_rectangle(body, low, sides[(k + 2) % 3], sides[(k + 1) % 3], part);
        add_rectangle(body, add(low, sides[k]), sides[(k + 1) % 3], sides[(k + 2) % 3], part);
    }
}

static Body unit_cube(void) {
    Body body = empty_body();
    add_box(&body, (Vec3){0, -0.5, 0}, (Vec3){1, 1, 1}, 0);
    return body;
}

// About the x axis, from a profile of (x, radius) that starts and ends on it.
static Body revolved(const Vec3 *profile, int count, int segments) {
    Body body = empty_body();
    for (int i = 0; i + 1 < count; i++) {
        for (int j = 0; j < segments; j++) {
            Vec3 at[4];
            for (int k = 0; k < 4; k++) {
                Vec3 point = profile[i + k / 2];
                double angle = 2 * M_PI * ((j + k % 2) % segments) / segments;
                at[k] = (Vec3){point.x, point.y * cos(angle), point.y * sin(angle)};
            }
            if (profile[i].y > 0)
                add_triangle(&body, at[0], at[1], at[3], 0);
            if (profile[i + 1].y > 0)
                add_triangle(&body, at[0], at[3], at[2], 0);
        }
    }
    return body;
}

// A round plate whose rim is half a circle, or with no plate a ball.
static Body rounded(double plate, double radius, int segments) {
    enum { STEPS = 32 };
    Vec3 profile[STEPS + 3] = {{-radius, 0, 0}, [STEPS + 2] = {radius, 0, 0}};
    for (int i = 0; i <= STEPS; i++)
        profile[i + 1] = (Vec3){-radius * cos(M_PI * i / STEPS),
                                plate + (i % STEPS ? radius * sin(M_PI * i / STEPS) : 0), 0};
    return revolved(profile, STEPS + 3, segments);
}

static Vec3 corner(const Body *body, size_t facet, int k) {
    return body->points.items[body->facets.items[facet].corners[k % 3]];
}

static Vec3 area_vector(const Body *body, size_t facet) {
    return facet_area(3, body->points.items, &body->facets.items[facet]);
}

// From the origin, so that it holds for a half that is open on a plane through it.
static double volume(const Body *body) {
    double sum = 0;
    for (size_t i = 0; i < body->facets.count; i++)
        sum += dot(area_vector(body, i), corner(body, i, 0)) / 3;
    return sum;
}

static double area(const Body *body, uint32_t part) {
    double sum = 0;
    for (size_t i = 0; i < body->facets.count; i++)
        sum += body->facets.items[i].part == part ? norm(area_vector(body, i)) : 0;
    return sum;
}

static double least_angle(const Body *body) {
    double least = M_PI;
    for (size_t i = 0; i < body->facets.count; i++) {
        for (int k = 0; k < 3; k++) {
            Vec3 u = subtract(corner(body, i, k + 1), corner(body, i, k)),
                 v = subtract(corner(body, i, k + 2), corner(body, i, k));
            least = lesser(least, atan2(norm(cross(u, v)), dot(u, v)));
        }
    }
    return least * 180 / M_PI;
}

// The length of the edges that no facet runs back along. All of them must lie in y = 0.
static double open_length(const Body *body) {
    size_t count = body->points.count;
    bool *runs = NEW(bool, count *count);
    for (size_t i = 0; i < 3 * body->facets.count; i++) {
        const uint32_t *c = body->facets.items[i / 3].corners;
        assert_false(runs[c[i % 3] * count + c[(i + 1) % 3]]);
        runs[c[i % 3] * count + c[(i + 1) % 3]] = true;
    }
    double sum = 0;
    for (size_t i = 0; i < 3 * body->facets.count; i++) {
        const uint32_t *c = body->facets.items[i / 3].corners;
        if (runs[c[(i + 1) % 3] * count + c[i % 3]])
            continue;
        Vec3 from = body->points.items[c[i % 3]], to = body->points.items[c[(i + 1) % 3]];
        assert_true(from.y == 0 && to.y == 0);
        sum += norm(subtract(to, from));
    }
    free(runs);
    return sum;
}

// `said` is part of what must be reported, or null if nothing may be.
static Mending mend(Body *body, MirrorAxis mirror, const char *said) {
    Mending mending;
    Error error = {0};
    if (!surface_mend("body.stl", mirror, body, &mending, &error))
        assert_string_equal(error.message, "");
    if (said ? !mending.done || !strstr(mending.done, said) : mending.done != NULL)
        assert_string_equal(mending.done ? mending.done : "nothing", said ? said : "nothing");
    free(mending.done);
    mending.done = NULL;
    return mending;
}

static void remesh(Body *body, MirrorAxis mirror) {
    Body remeshed;
    Error error = {0};
    if (!surface_remesh("body.stl", body, mirror, sizes, &remeshed, &error))
        assert_string_equal(error.message, "");
    body_release(body);
    *body = remeshed;
}

static void check_refusal(Body body, MirrorAxis mirror, const char *words) {
    Mending mending;
    Error error = {0};
    assert_false(surface_mend("body.stl", mirror, &body, &mending, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    if (!strstr(error.message, "body.stl: ") || !strstr(error.message, words))
        assert_string_equal(error.message, words);
    body_release(&body);
}

// Both as mended and as remeshed, which holds only if every sharp edge is kept.
static void check_polyhedron(Body body, double expected_volume, double first_area,
                             double second_area) {
    for (int i = 0; i < 2; i++) {
        assert_close(volume(&body), expected_volume, 1e-12);
        assert_close(area(&body, 0), first_area, 1e-12);
        assert_close(area(&body, 1), second_area, 1e-12);
        assert_true(open_length(&body) == 0);
        if (i == 0)
            remesh(&body, MIRROR_NONE);
    }
    body_release(&body);
}

TEST(a_clean_cube_is_only_welded) {
    Body body = unit_cube();
    assert_true(mend(&body, MIRROR_NONE, NULL).moved == 0);
    assert_int_equal(body.points.count, 8);
    assert_string_equal(body.parts.items[1].name, "second");
    check_polyhedron(body, 1, 6, 0);
}

TEST(flipped_duplicate_and_inner_triangles_are_set_right) {
    Body body = unit_cube();
    uint32_t *c = body.facets.items[3].corners;
    body.facets.items[3] = (Facet){{c[0], c[2], c[1]}};
    add_triangle(&body, corner(&body, 5, 0), corner(&body, 5, 2), corner(&body, 5, 1), 0);
    add_box(&body, (Vec3){0.25, -0.25, 0.25}, (Vec3){0.5, 0.5, 0.5}, 1);
    mend(&body, MIRROR_NONE,
         "dropped 1 duplicate triangle, dropped 12 triangles inside the body, turned 1 triangle");
    check_polyhedron(body, 1, 6, 0);
}

TEST(a_small_hole_is_filled_and_junctions_are_closed) {
    Body body = unit_cube();
    body.facets.count -= 2;
    add_rectangle(&body, (Vec3){0, -0.5, 1}, (Vec3){0.5, 0, 0}, (Vec3){0, 1, 0}, 0);
    add_rectangle(&body, (Vec3){0.625, -0.5, 1}, (Vec3){0.375, 0, 0}, (Vec3){0, 1, 0}, 0);
    add_rectangle(&body, (Vec3){0.5, -0.5, 1}, (Vec3){0.125, 0, 0}, (Vec3){0, 0.5, 0}, 0);
    add_rectangle(&body, (Vec3){0.5, 0.125, 1}, (Vec3){0.125, 0, 0}, (Vec3){0, 0.375, 0}, 0);
    mend(&body, MIRROR_NONE, "closed 8 T-junctions, filled 1 hole up to 0.177 wide");
    check_polyhedron(body, 1, 6, 0);
}

TEST(a_crack_is_closed_and_the_move_is_measured) {
    Body body = unit_cube();
    for (size_t i = body.points.count - 6; i < body.points.count; i++)
        body.points.items[i].z += 3e-4;
    assert_close(mend(&body, MIRROR_NONE, "welded 4 points").moved, 3e-4, 1e-12);
    check_polyhedron(body, 1, 6, 0);
}

TEST(a_flush_panel_is_united_whether_it_touches_or_overlaps) {
    for (int i = 0; i < 2; i++) {
        double depth = 0.25 * i, thickness = 1.0 / 128;
        Body body = unit_cube();
        add_box(&body, (Vec3){0, 0.5 - thickness, 1 - depth}, (Vec3){1, thickness, 1 + depth}, 1);
        assert_true(mend(&body, MIRROR_NONE, "united").moved == 0);
        check_polyhedron(body, 1 + thickness, 6 - thickness, 2 + 3 * thickness);
    }
}

// By Euler's formula, one closed surface without handles has 2 V - 4 triangles.
TEST(solids_that_barely_touch_become_one) {
    const Vec3 corners[] = {{1, 0.5, 0}, {1, 0.5, 1}, {1.00002, -0.25, 0.25}};
    for (size_t i = 0; i < LENGTH(corners); i++) {
        Body body = unit_cube();
        add_box(&body, corners[i], (Vec3){1, 0.5, 0.5}, 1);
        double moved = mend(&body, MIRROR_NONE, "barely touch").moved;
        assert_int_equal(body.facets.count, 2 * body.points.count - 4);
        assert_close(volume(&body), 1.25, moved * 8.5);
        assert_true(moved > 0 && moved < 0.01);
        body_release(&body);
    }
}

TEST(a_sheet_is_given_a_thickness) {
    Body body = empty_body();
    add_rectangle(&body, (Vec3){0}, (Vec3){0.6, 0, 0}, (Vec3){0, 0.8, 0}, 0);
    double thickness = 2 * mend(&body, MIRROR_NONE, "gave 1 sheet a thickness of 0.001").moved;
    assert_close(thickness, 0.001, 1e-5);
    check_polyhedron(body, 0.48 * thickness, 0.96 + 2.8 * thickness, 0);
}

TEST(a_mirror_keeps_an_open_half_of_a_whole_or_of_either_half) {
    for (int i = 0; i < 3; i++) {
        Body body = empty_body();
        add_box(&body, (Vec3){0, (double[]){-0.375, 0, -0.5}[i], 0}, (Vec3){1, i ? 0.5 : 0.875, 1},
                0);
        Mending mending = mend(&body, MIRROR_Y, i == 2 ? "mirror image" : NULL);
        assert_close(mending.lopsided, i ? 0 : 0.125, 1e-12);
        mend(&body, MIRROR_Y, NULL); // now a half that is open
        remesh(&body, MIRROR_Y);
        assert_close(volume(&body), 0.5, 1e-12);
        assert_close(area(&body, 0), 3, 1e-12);
        assert_close(open_length(&body), 4, 1e-12);
        body_release(&body);
    }
}

TEST(refusals_name_the_place_or_the_cure) {
    Body body = unit_cube();
    body.facets.count -= 2;
    check_refusal(body, MIRROR_NONE, "a hole 1.41 wide at (0.5, 0, 1)");
    body = empty_body();
    add_box(&body, (Vec3){0, -2, 0}, (Vec3){1, 1, 1}, 0);
    check_refusal(body, MIRROR_Y, "nothing of the body has y > 0");
    body = empty_body();
    add_triangle(&body, (Vec3){0}, (Vec3){1, 0, 0}, (Vec3){2, 0, 0}, 0);
    check_refusal(body, MIRROR_NONE, "no triangle has an area");
}

// The given facets span 2 pi / 64 each way, and so are at most 1 - cos(pi / 64)^2 of the radius in.
TEST(a_faceted_ball_gets_even_triangles_of_the_size_that_its_curvature_asks) {
    Body body = rounded(0, 0.5, 64);
    mend(&body, MIRROR_NONE, NULL);
    remesh(&body, MIRROR_NONE);
    double length = 0.5 * sizes.turn;
    for (size_t i = 0; i < body.facets.count; i++) {
        assert_close(norm(corner(&body, i, 0)), 0.5, 0.5 * square(sin(M_PI / 64)));
        assert_close(norm(subtract(corner(&body, i, 1), corner(&body, i, 0))), length, length / 2);
    }
    assert_true(least_angle(&body) > 35);
    assert_true(open_length(&body) == 0);
    body_release(&body);
}

TEST(a_cone_keeps_its_tip_and_the_same_input_gives_the_same_bits) {
    Body bodies[2];
    for (int i = 0; i < 2; i++) {
        bodies[i] = revolved((Vec3[]){{0, 0, 0}, {1, 0.4, 0}, {1, 0, 0}}, 3, 48);
        add_box(&bodies[i], (Vec3){0.7, -0.1, -0.1}, (Vec3){0.6, 0.2, 0.7}, 1);
        mend(&bodies[i], MIRROR_NONE, "united");
        remesh(&bodies[i], MIRROR_NONE);
    }
    assert_true(body_box(&bodies[0]).low.x == 0);
    assert_int_equal(bodies[0].facets.count, bodies[1].facets.count);
    assert_memory_equal(bodies[0].points.items, bodies[1].points.items,
                        bodies[0].points.count * sizeof(Vec3));
    assert_memory_equal(bodies[0].facets.items, bodies[1].facets.items,
                        bodies[0].facets.count * sizeof(Facet));
    body_release(&bodies[0]);
    body_release(&bodies[1]);
}

// The rim's radius is a tenth of the smallest size. The outline may lose no more than that radius.
TEST(a_rim_too_tight_to_resolve_does_not_wear_away) {
    double radius = sizes.smallest / 10, outline = 0;
    Body body = rounded(0.5, radius, 128);
    mend(&body, MIRROR_NONE, NULL);
    remesh(&body, MIRROR_NONE);
    for (size_t i = 0; i < body.facets.count; i++)
        outline += greater(0, area_vector(&body, i).x);
    assert_close(sqrt(outline / M_PI), 0.5 + radius, radius);
    body_release(&body);
}

RUN_TESTS(cmocka_unit_test(a_clean_cube_is_only_welded),
          cmocka_unit_test(flipped_duplicate_and_inner_triangles_are_set_right),
          cmocka_unit_test(a_small_hole_is_filled_and_junctions_are_closed),
          cmocka_unit_test(a_crack_is_closed_and_the_move_is_measured),
          cmocka_unit_test(a_flush_panel_is_united_whether_it_touches_or_overlaps),
          cmocka_unit_test(solids_that_barely_touch_become_one),
          cmocka_unit_test(a_sheet_is_given_a_thickness),
          cmocka_unit_test(a_mirror_keeps_an_open_half_of_a_whole_or_of_either_half),
          cmocka_unit_test(refusals_name_the_place_or_the_cure),
          cmocka_unit_test(a_faceted_ball_gets_even_triangles_of_the_size_that_its_curvature_asks),
          cmocka_unit_test(a_cone_keeps_its_tip_and_the_same_input_gives_the_same_bits),
          cmocka_unit_test(a_rim_too_tight_to_resolve_does_not_wear_away))
