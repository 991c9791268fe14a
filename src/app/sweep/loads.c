#include "app/sweep/loads.h"

#include "base/text.h"

#include <string.h>

const char *load_part_name(LoadPart part) {
    return part == PART_STDERR ? "stderr" : part == PART_MESH_ERROR ? "mesh_error" : "";
}

static const json_t *find_part(const SweptLoad *load, const Point *point, LoadPart part) {
    const json_t *group = point_summary(point, load->section);
    group = load->name ? json_object_get(group, load->name) : group;
    group = part == PART_VALUE ? group : json_object_get(group, load_part_name(part));
    const json_t *value = json_object_get(group, load->key);
    return load->component < 0 ? value : json_array_get(value, (size_t)load->component);
}

double load_part(const SweptLoad *load, const Point *point, LoadPart part) {
    const json_t *value = find_part(load, point, part);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

// `known` has the place of each load in the list, by its heading.
static void add_load(SweptLoads *loads, json_t *known, const Point *point, SweptLoad load) {
    static const char *const endings[] = {"", "_x", "_y", "_z"};
    char *name = text_plain_name(load.name ? load.name : load.section);
    load.heading = text_format("%s.%s%s", name, load.key, endings[load.component + 1]);
    free(name);
    const json_t *found = json_object_get(known, load.heading);
    size_t place = found ? (size_t)json_integer_value(found) : loads->count;
    if (place < loads->count) {
        free(load.heading);
    } else {
        json_object_set_new(known, load.heading, json_integer((json_int_t)place));
        PUSH(*loads, load);
    }
    for (LoadPart part = 0; part < PART_COUNT; part++)
        loads->items[place].has[part] |= find_part(&load, point, part) != NULL;
}

static void add_group(SweptLoads *loads, json_t *known, const Point *point, SweptLoad load,
                      const json_t *group) {
    json_t *value;
    json_object_foreach((json_t *)group, load.key, value) {
        if (json_is_object(value) || strcmp(load.key, load_part_name(PART_MESH_ERROR)) == 0)
            continue;
        int components = json_array_size(value) == 3 ? 3 : 0;
        for (load.component = components ? 0 : -1; load.component < components; load.component++)
            add_load(loads, known, point, load);
    }
}

SweptLoads loads_find(const Sweep *sweep) {
    static const char *const sections[] = {"walls", "boundaries"};
    SweptLoads loads = {0};
    json_t *known = json_object(), *group;
    for (const Point *point = sweep->points.items;
         point < sweep->points.items + sweep->points.count; point++) {
        const char *name;
        for (size_t s = 0; s < LENGTH(sections); s++)
            json_object_foreach((json_t *)point_summary(point, sections[s]), name, group) {
                add_group(&loads, known, point, (SweptLoad){.section = sections[s], .name = name},
                          group);
            }
        add_group(&loads, known, point, (SweptLoad){.section = "thrust"},
                  point_summary(point, "thrust"));
    }
    json_decref(known);
    return loads;
}

void loads_release(SweptLoads *loads) {
    for (size_t i = 0; i < loads->count; i++)
        free(loads->items[i].heading);
    free(loads->items);
}
