#include "solver/steady/carrying.h"

#include "linear/gmres.h"
#include "solver/steady/derivatives.h"
#include "solver/steady/jacobian.h"

#include <string.h>

// rho D/mu
static double greatest_diffusion(const Scalars *scalars, LocalIndex cell) {
    double most = 0;
    for (int k = 0; k < scalars->width; k++)
        most = greater(most, scalar_memories(scalars, cell)[k].diffusion);
    return most;
}

// That a molecule which meets the boundary gives up a change.
static double chance_of_loss(const Boundary *boundary, int lane) {
    if (boundary_is_open(boundary))
        return !boundary->kind->extrapolates;
    if (boundary_is_mirror(boundary))
        return 0;
    if (lane == MODE_LANE)
        return boundary->internal_accommodation;
    double most = 0;
    for (int s = 0; s < MAX_SPECIES; s++)
        most = greater(most, boundary->catalysis[s]);
    return most;
}

// kg/(m2 s). `diffusion` is rho D.
static double boundary_conductance(const Problem *problem, Primitive s, const Face *face,
                                   double diffusion, int lane) {
    const Boundary *boundary = boundary_at(problem, face->right);
    double inflow = boundary_is_open(boundary) ? -s.density * dot(s.velocity, face->normal) : 0,
           kinetic = 2 * chance_of_loss(boundary, lane) * effusion_flux(s);
    return greater(inflow, 0) + kinetic / (1 + kinetic * face_distance(face) / diffusion);
}

static void add_to_lanes(Block *block, double term) {
    for (int lane = 0; lane < BLOCK_SIZE; lane++)
        block->columns[lane][lane] += (float)term;
}

static void fill_row(const Update *update, const Base *bases, double unit, LocalIndex cell,
                     Block *row) {
    const Grid *grid = update->problem->grid;
    const Base *own = &bases[cell];
    double ratio = greatest_diffusion(update->scalars, cell),
           sum = own->inertia * own->state.density;
    Block *next = row + 1;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        const Face *face = &grid->faces[side->face];
        if (side->neighbor < 0) {
            for (int lane = 0; lane < BLOCK_SIZE; lane++)
                row->columns[lane][lane] +=
                    (float)(unit * face->area *
                            boundary_conductance(update->problem, own->state, face,
                                                 ratio * own->viscosity, lane));
            continue;
        }
        const Base *other = &bases[side->neighbor];
        double exchange =
            face->area * (inflow_from(own, other, side_normal(grid, side)) +
                          ratio * (own->viscosity + other->viscosity) / (2 * face_distance(face)));
        if (other == own) // periodic: what leaves comes back
            exchange = 0;
        sum += exchange;
        add_to_lanes(next++, other->carries ? -unit * exchange : 0);
    }
    add_to_lanes(row, unit * sum);
}

void prepare_carrying(const Update *update, const Base *bases, Multigrid *multigrid) {
    Matrix *matrix = multigrid_matrix(multigrid);
    double unit = per_mass_flow(update->problem);
    memset(matrix->blocks, 0, matrix_entries(matrix) * sizeof(Block));
    for (LocalIndex i = 0; i < matrix->owned; i++)
        if (bases[i].carries)
            fill_row(update, bases, unit, i, &matrix->blocks[matrix->starts[i]]);
    multigrid_prepare(multigrid);
}

void solve_carrying(const Problem *problem, const Base *bases, Multigrid *multigrid, Unknowns *x) {
    const Grid *grid = problem->grid;
    double unit = per_mass_flow(problem);
    for (LocalIndex i = 0; i < grid->owned; i++)
        x[i] *= (float)(bases[i].carries * unit * bases[i].state.density * grid->cells[i].volume);
    bool is_found = gmres_solve(multigrid, x, LEAP_ITERATIONS, leap_tolerance) < failed_leap;
    for (LocalIndex i = 0; i < grid->owned; i++)
        if (!is_found || !bases[i].carries)
            x[i] = (Unknowns){0};
}
