#include "solver/particles/transit.h"

#include <string.h>

static void store_planes(Transit *transit, const Grid *grid, LocalIndex cell) {
    Planes *groups = transit->planes + (size_t)cell * (size_t)transit->plane_groups;
    for (int slot = 0; slot < transit->plane_groups * PLANE_GROUP; slot++) {
        Planes *planes = &groups[slot / PLANE_GROUP];
        int k = slot % PLANE_GROUP;
        planes->distance[k] = 1;
        planes->passage[k][3] = GONE;
        if (slot >= grid_face_count(grid, cell))
            continue;
        const Side *side = &grid_sides(grid, cell)[slot];
        Vec3 normal = side_normal(grid, side), span = side_span(grid, side);
        planes->normal[0][k] = (float)normal.x;
        planes->normal[1][k] = (float)normal.y;
        planes->normal[2][k] = (float)normal.z;
        planes->distance[k] = (float)dot(normal, side_reach(grid, side));
        planes->passage[k] = (Int4)-to_float4(span);
        planes->passage[k][3] = side->neighbor;
    }
}

static void store_simplices(Transit *transit, const Grid *grid, LocalIndex cell) {
    Simplices simplices;
    cell_simplices(&grid->records[cell], grid->cells[cell].centroid, &simplices);
    memcpy(transit->bases[grid->records[cell].shape], simplices.bases, sizeof simplices.bases);
    double total = 0, sum = 0;
    for (int s = 0; s < simplices.count; s++)
        total += greater(simplices.measures[s], 0);
    float *cdf = transit->cdf + (size_t)cell * (size_t)transit->max_simplices;
    for (int s = 0; s < transit->max_simplices; s++) {
        sum += greater(simplices.measures[s], 0);
        cdf[s] = s + 1 < simplices.count ? (float)(sum / total) : 1;
    }
    for (int v = 0; v < transit->max_vertices; v++)
        transit->vertices[(size_t)cell * (size_t)transit->max_vertices + (size_t)v] =
            to_float4(simplices.vertices[v]);
}

void transit_create(Transit *transit, const Grid *grid, Halo *halo, int side_quads) {
    size_t owned = (size_t)grid->owned;
    bool simple = team_max(halo->team, grid->max_faces) <= PLANE_GROUP;
    *transit =
        (Transit){.layout = grid->dimension == 2 ? (grid->axisymmetric ? AXISYMMETRIC : PLANAR)
                                                 : (simple ? SPACE_FOUR_FACES : SPACE_SIX_FACES),
                  .plane_groups = simple ? 1 : 2,
                  .max_simplices = simple ? 4 : MAX_SIMPLICES,
                  .max_vertices = simple ? 4 : MAX_VERTICES,
                  .side_quads = side_quads};
    transit->planes = NEW(Planes, (size_t)grid->total * (size_t)transit->plane_groups);
    transit->facing_slots = allocate(owned, sizeof *transit->facing_slots);
    transit->consignments = NEW(Consignment, owned * (size_t)layout_faces(transit->layout));
    RESERVE(transit->handed, 1);
    RESERVE(transit->handed_sides, 1);
    transit->cdf = NEW(float, owned *(size_t)transit->max_simplices);
    transit->vertices = allocate(owned * (size_t)transit->max_vertices, sizeof *transit->vertices);
    transit->arrival_counts = NEW(uint32_t, owned);
    transit->arrival_ends = NEW(size_t, owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        store_planes(transit, grid, cell);
        store_simplices(transit, grid, cell);
        memcpy(transit->facing_slots[cell], grid->records[cell].neighbor_slots, MAX_FACES);
    }
    halo_exchange(halo, transit->planes, (size_t)transit->plane_groups * sizeof(Planes));
    transit->batch_sides = NEW(Float4, FLIGHT_BATCH * (size_t)side_quads);
    size_t item_size = sizeof(Flight) + (size_t)side_quads * sizeof(Float4);
    transit->parcel = NEW(char, item_size);
    migration_create(&transit->migration, halo, item_size);
}

void transit_release(Transit *transit) {
    migration_release(&transit->migration);
    free(transit->batch_sides);
    free(transit->arrival_sides.items);
    free(transit->parcel);
    free(transit->planes);
    free((void *)transit->facing_slots);
    free(transit->consignments);
    free(transit->handed.items);
    free(transit->handed_sides.items);
    free(transit->crossed.items);
    free(transit->crossed_slots.items);
    free(transit->cdf);
    free(transit->vertices);
    free(transit->arrivals.items);
    free(transit->impacts.items);
    free(transit->free_times.items);
    free(transit->logarithms.items);
    free(transit->warmths.items);
    free(transit->departed.items);
    free(transit->sorted.items);
    free(transit->arrival_counts);
    free(transit->arrival_ends);
    free(transit->destinations.items);
}
