// STL. The normals that it lists are ignored, since many programs write zeros or worse.
#include "mesh/body/formats/formats.h"

#include <endian.h>
#include <string.h>

enum { TITLE = 80, HEADER = TITLE + 4, NORMAL = 12, RECORD = 50 };

static uint32_t little_word(const char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return le32toh(word);
}

static double little_float(const char *bytes) {
    uint32_t word = little_word(bytes);
    float value;
    memcpy(&value, &word, sizeof value);
    return value;
}

// The title may start with "solid" too. But text never has bytes as low as the count's highest.
bool is_binary_stl(const Scanner *in) {
    return in->end - in->begin >= HEADER && (unsigned char)in->begin[HEADER - 1] < '\t';
}

void read_binary_stl(Heap *heap) {
    Scanner *in = &heap->in;
    in->binary = true;
    in->at = in->begin + TITLE;
    size_t count = little_word(in->at), bytes = (size_t)(in->end - in->begin) - HEADER;
    if (count == 0 && bytes % RECORD == 0) // written to a stream, and never filled in
        count = bytes / RECORD;
    if (count > bytes / RECORD)
        scanner_refuse(in,
                       "as a binary STL file it announces %zu triangles, but holds %zu; copy or "
                       "export it again",
                       count, bytes / RECORD);
    for (size_t i = 0; i < count && !in->failed; i++) {
        uint32_t corners[3];
        for (size_t k = 0; k < 3; k++) {
            const char *at = in->at = in->begin + HEADER + i * RECORD + NORMAL * (1 + k);
            corners[k] = heap_add_point(
                heap, (Vec3){little_float(at), little_float(at + 4), little_float(at + 8)});
        }
        heap_add_facet(heap, corners[0], corners[1], corners[2]);
    }
}

// Reads on from "facet", whether or not each keyword starts a line.
static void read_facet(Heap *heap) {
    Scanner *in = &heap->in;
    uint32_t corners[MOST_POLYGON_CORNERS + 1];
    size_t count = 0;
    for (Word word = scan_first_word(in);; word = scan_first_word(in)) {
        if (word_is(word, "vertex") && count < LENGTH(corners)) {
            corners[count++] = heap_scan_point(heap);
        } else if (word_is(word, "endfacet") || count == LENGTH(corners)) {
            heap_add_polygon(heap, corners, count);
            return;
        } else if (word.length == 0) {
            scanner_refuse(in, "the file ends in the middle of a facet; copy or export it again");
            return;
        } else if (count > 0 && !word_is(word, "endloop")) {
            scanner_refuse(in, "expected 'vertex' or 'endfacet', found '%.*s'; export it again",
                           SHOWN(word));
        }
    }
}

void read_text_stl(Heap *heap) {
    Scanner *in = &heap->in;
    bool open = false;
    for (Word word; (word = scan_first_word(in)).length > 0;) {
        if (word_is(word, "facet")) {
            read_facet(heap);
        } else if (word_is(word, "solid")) {
            heap_scan_name(heap);
            open = true;
        } else if (word_is(word, "endsolid") || word_is(word, "end")) {
            skip_line(in);
            open = false;
        } else if (word_is(word, "color")) {
            skip_line(in);
        } else {
            scanner_refuse(in, "expected 'facet' or 'endsolid', found '%.*s'; export it again",
                           SHOWN(word));
        }
    }
    if (open)
        scanner_refuse(in, "the file ends before 'endsolid'; copy or export it again");
}
