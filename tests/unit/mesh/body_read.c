#include "check.h"

#include "base/files.h"
#include "base/process.h"
#include "base/text.h"
#include "mesh/body/formats/words.h"
#include "mesh/body/read.h"

#include <string.h>

static bool read_bytes(const void *bytes, size_t size, Body *body, Error *error) {
    char *folder = scratch_create(error), *path = text_format("%s/body", folder);
    FILE *stream = fopen(path, "wb");
    assert_true(stream && fwrite(bytes, 1, size, stream) == size && fclose(stream) == 0);
    bool read = body_read(path, body, error);
    free(path);
    scratch_remove(folder);
    return read;
}

typedef struct {
    size_t facets;
    double area, volume; // in 2D, the length and the area
    char parts[MAX_NAME];
} Summary;

static Summary summarise(const Body *body) {
    Summary summary = {body->facets.count};
    for (const Facet *facet = body->facets.items; facet < body->facets.items + body->facets.count;
         facet++) {
        Vec3 area = facet_area(body->dimension, body->points.items, facet);
        summary.area += norm(area);
        summary.volume += dot(area, body->points.items[facet->corners[0]]) / body->dimension;
    }
    for (size_t p = 0; p < body->parts.count; p++)
        sprintf(summary.parts + strlen(summary.parts), "[%.20s]", body->parts.items[p].name);
    return summary;
}

static void expect_bytes(const void *bytes, size_t size, Summary expected) {
    Body body;
    Error error = {0};
    read_bytes(bytes, size, &body, &error);
    assert_string_equal(error.message, "");
    Summary found = summarise(&body);
    assert_int_equal(found.facets, expected.facets);
    assert_close(found.area, expected.area, 1e-12);
    assert_close(found.volume, expected.volume, 1e-12);
    assert_string_equal(found.parts, expected.parts);
    body_release(&body);
}

#define EXPECT(text, ...) expect_bytes(text, sizeof(text) - 1, (Summary){__VA_ARGS__})

static void expect_refusal(const void *bytes, size_t size, const char *said) {
    Body body;
    Error error;
    assert_false(read_bytes(bytes, size, &body, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    if (!strstr(error.message, said))
        assert_string_equal(error.message, said);
    body_release(&body);
}

#define REFUSED(text, said) expect_refusal(text, sizeof(text) - 1, said)

TEST(numbers_have_the_bits_that_the_c_library_gives) {
    const char *const formats[] = {"%.6e", "%.9f", "%.15g", "%.17g", "%+.3E"};
    for (int k = 1; k < 20000; k++) {
        char text[400];
        int length = snprintf(text, sizeof text, formats[k % 5], sin(k) * pow(10, k % 61 - 30));
        double number;
        assert_true(word_to_number((Word){text, length}, &number) && number == strtod(text, NULL));
    }
}

// Its area is 3, and the cone from the origin to it has a volume of 1.
#define FACET                                                                                      \
    "facet normal nan 0 0\nouter loop\nvertex 0 0 1\nvertex 2 0 1\nvertex 0 3 "                    \
    "1\nendloop\nendfacet\n"

TEST(solids_of_a_text_stl_are_parts) {
    EXPECT("solid nose cone\n" FACET "endsolid\nsolid empty\nendsolid\nsolid fin\n" FACET
           "endsolid fin\nsolid nose cone\n" FACET "endsolid",
           3, 9, 3, "[nose cone][fin]");
    EXPECT("\xef\xbb\xbf SOLID\rFACET NORMAL 0 0 1 OUTER LOOP\rVERTEX 0 0 1 VERTEX 2,0 0 1\r"
           "VERTEX 0 0.3D+01 +1\rENDLOOP ENDFACET\rENDSOLID\r\x1a",
           1, 3, 1, "[]");
    REFUSED("solid\n" FACET, "body:9: the file ends before 'endsolid'");
    REFUSED("solid\nfacet\nvertex 0 0 O\n", "body:3: expected a number, found 'O'");
    REFUSED("solid\nfacet\nvertex 0 0 inf\n", "body:3: the point (0, 0, inf) is not finite");
    REFUSED("solid\nendsolid\n", "has no faces");
}

TEST(a_binary_stl_may_start_with_solid_and_have_more_bytes) {
    char bytes[84 + 2 * 50 + 7] = "solid facet\n";
    const float corners[9] = {0, 0, 1, 2, 0, 1, 0, 3, 1};
    bytes[80] = 2;
    memcpy(bytes + 96, corners, sizeof corners);
    memcpy(bytes + 146, corners, sizeof corners);
    expect_bytes(bytes, sizeof bytes, (Summary){2, 6, 2, "[]"});
    expect_refusal(bytes, 183,
                   "byte 80: as a binary STL file it announces 2 triangles, but holds 1");
    memcpy(bytes + 146, &(float){NAN}, sizeof(float));
    expect_refusal(bytes, sizeof bytes, "byte 146: the point (nan, 0, 1)");
}

#define L_SHAPE "v 2 1 3\nv 1 1 3\nv 1 2 3\nv 0 2 3\nv 0 0 3\nv 2 0 3 1\n"

TEST(obj_polygons_may_be_concave) {
    EXPECT("# L\nmtllib a.mtl\n" L_SHAPE "vn 0 0 1\nf 1 2/1 3//1 4/1/1 \\\n 5 6 # top\n", 4, 3, 3,
           "[]");
    EXPECT("o wing\n" L_SHAPE "g default\nf -1 -2 -3\ng flap\nf 2 3 4\n", 2, 2.5, -1.5,
           "[wing][flap]");
    REFUSED(L_SHAPE "f 1 2 7\n", "body:7: a face uses point 7, but 6 are listed");
    REFUSED(L_SHAPE "f 1 2\n", "body:7: a face has under three corners");
}

#define PLY(format)                                                                                \
    "ply\nformat " format                                                                          \
    " 1.0\ncomment a\nelement vertex 3\nproperty short y\nproperty float x\n"                      \
    "property char z\nproperty uchar red\nelement face 1\nproperty list uchar ushort "             \
    "vertex_indices\nend_header\n"

TEST(ply_is_read_as_text_and_in_both_byte_orders) {
    EXPECT(PLY("ascii") "0 0 -1 9\n0 2 -1 9\n3 0 -1 9\n3 0 1 2\n", 1, 3, -1, "[]");
    EXPECT(PLY("binary_big_endian") "\0\0\0\0\0\0\xff\r"
                                    "\0\0\x40\0\0\0\xff\n"
                                    "\0\3\0\0\0\0\xff\0"
                                    "\3\0\0\0\1\0\2",
           1, 3, -1, "[]");
    EXPECT(PLY("binary_little_endian") "\0\0\0\0\0\0\xff\r"
                                       "\0\0\0\0\0\x40\xff\n"
                                       "\3\0\0\0\0\0\xff\0"
                                       "\3\0\0\1\0\2\0",
           1, 3, -1, "[]");
    REFUSED(PLY("ascii") "0 0 1 9\n0 2 1 9\n3 0 1 9\n3 0 1 3\n",
            "body:15: the index of a corner is 3");
    REFUSED(PLY("binary_big_endian") "\0\0\0", "the file ends before its last face");
}

TEST(sparta_surfaces_come_with_or_without_points_and_types) {
    EXPECT(
        "a title\n\n3 points\n2 lines\n\nPoints\n\n1 0 0\n2 3 0\n3 3 4\n\nLines\n\n1 1 2\n2 2 3\n",
        2, 7, 6, "[]");
    EXPECT("#\n2 lines # both\nLines\n\n1 5 0 0 3 0\n2 7 3 0 3 4\n", 2, 7, 6, "[type_5][type_7]");
    EXPECT("#\n3 points\n1 triangles\nPoints\n1 0 0 1\n2 2 0 1\n3 0 3 1\nTriangles\n1 4 1 2 3\n", 1,
           3, 1, "[]");
    EXPECT("#\n1 triangles\nTriangles\n1 0 0 1 2 0 1 0 3 1\n", 1, 3, 1, "[]");
    REFUSED("#\n2 lines\nLines\n1 0 0 3 0\n", "Lines has 1 rows, but the header announces 2");
    REFUSED("#\n1 lines\nLines\n1 0 0 3 0\n2 3 0 3 4\n", "body:5: found '2' after the rows");
    REFUSED("#\n1 points\n1 lines\nPoints\n1 0 0\nLines\n1 1 2\n", "body:7: point 2 is not among");
}

TEST(a_table_is_read_however_it_is_laid_out) {
    static const char *const tables[] = {
        "0 0\n1.5 0\n1.5 2",
        "NACA 0012\r\n 0.0\t0.0\r\n# remark\r\n 1.5\t0.0 # too\r\n 1.5\t2.0\r\n\r\n",
        "x,y,z\n0,0,0\n1.5,0,0\n1.5,2,0\n",
        "sep=;\n\"x [m]\";\"y [m]\"\n0;0\n1,5;0\n1,5;2\n;\n",
        "0 0\n1,5 0\n1,5 2,0\n",
        "\"0\",\"0\"\n\"1,5\",\"0\"\n\"1,5\",\"2\"\n",
        "id, r (mm), x (mm)\n1, 0, 0\n2, 0, 1.5\n3, 2, 1.5\n",
        ",x,y\n0,0,0\n1,1.5,0\n2,1.5,2\n",
        "The x and y of a wedge\n3\n0 0\n\n1.5 0\n\n1.5 2\n",
    };
    for (size_t t = 0; t < LENGTH(tables); t++)
        expect_bytes(tables[t], strlen(tables[t]), (Summary){2, 3.5, 1.5, "[]"});
    EXPECT("\xff\xfe"
           "1\0\t\0"
           "0\0\n\0"
           "1\0\t\0\x12\x22"
           "2\0",
           1, 2, -1, "[]");
    EXPECT("0 0 heat shield\n3 0\n3 4 base\n0 4\n\n5 0\n6 0\n", 4, 11, 12, "[heat shield][base][]");
    EXPECT("Lednicer\n2. 2.\n\n0 0\n3 4\n\n0 0\n3 -4\n", 2, 10, 0, "[]");
    REFUSED("0 0\n1 0\nend of it\n", "body:3: expected the x and y of a point");
    REFUSED("0 0..1\n1 0\n1 1\n", "body:1: expected a number, found '0..1'");
    REFUSED("x,y\nn/a,0\n1,0\n1,1\n", "body:2: the line lacks the x or the y");
    REFUSED("O.5 0.5\n1 0\n1 1\n", "body:1: the line lacks the x or the y");
    REFUSED("0,0\n#DIV/0!,0\n1,1\n", "body:2: expected the x and y of a point");
    REFUSED("0 0 0\n1 0 2\n", "body:2: the row has a number besides x and y");
    REFUSED("0 0\n1 0\n\n1 1\n", "body:4: the point stands alone");
}

TEST(other_files_and_too_large_ones_are_refused) {
    REFUSED("", "is empty");
    REFUSED("$MeshFormat\n", "give it as `mesh.file`");
    REFUSED("\x1f\x8b\b", "is compressed");
    REFUSED("Dear reader,\n", "holds no body in a known format");
    ARRAY(char) text = {0};
    for (int k = 0; k < 4 * 100001; k++)
        PUSH(text, "1 2\n"[k % 4]);
    expect_refusal(text.items, text.count, "body:100001: has over 100000 points");
    text.count = (size_t)sprintf(text.items, L_SHAPE);
    for (int k = 0; k <= 1000; k++)
        text.count += (size_t)sprintf(text.items + text.count, "g %d\nf 1 2 3\n", k);
    expect_refusal(text.items, text.count, "has over 1000 named parts");
    free(text.items);
}

// A sphere of radius 10 mm, as Gmsh exports it.
static char *sphere_step(void) {
    Error error;
    char *folder = scratch_create(&error), *script = text_format("%s/sphere.geo", folder),
         *step = text_format("%s/sphere.step", folder), *printed;
    FILE *stream = fopen(script, "w");
    assert_true(stream);
    fputs("SetFactory(\"OpenCASCADE\");\nSphere(1) = {0, 0, 0, 10};\n", stream);
    fclose(stream);
    int status = process_run((const char *[]){"gmsh", script, "-0", "-o", step, NULL}, &printed);
    char *text = status == 0 ? file_text(step) : NULL;
    free(printed);
    free(step);
    free(script);
    scratch_remove(folder);
    assert_true(text);
    return text;
}

TEST(a_step_file_keeps_its_numbers_and_is_finely_cut) {
    char *text = sphere_step();
    for (int centimetres = 0; centimetres < 2; centimetres++) {
        Body body;
        Error error;
        assert_true(read_bytes(text, strlen(text), &body, &error));
        size_t coarse = 0;
        assert_close(body.unit, centimetres ? 0.01 : 0.001, 0);
        assert_close(summarise(&body).area, 400 * M_PI, 0.002 * 400 * M_PI);
        for (const Facet *facet = body.facets.items; facet < body.facets.items + body.facets.count;
             facet++)
            for (int k = 0; k < 3; k++) {
                Vec3 a = body.points.items[facet->corners[k]],
                     b = body.points.items[facet->corners[(k + 1) % 3]];
                assert_close(norm(a), 10, 1e-6);
                coarse += norm(subtract(a, b)) > 10 * 6 * M_PI / 180;
            }
        assert_true(coarse < body.facets.count / 100); // a few at the poles span over 6 degrees
        body_release(&body);
        char *prefix = strstr(text, ".MILLI.");
        for (int k = 0; k < 7 && prefix; k++)
            prefix[k] = ".CENTI."[k];
    }
    expect_refusal(text, strlen(text) / 2, "body: Gmsh cannot read it");
    free(text);
}

RUN_TESTS(cmocka_unit_test(numbers_have_the_bits_that_the_c_library_gives),
          cmocka_unit_test(solids_of_a_text_stl_are_parts),
          cmocka_unit_test(a_binary_stl_may_start_with_solid_and_have_more_bytes),
          cmocka_unit_test(obj_polygons_may_be_concave),
          cmocka_unit_test(ply_is_read_as_text_and_in_both_byte_orders),
          cmocka_unit_test(sparta_surfaces_come_with_or_without_points_and_types),
          cmocka_unit_test(a_table_is_read_however_it_is_laid_out),
          cmocka_unit_test(other_files_and_too_large_ones_are_refused),
          cmocka_unit_test(a_step_file_keeps_its_numbers_and_is_finely_cut))
