#include "solver/particles/transport.h"

Transport *transport_create(Wave *wave, Particles *particles, Scalars *scalars,
                            Counters *counters) {
    const Grid *grid = wave->grid;
    Transport *transport = NEW(Transport, 1);
    *transport = (Transport){
        .problem = wave->problem,
        .grid = grid,
        .options = wave->options,
        .wave = wave,
        .cells = wave->cells,
        .steps = wave->steps,
        .particles = particles,
        .scalars = scalars,
        .counters = counters,
        .boundary_impacts = NEW(Exchange, (size_t)(grid->face_count - grid->inner_faces)),
    };
    transit_create(&transport->transit, grid, wave->problem->halo, scalars->quads);
    return transport;
}

void transport_release(Transport *transport) {
    transit_release(&transport->transit);
    free(transport->boundary_impacts);
    free(transport);
}

const Exchange *boundary_impacts(const Transport *transport) {
    return transport->boundary_impacts;
}

double transport_nonfinite_probe(const Transport *transport) {
    return transport->nonfinite_probe;
}

Conserved particles_total(const Problem *problem, const Particles *particles, LocalIndex cell) {
    Tally tally = {0};
    for (uint32_t i = 0; i < particles_in_cell(particles, cell); i++)
        tally_add(&tally, particles_get(particles, cell, i), 0);
    return conserved_scale(problem->clock->scales.mass_unit / problem->grid->cells[cell].volume,
                           tally_total(&tally));
}

double transport_cell_bytes(const Shape *shape) {
    size_t groups = ((size_t)shape->face_count + PLANE_GROUP - 1) / PLANE_GROUP;
    size_t sampling = groups == 1 ? 4 * (sizeof(float) + sizeof(Float4))
                                  : MAX_SIMPLICES * sizeof(float) + MAX_VERTICES * sizeof(Float4);
    return (double)(sizeof(ParticleBlock) + groups * sizeof(Planes) + sampling);
}

double transport_particle_bytes(const Problem *problem, const Particles *particles) {
    // A cell's block has room for about twice its particles. With local steps most leave, and are
    // listed.
    return 2 * (double)(particle_floats(particles) * sizeof(float)) +
           (problem->options->local_stepping ? 0.8 : 0.2) *
               (double)(sizeof(Arrival) + sizeof(Arrival *) + sizeof(LocalIndex));
}
