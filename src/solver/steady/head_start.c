// A bow shock that starts on the wall must cross every thin layer there, at a cell in ten steps or
// more, and no linear leap can carry it further. So it is first put near its place, by the Euler
// equations to first order: on a coarse level of the multigrid, then on each finer one.
#include "solver/gas_state.h"
#include "solver/steady/steady.h"

#include <string.h>

// The multigrid adds up blocks, so these columns of them hold the geometry of every level. They are
// areas as vectors, out of the cell: that of a face, in its entry; and in the diagonal, those of
// all the cell's closed and open boundaries, and 2 pi times its section about an axis.
enum { AREA_FACE, AREA_CLOSED, AREA_OPEN, AREA_SECTION };

static void add_area(Block *block, int kind, Vec3 area) {
    block->columns[kind][0] += (float)area.x;
    block->columns[kind][1] += (float)area.y;
    block->columns[kind][2] += (float)area.z;
}

INLINE Vec3 area_of(const Block *block, int kind) {
    return (Vec3){block->columns[kind][0], block->columns[kind][1], block->columns[kind][2]};
}

// Jets and vessels count as walls.
static bool is_open_to_stream(const Problem *problem, const Face *face) {
    const Boundary *boundary = boundary_at(problem, face->right);
    return boundary_is_open(boundary) &&
           (boundary->kind->extrapolates ||
            is_freestream(problem->options, given_state(problem, face)) ||
            dot(problem->options->freestream.velocity, face->normal) > 0);
}

static void sum_areas(const Problem *problem, Multigrid *multigrid) {
    const Grid *grid = problem->grid;
    Matrix *matrix = multigrid_matrix(multigrid);
    double unit = problem->greatest_size / problem->greatest_volume;
    memset(matrix->blocks, 0, matrix_entries(matrix) * sizeof(Block));
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Block *diagonal = &matrix->blocks[matrix->starts[cell]], *next = diagonal + 1;
        if (grid->axisymmetric)
            add_area(diagonal, AREA_SECTION,
                     (Vec3){0, unit * 2 * M_PI * grid->cells[cell].measure, 0});
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            const Side *side = &grid_sides(grid, cell)[slot];
            const Face *face = &grid->faces[side->face];
            Vec3 area = scale(unit * face->area, side_normal(grid, side));
            if (side->neighbor >= 0)
                add_area(next++, AREA_FACE, area);
            else
                add_area(diagonal, is_open_to_stream(problem, face) ? AREA_OPEN : AREA_CLOSED,
                         area);
        }
    }
    multigrid_sum_blocks(multigrid);
}

typedef struct {
    Conserved w;
    Vec3 velocity;
    double pressure, sound;
} EulerState;

static EulerState euler_state(const Problem *problem, Primitive s) {
    const Gas *gas = &problem->options->gas;
    return (EulerState){to_conserved(gas->internal_dof, s), s.velocity, pressure_of(s),
                        sound_speed(gas, s.theta)};
}

INLINE Conserved euler_flux(const EulerState *s, Vec3 area) {
    double flow = dot(s->velocity, area);
    return conserved_add((Conserved){0, scale(s->pressure, area), s->pressure * flow}, flow, s->w);
}

// A cell's outflow beyond what its own state would carry, and the volume that signals sweep.
typedef struct {
    Conserved outflow;
    double sweep;
} Balance;

// By the flux of Harten, Lax and van Leer.
INLINE void add_face(Balance *balance, const EulerState *own, const EulerState *other, Vec3 area) {
    double size = norm(area), u = dot(own->velocity, area), v = dot(other->velocity, area),
           inward = lesser(0, lesser(u - size * own->sound, v - size * other->sound)),
           outward = greater(0, greater(u + size * own->sound, v + size * other->sound));
    balance->sweep += greater(outward, -inward);
    if (inward == 0)
        return;
    Conserved jump = conserved_add(euler_flux(other, area), -1, euler_flux(own, area));
    jump = conserved_add(jump, -outward, conserved_add(other->w, -1, own->w));
    balance->outflow = conserved_add(balance->outflow, -inward / (outward - inward), jump);
}

static EulerState advanced_row(const Problem *problem, const Matrix *matrix,
                               const EulerState *states, const EulerState *stream, LocalIndex row) {
    const Block *diagonal = &matrix->blocks[matrix->starts[row]];
    const EulerState *own = &states[row];
    Vec3 section = area_of(diagonal, AREA_SECTION), closed = area_of(diagonal, AREA_CLOSED);
    Balance balance = {euler_flux(own, section), 0};
    balance.outflow.momentum.y -= own->pressure * section.y;
    for (size_t e = matrix->starts[row] + 1; e < matrix->starts[row + 1]; e++)
        add_face(&balance, own, &states[matrix->columns[e]],
                 area_of(&matrix->blocks[e], AREA_FACE));
    add_face(&balance, own, stream, area_of(diagonal, AREA_OPEN));
    if (dot(closed, closed) > 0) {
        EulerState image = *own;
        image.velocity = mirror(own->velocity, scale(1 / norm(closed), closed));
        image.w.momentum = scale(own->w.mass, image.velocity);
        add_face(&balance, own, &image, closed);
    }
    Conserved w = conserved_add(own->w, -2 * head_start_cfl / balance.sweep, balance.outflow);
    Primitive s = to_primitive(problem->options->gas.internal_dof, w);
    bool sound = s.density > emptiest_head_start * stream->w.mass && s.theta > 0;
    return sound && conserved_sum(balance.outflow) != 0 ? euler_state(problem, s) : *own;
}

static void march(const Problem *problem, Matrix *matrix, EulerState *states, int steps) {
    EulerState stream = euler_state(problem, problem->options->freestream),
               *next = NEW(EulerState, (size_t)matrix->owned);
    for (int step = 0; step < steps; step++) {
        halo_exchange(&matrix->halo, states, sizeof *states);
        for (LocalIndex row = 0; row < matrix->owned; row++)
            next[row] = advanced_row(problem, matrix, states, &stream, row);
        memcpy(states, next, (size_t)matrix->owned * sizeof *next);
    }
    free(next);
}

static bool wants_head_start(const Problem *problem, const Cell *cells) {
    const SolverOptions *options = problem->options;
    Primitive stream = options->freestream;
    if (!options->has_freestream ||
        norm(stream.velocity) <= sound_speed(&options->gas, stream.theta) ||
        path_of(&options->gas, stream) > head_start_knudsen * problem->clock->scales.flow_size ||
        count_boundaries(options, boundary_is_wall) == 0)
        return false;
    int64_t disturbed = 0;
    for (LocalIndex i = 0; i < problem->grid->owned; i++)
        disturbed += !is_freestream(problem->options, cells[i].state);
    return team_sum(problem->team, disturbed) == 0;
}

bool head_start(Accelerator *accelerator, const Problem *problem, Cell *cells) {
    if (!wants_head_start(problem, cells))
        return false;
    Multigrid *multigrid = accelerator_levels(accelerator);
    sum_areas(problem, multigrid);
    int dimension = problem->grid->dimension;
    Level *level = multigrid->items;
    while (level + 1 < multigrid->items + multigrid->count &&
           (double)matrix_rows(&level[1].matrix) >= pow(coarsest_head_start, dimension))
        level++;
    EulerState *states = NEW(EulerState, (size_t)level->matrix.total);
    for (LocalIndex row = 0; row < level->matrix.owned; row++)
        states[row] = euler_state(problem, problem->options->freestream);
    march(problem, &level->matrix, states, (int)head_start_steps);
    while (level-- > multigrid->items) {
        EulerState *finer = NEW(EulerState, (size_t)level->matrix.total);
        pairing_spread(&level->pairing, &level->matrix, states, finer, sizeof *finer);
        free(states);
        states = finer;
        march(
            problem, &level->matrix, states,
            (int)lesser(finest_head_start_steps * (double)matrix_rows(multigrid_matrix(multigrid)) /
                            (double)matrix_rows(&level->matrix),
                        head_start_steps));
    }
    for (LocalIndex i = 0; i < problem->grid->owned; i++) {
        cells[i].ema = cells[i].now.conserved = states[i].w;
        derive_state(problem, &cells[i]);
    }
    free(states);
    return true;
}
