#include "mesh/grid.h"

static LocalIndex to_local(const Grid *grid, GlobalIndex cell) {
    if (cell < 0)
        return (LocalIndex)cell;
    if (cell >= grid->first && cell < grid->first + grid->owned)
        return (LocalIndex)(cell - grid->first);
    return grid->owned +
           (LocalIndex)lower_bound(grid->ghosts, (size_t)(grid->total - grid->owned), cell);
}

// Adds the face at `slot` of cell `left`, and tells the owned cells on both sides.
static void add_face(Grid *grid, LocalIndex left, int slot) {
    const MeshCell *record = &grid->records[left];
    LocalIndex right = to_local(grid, record->neighbors[slot]), index = grid->face_count++;
    FaceGeometry geometry = face_geometry(record, slot, grid->axisymmetric);
    Face *face = &grid->faces[index];
    *face =
        (Face){left,
               right,
               geometry.normal,
               geometry.area,
               subtract(geometry.center, grid->cells[left].centroid),
               .from_right = {0, 0, 0},
               .beside_pointed = is_pointed(grid, left) || (right >= 0 && is_pointed(grid, right))};
    if (left < grid->owned)
        grid_sides(grid, left)[slot] = (Side){.neighbor = right, .face = index};
    face->left_slot = (uint8_t)slot;
    if (right < 0)
        return;
    int right_slot = record->neighbor_slots[slot];
    face->right_slot = (uint8_t)right_slot;
    Vec3 center = face_geometry(&grid->records[right], right_slot, grid->axisymmetric).center;
    face->from_right = subtract(center, grid->cells[right].centroid);
    if (right < grid->owned)
        grid_sides(grid, right)[right_slot] =
            (Side){.neighbor = left, .face = index, .is_right = true};
}

static void add_inner_faces(Grid *grid, LocalIndex cell) {
    const MeshCell *record = &grid->records[cell];
    GlobalIndex self = grid->first + cell;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        GlobalIndex other = record->neighbors[slot];
        if (other > self || (other == self && slot < record->neighbor_slots[slot]))
            add_face(grid, cell, slot);
        else if (other >= 0 && other < grid->first)
            add_face(grid, to_local(grid, other), record->neighbor_slots[slot]);
    }
}

void grid_build(Grid *grid) {
    grid->cells = NEW(CellGeometry, (size_t)grid->total);
    grid->face_counts = NEW(uint8_t, (size_t)grid->total);
    grid->max_faces = 0;
    size_t sides = 0, shared = 0;
    for (LocalIndex cell = 0; cell < grid->total; cell++) {
        grid->cells[cell] = cell_geometry(&grid->records[cell], grid->axisymmetric);
        int count = shapes[grid->records[cell].shape].face_count;
        grid->face_counts[cell] = (uint8_t)count;
        grid->max_faces = count > grid->max_faces ? count : grid->max_faces;
        for (int slot = 0; slot < count && cell < grid->owned; slot++) {
            GlobalIndex other = grid->records[cell].neighbors[slot];
            sides++;
            shared += other >= grid->first && other < grid->first + grid->owned;
        }
    }
    grid->sides = NEW(Side, (size_t)grid->owned * (size_t)grid->max_faces);
    grid->faces = NEW(Face, sides - shared / 2);
    grid->face_count = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        add_inner_faces(grid, cell);
    grid->inner_faces = grid->face_count;
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++)
            if (grid->records[cell].neighbors[slot] < 0)
                add_face(grid, cell, slot);
}

void grid_release(Grid *grid) {
    free(grid->records);
    free(grid->ghosts);
    free(grid->cells);
    free(grid->face_counts);
    free(grid->sides);
    free(grid->faces);
    *grid = (Grid){0};
}
