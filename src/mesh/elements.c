#include "mesh/elements.h"

#include <stdio.h>
#include <string.h>

void elements_release(Elements *elements) {
    free(elements->nodes.items);
    free(elements->elements.items);
    free(elements->names.items);
}

int32_t elements_group(Elements *elements, int dimension, const char *name) {
    GroupName added = {dimension, {.number = (int32_t)elements->names.count + 1}};
    snprintf(added.group.name, MAX_NAME, "%.*s", MAX_NAME - 1, name);
    for (size_t i = 0; i < elements->names.count; i++)
        if (strcmp(elements->names.items[i].group.name, added.group.name) == 0)
            return elements->names.items[i].group.number;
    PUSH(elements->names, added);
    return added.group.number;
}

static int compare_places(const void *a, const void *b) {
    return COMPARE(oblique_place(((const Node *)a)->position),
                   oblique_place(((const Node *)b)->position));
}

// For each node, a hundredth of the distance to the nearest corner of a cell that it is in.
static double *weld_distances(const Elements *in) {
    const Node *nodes = in->nodes.items;
    double *distances = NEW(double, in->nodes.count);
    for (const Element *e = in->elements.items; e < in->elements.items + in->elements.count; e++) {
        int corners = shapes[e->shape].corner_count;
        for (int k = 0; k < corners * corners; k++) {
            GlobalIndex a = e->nodes[k / corners], b = e->nodes[k % corners];
            double distance = 0.01 * norm(subtract(nodes[a].position, nodes[b].position));
            if (distance > 0 && (distances[a] == 0 || distance < distances[a]))
                distances[a] = distance;
        }
    }
    return distances;
}

void elements_weld(Elements *elements) {
    Node *nodes = elements->nodes.items;
    size_t count = elements->nodes.count;
    double *distances = weld_distances(elements);
    GlobalIndex *twins = NEW(GlobalIndex, count);
    sort(nodes, count, sizeof *nodes, compare_places);
    for (size_t i = 0; i < count; i++) {
        GlobalIndex tag = nodes[i].tag;
        // Copies of a node differ by rounding, at worst that of single precision.
        double reach =
            lesser(distances[tag], 1e-6 * norm(nodes[i].position) + 1e-4 * distances[tag]);
        double from = oblique_place(nodes[i].position) - reach;
        twins[tag] = tag;
        for (size_t j = i; j-- > 0 && oblique_place(nodes[j].position) >= from;)
            if (norm(subtract(nodes[i].position, nodes[j].position)) <= reach)
                twins[tag] = twins[nodes[j].tag];
    }
    for (size_t i = 0; i < elements->elements.count; i++) {
        Element *element = &elements->elements.items[i];
        for (int k = 0; k < shapes[element->shape].corner_count; k++)
            element->nodes[k] = twins[element->nodes[k]];
    }
    free(twins);
    free(distances);
}
