#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 1 << 12, HUGE_PAGE = 1 << 21 };

// Large arrays are swept once a step, and with small pages much of that time goes to the page
// tables.
static void *prefer_huge_pages(void *items, size_t size) {
    size_t offset = (uintptr_t)items % PAGE;
    if (size >= HUGE_PAGE)
        madvise((char *)items - offset, size + offset, MADV_HUGEPAGE);
    return items;
}

static _Noreturn void exhausted(size_t count, size_t item_size) {
    fprintf(stderr,
            "augkwp: out of memory asking for %.3g bytes; use more nodes, fewer cells or a lower "
            "method.particles_per_cell\n",
            (double)count * (double)item_size);
    _Exit(1);
}

static size_t padded_size(size_t count, size_t item_size) {
    if (item_size && count > SIZE_MAX / 2 / item_size)
        exhausted(count, item_size);
    return (count * item_size / CACHE_LINE + 1) * CACHE_LINE;
}

void *allocate(size_t count, size_t item_size) {
    size_t size = padded_size(count, item_size);
    void *items = aligned_alloc(CACHE_LINE, size);
    if (!items)
        exhausted(count, item_size);
    return memset(prefer_huge_pages(items, size), 0, size);
}

void *reallocate(void *items, size_t count, size_t item_size) {
    void *moved = realloc(items, padded_size(count, item_size));
    if (!moved)
        exhausted(count, item_size);
    return prefer_huge_pages(moved, count * item_size);
}
