// Gives plates a thickness. The boxes of a plate's segments abut, and are later united.
#include "mesh/body/outline/limits.h"
#include "mesh/body/outline/steps.h"

static bool is_plate(const Network *net, Ray ray) {
    return net->body.facets.items[ray / 2].corners[FLAGS] & TWO_SIDED;
}

static Vec3 direction(const Network *net, Ray ray) {
    Vec3 along = ray_vector(net, ray);
    return scale(1 / norm(along), along);
}

// The two corners of a segment's box at the end of `ray`: the right one, then the left.
static void box_end(const Network *net, Ray ray, double half, Vec3 corners[2]) {
    uint32_t point = ray_end(net, ray);
    Vec3 middle = net->body.points.items[point], along = direction(net, ray),
         next = direction(net, ray_after(net, ray));
    if (degree(net, point) == 2 && dot(along, next) > -0.5) // a mitre, up to 120 degrees
        along = scale(1 / (1 + dot(along, next)), add(along, next));
    else if (degree(net, point) > 1 || height(middle, net->axis) == 0) // into what it stands on
        middle = add_scaled(middle, half, along);
    corners[0] = add_scaled(middle, half, (Vec3){along.y, -along.x, 0});
    corners[1] = add_scaled(middle, -half, (Vec3){along.y, -along.x, 0});
}

// Where welding has closed the tip of a cusp, it leaves a plate shorter than it would be thick.
static void mark_whiskers(Network *net, double thickness, bool *whisker) {
    for (uint32_t p = 0; p < net->body.points.count; p++) {
        if (degree(net, p) != 1 || !is_plate(net, net->rays[net->first[p]]))
            continue;
        Ray first = net->rays[net->first[p]], last = first;
        double length = norm(ray_vector(net, first));
        while (degree(net, ray_end(net, last)) == 2 && length < thickness) {
            last = ray_after(net, last);
            length += norm(ray_vector(net, last));
        }
        if (length >= thickness || degree(net, ray_end(net, last)) == 1)
            continue;
        for (Ray ray = first; !whisker[last / 2]; ray = ray_after(net, ray))
            whisker[ray / 2] = true;
        net->tally.whiskers++;
        net->tally.moved = greater(net->tally.moved, length);
    }
}

bool thicken_plates(Network *net) {
    double thickness = PLATE_THICKNESS * net->size;
    size_t count = net->body.facets.count;
    bool *whisker = NEW(bool, count), any = false;
    mark_whiskers(net, thickness, whisker);
    for (Ray ray = 0; ray < 2 * count; ray += 2) {
        if (!is_plate(net, ray) || whisker[ray / 2])
            continue;
        Vec3 corners[4];
        box_end(net, ray, thickness / 2, corners);
        box_end(net, ray ^ 1, thickness / 2, corners + 2);
        for (int k = 0; k < 4; k++)
            network_add(net, corners[k], corners[(k + 1) % 4],
                        net->body.facets.items[ray / 2].part);
        net->tally.plates++;
        net->tally.moved = greater(net->tally.moved, thickness / 2);
    }
    for (size_t s = 0; s < count; s++) {
        Facet *facet = &net->body.facets.items[s];
        if (facet->corners[FLAGS] & TWO_SIDED) {
            facet->corners[1] = facet->corners[0]; // welding then drops it
            any = true;
        }
    }
    free(whisker);
    return any;
}
