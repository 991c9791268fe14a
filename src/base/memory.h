// Allocation and growable arrays. Running out of memory ends the process with status 1: a rank in
// that state cannot take part in agreeing on an error.
#pragma once

#include <stddef.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 };

// Zeroed, aligned to a cache line, never null. Release with free().
void *allocate(size_t count, size_t item_size) __attribute__((returns_nonnull, malloc));
void *reallocate(void *items, size_t count, size_t item_size) __attribute__((returns_nonnull));

#define NEW(Type, count) ((Type *)allocate(count, sizeof(Type)))
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

// A growable array. All zeros is the empty array; free(array.items) releases it.
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

static inline void *reserve(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity)
        return items;
    *capacity = needed + needed / 4 + 16;
    return reallocate(items, *capacity, item_size);
}

// NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers
#define RESERVE(array, needed)                                                                     \
    ((array).items = reserve((array).items, &(array).capacity, needed, sizeof *(array).items))
// NOLINTEND(bugprone-sizeof-expression)
#define PUSH(array, ...)                                                                           \
    (RESERVE(array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),              \
     (void)(array).count++)

// qsort() that accepts an empty array's null pointer.
static inline void sort(void *items, size_t count, size_t item_size,
                        int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, item_size, compare);
}

// Asks for memory that is about to be used. The sweeps touch too many arrays, in too short runs,
// for the processor to foresee them.
static inline __attribute__((always_inline)) void prefetch(const void *start, size_t size) {
    for (size_t at = 0; at < size; at += CACHE_LINE)
        __builtin_prefetch((const char *)start + at);
}

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
