// A row of square cells from x = 0 to 1, spread evenly over a team. Its ends are boundaries 0 and
// 1, or joined; its top and bottom are boundary 2.
#pragma once

#include "parallel/domain.h"
#include "parallel/partition.h"

enum { LEFT_END, RIGHT_END, SIDES, ROW_BOUNDARIES };

static inline Domain row_domain(Team team, GlobalIndex count, bool joined) {
    GlobalIndex *cuts = partition_even(team.size, count), first = cuts[team.rank],
                end = cuts[team.rank + 1];
    MeshCell *records = NEW(MeshCell, (size_t)(end - first));
    for (GlobalIndex i = first; i < end; i++) {
        double width = 1 / (double)count, left = (double)i * width, right = (double)(i + 1) * width;
        GlobalIndex before = i > 0 || joined ? (i + count - 1) % count : boundary_code(LEFT_END),
                    after = i + 1 < count || joined ? (i + 1) % count : boundary_code(RIGHT_END);
        records[i - first] = (MeshCell){
            .corners = {{left, 0, 0}, {right, 0, 0}, {right, width, 0}, {left, width, 0}},
            .nodes = {2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1},
            .neighbors = {boundary_code(SIDES), after, boundary_code(SIDES), before},
            .neighbor_slots = {0, 3, 0, 1},
            .shape = SHAPE_QUADRILATERAL};
    }
    Domain domain;
    domain_create(&domain, team, cuts, records, 2, false);
    return domain;
}
