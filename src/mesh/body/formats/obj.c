// Wavefront OBJ: points, polygons, and the names of objects and groups.
#include "mesh/body/formats/formats.h"

#include <string.h>

bool is_obj(Scanner in) {
    for (int line = 0; line < 100; line++, skip_line(&in)) {
        double x;
        if (word_is(scan_first_word(&in), "v") && word_to_number(scan_word(&in), &x))
            return true;
    }
    return false;
}

// A corner is v, v/vt, v//vn or v/vt/vn. A negative index counts back from the latest point.
static uint32_t corner_index(Heap *heap, Word word) {
    const char *slash = memchr(word.start, '/', (size_t)word.length);
    if (slash && slash > word.start)
        word.length = (int)(slash - word.start);
    int64_t index = word_integer(&heap->in, word), count = (int64_t)heap->body->points.count;
    if (index == 0 || llabs(index) > count)
        scanner_refuse(&heap->in,
                       "a face uses point %lld, but %lld are listed before it, counted from 1; "
                       "export the body again",
                       (long long)index, (long long)count);
    return (uint32_t)(index < 0 ? count + index : index - 1);
}

static void read_face(Heap *heap) {
    uint32_t corners[MOST_POLYGON_CORNERS + 1];
    size_t count = 0;
    for (Word word; count < LENGTH(corners) && (word = scan_word(&heap->in)).length > 0;) {
        bool continued = word.start[word.length - 1] == '\\';
        word.length -= continued;
        if (word.length > 0)
            corners[count++] = corner_index(heap, word);
        if (continued)
            scanner_has_more(&heap->in);
    }
    heap_add_polygon(heap, corners, count);
}

static bool is_no_name(const char *name) {
    return !*name || strcmp(name, "default") == 0 || strcmp(name, "(null)") == 0;
}

void read_obj(Heap *heap) {
    Scanner *in = &heap->in;
    char object[MAX_NAME] = "";
    for (Word word; (word = scan_first_word(in)).length > 0; skip_line(in)) {
        if (word_is(word, "v")) {
            heap_scan_point(heap);
        } else if (word_is(word, "f")) {
            read_face(heap);
        } else if (word_is(word, "o")) {
            heap_scan_name(heap);
            memcpy(object, heap->name, MAX_NAME);
        } else if (word_is(word, "g")) {
            heap_scan_name(heap);
            if (is_no_name(heap->name))
                heap_name_part(heap, object);
        } else if (word_is(word, "surf")) {
            scanner_refuse(in, "has a free-form surface; export it in polygons, or as STEP");
        }
    }
}
