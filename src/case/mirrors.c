#include "case/mirrors.h"

// A boundary that lies in more planes than a box has is curved: a slip wall, and no mirror.
enum { MOST_PLANES = 6 };

// Between parallel mirrors, a point takes a reflection for each width that it is away.
enum { MOST_PASSES = 1000 };

// Faces of one plane differ by rounding: in their normals, and in place relative to the mesh's
// size.
static const double least_cosine = 0.9999, rounding = 1e-5;

static double height_above(Mirror plane, Vec3 point) {
    return dot(plane.normal, point) - plane.offset;
}

static bool lies_in_any(const Grid *grid, const Face *face, const Mirror *planes, int count,
                        double size) {
    for (int p = 0; p < count; p++)
        if (dot(planes[p].normal, face->normal) > least_cosine &&
            fabs(height_above(planes[p], face_center(grid, face))) < rounding * size)
            return true;
    return false;
}

// Adds the plane of the boundary's first face, in the global order, that lies in none so far.
static bool add_plane(const Domain *domain, int boundary, Mirror *planes, int count, double size) {
    const Grid *grid = &domain->grid;
    Mirror own;
    size_t found = 0, total;
    for (LocalIndex f = grid->inner_faces; f < grid->face_count && !found; f++) {
        const Face *face = &grid->faces[f];
        found =
            face->right == boundary_code(boundary) && !lies_in_any(grid, face, planes, count, size);
        own = (Mirror){face->normal, dot(face->normal, face_center(grid, face))};
    }
    Mirror *all = team_gather(domain->team, &own, found, sizeof own, &total);
    if (total > 0)
        planes[count] = all[0];
    free(all);
    return total > 0;
}

static bool bounds_mesh(const Domain *domain, Mirror plane) {
    int64_t beyond = 0;
    for (LocalIndex cell = 0; cell < domain->grid.owned; cell++)
        beyond += height_above(plane, domain->grid.cells[cell].centroid) > 0;
    return team_sum(domain->team, beyond) == 0;
}

Mirrors mirrors_find(const Solver *solver) {
    Mirrors mirrors = {0};
    double size = box_diagonal(boundary_box(&solver->problem, ALL_BOUNDARIES));
    for (int b = 0; b < solver->options.boundary_count; b++) {
        if (solver->options.boundaries[b].kind->role != BOUNDARY_SYMMETRY)
            continue;
        Mirror planes[MOST_PLANES + 1];
        int count = 0;
        while (count <= MOST_PLANES && add_plane(&solver->domain, b, planes, count, size))
            count++;
        for (int p = 0; p < count && count <= MOST_PLANES; p++)
            if (bounds_mesh(&solver->domain, planes[p]))
                PUSH(mirrors, planes[p]);
    }
    return mirrors;
}

Image mirrors_fold(const Mirrors *mirrors, Vec3 point) {
    Image image = {point, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    bool moved = true;
    for (int pass = 0; pass < MOST_PASSES && moved; pass++) {
        moved = false;
        for (size_t m = 0; m < mirrors->count; m++) {
            Vec3 normal = mirrors->items[m].normal;
            double height = height_above(mirrors->items[m], image.point);
            if (!(height > 0))
                continue;
            image.point = add_scaled(image.point, -2 * height, normal);
            for (int k = 0; k < 3; k++)
                image.axes[k] = mirror(image.axes[k], normal);
            moved = true;
        }
    }
    return image;
}
