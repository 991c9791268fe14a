#include "solver/steady/jacobian.h"

#include "solver/steady/derivatives.h"

#include <string.h>

typedef struct {
    double speed;    // m/s
    double per_flow; // s/kg
} Units;

static Units units_of(const Problem *problem) {
    double speed = sqrt(problem->clock->scales.hottest_theta);
    return (Units){speed,
                   speed * problem->greatest_size /
                       (problem->clock->scales.greatest_pressure * problem->greatest_volume)};
}

double per_mass_flow(const Problem *problem) {
    return units_of(problem).per_flow;
}

INLINE double unit_of(Units units, int variable) {
    return variable == PRESSURE || variable == THETA ? 1 : units.speed;
}

INLINE void store_flow(Units units, double factor, Conserved flow, float *to) {
    double mass = factor * units.per_flow, momentum = mass / units.speed;
    to[0] = (float)(mass * flow.mass);
    to[1] = (float)(momentum * flow.momentum.x);
    to[2] = (float)(momentum * flow.momentum.y);
    to[3] = (float)(momentum * flow.momentum.z);
    to[4] = (float)(momentum / units.speed * flow.energy);
}

void flow_to_unknowns(const Problem *problem, Conserved flow, Unknowns *unknowns) {
    store_flow(units_of(problem), 1, flow, (float *)unknowns);
}

Conserved worth_of_unknowns(const Problem *problem, const Unknowns *unknowns) {
    const float *x = (const float *)unknowns;
    double speed = units_of(problem).speed;
    return (Conserved){x[0], scale(1 / speed, (Vec3){x[1], x[2], x[3]}), x[4] / square(speed)};
}

Conserved gain_of_unknowns(const Problem *problem, Primitive base, const Unknowns *unknowns) {
    Derivative d = storage(problem->options->gas.internal_dof, base, 1);
    Units units = units_of(problem);
    Conserved gain = {0};
    for (int k = 0; k < BLOCK_SIZE; k++)
        gain = conserved_add(gain, unit_of(units, k) * (*unknowns)[k], d.by[k]);
    return gain;
}

INLINE Block to_block(Units units, double factor, const Derivative *d) {
    Block block;
#pragma GCC unroll 5
    for (int k = 0; k < BLOCK_SIZE; k++)
        store_flow(units, factor * unit_of(units, k), d->by[k], block.columns[k]);
    return block;
}

static void fill_row(const Wave *wave, Units units, const Base *bases, LocalIndex cell,
                     bool transposed, Block *row) {
    const Grid *grid = wave->grid;
    const Base *own = &bases[cell];
    Derivative d = cell_derivative(wave, own, cell);
    Block diagonal = to_block(units, 1, &d), *next = row + 1;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        if (side->neighbor == cell) { // periodic: what leaves comes back
            *next++ = (Block){0};
            continue;
        }
        if (side->neighbor >= 0) {
            Vec3 normal = side_normal(grid, side);
            double per_distance = 1 / face_distance(face);
            const Base *other = &bases[side->neighbor];
            Derivative back = flux_derivative(wave, other, own, scale(-1, normal), per_distance);
            d = flux_derivative(wave, own, other, normal, per_distance);
            if (own->capacity > 0)
                add_capacity(own, other, normal, per_distance, &d, &back);
            *next++ =
                to_block(units, other->is_left_out ? 0 : -face->area, transposed ? &d : &back);
        } else if (boundary_is_open(boundary_at(wave->problem, side->neighbor))) {
            d = open_derivative(wave, own, face);
        } else {
            d = wall_derivative(wave, own, face);
        }
        Block block = to_block(units, face->area, &d);
        block_add(&diagonal, 1, &block);
    }
    *row = diagonal;
    for (; transposed && row < next; row++)
        *row = block_transposed(row);
}

void fill_jacobian(const Wave *wave, const Base *bases, bool transposed, Matrix *matrix) {
    Units units = units_of(wave->problem);
    for (LocalIndex cell = 0; cell < wave->grid->owned; cell++) {
        Block *row = &matrix->blocks[matrix->starts[cell]];
        if (bases[cell].is_left_out)
            memset(row, 0, (matrix->starts[cell + 1] - matrix->starts[cell]) * sizeof *row);
        else
            fill_row(wave, units, bases, cell, transposed, row);
    }
}

void load_derivatives(const Wave *wave, const Base *bases, Conserved load, Unknowns *derivatives) {
    Units units = units_of(wave->problem);
    for (LocalIndex w = 0; w < wave->problem->wall_count; w++) {
        const Face *face = wall_face(wave->problem, w);
        Derivative d = wall_derivative(wave, &bases[face->left], face);
        for (int k = 0; k < BLOCK_SIZE && !bases[face->left].is_left_out; k++)
            derivatives[face->left][k] +=
                (float)(units.per_flow * face->area * unit_of(units, k) *
                        (dot(load.momentum, d.by[k].momentum) + load.energy * d.by[k].energy));
    }
}
