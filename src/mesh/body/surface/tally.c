#include "mesh/body/surface/tally.h"

#include "base/memory.h"
#include "base/text.h"

static void say(char **list, char *item) {
    text_list_append(list, item);
    free(item);
}

char *tally_words(const Tally *tally, size_t copies) {
    const struct {
        size_t count;
        const char *verb, *noun, *rest, *measure;
        double length;
    } rows[] = {
        {tally->welded, "welded", "point", " to a near one", "", 0},
        {tally->junctions, "closed", "T-junction", "", "", 0},
        {tally->duplicates, "dropped", "duplicate triangle", "", "", 0},
        {tally->slivers, "dropped", "triangle", " of no area", "", 0},
        {tally->holes, "filled", "hole", " up to ", " wide", tally->widest_hole},
        {tally->sheets, "gave", "sheet", " a thickness of ", "", tally->thickness},
        {tally->flaps, "dropped", "narrow flap", " of no thickness", "", 0},
        {tally->crossings, "united the surface where", "pair", " of triangles met", "", 0},
        {tally->hidden, "dropped", "triangle", " inside the body", "", 0},
        {tally->flipped, "turned", "triangle", " to face the gas", "", 0},
        {tally->smoothed, "smoothed away", "sliver", "", "", 0},
    };
    char *list = NULL;
    for (size_t i = 0; i < LENGTH(rows); i++) {
        size_t count = (rows[i].count + copies - 1) / copies;
        if (!count)
            continue;
        char *length = rows[i].length > 0 ? text_format("%.3g", rows[i].length) : text_copy("");
        say(&list, text_format("%s %zu %s%s%s%s%s", rows[i].verb, count, rows[i].noun,
                               count > 1 ? "s" : "", rows[i].rest, length, rows[i].measure));
        free(length);
    }
    if (tally->was_swollen)
        text_list_append(&list, "grew solids that barely touch into each other");
    if (tally->was_other_half)
        text_list_append(&list, "took the mirror image of the half that the file holds");
    if (tally->simplified_to < tally->simplified_from)
        say(&list, text_format("simplified %zu triangles to %zu", tally->simplified_from / copies,
                               tally->simplified_to / copies));
    return list;
}
