#include "solver/problem.h"

#include "solver/limits.h"

static void list_boundary_faces(Problem *problem) {
    const Grid *grid = problem->grid;
    size_t count = (size_t)(grid->face_count - grid->inner_faces);
    problem->given = NEW(Primitive, count);
    problem->wall_faces = NEW(LocalIndex, count);
    problem->open_faces = NEW(LocalIndex, count);
    for (LocalIndex index = grid->inner_faces; index < grid->face_count; index++) {
        const Face *face = &grid->faces[index];
        const Boundary *boundary = boundary_at(problem, face->right);
        Vec3 place = face_center(grid, face);
        problem->given[index - grid->inner_faces] =
            boundary->kind->given_at
                ? boundary->kind->given_at(boundary, &problem->options->gas, place)
                : boundary->state;
        if (boundary_is_wall(boundary))
            problem->wall_faces[problem->wall_count++] = index;
        if (boundary_is_open(boundary))
            problem->open_faces[problem->open_count++] = index;
    }
}

static void fit_gradients(const SolverOptions *options, Grid *grid) {
    bool *mirrors = NEW(bool, (size_t)options->boundary_count);
    for (int b = 0; b < options->boundary_count; b++)
        mirrors[b] = boundary_is_mirror(&options->boundaries[b]);
    grid_fit_gradients(grid, mirrors);
    free(mirrors);
}

static double hydraulic_diameter(const Problem *problem) {
    const Grid *grid = problem->grid;
    enum { VOLUME, WALL_AREA, SUMS };
    ExactSum sums[SUMS] = {0};
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        exact_sum_add(&sums[VOLUME], grid->cells[cell].volume);
    for (LocalIndex w = 0; w < problem->wall_count; w++)
        exact_sum_add(&sums[WALL_AREA], grid->faces[problem->wall_faces[w]].area);
    double totals[SUMS];
    team_total(problem->team, sums, SUMS, totals);
    return totals[WALL_AREA] > 0 ? 4 * totals[VOLUME] / totals[WALL_AREA] : 0;
}

static double mass_ratio(const Mixture *mixture) {
    double greatest = 1;
    for (int s = 0; mixture && s < mixture->count; s++)
        for (int other = 0; other < mixture->count; other++)
            greatest = greater(greatest, mixture->species[s].gas_constant /
                                             mixture->species[other].gas_constant);
    return greatest;
}

void problem_create(Problem *problem, const SolverOptions *options, Domain *domain,
                    const Clock *clock) {
    const Grid *grid = &domain->grid;
    *problem = (Problem){.options = options,
                         .grid = grid,
                         .clock = clock,
                         .team = domain->team,
                         .halo = &domain->halo,
                         .cuts = domain->cuts,
                         .particles_per_cell = options->particles_per_cell,
                         .lightness = mass_ratio(options->mixture)};
    list_boundary_faces(problem);
    fit_gradients(options, &domain->grid);
    problem->hydraulic_diameter = hydraulic_diameter(problem);
    double volume = 0, size = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        volume = greater(volume, grid->cells[cell].volume);
        size = greater(size, grid_cell_size(grid, cell));
    }
    problem->greatest_volume = team_max(domain->team, volume);
    problem->greatest_size = team_max(domain->team, size);
}

void problem_release(Problem *problem) {
    free(problem->given);
    free(problem->wall_faces);
    free(problem->open_faces);
}

Box boundary_box(const Problem *problem, int boundary) {
    const Grid *grid = problem->grid;
    Box box = empty_box();
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        const MeshCell *record = &grid->records[cell];
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex code = grid_sides(grid, cell)[slot].neighbor;
            bool wall = code < 0 && boundary_is_wall(boundary_at(problem, code));
            bool wanted = boundary == ALL_BOUNDARIES ||
                          (boundary == ALL_WALLS ? wall : code == boundary_code(boundary));
            const ShapeFace *face = &shapes[record->shape].faces[slot];
            for (int k = 0; k < face->corner_count && wanted; k++)
                box = box_with(box, record->corners[face->corners[k]]);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &box.low, 3, MPI_DOUBLE, MPI_MIN, problem->team.comm);
    MPI_Allreduce(MPI_IN_PLACE, &box.high, 3, MPI_DOUBLE, MPI_MAX, problem->team.comm);
    return box;
}

double total_mass(const Problem *problem, const Cell *cells) {
    ExactSum sum = {0};
    for (LocalIndex i = 0; i < problem->grid->owned; i++)
        exact_sum_add(&sum, cells[i].now.conserved.mass * problem->grid->cells[i].volume);
    double total;
    team_total(problem->team, &sum, 1, &total);
    return total;
}

double driving_speed_squared(const Problem *problem) {
    const Scales *s = &problem->clock->scales;
    double sink = count_boundaries(problem->options, wall_radiates) > 0 ? 0 : s->coldest_theta;
    return greater(greater((problem->options->gas.internal_dof + 5) * (s->hottest_theta - sink),
                           s->greatest_pressure / s->least_density - s->coldest_theta),
                   least_drive_squared * s->coldest_theta);
}

bool is_review_step(const Problem *problem) {
    double spacing = problem->options->criterion.ema_steps / reviews_per_average;
    return problem->clock->step % (int64_t)clamp(spacing, 1, longest_review_spacing) == 0;
}

bool restores_contents(const Problem *problem) {
    return problem->options->local_stepping && is_review_step(problem) &&
           domain_is_closed(problem->options);
}
