// The life of a solver, and questions about its state.
#include "base/hash.h"
#include "solver/loads.h"
#include "solver/work.h"

static void list_walls(Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    solver->wall_faces = NEW(LocalIndex, (size_t)(grid->face_count - grid->inner_faces));
    for (LocalIndex face = grid->inner_faces; face < grid->face_count; face++)
        if (solver_boundary(solver, grid->faces[face].right)->kind == BOUNDARY_WALL)
            solver->wall_faces[solver->wall_count++] = face;
    solver->walls = NEW(WallFace, (size_t)solver->wall_count);
}

static void fit_gradients(Solver *solver) {
    bool *mirrors = NEW(bool, (size_t)solver->options.boundary_count);
    for (int b = 0; b < solver->options.boundary_count; b++)
        mirrors[b] = boundary_is_mirror(&solver->options.boundaries[b]);
    grid_fit_gradients(&solver->domain.grid, mirrors);
    free(mirrors);
}

static Vec3 *find_section_offsets(const Grid *grid) {
    Vec3 *offsets = NEW(Vec3, (size_t)grid->owned);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        offsets[cell] = subtract(cell_geometry(&grid->records[cell], false).centroid,
                                 grid->cells[cell].centroid);
    return offsets;
}

void solver_create(Solver *solver, const SolverOptions *options, const Domain *domain) {
    *solver = (Solver){
        .options = *options, .domain = *domain, .particles_per_cell = options->particles_per_cell};
    const Grid *grid = &solver->domain.grid;
    size_t owned = (size_t)grid->owned, total = (size_t)grid->total;
    solver->cells = NEW(Cell, owned);
    solver->sums = NEW(Observed, owned);
    solver->watches = NEW(Watch, owned);
    particles_create(&solver->particles, grid->owned, grid->dimension == 3,
                     options->gas.internal_dof > 0);
    list_walls(solver);
    fit_gradients(solver);
    Work *work = solver->work = NEW(Work, 1);
    work->hydraulic_diameter = hydraulic_diameter(solver);
    work->states = NEW(HaloState, total);
    work->reconstructions = NEW(Reconstruction, total);
    work->steps = NEW(CellStep, owned);
    int64_t unpaired = 0, pointed = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        unpaired += !has_opposite_faces(grid, cell);
        pointed += is_pointed(grid, cell);
        work->greatest_volume = greater(work->greatest_volume, grid->cells[cell].volume);
        work->greatest_size = greater(work->greatest_size, grid_cell_size(grid, cell));
    }
    work->greatest_volume = team_max(domain->team, work->greatest_volume);
    work->greatest_size = team_max(domain->team, work->greatest_size);
    work->smoothed_viscosities = team_sum(domain->team, pointed) > 0 ? NEW(double, owned) : NULL;
    work->rough_slopes = team_sum(domain->team, unpaired) > 0 ? NEW(Slopes, total) : NULL;
    work->section_offsets = grid->axisymmetric ? find_section_offsets(grid) : NULL;
    work->shock_viscosities = NEW(double, total);
    work->roles = NEW(Role, total);
    work->emits = NEW(bool, owned);
    work->smooth = NEW(Primitive, total);
    work->fluxes = NEW(Conserved, (size_t)grid->face_count);
    work->wall_impacts = NEW(Conserved, (size_t)(grid->face_count - grid->inner_faces));
    transit_create(&work->transit, &solver->domain);
}

void solver_release(Solver *solver) {
    Work *work = solver->work;
    if (!work)
        return;
    transit_release(&work->transit);
    free(work->states);
    free(work->reconstructions);
    free(work->steps);
    free(work->rough_slopes);
    free(work->section_offsets);
    free(work->shock_viscosities);
    free(work->smoothed_viscosities);
    free(work->roles);
    free(work->emits);
    free(work->smooth);
    free(work->fluxes);
    free(work->wall_impacts);
    free(work);
    free(solver->cells);
    free(solver->sums);
    free(solver->watches);
    free(solver->wall_faces);
    free(solver->walls);
    particles_release(&solver->particles);
    domain_release(&solver->domain);
    *solver = (Solver){0};
}

// Widens `scales` to hold a given state.
static void cover_state(Scales *scales, const Gas *gas, Primitive s) {
    scales->coldest_theta = lesser(scales->coldest_theta, s.theta);
    scales->hottest_theta = greater(scales->hottest_theta, s.theta + dot(s.velocity, s.velocity) /
                                                                         (gas->internal_dof + 5));
    if (s.density > 0)
        scales->least_density = lesser(scales->least_density, s.density);
    scales->greatest_pressure =
        greater(scales->greatest_pressure, s.density * (s.theta + dot(s.velocity, s.velocity)));
}

static Scales find_scales(const Solver *solver, const Primitive *initial, bool developed) {
    const SolverOptions *options = &solver->options;
    const Grid *grid = &solver->domain.grid;
    Team team = solver->domain.team;
    Scales scales = {.least_density = INFINITY, .coldest_theta = INFINITY};
    double greatest_density = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        if (!developed || !options->has_freestream) // else its noise would set the extremes
            cover_state(&scales, &options->gas, initial[cell]);
        greatest_density = greater(greatest_density, initial[cell].density);
    }
    if (developed && options->has_freestream)
        cover_state(&scales, &options->gas, options->freestream);
    for (int b = 0; b < options->boundary_count; b++) {
        if (options->boundaries[b].state.theta > 0)
            cover_state(&scales, &options->gas, options->boundaries[b].state);
        greatest_density = greater(greatest_density, options->boundaries[b].state.density);
    }
    // A power of two scales masses without rounding.
    double greatest_mass = team_max(team, greatest_density) * solver->work->greatest_volume;
    scales.mass_unit = ldexp(1, ilogb(greatest_mass) - 32);
    scales.least_density = team_min(team, scales.least_density);
    scales.coldest_theta = team_min(team, scales.coldest_theta);
    scales.hottest_theta = team_max(team, scales.hottest_theta);
    scales.greatest_pressure = team_max(team, scales.greatest_pressure);
    return scales;
}

static bool has_swirl(const Solver *solver, const Primitive *initial) {
    int64_t turning = 0;
    for (int b = 0; b < solver->options.boundary_count; b++)
        turning += solver->options.boundaries[b].state.velocity.z != 0;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        turning += initial[cell].velocity.z != 0;
    return solver->domain.grid.axisymmetric && team_sum(solver->domain.team, turning) > 0;
}

void solver_start(Solver *solver, const Primitive *initial, bool developed) {
    const Criterion *criterion = &solver->options.criterion;
    LocalIndex owned = solver->domain.grid.owned;
    solver->clock.scales = find_scales(solver, initial, developed);
    solver->options.swirls = has_swirl(solver, initial);
    for (LocalIndex i = 0; i < owned; i++) {
        Conserved w = to_conserved(solver->options.gas.internal_dof, initial[i]);
        solver->cells[i] = (Cell){.now.conserved = w, .state = initial[i], .ema = w};
    }
    solver->clock.scales.initial_mass = gas_totals(solver).mass;
    publish_states(solver);
    find_source_distances(solver, developed, &solver->clock.scales.flow_size);
    update_knudsen_numbers(solver);
    for (LocalIndex i = 0; i < owned; i++) {
        Cell *cell = &solver->cells[i];
        cell->now.eta = eta_switch(criterion, cell->now.knudsen.local);
        cell->sampling = sampling_factor(criterion, cell->now.eta, 0);
    }
    publish_states(solver);
    choose_time_step(solver);
    for (LocalIndex i = 0; i < owned; i++)
        solver->cells[i].now.dt_over_tau =
            solver->cells[i].dt / relaxation_time(&solver->options.gas, initial[i]);
}

uint64_t solver_checksum(const Solver *solver) {
    // Each cell is hashed with its global index; the sum of the hashes needs no order.
    const Grid *grid = &solver->domain.grid;
    uint64_t sum = 0;
    for (LocalIndex cell = 0, wall = 0; cell < grid->owned; cell++) {
        uint64_t hash =
            hash_bytes((uint64_t)grid_global(grid, cell), &solver->cells[cell], sizeof(Cell));
        hash = hash_bytes(hash, &solver->sums[cell], sizeof(Observed));
        for (uint32_t i = 0; i < particles_in_cell(&solver->particles, cell); i++) {
            Particle particle = particles_get(&solver->particles, cell, i);
            hash = hash_bytes(hash, &particle, sizeof particle);
        }
        for (; wall < solver->wall_count && grid->faces[solver->wall_faces[wall]].left == cell;
             wall++)
            hash = hash_bytes(hash, &solver->walls[wall], offsetof(WallFace, interval));
        sum += hash;
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, solver->domain.team.comm);
    return hash_bytes(sum, &solver->clock, offsetof(Clock, interval_weight));
}

Box solver_bounds(const Solver *solver, int boundary) {
    const Grid *grid = &solver->domain.grid;
    Box box = empty_box();
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        const MeshCell *record = &grid->records[cell];
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex code = grid_sides(grid, cell)[slot].neighbor;
            bool wall = code < 0 && solver_boundary(solver, code)->kind == BOUNDARY_WALL;
            bool wanted = boundary == ALL_BOUNDARIES ||
                          (boundary == ALL_WALLS ? wall : code == boundary_code(boundary));
            const ShapeFace *face = &shapes[record->shape].faces[slot];
            for (int k = 0; k < face->corner_count && wanted; k++)
                box = box_with(box, record->corners[face->corners[k]]);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &box.low, 3, MPI_DOUBLE, MPI_MIN, solver->domain.team.comm);
    MPI_Allreduce(MPI_IN_PLACE, &box.high, 3, MPI_DOUBLE, MPI_MAX, solver->domain.team.comm);
    return box;
}

double cell_bytes(ShapeKind kind) {
    const Shape *shape = &shapes[kind];
    size_t faces = (size_t)shape->face_count, groups = (faces + PLANE_GROUP - 1) / PLANE_GROUP;
    size_t sampling = groups == 1 ? 4 * (sizeof(float) + sizeof(Float4))
                                  : MAX_SIMPLICES * sizeof(float) + MAX_VERTICES * sizeof(Float4);
    size_t per_side =
        sizeof(Side) + (sizeof(Face) + sizeof(Conserved)) / 2; // two cells fraction a face
    return (double)(sizeof(MeshCell) + sizeof(CellGeometry) + sizeof(HaloState) +
                    sizeof(Reconstruction) + sizeof(Primitive) +
                    (shape->face_count == 2 * shape->dimension ? 0 : sizeof(Slopes)) +
                    sizeof(Cell) + sizeof(Observed) + sizeof(Watch) + sizeof(CellStep) +
                    sizeof(ParticleBlock) + faces * per_side + groups * sizeof(Planes) + sampling);
}

double particle_bytes(const Solver *solver) {
    // A cell's block has room for about twice its particles. With local steps most leave, and are
    // listed.
    return 2 * solver->particles.column_count * (double)sizeof(float) +
           (solver->options.local_stepping ? 0.8 : 0.2) *
               (double)(sizeof(Arrival) + sizeof(Arrival *) + sizeof(LocalIndex));
}

int64_t solver_particle_count(const Solver *solver) {
    int64_t count = 0;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        count += particles_in_cell(&solver->particles, cell);
    return count;
}
