#include "audit/mesh_quality.h"

#include "audit/checks.h"

// The linearised step is known to be stable on tetrahedra up to this aspect ratio.
static const double greatest_pointed_aspect = 1000;

// Past this ratio of widths, a face's gradient is that of the wider cell alone.
static const double greatest_jump = 50;

// Of the cells. Layers that are squeezed into a gap of a body leave a few, which no user can mend.
static const double stray_jumps = 0.002;

static void survey_side(const Grid *grid, LocalIndex cell, const Side *side, MeshQuality *quality) {
    const Face *face = &grid->faces[side->face];
    Vec3 normal = side_normal(grid, side), span = side_span(grid, side);
    double angle = acos(clamp(dot(span, normal) / norm(span), -1, 1)) * 180 / M_PI;
    quality->skew = greater(quality->skew, angle);
    if (side->neighbor < 0)
        return;
    double own = fabs(dot(side_reach(grid, side), normal)),
           jump = (face_distance(face) - own) / own;
    quality->jumps += jump > greatest_jump;
    peak_add(&quality->jump, jump, grid->cells[cell].centroid);
}

static void survey_cell(const Grid *grid, LocalIndex cell, MeshQuality *quality) {
    double nearest = INFINITY, farthest = 0;
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        double distance = fabs(dot(side_reach(grid, side), side_normal(grid, side)));
        nearest = lesser(nearest, distance);
        farthest = greater(farthest, distance);
        survey_side(grid, cell, side, quality);
    }
    quality->shape_counts[grid->records[cell].shape]++;
    quality->least_width = lesser(quality->least_width, 2 * nearest);
    quality->greatest_width = greater(quality->greatest_width, 2 * farthest);
    quality->aspect = greater(quality->aspect, farthest / nearest);
    Vec3 place = grid->cells[cell].centroid;
    if (cell_is_concave(&grid->records[cell])) {
        quality->concave_cells++;
        peak_add(&quality->concave, 1, place);
    }
    if (is_pointed(grid, cell)) {
        quality->slivers += farthest / nearest > greatest_pointed_aspect;
        peak_add(&quality->sliver, farthest / nearest, place);
    }
}

MeshQuality mesh_quality(const Solver *solver) {
    Team team = solver->domain.team;
    MeshQuality q = {.least_width = INFINITY};
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++)
        survey_cell(&solver->domain.grid, cell, &q);
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        q.shape_counts[shape] = team_sum(team, q.shape_counts[shape]);
    q.least_width = team_min(team, q.least_width);
    q.greatest_width = team_max(team, q.greatest_width);
    q.aspect = team_max(team, q.aspect);
    q.skew = team_max(team, q.skew);
    q.concave_cells = team_sum(team, q.concave_cells);
    q.slivers = team_sum(team, q.slivers);
    q.jumps = team_sum(team, q.jumps);
    q.concave = peak_of_team(team, q.concave);
    q.sliver = peak_of_team(team, q.sliver);
    q.jump = peak_of_team(team, q.jump);
    return q;
}

void check_mesh(const Solver *solver, bool is_generated, Warnings *warnings) {
    MeshQuality q = mesh_quality(solver);
    if (q.concave_cells)
        warnings_add(warnings, "bad_mesh",
                     "%lld cells are not convex, the first at %s, so particles see them only "
                     "roughly. Remesh them.",
                     (long long)q.concave_cells, place_name(solver, q.concave.place).text);
    if (q.slivers)
        warnings_add(warnings, "bad_mesh",
                     "%lld tetrahedra or pyramids are slivers, with an aspect ratio of up to %.0f "
                     "at %s. They spoil gradients and shorten the time step. Remesh there, and "
                     "make thin layers of prisms.",
                     (long long)q.slivers, q.sliver.value, place_name(solver, q.sliver.place).text);
    if ((double)q.jumps > is_generated * stray_jumps * (double)domain_cells(&solver->domain))
        warnings_add(warnings, "bad_mesh",
                     "At %lld faces the cells' width jumps more than %.0f times, and %.0f times at "
                     "%s. The flow is resolved no better than by the wider cell. Let the cells "
                     "grow gradually.",
                     (long long)q.jumps, greatest_jump, q.jump.value,
                     place_name(solver, q.jump.place).text);
}
