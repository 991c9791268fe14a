// What every stage may read and none changes: the options, this rank's cells, and the clock.
#pragma once

#include "base/random.h"
#include "parallel/domain.h"
#include "solver/options.h"
#include "solver/state.h"

typedef struct {
    const SolverOptions *options;
    const Grid *grid;
    const Clock *clock;
    Team team;
    Halo *halo;
    const GlobalIndex *cuts; // see parallel/partition.h
    int particles_per_cell;  // N_ref now: that of the options, or fewer in the transient
    // [boundary faces]: the boundary's state there. Between steps, update/responses.c moves the
    // temperature of a wall that is not given one, and the density behind an inlet.
    Primitive *given;
    const CellGas *gases; // [owned] if the gas is real, and else null
    LocalIndex wall_count, open_count;
    LocalIndex *wall_faces, *open_faces;   // indices into the grid's faces, by cell and slot
    double greatest_volume, greatest_size; // of any cell of the mesh
    double lightness;                      // the greatest R of a species over the least
    double hydraulic_diameter;             // 4 V/A of the walls, m; 0 without any
} Problem;

// The R T of the lightest species, in the hottest gas that the given states can make.
static inline double greatest_theta(const Problem *problem) {
    return problem->lightness *
           (problem->clock->scales.hottest_theta + problem->clock->scales.stored_theta);
}

// Borrows its arguments, and fits the grid's gradients to the boundaries. Collective.
void problem_create(Problem *problem, const SolverOptions *options, Domain *domain,
                    const Clock *clock);
void problem_release(Problem *problem);

// The box about one boundary, about all walls, or about the whole mesh. Collective.
enum { ALL_WALLS = -1, ALL_BOUNDARIES = -2 };
Box boundary_box(const Problem *problem, int boundary);

// The mass of all the gas, kg. Collective.
double total_mass(const Problem *problem, const Cell *cells);

// From the speeds, and the differences of pressure and temperature, that the case gives; m2/s2.
double driving_speed_squared(const Problem *problem);

// Whether the criterion, and other things that change slowly, are found anew in this step.
bool is_review_step(const Problem *problem);

// Whether a closed vessel gets its first contents back in this step.
bool restores_contents(const Problem *problem);

// How far the sweeps prefetch.
enum { CELLS_AHEAD = 4 };

INLINE const Boundary *boundary_at(const Problem *problem, LocalIndex code) {
    return &problem->options->boundaries[boundary_of(code)];
}

// The place of a face in the arrays of all boundary faces.
INLINE ptrdiff_t boundary_index(const Problem *problem, const Face *face) {
    return face - problem->grid->faces - problem->grid->inner_faces;
}

INLINE Primitive given_state(const Problem *problem, const Face *face) {
    return problem->given[boundary_index(problem, face)];
}

INLINE const Gas *cell_gas(const Problem *problem, LocalIndex cell) {
    return problem->gases ? &problem->gases[cell].gas : &problem->options->gas;
}

INLINE double particle_prandtl(const Problem *problem, LocalIndex cell) {
    return problem->gases ? problem->gases[cell].particle_prandtl : problem->options->gas.prandtl;
}

// The given state of a wall, with R T for the gas beside it.
INLINE Primitive wall_state(const Problem *problem, const Face *face) {
    Primitive wall = given_state(problem, face);
    if (problem->gases)
        wall.theta *=
            cell_gas(problem, face->left)->gas_constant / problem->options->gas.gas_constant;
    return wall;
}

INLINE const Face *wall_face(const Problem *problem, LocalIndex wall) {
    return &problem->grid->faces[problem->wall_faces[wall]];
}

INLINE const Face *open_face(const Problem *problem, LocalIndex opening) {
    return &problem->grid->faces[problem->open_faces[opening]];
}

INLINE Surface face_surface(const Problem *problem, const Face *face) {
    Primitive wall = wall_state(problem, face);
    return (Surface){boundary_at(problem, face->right), face->normal,
                     tangential(wall.velocity, face->normal), wall.theta,
                     problem->options->gas.internal_dof};
}

// What an exchange does to a face of a wall.
INLINE Load wall_load(const Problem *problem, const Face *face, Conserved rate) {
    double power = dot(face_surface(problem, face).velocity, rate.momentum);
    return load_scale(1 / face->area, (Load){rate.momentum, rate.energy - power});
}

// The carried scalars of the wave that enters a cell through an open boundary.
INLINE const double *scalars_beyond(const Problem *problem, const Scalars *scalars, LocalIndex cell,
                                    LocalIndex code) {
    return boundary_at(problem, code)->kind->extrapolates
               ? scalar_row(scalars, scalars->usual, cell)
               : scalar_row(scalars, scalars->entering, boundary_of(code));
}

static inline RandomStream cell_stream(const Problem *problem, GlobalIndex cell) {
    return (RandomStream){.seed = problem->options->seed,
                          .step = (uint64_t)problem->clock->step,
                          .cell = (uint64_t)cell};
}

// N_ref
INLINE double cell_particles(const Problem *problem, const Cell *cell) {
    return cell->allotment > 0 ? cell->allotment : problem->particles_per_cell;
}

// The mass of a particle, in mass units, if N_ref of them fill the cell at this density.
static inline double reference_mass(const Problem *problem, const Cell *cells, LocalIndex cell,
                                    double density) {
    return density * problem->grid->cells[cell].volume /
           (cell_particles(problem, &cells[cell]) * problem->clock->scales.mass_unit);
}
