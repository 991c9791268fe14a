#include "solver/boundary/cll.h"

enum { NORMAL, TANGENTIAL, INTERNAL }; // the parameters: accommodations of energy

// The mean length of a vector in a plane that scatters about a point at the distance sqrt(offset),
// with this variance in each direction: Rice's distribution.
static double mean_length(double offset, double variance) {
    if (offset >= 60 * variance)
        return offset > 0 ? sqrt(offset + variance + square(variance) / (2 * offset)) : 0;
    double x = offset / (2 * variance), term = 1, sum = 1; // Kummer's function M(3/2, 1, x)
    for (int k = 1; term > 1e-16 * sum; k++) {
        term *= (k + 0.5) * x / (k * k);
        sum += term;
    }
    return sqrt(M_PI / 2 * variance) * exp(-x) * sum;
}

// The arriving molecules' mean normal speed and their temperature stand for their distribution.
// That is exact for a Maxwellian that drifts along the wall, and for a cold beam.
static Conserved flux(const Surface *surface, Conserved incident) {
    const double *alpha = surface->boundary->parameters;
    Accommodation mean = surface->boundary->accommodation;
    double dof = surface->internal_dof, wall = surface->theta, mass = incident.mass;
    Vec3 momentum = add_scaled(incident.momentum, -mass, surface->velocity),
         along = tangential(momentum, surface->normal);
    double across = dot(momentum, surface->normal),
           energy = incident.energy - dot(surface->velocity, add(incident.momentum, momentum)) / 2;

    // Beside particles the wave is a small difference, and may be no gas at all. It then has the
    // mean accommodation.
    double push = (2 - mean.energy) * across + mean.energy * mass * sqrt(M_PI / 2 * wall),
           heat = mean.energy * (energy - mass * (dof + 4) * wall / 2);
    const double spread =
        2 - M_PI / 2; // of the normal speeds in a half Maxwellian's flux, over R T
    double speed = across / mass,
           theta =
               (2 * energy / mass - dot(momentum, momentum) / square(mass)) / (dof + 2 + spread);
    if (speed > 0 && theta > -1e-12 * square(speed) && isfinite(theta)) {
        theta = greater(theta, 0);
        double squared = square(speed) + spread * theta, kept = 1 - alpha[NORMAL],
               variance = lesser(theta, squared / 2), offset = squared - 2 * variance;
        push = across + mass * (mean_length(kept * offset, kept * variance + alpha[NORMAL] * wall) +
                                sqrt(kept) * (speed - mean_length(offset, variance)));
        heat = mass * (alpha[NORMAL] * (squared / 2 - wall) +
                       alpha[TANGENTIAL] * (dot(along, along) / (2 * square(mass)) + theta - wall) +
                       alpha[INTERNAL] * dof / 2 * (theta - wall));
    }
    Vec3 force = add_scaled(scale(mean.momentum, along), push, surface->normal);
    return (Conserved){0, force, heat + dot(surface->velocity, force)};
}

// Two normal deviates, by Box and Muller.
static Vec3 deviates(const uint32_t words[2], double variance) {
    float radius = sqrtf(-2 * (float)variance * logf(random_uniform(words[0]))),
          angle = (float)(2 * M_PI) * random_uniform(words[1]);
    return (Vec3){radius * cosf(angle), radius * sinf(angle), 0};
}

static bool scatter(const Surface *surface, RandomStream *stream, Molecule *molecule) {
    const double *alpha = surface->boundary->parameters;
    uint32_t words[RANDOM_WORDS];
    surface_draw(stream, words);
    Vec3 normal = surface->normal, first = perpendicular(normal),
         arriving = subtract(molecule->velocity, surface->velocity),
         across = deviates(words, alpha[NORMAL] * surface->theta),
         along = deviates(words + 2, alpha[TANGENTIAL] * surface->theta);
    across.x += sqrt(1 - alpha[NORMAL]) * dot(arriving, normal);
    Vec3 kept = add_scaled(surface->velocity, 1 - surface->boundary->accommodation.momentum,
                           tangential(arriving, normal));
    molecule->velocity =
        add_scaled(add_scaled(add_scaled(kept, along.x, first), along.y, cross(normal, first)),
                   -norm(across), normal);
    molecule->internal_energy +=
        alpha[INTERNAL] * (surface->internal_dof * surface->theta / 2 - molecule->internal_energy);
    return true;
}

static const SurfaceKernel cll_kernel = {flux, scatter};

void cll_prepare(Boundary *wall, const Gas *gas, double normal_energy, double tangential_momentum,
                 double internal_energy) {
    double *alpha = wall->parameters, dof = gas->internal_dof;
    alpha[NORMAL] = normal_energy;
    alpha[TANGENTIAL] = tangential_momentum * (2 - tangential_momentum);
    alpha[INTERNAL] = internal_energy;
    wall->kernel = &cll_kernel;
    wall->accommodation = (Accommodation){
        tangential_momentum,
        (2 * alpha[NORMAL] + 2 * alpha[TANGENTIAL] + dof * alpha[INTERNAL]) / (dof + 4)};
}
