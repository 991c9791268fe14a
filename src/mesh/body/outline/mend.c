// Closes an outline, cuts it where it meets itself, and keeps what the gas can reach.
#include "mesh/body/mend.h"

#include "base/text.h"
#include "mesh/body/outline/limits.h"
#include "mesh/body/outline/steps.h"

static bool lies_on_plane(const Network *net, size_t segment) {
    return height(segment_end(&net->body, segment, 0), net->axis) == 0 &&
           height(segment_end(&net->body, segment, 1), net->axis) == 0;
}

// Leaves the network welded and linked.
static size_t drop_plane(Network *net) {
    size_t kept = 0, given = 0;
    for (size_t s = 0; s < net->body.facets.count; s++)
        if (lies_on_plane(net, s))
            given += !(net->body.facets.items[s].corners[FLAGS] & ADDED);
        else
            net->body.facets.items[kept++] = net->body.facets.items[s];
    net->body.facets.count = kept;
    network_weld(net);
    network_link(net);
    return given;
}

// Drops what is below the mirror plane, and closes the rest by one segment along it.
static void clip(Network *net) {
    Body *body = &net->body;
    network_weld(net);
    for (size_t s = 0; s < body->facets.count; s++) {
        Vec3 a = segment_end(body, s, 0), b = segment_end(body, s, 1);
        double from = height(a, net->axis), to = height(b, net->axis);
        if (from >= 0 && to >= 0)
            continue;
        uint32_t *corners = body->facets.items[s].corners;
        if (from <= 0 && to <= 0) {
            corners[1] = corners[0];
            continue;
        }
        corners[to < 0] = (uint32_t)body->points.count;
        PUSH(body->points,
             at_height(add_scaled(a, from / (from - to), subtract(b, a)), net->axis, 0));
    }
    network_weld(net);
    net->tally.on_plane += drop_plane(net);
    Box feet = empty_box();
    for (size_t p = 0; p < body->points.count; p++)
        if (height(body->points.items[p], net->axis) == 0)
            feet = box_with(feet, body->points.items[p]);
    if (feet.low.x <= feet.high.x)
        network_add(net, feet.low, feet.high, 0);
}

static bool unite(Network *net) {
    clip(net);
    if (!network_cut(net) || !keep_outside(net))
        return false;
    drop_plane(net);
    return true;
}

// A plate along the mirror plane is dropped with the rest there, unless it is the whole body.
static void lift_lone_plate(Network *net) {
    for (size_t s = 0; s < net->body.facets.count; s++)
        if (!lies_on_plane(net, s))
            return;
    for (size_t s = 0; s < net->body.facets.count; s++)
        net->body.facets.items[s].corners[FLAGS] |= TWO_SIDED;
    MirrorAxis axis = net->axis;
    net->axis = MIRROR_NONE; // so that its ends stay where they are
    thicken_plates(net);
    net->axis = axis;
}

static bool bound_body(Network *net) {
    lift_lone_plate(net);
    if (!unite(net))
        return false;
    if (!thicken_plates(net))
        return true;
    Network before = *net; // uniting the boxes is no fault of the file's
    bool united = unite(net);
    net->tally = before.tally;
    return united;
}

// The dropped half is mended as the kept one is, so that only what the gas would meet is compared.
static double lopsidedness(const Network *kept, const Body *whole) {
    Error unused;
    Network other = {kept->name, &unused, kept->axis, kept->size, body_copy(whole)};
    double depth = 0;
    for (size_t p = 0; p < whole->points.count; p++) {
        Vec3 *point = &other.body.points.items[p];
        *point = at_height(*point, other.axis, -height(*point, other.axis));
        depth = greater(height(*point, other.axis), depth);
    }
    network_link(&other);
    if (depth > 0 && bound_body(&other) && other.body.facets.count > 0)
        depth = greater(outline_distance(&kept->body, &other.body),
                        outline_distance(&other.body, &kept->body));
    network_release(&other);
    return depth;
}

static bool check_manifold(const Network *net) {
    if (net->body.facets.count == 0)
        return refuse(net->error, "%s: %s", net->name,
                      net->axis == MIRROR_NONE ? "the outline has no extent; check its points"
                      : net->axis == MIRROR_X
                          ? "nothing of the outline is at x > 0; move it there"
                          : "nothing of the outline is at y > 0; move it there");
    for (uint32_t p = 0; p < net->body.points.count; p++) {
        Vec3 point = net->body.points.items[p];
        bool on_plane = height(point, net->axis) == 0, sound = degree(net, p) == (on_plane ? 1 : 2);
        for (uint32_t k = net->first[p]; k < net->first[p + 1]; k++)
            sound &= !(net->body.facets.items[net->rays[k] / 2].corners[FLAGS] & TWO_SIDED);
        if (!sound)
            return refuse(net->error,
                          "%s: the outline touches %s at the one point (%g, %g); make them overlap "
                          "there, or leave a gap",
                          net->name, on_plane ? "the mirror plane or axis" : "itself or another",
                          point.x, point.y);
    }
    return true;
}

// Clears the flags, and drops the parts that have no segment left.
static void finish(Body *body) {
    uint32_t *numbers = NEW(uint32_t, body->parts.count), kept = 0;
    for (size_t s = 0; s < body->facets.count; s++)
        numbers[body->facets.items[s].part] = 1;
    for (size_t p = 0; p < body->parts.count; p++)
        if (numbers[p]) {
            body->parts.items[kept] = body->parts.items[p];
            numbers[p] = kept++;
        }
    body->parts.count = kept;
    for (size_t s = 0; s < body->facets.count; s++) {
        body->facets.items[s].part = numbers[body->facets.items[s].part];
        body->facets.items[s].corners[FLAGS] = 0;
    }
    free(numbers);
}

static void note(char **done, const char *verb, size_t count, const char *noun, const char *rest) {
    char *item = text_format("%s %zu %s%s%s", verb, count, noun, count == 1 ? "" : "s", rest);
    if (count > 0)
        text_list_append(done, item);
    free(item);
}

static char *describe(const Network *net) {
    char *done = NULL,
         *gap = text_format(" by a straight segment of %s%.3g",
                            net->tally.closed > 1 ? "up to " : "", net->tally.widest_gap),
         *thickness = text_format(" of a plate a thickness of %.3g", PLATE_THICKNESS * net->size);
    note(&done, "welded", net->tally.welded, "point", "");
    note(&done, "dropped", net->tally.repeated, "repeated segment", "");
    note(&done, "closed", net->tally.closed, "open loop", gap);
    note(&done, "closed", net->tally.grounded, "open end",
         net->axis == MIRROR_X ? " straight to x = 0" : " straight down to y = 0");
    note(&done, "dropped", net->tally.on_plane, "segment",
         net->axis == MIRROR_X ? " on x = 0" : " on y = 0");
    note(&done, "united loops at", net->tally.crossings, "crossing", "");
    note(&done, "dropped", net->tally.hidden, "segment", " inside the body");
    note(&done, "dropped", net->tally.whiskers, "whisker", "");
    note(&done, "gave", net->tally.plates, "segment", thickness);
    // Either sense is as good in a file, so only a mixture is a fault.
    size_t given = 0;
    for (size_t s = 0; s < net->body.facets.count; s++)
        given += !net->body.facets.items[s].corners[FLAGS];
    note(&done, "turned", net->tally.turned < given ? net->tally.turned : 0, "segment", " round");
    free(thickness);
    free(gap);
    return done;
}

static bool mend(Network *net, Mending *mending) {
    Box box = body_box(&net->body);
    double furthest = greater(norm(box.low), norm(box.high));
    if (net->axis == MIRROR_Z)
        return refuse(net->error, "%s: an outline has no z to mirror; choose x or y", net->name);
    if (!(net->size > 1e-7 * furthest && net->size > 1e-30 && furthest < 1e30))
        return refuse(net->error,
                      "%s: the outline at (%g, %g) is only %g across; check its points and the "
                      "scale, and move it to the origin",
                      net->name, box.low.x, box.low.y, net->size);
    for (size_t s = 0; s < net->body.facets.count; s++)
        net->body.facets.items[s].corners[FLAGS] = 0;
    net->tally.repeated = network_weld(net);
    network_link(net);
    if (!close_chains(net))
        return false;
    Body whole = body_copy(&net->body);
    bool mended = bound_body(net) && check_manifold(net);
    if (mended) {
        *mending = (Mending){describe(net), net->tally.moved,
                             net->axis == MIRROR_NONE ? 0 : lopsidedness(net, &whole)};
        finish(&net->body);
    }
    body_release(&whole);
    return mended;
}

bool outline_mend(const char *name, MirrorAxis mirror, Body *body, Mending *mending, Error *error) {
    Box box = empty_box();
    for (size_t s = 0; s < body->facets.count; s++)
        box = box_with(box_with(box, segment_end(body, s, 0)), segment_end(body, s, 1));
    Network net = {name, error, mirror, box_diagonal(box), *body};
    *mending = (Mending){0};
    bool mended = mend(&net, mending);
    *body = net.body;
    net.body = (Body){0};
    network_release(&net);
    return mended;
}
