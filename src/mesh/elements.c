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

int elements_dimension(const Elements *elements) {
    int dimension = 0;
    for (size_t i = 0; i < elements->elements.count; i++)
        if (shapes[elements->elements.items[i].shape].dimension > dimension)
            dimension = shapes[elements->elements.items[i].shape].dimension;
    return dimension;
}
