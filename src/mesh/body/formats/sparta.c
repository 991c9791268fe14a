// SPARTA's surface files: a title, counts, and then Points, and Lines or Triangles. Without Points,
// each line or triangle lists its own coordinates. A type may follow its id.
#include "mesh/body/formats/formats.h"

#include <stdio.h>

bool is_sparta(Scanner in) {
    for (int line = 0; line < 20; line++, skip_line(&in)) {
        double count;
        Word first = scan_first_word(&in), second = scan_word(&in);
        if (word_to_number(first, &count) &&
            (word_is(second, "lines") || word_is(second, "triangles")) &&
            scan_word(&in).length == 0)
            return true;
    }
    return false;
}

static int words_left(Scanner in) {
    int count = 0;
    while (count < 100 && scan_word(&in).length > 0)
        count++;
    return count;
}

// Passes over the row's id. As in SPARTA, points are known by their order.
static void start_row(Scanner *in, int64_t row, int64_t rows, const char *section) {
    double id;
    if (!word_to_number(scan_first_word(in), &id))
        scanner_refuse(in, "%s has %lld rows, but the header announces %lld; correct the count",
                       section, (long long)row, (long long)rows);
}

static void read_points(Heap *heap, int64_t count) {
    for (int64_t row = 0; row < count && !heap->in.failed; row++) {
        start_row(&heap->in, row, count, "Points");
        heap_scan_point(heap);
        Word extra = scan_word(&heap->in);
        if (extra.length > 0 && word_number(&heap->in, extra) != 0)
            scanner_refuse(&heap->in, "a point has over %d coordinates; remove the last",
                           heap->body->dimension);
    }
}

static uint32_t scan_corner(Heap *heap) {
    int64_t index = word_integer(&heap->in, scan_word(&heap->in));
    if (index < 1 || index > (int64_t)heap->body->points.count)
        scanner_refuse(&heap->in, "point %lld is not among the %zu under Points; correct the row",
                       (long long)index, heap->body->points.count);
    return (uint32_t)(index - 1);
}

static void read_facets(Heap *heap, int64_t count) {
    Scanner *in = &heap->in;
    int dimension = heap->body->dimension, first_width = 0;
    bool indexed = heap->body->points.count > 0;
    int needed = indexed ? dimension : dimension * dimension;
    for (int64_t row = 0; row < count && !in->failed; row++) {
        start_row(in, row, count, dimension == 2 ? "Lines" : "Triangles");
        int width = words_left(*in);
        first_width = row == 0 ? width : first_width;
        if (width != first_width || width < needed || width > needed + 1)
            scanner_refuse(in,
                           "the row has %d values; give each an id, a type in all rows or in "
                           "none, and %d %s",
                           width + 1, needed, indexed ? "points" : "coordinates");
        if (width > needed) {
            char name[MAX_NAME];
            snprintf(name, sizeof name, "type_%lld", (long long)word_integer(in, scan_word(in)));
            heap_name_part(heap, name);
        }
        uint32_t corners[3] = {0};
        for (int k = 0; k < dimension; k++)
            corners[k] = indexed ? scan_corner(heap) : heap_scan_point(heap);
        heap_add_facet(heap, corners[0], corners[1], corners[2]);
    }
}

void read_sparta(Heap *heap) {
    Scanner *in = &heap->in;
    int64_t points = 0, facets = 0;
    bool in_header = true;
    for (Word word; (word = scan_first_word(in)).length > 0; skip_line(in)) {
        Word second = scan_word(in);
        double number;
        bool counts = in_header && word_to_number(word, &number), alone = second.length == 0;
        if (counts && word_is(second, "points")) {
            points = word_integer(in, word);
        } else if (counts && (word_is(second, "lines") || word_is(second, "triangles"))) {
            facets = word_integer(in, word);
            heap->body->dimension = word_is(second, "lines") ? 2 : 3;
        } else if (alone && in_header && word_is(word, "points")) {
            read_points(heap, points);
            in_header = false;
        } else if (alone && word_is(word, heap->body->dimension == 2 ? "lines" : "triangles")) {
            read_facets(heap, facets);
            in_header = false;
        } else if (!in_header) {
            scanner_refuse(in,
                           "found '%.*s' after the rows that the header announces; correct the "
                           "count, or the name of the section",
                           SHOWN(word));
        }
    }
    if (heap->body->parts.count == 1) // one type tells nothing apart
        heap->body->parts.items[0].name[0] = '\0';
}
