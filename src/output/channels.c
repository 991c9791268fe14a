#include "output/channels.h"

#include "base/random.h"
#include "output/fields.h"
#include "output/real_fields.h"

#include <string.h>

enum { VTK_DUPLICATE_CELL = 1 };

void build_geometry(Dataset *dataset, const MeshCell *cells, size_t count) {
    ARRAY(GlobalIndex) nodes = {0};
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < shapes[cells[i].shape].corner_count; k++)
            PUSH(nodes, cells[i].nodes[k]);
    size_t corners = nodes.count;
    nodes.count = sort_unique(nodes.items, nodes.count);
    dataset_create(dataset, nodes.count, count, corners);
    for (size_t i = 0, next = 0; i < count; i++) {
        const Shape *shape = &shapes[cells[i].shape];
        for (int k = 0; k < shape->corner_count; k++) {
            int corner = cells[i].shape == SHAPE_PRISM ? shape->mirrored[k]
                                                       : k; // VTK winds it the other way
            size_t point = lower_bound(nodes.items, nodes.count, cells[i].nodes[corner]);
            memcpy(&dataset->points[3 * point], &cells[i].corners[corner], sizeof(Vec3));
            dataset->connectivity[next++] = (int64_t)point;
        }
        dataset->offsets[i + 1] = (int64_t)next;
        dataset->types[i] = vtk_cell_types[cells[i].shape];
    }
    free(nodes.items);
}

void grid_channel(const Solver *solver, bool mean, Dataset *dataset) {
    const Domain *domain = &solver->domain;
    size_t owned = (size_t)domain->grid.owned, ghost_count;
    GlobalIndex *ghosts = domain_node_neighbors(domain, &ghost_count);
    size_t total = owned + ghost_count;
    Halo halo;
    halo_create(&halo, domain->team, domain->cuts, ghosts, ghost_count);

    MeshCell *cells = memcpy(NEW(MeshCell, total), domain->grid.records, owned * sizeof *cells);
    halo_exchange(&halo, cells, sizeof *cells);
    build_geometry(dataset, cells, total);
    free(cells);

    CellFields *fields = NEW(CellFields, total);
    RunningFields *running = NEW(RunningFields, total);
    for (LocalIndex cell = 0; cell < domain->grid.owned; cell++) {
        fields[cell] = span_cell_fields(solver, cell, mean_span(solver, mean));
        running[cell] = derive_running_fields(solver, cell);
    }
    halo_exchange(&halo, fields, sizeof *fields);
    halo_exchange(&halo, running, sizeof *running);
    fields_add(dataset, cell_fields, fields, sizeof *fields, false);
    fields_add(dataset, running_fields, running, sizeof *running, false);
    if (solver->options.mixture)
        real_fields_add(solver, mean, &halo, dataset);
    uint8_t *ghost_types = dataset_add(dataset, "vtkGhostType", VALUE_UINT8, 1, false);
    memset(ghost_types + owned, VTK_DUPLICATE_CELL, ghost_count);
    free(running);
    free(fields);
    halo_release(&halo);
    free(ghosts);
}

// All that a cell holds came through the last step without colliding. Whether one will come through
// the next is drawn here with the chance of Eq. (10), from a stream that the solver does not use.
static bool draw_collisionless(const Solver *solver, LocalIndex cell, uint32_t index) {
    uint32_t words[RANDOM_WORDS];
    random_draw(&(RandomStream){solver->options.seed, (uint64_t)solver->clock.step,
                                (uint64_t)(solver->domain.grid.first + cell), RANDOM_OUTPUT, 1,
                                index},
                words);
    return random_uniform(words[0]) < exp(-solver->cells[cell].now.dt_over_tau);
}

void particle_channel(const Solver *solver, int64_t budget, Dataset *dataset) {
    const Grid *grid = &solver->domain.grid;
    int64_t own = (int64_t)particles_count(&solver->particles),
            total = team_sum(solver->domain.team, own),
            before = team_offset(solver->domain.team, own);
    // Every stride-th particle from a random start: each has the same chance.
    int64_t stride = budget > 0 && total > budget ? (total + budget - 1) / budget : 1;
    uint32_t words[RANDOM_WORDS];
    random_draw(&(RandomStream){.seed = solver->options.seed,
                                .step = (uint64_t)solver->clock.step,
                                .purpose = RANDOM_OUTPUT},
                words);
    int64_t next = (words[0] % stride + stride - before % stride) % stride;
    size_t count = budget > 0 && own > next ? (size_t)((own - next + stride - 1) / stride) : 0,
           made = 0;

    dataset_create_cloud(dataset, count);
    ParticleFields *fields = NEW(ParticleFields, count);
    for (LocalIndex cell = 0; made < count; next -= particles_in_cell(&solver->particles, cell++)) {
        for (; next < particles_in_cell(&solver->particles, cell); next += stride, made++) {
            Particle particle = particles_get(&solver->particles, cell, (uint32_t)next);
            Vec3 position = add(grid->cells[cell].centroid, particle_vector(&particle, PARTICLE_X));
            memcpy(&dataset->points[3 * made], &position, sizeof position);
            fields[made] = (ParticleFields){particle_vector(&particle, PARTICLE_U),
                                            particle.values[PARTICLE_MASS] *
                                                solver->clock.scales.mass_unit * (double)stride,
                                            draw_collisionless(solver, cell, (uint32_t)next)};
        }
    }
    fields_add(dataset, particle_fields, fields, sizeof *fields, true);
    free(fields);
}

// A boundary face as a cell of its own.
static MeshCell face_as_cell(const Grid *grid, LocalIndex index) {
    static const uint8_t by_corners[] = {
        [2] = SHAPE_LINE, [3] = SHAPE_TRIANGLE, [4] = SHAPE_QUADRILATERAL};
    LocalIndex cell = grid->faces[index].left;
    const MeshCell *record = &grid->records[cell];
    int slot = 0;
    while (grid_sides(grid, cell)[slot].face != index)
        slot++;
    const ShapeFace *face = &shapes[record->shape].faces[slot];
    MeshCell result = {.shape = by_corners[face->corner_count]};
    for (int k = 0; k < face->corner_count; k++) {
        int corner = face->corners[face->corner_count - 1 - k]; // facing the gas
        result.corners[k] = record->corners[corner];
        result.nodes[k] = record->nodes[corner];
    }
    return result;
}

void wall_channel(const Solver *solver, Dataset *dataset) {
    const Grid *grid = &solver->domain.grid;
    size_t count = (size_t)solver->problem.wall_count;
    MeshCell *faces = NEW(MeshCell, count);
    WallFields *fields = NEW(WallFields, count);
    for (LocalIndex w = 0; w < solver->problem.wall_count; w++) {
        faces[w] = face_as_cell(grid, solver->problem.wall_faces[w]);
        fields[w] = derive_wall_fields(solver, w);
    }
    build_geometry(dataset, faces, count);
    fields_add(dataset, wall_fields, fields, sizeof *fields, false);
    free(fields);
    free(faces);
}
