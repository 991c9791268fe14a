// A cell's W is first the mean of the old W halfway to each of its corners. That keeps a uniform
// flow uniform and makes no new extremes, but errs in the sums, as does a wall whose facets have
// changed. The defect goes to the cells in proportion to how much the old flow varies there, which
// is where it arose (Bermejo and Conde, 2002).
#include "adapt/transfer.h"

#include "base/exact_sum.h"

typedef struct {
    Primitive state;
    double volume, unevenness; // the second is from 0 to 1
} Parcel;

static double unevenness(const FlowMap *map, size_t index) {
    const MeshCell *cell = &map->mesh.cells.items[index];
    double greatest = 0;
    for (int slot = 0; slot < shapes[cell->shape].face_count; slot++)
        if (cell->neighbors[slot] >= 0)
            greatest = greater(greatest, flow_difference(&map->samples[index],
                                                         &map->samples[cell->neighbors[slot]]));
    return greatest / (greatest + 0.1);
}

static Parcel sample_cell(const FlowMap *map, double internal_dof, const MeshCell *cell,
                          const double *unevennesses) {
    CellGeometry geometry = cell_geometry(cell, map->axisymmetric);
    const Shape *shape = &shapes[cell->shape];
    Conserved sum = {0};
    Parcel parcel = {.volume = geometry.volume};
    for (int k = 0; k < shape->corner_count; k++) {
        size_t old = flow_map_locate(map, scale(0.5, add(geometry.centroid, cell->corners[k])));
        sum = conserved_add(sum, 1.0 / shape->corner_count,
                            to_conserved(internal_dof, map->samples[old].state));
        parcel.unevenness = greater(parcel.unevenness, unevennesses[old]);
    }
    parcel.state = to_primitive(internal_dof, sum);
    return parcel;
}

enum { MASS, MOMENTUM_X, MOMENTUM_Y, MOMENTUM_Z, ENERGY, SUMS };

static void add_gas(ExactSum sums[SUMS], double volume, Conserved w) {
    const double terms[SUMS] = {w.mass, w.momentum.x, w.momentum.y, w.momentum.z, w.energy};
    for (int k = 0; k < SUMS; k++)
        exact_sum_add(&sums[k], volume * terms[k]);
}

static Conserved find_defect(const FlowMap *map, double internal_dof, const Parcel *parcels,
                             size_t count) {
    ExactSum sums[SUMS] = {0};
    for (size_t i = 0; i < map->mesh.cells.count; i++)
        add_gas(sums, map->geometry[i].volume, to_conserved(internal_dof, map->samples[i].state));
    for (size_t i = 0; i < count; i++)
        add_gas(sums, -parcels[i].volume, to_conserved(internal_dof, parcels[i].state));
    return (Conserved){exact_sum_value(&sums[MASS]),
                       {exact_sum_value(&sums[MOMENTUM_X]), exact_sum_value(&sums[MOMENTUM_Y]),
                        exact_sum_value(&sums[MOMENTUM_Z])},
                       exact_sum_value(&sums[ENERGY])};
}

// Density is scaled, then velocity shifted, then temperature scaled; each leaves those before it.
// A factor is at least a half, so a large defect takes several rounds.
static void restore_sums(const FlowMap *map, double dof, Parcel *parcels, size_t count) {
    for (int round = 0; round < 8 * 3; round++) {
        Conserved defect = find_defect(map, dof, parcels, count);
        double mass = 0, heat = 0;
        for (const Parcel *p = parcels; p < parcels + count; p++) {
            mass += p->unevenness * p->volume * p->state.density;
            heat += p->unevenness * p->volume * pressure_of(p->state) * (dof + 3) / 2;
        }
        for (Parcel *p = parcels; p < parcels + count; p++) {
            if (round % 3 == 0)
                p->state.density *= 1 + p->unevenness * greater(defect.mass / mass, -0.5);
            else if (round % 3 == 1)
                p->state.velocity =
                    add_scaled(p->state.velocity, p->unevenness / mass, defect.momentum);
            else
                p->state.theta *= 1 + p->unevenness * greater(defect.energy / heat, -0.5);
        }
    }
}

Primitive *transfer_flow(const FlowMap *map, const Gas *gas, const Mesh *mesh, bool conserves) {
    size_t count = mesh->cells.count;
    double *unevennesses = NEW(double, map->mesh.cells.count), greatest = 0;
    for (size_t i = 0; i < map->mesh.cells.count; i++)
        greatest = greater(greatest, unevennesses[i] = unevenness(map, i));
    Parcel *parcels = NEW(Parcel, count);
    for (size_t i = 0; i < count; i++) {
        parcels[i] = sample_cell(map, gas->internal_dof, &mesh->cells.items[i], unevennesses);
        // In a flow that is nearly even, all cells share the defect.
        parcels[i].unevenness = greatest > 1e-6 ? parcels[i].unevenness / greatest : 1;
    }
    if (conserves)
        restore_sums(map, gas->internal_dof, parcels, count);
    Primitive *states = NEW(Primitive, count);
    for (size_t i = 0; i < count; i++)
        states[i] = parcels[i].state;
    free(parcels);
    free(unevennesses);
    return states;
}
