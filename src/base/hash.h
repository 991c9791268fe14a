// A 64-bit fingerprint for telling states apart. Not for security.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Folds `size` bytes, a multiple of 4, into `hash`.
static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)bytes + at, sizeof word);
        hash = (hash + word + 1) * UINT64_C(0x9e3779b97f4a7c15); // 2^64 over the golden ratio
        hash ^= hash >> 29;
    }
    return hash;
}
