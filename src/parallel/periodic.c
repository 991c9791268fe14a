#include "parallel/periodic.h"

#include "mesh/geometry.h"

typedef struct {
    double place; // of the centre: see oblique_place()
    FaceGeometry geometry;
    GlobalIndex cell;
    int slot;
} PeriodicFace;

static int compare_places(const void *a, const void *b) {
    return COMPARE(((const PeriodicFace *)a)->place, ((const PeriodicFace *)b)->place);
}

// All faces of a boundary, sorted by place.
static PeriodicFace *gather_faces(Team team, const Mesh *mesh, int boundary, size_t *count) {
    ARRAY(PeriodicFace) own = {0};
    for (size_t i = 0; i < mesh->cells.count; i++) {
        const MeshCell *cell = &mesh->cells.items[i];
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
            if (cell->neighbors[slot] != boundary_code(boundary))
                continue;
            FaceGeometry geometry = face_geometry(cell, slot, false);
            PUSH(own, (PeriodicFace){oblique_place(geometry.center), geometry,
                                     mesh->first_cell + (GlobalIndex)i, slot});
        }
    }
    PeriodicFace *all = team_gather(team, own.items, own.count, sizeof *all, count);
    sort(all, *count, sizeof *all, compare_places);
    free(own.items);
    return all;
}

static Vec3 mean_center(const PeriodicFace *faces, size_t count) {
    Vec3 mean = {0};
    for (size_t i = 0; i < count; i++)
        mean = add_scaled(mean, 1.0 / (double)count, faces[i].geometry.center);
    return mean;
}

static void link_face(Mesh *mesh, const PeriodicFace *from, const PeriodicFace *to) {
    GlobalIndex local = from->cell - mesh->first_cell;
    if (local < 0 || local >= (GlobalIndex)mesh->cells.count)
        return;
    mesh->cells.items[local].neighbors[from->slot] = to->cell;
    mesh->cells.items[local].neighbor_slots[from->slot] = (uint8_t)to->slot;
}

static bool is_image(const FaceGeometry *face, const FaceGeometry *image, Vec3 shift,
                     double tolerance) {
    return norm(subtract(add(face->center, shift), image->center)) < tolerance &&
           norm(add_scaled(scale(face->area, face->normal), image->area, image->normal)) <
               1e-4 * face->area;
}

static Vec3 area_vector(const PeriodicFace *faces, size_t count) {
    Vec3 sum = {0};
    for (size_t i = 0; i < count; i++)
        sum = add_scaled(sum, faces[i].geometry.area, faces[i].geometry.normal);
    return sum;
}

// The area vectors of a shifted pair are opposite, and a turn keeps their length.
static double turn_between(Vec3 a, Vec3 b) {
    double angle = atan2(norm(cross(a, b)), -dot(a, b));
    return fabs(norm(a) - norm(b)) < 0.01 * norm(a) && angle > 1e-4 ? angle * 180 / M_PI : 0;
}

bool periodic_join(Team team, Mesh *mesh, int boundary, int partner, Mismatch *mismatch) {
    size_t count, image_count;
    PeriodicFace *faces = gather_faces(team, mesh, boundary, &count),
                 *images = gather_faces(team, mesh, partner, &image_count);
    Vec3 shift = subtract(mean_center(images, image_count), mean_center(faces, count));
    bool matched = count == image_count;
    *mismatch =
        (Mismatch){(count >= image_count ? faces : images)[0].geometry.center,
                   turn_between(area_vector(faces, count), area_vector(images, image_count))};
    for (size_t i = 0; i < count && matched; i++) {
        double tolerance = 1e-4 * pow(faces[i].geometry.area, 1.0 / (mesh->dimension - 1));
        double place = faces[i].place + oblique_place(shift);
        // The two lists are in the same order, but for near ties.
        size_t j = i;
        while (j > 0 && images[j - 1].place > place - tolerance)
            j--;
        while (j < count && images[j].place < place + tolerance &&
               !is_image(&faces[i].geometry, &images[j].geometry, shift, tolerance))
            j++;
        matched = j < count && is_image(&faces[i].geometry, &images[j].geometry, shift, tolerance);
        if (matched) {
            link_face(mesh, &faces[i], &images[j]);
            link_face(mesh, &images[j], &faces[i]);
        } else {
            mismatch->at = faces[i].geometry.center;
        }
    }
    free(images);
    free(faces);
    return matched;
}
