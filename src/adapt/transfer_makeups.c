// As in transfer.c, a cell first takes the mean of samples. The defects are then made good where
// the species are mixed and the energies are not zero, so that a pure gas stays pure.
#include "adapt/transfer.h"

#include "base/exact_sum.h"

#include <string.h>

enum { MOST_ROUNDS = 400 };

static double *row_of(Makeup *makeup) {
    return (double *)makeup;
}

static Makeup sample_cell(const FlowMap *map, const MeshCell *cell, Vec3 centroid) {
    double mean[MAX_SCALARS] = {0}, mass = 0;
    for (int k = 0; k < shapes[cell->shape].corner_count; k++) {
        FlowSample *old =
            &map->samples[flow_map_locate(map, scale(0.5, add(centroid, cell->corners[k])))];
        mass += old->state.density;
        for (int v = 0; v < MAX_SCALARS; v++)
            mean[v] += old->state.density / mass * (row_of(&old->makeup)[v] - mean[v]);
    }
    Makeup makeup;
    memcpy(&makeup, mean, sizeof makeup);
    return makeup;
}

// How freely a value may change: an energy with itself, and a fraction with Y (1 - Y).
static double freedom(int column, double value) {
    return column < MAX_SCALARS - MAX_SPECIES ? fabs(value) : greater(value * (1 - value), 0);
}

// Finds the factors that would make good each sum by itself. Returns whether any is still off.
static bool find_factors(const ExactSum *wanted, const double *masses, Makeup *makeups,
                         size_t count, double *factors) {
    bool is_off = false;
    for (int v = 0; v < MAX_SCALARS; v++) {
        ExactSum defect = wanted[v];
        double room = 0, total = exact_sum_value(&defect);
        for (size_t i = 0; i < count && total != 0; i++) {
            exact_sum_add(&defect, -masses[i] * row_of(&makeups[i])[v]);
            room += masses[i] * freedom(v, row_of(&makeups[i])[v]);
        }
        factors[v] = room > 0 ? clamp(exact_sum_value(&defect) / room, -0.5, 0.5) : 0;
        is_off |= fabs(factors[v]) * room > 1e-15 * fabs(total);
    }
    return is_off;
}

// Fractions trade with each other, and so keep their sum. Two would each make up for the same
// defect, hence the half. One that noise has taken below 0 has no freedom: it would move the sum
// the wrong way, without end.
static void apply_factors(const double *factors, Makeup *makeup) {
    const double *of_species = factors + MAX_SCALARS - MAX_SPECIES;
    double mean = 0, whole = 0;
    makeup->rotation += factors[0] * fabs(makeup->rotation);
    makeup->vibration += factors[1] * fabs(makeup->vibration);
    for (int s = 0; s < MAX_SPECIES; s++) {
        mean += of_species[s] * greater(makeup->fractions[s], 0);
        whole += greater(makeup->fractions[s], 0);
    }
    for (int s = 0; s < MAX_SPECIES; s++)
        makeup->fractions[s] +=
            greater(makeup->fractions[s], 0) * (of_species[s] - mean / whole) / 2;
}

Makeup *transfer_makeups(const FlowMap *map, const Mesh *mesh, const Primitive *states,
                         bool conserves) {
    size_t count = mesh->cells.count;
    Makeup *makeups = NEW(Makeup, count);
    double *masses = NEW(double, count), factors[MAX_SCALARS];
    for (size_t i = 0; i < count; i++) {
        CellGeometry geometry = cell_geometry(&mesh->cells.items[i], map->axisymmetric);
        makeups[i] = sample_cell(map, &mesh->cells.items[i], geometry.centroid);
        masses[i] = states[i].density * geometry.volume;
    }
    ExactSum wanted[MAX_SCALARS] = {0};
    for (size_t i = 0; i < map->mesh.cells.count; i++)
        for (int v = 0; v < MAX_SCALARS; v++)
            exact_sum_add(&wanted[v], map->geometry[i].volume * map->samples[i].state.density *
                                          row_of(&map->samples[i].makeup)[v]);
    for (int round = 0;
         conserves && find_factors(wanted, masses, makeups, count, factors) && round < MOST_ROUNDS;
         round++)
        for (size_t i = 0; i < count; i++)
            apply_factors(factors, &makeups[i]);
    // Particles carry fractions in single precision, so their sum may be off by its rounding.
    for (size_t i = 0; i < count && conserves; i++)
        for (int v = MAX_SCALARS - MAX_SPECIES; v < MAX_SCALARS; v++)
            if (fabs(factors[v]) < 1e-5)
                row_of(&makeups[i])[v] += factors[v] * freedom(v, row_of(&makeups[i])[v]);
    free(masses);
    return makeups;
}
