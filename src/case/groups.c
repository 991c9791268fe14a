#include "case/groups.h"

#include "base/text.h"

#include <string.h>

enum { UNSET = -1 };

// What a case file calls a group. The result belongs to the caller.
static char *group_label(const Group *group) {
    return group->name[0] ? text_copy(group->name) : text_format("%d", group->number);
}

static bool refuse_unknown(const Entry *entry, const Mesh *mesh, Error *error) {
    const char **names = NEW(const char *, mesh->groups.count);
    char *list = NULL;
    for (size_t g = 0; g < mesh->groups.count; g++) {
        char *label = group_label(&mesh->groups.items[g]);
        names[g] = mesh->groups.items[g].name;
        text_list_append(&list, label);
        free(label);
    }
    const char *nearest = text_nearest(entry->key, names, mesh->groups.count);
    if (nearest && *nearest)
        entry_complain(entry, error, "the mesh has no such boundary; did you mean '%s'?", nearest);
    else
        entry_complain(entry, error, "the mesh has no such boundary; it has: %s", list);
    free(list);
    free(names);
    return false;
}

// Sets the boundary of each group that the case names. Names go before numbers.
static bool assign_groups(const Case *c, const Mesh *mesh, int *of_group, Error *error) {
    for (size_t g = 0; g < mesh->groups.count; g++)
        of_group[g] = UNSET;
    for (int b = 0; b < c->solver.boundary_count; b++) {
        const Entry *entry = boundary_entry(c, b);
        bool named = false, found = false;
        for (size_t g = 0; g < mesh->groups.count; g++)
            named |= strcmp(mesh->groups.items[g].name, entry->key) == 0;
        double number;
        bool numbered = !named && text_to_number(entry->key, &number);
        for (size_t g = 0; g < mesh->groups.count; g++) {
            if (numbered ? mesh->groups.items[g].number != number
                         : strcmp(mesh->groups.items[g].name, entry->key) != 0)
                continue;
            if (of_group[g] != UNSET)
                return refuse_entry(entry, error,
                                    "is the same group as '%s'; remove one of the two",
                                    c->solver.boundaries[of_group[g]].name);
            of_group[g] = b;
            found = true;
        }
        if (!found)
            return refuse_unknown(entry, mesh, error);
    }
    return true;
}

// How many faces of the whole mesh are on its boundary, and how many inside it.
typedef struct {
    int64_t outer, inner;
} Tally;

typedef struct {
    const Case *c;
    Mesh *mesh;
    Tally *tallies;           // by patch
    int *of_group, *of_patch; // the boundary of each, or UNSET
} Assignment;

static bool is_wall(const Case *c, int boundary) {
    return boundary != UNSET && boundary_is_wall(&c->solver.boundaries[boundary]);
}

// The patch on the cell's side of a face inside the gas, or UNSET.
static int inner_patch(const Mesh *mesh, size_t cell, int slot) {
    return mesh->inner && mesh->cells.items[cell].neighbors[slot] >= 0
               ? (int)mesh->inner[cell].own[slot] - 1
               : UNSET;
}

static Tally *tally_patches(Team team, const Mesh *mesh) {
    Tally *tallies = NEW(Tally, mesh->patches.count);
    for (size_t i = 0; i < mesh->cells.count; i++) {
        const MeshCell *cell = &mesh->cells.items[i];
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
            GlobalIndex other = cell->neighbors[slot];
            int inner = inner_patch(mesh, i, slot);
            if (other < 0)
                tallies[boundary_of(other)].outer++;
            else if (inner != UNSET) // once, if its two sides are in the same patch
                tallies[inner].inner += mesh->inner[i].own[slot] != mesh->inner[i].opposite[slot] ||
                                        other > mesh->first_cell + (GlobalIndex)i;
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, tallies, 2 * (int)mesh->patches.count, MPI_INT64_T, MPI_SUM,
                  team.comm);
    return tallies;
}

// A patch may have one boundary among its groups. Inside the gas only walls matter.
static bool assign_patches(const Assignment *a, Error *error) {
    for (size_t p = 0; p < a->mesh->patches.count; p++) {
        const Patch *patch = &a->mesh->patches.items[p];
        int *own = &a->of_patch[p];
        *own = UNSET;
        for (int k = 0; k < patch->count; k++) {
            int boundary = a->of_group[patch->groups[k]];
            if (boundary == UNSET || (a->tallies[p].outer == 0 && !is_wall(a->c, boundary)))
                continue;
            if (*own != UNSET && boundary != *own)
                return refuse_entry(boundary_entry(a->c, boundary), error,
                                    "shares faces with '%s'; set only one of the two",
                                    a->c->solver.boundaries[*own].name);
            *own = boundary;
        }
    }
    return true;
}

static bool check_complete(const Assignment *a, Team team, Error *error) {
    const Mesh *mesh = a->mesh;
    int *backs = NEW(int, mesh->patches.count); // whether a patch is on the back of a wall
    for (size_t i = 0; i < mesh->cells.count && mesh->inner; i++)
        for (int slot = 0; slot < shapes[mesh->cells.items[i].shape].face_count; slot++)
            if (inner_patch(mesh, i, slot) != UNSET &&
                is_wall(a->c, a->of_patch[mesh->inner[i].opposite[slot] - 1]))
                backs[inner_patch(mesh, i, slot)] = 1;
    MPI_Allreduce(MPI_IN_PLACE, backs, (int)mesh->patches.count, MPI_INT, MPI_MAX, team.comm);
    char *unset = NULL, *open = NULL;
    for (size_t p = 0; p < mesh->patches.count; p++) {
        char *label = group_label(&mesh->groups.items[mesh->patches.items[p].groups[0]]);
        if (a->tallies[p].outer > 0 && a->of_patch[p] == UNSET)
            text_list_append(&unset, label);
        else if (backs[p] && !is_wall(a->c, a->of_patch[p]))
            text_list_append(&open, label);
        free(label);
    }
    const Entry *section = entry_find(a->c->document, "boundaries");
    if (unset)
        entry_complain(section, error,
                       "these boundaries of the mesh are not set: %s; give each a type", unset);
    else if (open)
        entry_complain(section, error,
                       "these are the other side of a wall of no thickness: %s; make each a wall",
                       open);
    bool complete = !unset && !open;
    free(unset);
    free(open);
    free(backs);
    return complete;
}

// The group's faces, but of those inside the gas only the ones that are walls, or are not.
static Tally tally_group(const Assignment *a, int32_t group, bool walls) {
    Tally sum = {0};
    for (size_t p = 0; p < a->mesh->patches.count; p++) {
        const Patch *patch = &a->mesh->patches.items[p];
        for (int k = 0; k < patch->count; k++) {
            if (patch->groups[k] != group)
                continue;
            sum.outer += a->tallies[p].outer;
            sum.inner += is_wall(a->c, a->of_patch[p]) == walls ? a->tallies[p].inner : 0;
        }
    }
    return sum;
}

// Says what becomes of each group's faces inside the gas. They may be a mere seam between blocks.
static bool review_inner_faces(const Assignment *a, Team team, Warnings *warnings, Error *error) {
    for (int32_t g = 0; g < (int32_t)a->mesh->groups.count; g++) {
        int64_t loose = a->mesh->groups.items[g].loose_faces;
        if (!a->mesh->inner && loose == 0)
            continue;
        int boundary = a->of_group[g];
        bool wall = is_wall(a->c, boundary);
        Tally tally = tally_group(a, g, wall);
        if (wall && loose > 0)
            return refuse_entry(boundary_entry(a->c, boundary), error,
                                "%lld of its faces cut through cells, so the gas would not meet "
                                "them; embed them in the mesh, in Gmsh with %s",
                                (long long)loose,
                                a->mesh->dimension == 2 ? "Curve{...} In Surface{...}"
                                                        : "Surface{...} In Volume{...}");
        tally.inner += loose;
        if (boundary != UNSET && !wall && tally.outer == 0)
            return refuse_entry(boundary_entry(a->c, boundary), error,
                                "all its faces lie inside the gas, where only a wall can stand; "
                                "make it a wall, or remove the entry to let the gas through");
        if (tally.inner == 0)
            continue;
        char *label = group_label(&a->mesh->groups.items[g]);
        if (!wall)
            warnings_add(warnings, "inner_faces",
                         "%lld faces of '%s' in %s lie inside the gas, which passes through them; "
                         "if they are a wall, give them `type: wall` under `boundaries`, and if "
                         "not, take them out of the group",
                         (long long)tally.inner, label, a->c->mesh.path);
        else if (team.rank == 0)
            printf("note: %lld faces of '%s' are a wall of no thickness, with gas on both sides\n",
                   (long long)tally.inner, label);
        free(label);
    }
    return true;
}

static void set_boundaries(const Assignment *a) {
    for (size_t i = 0; i < a->mesh->cells.count; i++) {
        MeshCell *cell = &a->mesh->cells.items[i];
        for (int slot = 0; slot < shapes[cell->shape].face_count; slot++) {
            int inner = inner_patch(a->mesh, i, slot);
            if (cell->neighbors[slot] < 0) {
                cell->neighbors[slot] =
                    boundary_code(a->of_patch[boundary_of(cell->neighbors[slot])]);
            } else if (inner != UNSET && is_wall(a->c, a->of_patch[inner])) {
                cell->neighbors[slot] = boundary_code(a->of_patch[inner]);
                cell->neighbor_slots[slot] = 0;
            }
        }
    }
}

bool assign_boundaries(Case *c, Team team, Mesh *mesh, Error *error) {
    Assignment a = {c, mesh, tally_patches(team, mesh), NEW(int, mesh->groups.count),
                    NEW(int, mesh->patches.count)};
    bool assigned = assign_groups(c, mesh, a.of_group, error) && assign_patches(&a, error) &&
                    check_complete(&a, team, error) &&
                    review_inner_faces(&a, team, &c->warnings, error);
    if (assigned)
        set_boundaries(&a);
    free(a.of_patch);
    free(a.of_group);
    free(a.tallies);
    return assigned;
}
