#include "kinetic/sampling.h"

// Three normal deviates by Box and Muller, and one uniform to spare.
static void sample_normal(RandomStream *stream, VelocityLanes *restrict c, float *restrict spare) {
    _Alignas(64) uint32_t words[RANDOM_WORDS][LANES];
    _Alignas(64) float uniform[2 * LANES], logarithm[2 * LANES], angle[3 * LANES], sine[3 * LANES];
    const float turn = (float)(2 * M_PI);
    random_draw_lanes(stream, words);
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
        uniform[i] = random_uniform(words[0][i]);
        uniform[LANES + i] = random_uniform(words[1][i]);
        angle[i] = turn * random_uniform(words[2][i]);
        angle[LANES + i] = angle[i] + turn / 4;
        angle[2 * LANES + i] = turn * random_uniform(words[3][i]);
        spare[i] = random_spare(words[0][i], words[1][i], words[2][i]);
    }
    vector_logf(2 * (size_t)LANES, uniform, logarithm);
    vector_sinf(3 * (size_t)LANES, angle, sine);
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
        float radius = sqrtf(-2 * logarithm[i]);
        c->x[i] = radius * sine[i];
        c->y[i] = radius * sine[LANES + i];
        c->z[i] = sqrtf(-2 * logarithm[LANES + i]) * sine[2 * LANES + i];
    }
}

void sample_shakhov(RandomStream *stream, Vec3 skew, VelocityLanes *restrict c) {
    _Alignas(64) float spare[LANES];
    sample_normal(stream, c, spare);
    // Moving each c by a third of the gradient of skew.c (c^2 - 5) turns the Maxwellian into
    // Shakhov's distribution, to first order in the skew. Unlike rejection, it keeps the whole heat
    // flux where that distribution is negative, as it is in shocks. The variance that it adds is
    // taken out again.
    double squared = dot(skew, skew), across = 1 / sqrt(1 + 4 * squared / 9),
           along = 1 / sqrt(1 + 22 * squared / 9);
    float sx = (float)skew.x, sy = (float)skew.y, sz = (float)skew.z;
    float shrink = (float)across, extra = (float)(-2 * square(across * along) / (across + along));
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
        float x = c->x[i], y = c->y[i], z = c->z[i];
        float push = (x * x + y * y + z * z - 5) * (1.0F / 3),
              stretch = 1 + (sx * x + sy * y + sz * z) * (2.0F / 3);
        x = stretch * x + push * sx;
        y = stretch * y + push * sy;
        z = stretch * z + push * sz;
        float more = extra * (sx * x + sy * y + sz * z);
        c->x[i] = shrink * x + more * sx;
        c->y[i] = shrink * y + more * sy;
        c->z[i] = shrink * z + more * sz;
    }
}

void sample_crossing(RandomStream *stream, double speed, VelocityLanes *restrict c,
                     bool accepted[restrict LANES]) {
    // The density is u exp(-(u - speed)^2/2) for u > 0. As u <= mode exp(u/mode - 1), a unit normal
    // about the mode envelops it.
    _Alignas(64) float spare[LANES], ratio[LANES], excess[LANES], logarithm[LANES];
    float mode = (float)(speed > 0 ? (speed + sqrt(speed * speed + 4)) / 2
                                   : 2 / (sqrt(speed * speed + 4) - speed));
    sample_normal(stream, c, spare);
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
        c->x[i] += mode;
        excess[i] = c->x[i] / mode;
        ratio[i] = excess[i] > 0 ? excess[i] / spare[i] : 1e-30F;
    }
    vector_logf(LANES, ratio, logarithm);
    for (int i = 0; i < LANES; i++)
        accepted[i] = excess[i] > 0 && logarithm[i] > excess[i] - 1;
}

Vec3 sample_wall(const uint32_t words[RANDOM_WORDS], Vec3 normal) {
    float across = sqrtf(-2 * logf(random_uniform(words[0])));
    float along = sqrtf(-2 * logf(random_uniform(words[1])));
    float angle = (float)(2 * M_PI) * random_uniform(words[2]);
    Vec3 first = perpendicular(normal), second = cross(normal, first);
    return add_scaled(add_scaled(scale(-across, normal), along * cosf(angle), first),
                      along * sinf(angle), second);
}
