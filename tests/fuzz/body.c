// Any bytes as a body's file. An outline is also mended and remeshed, with and without a mirror.
#include "input.h"
#include "mesh/body/mend.h"
#include "mesh/body/outline/segments.h"
#include "mesh/body/read.h"
#include "mesh/body/remesh.h"

static void require_indices(const Body *body) {
    require(body->facets.count > 0);
    for (size_t f = 0; f < body->facets.count; f++) {
        require(body->facets.items[f].part < body->parts.count);
        for (int k = 0; k < body->dimension; k++)
            require(body->facets.items[f].corners[k] < body->points.count);
    }
}

// What body.h says of a mended outline.
static void require_mended(const Body *body, MirrorAxis axis) {
    require_indices(body);
    int(*uses)[2] = allocate(body->points.count, sizeof *uses);
    SegmentTree tree = segment_tree(body);
    Indices near = {0};
    for (size_t s = 0; s < body->facets.count; s++) {
        Vec3 from = segment_end(body, s, 0), to = segment_end(body, s, 1), place;
        uses[body->facets.items[s].corners[0]][0]++;
        uses[body->facets.items[s].corners[1]][1]++;
        require(distance(from, to) > 0);
        segments_near(&tree, from, to, 0, &near);
        for (size_t k = 0; k < near.count; k++)
            require(!segments_cross(body, s, near.items[k], &place));
    }
    for (size_t p = 0; p < body->points.count; p++) {
        double above = height(body->points.items[p], axis);
        require(above == 0 ? uses[p][0] + uses[p][1] == 1
                           : above > 0 && uses[p][0] == 1 && uses[p][1] == 1);
    }
    free(near.items);
    free(tree.boxes);
    free(uses);
}

static void try_outline(const Body *read, MirrorAxis axis) {
    Body body = body_copy(read), remeshed;
    Mending mending;
    Error error = {0};
    bool mended = outline_mend("input", axis, &body, &mending, &error);
    require_verdict(mended, &error);
    if (mended) {
        require_mended(&body, axis);
        double size = box_diagonal(body_box(&body));
        outline_remesh(&body, axis, (FacetSizes){size / 5, size / 100, 0.3, size / 10, 0.5},
                       &remeshed);
        require_mended(&remeshed, axis);
        body_release(&remeshed);
    }
    free(mending.done);
    body_release(&body);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    write_input("input", bytes, size);
    Body body;
    Error error = {0};
    bool read = body_read("input", &body, &error);
    require_verdict(read, &error);
    if (read)
        require_indices(&body);
    if (read && body.dimension == 2) {
        try_outline(&body, MIRROR_NONE);
        try_outline(&body, MIRROR_Y);
    }
    body_release(&body);
    return 0;
}
