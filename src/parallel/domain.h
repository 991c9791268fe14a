// One rank's part of the mesh, with a ghost for each face neighbour on another rank.
// All functions are collective.
#pragma once

#include "mesh/grid.h"
#include "parallel/halo.h"

typedef struct {
    Team team;
    GlobalIndex *cuts; // see partition.h
    Grid grid;
    Halo halo;
} Domain;

// Takes over `cuts` and `records`, the cells that they give to this rank.
void domain_create(Domain *domain, Team team, GlobalIndex *cuts, MeshCell *records, int dimension,
                   bool axisymmetric);
void domain_release(Domain *domain);

static inline GlobalIndex domain_cells(const Domain *domain) {
    return domain->cuts[domain->team.size];
}

// The sorted cells of other ranks that share a node with this rank's: the ghost layer that ParaView
// needs to interpolate without seams. The result belongs to the caller.
GlobalIndex *domain_node_neighbors(const Domain *domain, size_t *count);
