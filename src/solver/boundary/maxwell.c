#include "solver/boundary/maxwell.h"

#include "kinetic/sampling.h"
#include "kinetic/wave.h"

static Conserved flux(const Surface *surface, Conserved incident) {
    return wall_flux(surface->internal_dof, incident, surface->normal, surface->velocity,
                     surface->theta, surface->boundary->accommodation.momentum);
}

static bool scatter(const Surface *surface, RandomStream *stream, Molecule *molecule) {
    double diffuse = surface->boundary->accommodation.momentum;
    if (diffuse == 0)
        return false;
    uint32_t words[RANDOM_WORDS];
    surface_draw(stream, words);
    if (random_uniform(words[3]) >= diffuse)
        return false;
    *molecule = (Molecule){
        add_scaled(surface->velocity, sqrt(surface->theta), sample_wall(words, surface->normal)),
        surface->internal_dof * surface->theta / 2};
    return true;
}

const SurfaceKernel maxwell_kernel = {flux, scatter};
