#include "check.h"

#include "base/random.h"
#include "mesh/elements.h"

#include <string.h>

// Two triangles, one reversed, with gaps in the numbering, CRLF, and a name with a space.
static const char square_file[] =
    "$MeshFormat\r\n2.2 0 8\r\n$EndMeshFormat\r\n"
    "$PhysicalNames\r\n1\r\n1 7 \"side wall\"\r\n$EndPhysicalNames\r\n"
    "$Nodes\r\n4\r\n10 0 0 2\r\n30 1 0 2\r\n20 1 1 2\r\n55 0 1 2\r\n$EndNodes\r\n"
    "$Elements\r\n6\r\n1 1 2 7 1 10 30\r\n2 1 2 7 1 30 20\r\n3 1 2 8 1 20 55\r\n4 1 2 8 1 55 10\r\n"
    "5 2 2 1 1 10 30 20\r\n6 2 2 1 1 10 55 20\r\n$EndElements\r\n";

static bool load(const char *bytes, size_t size, Mesh *mesh, Error *error) {
    Elements elements = {0};
    *mesh = (Mesh){0};
    bool loaded = msh_parse("square.msh", bytes, size, &elements, error) &&
                  mesh_connect("square.msh", &elements, mesh, error);
    elements_release(&elements);
    return loaded;
}

TEST(cells_find_their_neighbours_and_groups) {
    Mesh mesh;
    Error error;
    assert_true(load(square_file, strlen(square_file), &mesh, &error));
    assert_true(mesh.cells.count == 2);
    assert_int_equal(mesh.groups.count, 2);
    assert_string_equal(mesh.groups.items[0].name, "side wall");
    for (GlobalIndex i = 0; i < 2; i++) {
        const MeshCell *cell = &mesh.cells.items[i];
        int inner = 0;
        for (int slot = 0; slot < 3; slot++) {
            if (cell->neighbors[slot] < 0)
                continue;
            inner++;
            assert_int_equal(
                mesh.cells.items[cell->neighbors[slot]].neighbors[cell->neighbor_slots[slot]], i);
        }
        assert_int_equal(inner, 1);
    }
    mesh_release(&mesh);
}

TEST(every_truncation_is_refused) {
    for (size_t size = 0; size < strlen(square_file) - 2; size++) {
        char *bytes = memcpy(NEW(char, size + 1), square_file, size);
        Mesh mesh;
        Error error = {0};
        assert_false(load(bytes, size, &mesh, &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        mesh_release(&mesh);
        free(bytes);
    }
}

TEST(a_damaged_file_loads_or_is_refused_by_name) {
    RandomStream stream = {.seed = 1};
    for (int trial = 0; trial < 20000; trial++) {
        char bytes[sizeof square_file];
        uint32_t words[RANDOM_WORDS];
        memcpy(bytes, square_file, sizeof bytes);
        random_draw(&stream, words);
        for (int k = 0; k < 2; k++)
            bytes[words[k] % strlen(square_file)] = "0123456789 -.e\n$"[words[2 + k] % 16];
        Mesh mesh;
        Error error = {0};
        if (load(bytes, strlen(square_file), &mesh, &error))
            assert_in_range(mesh.cells.count, 1, 2);
        else
            assert_int_equal(strncmp(error.message, "square.msh", strlen("square.msh")), 0);
        mesh_release(&mesh);
    }
}

RUN_TESTS(cmocka_unit_test(cells_find_their_neighbours_and_groups),
          cmocka_unit_test(every_truncation_is_refused),
          cmocka_unit_test(a_damaged_file_loads_or_is_refused_by_name))
