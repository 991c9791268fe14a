// Disjoint sets of indices. The least member stands for its set.
#pragma once

#include "base/memory.h"

#include <stdint.h>

// Each index alone. Release with free().
static inline uint32_t *sets_create(size_t count) {
    uint32_t *sets = NEW(uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

static inline uint32_t set_of(uint32_t *sets, uint32_t member) {
    while (sets[member] != member)
        member = sets[member] = sets[sets[member]];
    return member;
}

static inline void sets_join(uint32_t *sets, uint32_t a, uint32_t b) {
    a = set_of(sets, a);
    b = set_of(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}

// Afterwards sets[i] is the set of i.
static inline void sets_flatten(uint32_t *sets, size_t count) {
    for (size_t i = 0; i < count; i++)
        sets[i] = sets[sets[i]];
}
