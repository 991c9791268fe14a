// Counter-based random numbers (Threefry-4x32 from Random123). A number is a pure function of seed,
// step, global cell, purpose and index, so it does not depend on which rank asks, or when.
#pragma once

#include "base/vector_math.h"

#include <stdint.h>

typedef enum {
    RANDOM_COLLISION,
    RANDOM_POSITION,
    RANDOM_VELOCITY,
    RANDOM_MERGE,
    RANDOM_INFLOW_COUNT,
    RANDOM_INFLOW_VELOCITY,
    RANDOM_INFLOW_POSITION,
    RANDOM_WALL,
    RANDOM_OUTPUT,
} RandomPurpose;

typedef struct {
    uint64_t seed, step, cell;
    uint32_t purpose;
    uint32_t branch; // tells apart streams of one purpose: a face, a particle, a pass
    uint32_t index;  // of the next draw
} RandomStream;

enum { RANDOM_WORDS = 4 }; // 32-bit words in one draw

static inline RandomStream random_branch(RandomStream stream, RandomPurpose purpose,
                                         uint32_t branch) {
    stream.purpose = purpose;
    stream.branch = branch;
    stream.index = 0;
    return stream;
}

void random_draw(RandomStream *stream, uint32_t words[RANDOM_WORDS]);

// The next LANES draws at once: words[w][lane].
void random_draw_lanes(RandomStream *stream, uint32_t words[restrict RANDOM_WORDS][LANES]);

// Uniform in the open interval (0, 1), from a word's upper 23 bits.
static inline float random_uniform(uint32_t word) {
    return ((float)(int32_t)(word >> 9) + 0.5F) * 0x1p-23F;
}

// Two coarse uniforms from one word, for positions and choices.
static inline float random_upper(uint32_t word) {
    return ((float)(int32_t)(word >> 16) + 0.5F) * 0x1p-16F;
}
static inline float random_lower(uint32_t word) {
    return random_upper(word << 16);
}

// One more uniform from the low bits that random_uniform() leaves unused in three words.
static inline float random_spare(uint32_t a, uint32_t b, uint32_t c) {
    return random_uniform((a << 24) | ((b & 0xffU) << 16) | ((c & 0xffU) << 8));
}
