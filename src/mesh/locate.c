#include "mesh/locate.h"

#include "mesh/geometry.h"

static int compare_places(const void *a, const void *b) {
    return COMPARE(oblique_place(((const Mark *)a)->position),
                   oblique_place(((const Mark *)b)->position));
}

static size_t first_from(const Mark *marks, size_t count, double place) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (oblique_place(marks[middle].position) < place)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

// A second mesh of a curved boundary dips into the cells there, so their outer part does not count.
static bool holds(const MeshCell *cell, Vec3 point) {
    Vec3 centroid = cell_geometry(cell, false).centroid;
    for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
        FaceGeometry face = face_geometry(cell, slot, false);
        double depth = dot(subtract(face.center, centroid), face.normal),
               gap = dot(subtract(face.center, point), face.normal);
        if (gap < (cell->neighbors[slot] < 0 ? 0.25 : -1e-6) * depth)
            return false;
    }
    return true;
}

size_t keep_marks_in_gas(const Mesh *mesh, Mark *marks, size_t count) {
    sort(marks, count, sizeof *marks, compare_places);
    bool *inside = NEW(bool, count);
    for (size_t i = 0; i < mesh->cells.count && count > 0; i++) {
        const MeshCell *cell = &mesh->cells.items[i];
        Vec3 corner = cell->corners[0];
        double reach = 0, place = oblique_place(corner);
        for (int k = 1; k < shapes[cell->shape].corner_count; k++)
            reach = greater(reach, norm(subtract(cell->corners[k], corner)));
        for (size_t m = first_from(marks, count, place - reach);
             m < count && oblique_place(marks[m].position) <= place + reach; m++)
            inside[m] |= norm(subtract(marks[m].position, corner)) <= reach &&
                         holds(cell, marks[m].position);
    }
    size_t kept = 0;
    for (size_t m = 0; m < count; m++)
        if (inside[m])
            marks[kept++] = marks[m];
    free(inside);
    return kept;
}
