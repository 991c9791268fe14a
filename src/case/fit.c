#include "case/fit.h"

#include "base/machine.h"

static bool fit(Team team, double bytes, const Entry *entry, const char *what, Error *error) {
    Team node = team_node(team);
    double together = (double)team_sum(node, (int64_t)bytes),
           available = (double)memory_available(), allowed = (double)memory_allowed();
    MPI_Comm_free(&node.comm);
    bool node_holds = together <= available;
    return team_agree(
        team,
        (node_holds && bytes <= allowed) ||
            refuse_entry(entry, error,
                         "the %s need %.3g GB %s, and %.3g GB is free; use more nodes, or fewer %s",
                         what, (node_holds ? bytes : together) / 1e9,
                         node_holds ? "on a rank" : "on a node",
                         (node_holds ? allowed : available) / 1e9, what),
        error);
}

bool fit_cells(const Case *c, Team team, const Mesh *mesh, Error *error) {
    double bytes = 0;
    for (size_t i = 0; i < mesh->cells.count; i++)
        bytes += cell_bytes(mesh->cells.items[i].shape);
    return fit(team, bytes, mesh_entry(c), "cells", error);
}

// How far particles will spread is not known. These are the ones that the first steps will make.
bool fit_particles(const Case *c, const Solver *solver, Error *error) {
    double cells = 0;
    for (LocalIndex i = 0; i < solver->domain.grid.owned; i++)
        cells += solver->cells[i].sampling * exp(-solver->cells[i].now.dt_over_tau);
    return fit(solver->domain.team, cells * c->solver.particles_per_cell * particle_bytes(solver),
               case_entry(c, "method", "particles_per_cell"), "particles", error);
}
