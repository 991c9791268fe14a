#include "solver/particles/carried.h"

// Collisions should end the part b of the flux, `by_particles`. They come in whole steps, so with
// x = dt/tau they end b (1 - x/2)/(1 - b x/2). Where a cell keeps a wave, that carries what the
// particles lack, and new particles only undo what they have too much: the part e of the wave that
// is sampled flies for 1 + 1/x steps, and as a step begins they hold the part x e/(1 - e) of their
// own flux. Particles have no thermal diffusion of their own, so that is added.
static Vec3 kept_flow(const Transport *transport, LocalIndex cell, int column) {
    const ScalarMemory *memory = &scalar_memories(transport->scalars, cell)[column];
    if (!transport->options->mixture)
        return (Vec3){0};
    double x = transport->cells[cell].now.dt_over_tau, e = transport->steps[cell].survival,
           b = memory->by_particles, half = lesser(x, collisionless_dt_over_tau) / 2,
           kept = 1 - b * (1 - half) / greater(1 - half * b, 0.5);
    double added = 1 - kept;
    if (transport->wave->roles[cell] == ROLE_WAVE) {
        double sampling = transport->cells[cell].sampling,
               own = sampling * particle_flux_share(x, e) * b,
               lasting = sampling * (1 - e) * e * (1 + 1 / x);
        kept = own > 1 ? (1 - own) / lasting * particle_flux_share(x, e) * (1 - e) / (x * e) : 0;
        added = lesser(own / lasting, 1 - least_retention);
    }
    Vec3 flow = scale(clamp(kept, least_retention, greatest_retention), memory->of_particles);
    if (memory->by_temperature == 0)
        return flow;
    Drives thermal = {.temperature =
                          cell_drives(transport->scalars, transport->wave, cell).temperature};
    return add_scaled(flow, added,
                      driven_flow(transport->scalars, transport->wave, cell, column, thermal));
}

static int column_of(const Transport *transport, int species) {
    return internal_columns(transport->options->mixture) + species;
}

Vec3 kept_drift(const Transport *transport, LocalIndex cell, const Lot *lot) {
    if (lot->species < 0)
        return (Vec3){0};
    int k = column_of(transport, lot->species);
    double fraction = scalar_views(transport->scalars, cell)[k].usual;
    return limit_length(scale(fraction > 0 ? 1 / fraction : 0, kept_flow(transport, cell, k)),
                        greatest_drift_speed *
                            sqrt(lot->warmth * transport->cells[cell].state.theta));
}

Vec3 diffusing_enthalpy(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                        uint32_t count) {
    const Mixture *mixture = transport->options->mixture;
    const float *mass = span->columns[PARTICLE_MASS], *u = span->columns[PARTICLE_U],
                *v = span->columns[PARTICLE_V], *w = span->columns[PARTICLE_W];
    Vec3 mean = transport->cells[cell].state.velocity;
    float u0 = (float)mean.x, v0 = (float)mean.y, w0 = (float)mean.z, x = 0, y = 0, z = 0;
    for (int s = 0; mixture && s < fraction_columns(mixture); s++) {
        const float *fractions = span_side(span, column_of(transport, s));
        float excess = (float)(mixture->species[s].gas_constant /
                                   cell_gas(transport->problem, cell)->gas_constant -
                               1);
#pragma omp simd reduction(+ : x, y, z)
        for (uint32_t i = 0; i < count; i++) {
            float weight = excess * mass[i] * fractions[i];
            x += weight * (u[i] - u0);
            y += weight * (v[i] - v0);
            z += weight * (w[i] - w0);
        }
    }
    return (Vec3){x, y, z};
}

// Of a scalar, over its value.
static Vec3 relative_slope(const ScalarView *view) {
    return scale(view->usual > 0 ? view->kept / view->usual : 0, view->slope);
}

static Vec3 vector_at(const ParticleSpan *span, int first, uint32_t index) {
    return (Vec3){span_value(span, first, index), span_value(span, first + 1, index),
                  span_value(span, first + 2, index)};
}

// Scales a run of a column by 1 + slope . x + skew . c. A lone particle is left as it is, and
// several keep their sum.
static void tilt(const ParticleSpan *span, float *column, uint32_t first, uint32_t count,
                 Vec3 slope, Vec3 skew, Vec3 mean) {
    const float *mass = span->columns[PARTICLE_MASS];
    double before = 0, after = 0;
    for (uint32_t i = first; i < first + count; i++) {
        double weight = column == mass ? 1 : mass[i],
               change = dot(slope, vector_at(span, PARTICLE_X, i)) +
                        dot(skew, subtract(vector_at(span, PARTICLE_U, i), mean));
        before += weight * column[i];
        column[i] *= (float)(1 + clamp(change, -greatest_weight_change, greatest_weight_change));
        after += weight * column[i];
    }
    for (uint32_t i = first; i < first + count && after != 0; i++)
        column[i] *= (float)(before / after);
}

void give_scalars(const Transport *transport, LocalIndex cell, const Lot *lot, Primitive s,
                  const ParticleSpan *span, uint32_t first, uint32_t count) {
    const Mixture *mixture = transport->options->mixture;
    const ScalarView *views = scalar_views(transport->scalars, cell);
    for (int k = 0; k < span->side_width; k++)
        for (uint32_t i = first; i < first + count; i++)
            span_side(span, k)[i] = lot->values[k];
    Vec3 of_species = {0};
    if (lot->species >= 0 && count > 1) {
        of_species = relative_slope(&views[column_of(transport, lot->species)]);
        tilt(span, span->columns[PARTICLE_MASS], first, count, of_species, (Vec3){0}, s.velocity);
    }
    // Keeping the sum would take away 1/count of the tilt.
    double unbiased = count / (count - 1.0);
    for (int k = 0; k < (mixture ? internal_columns(mixture) : span->side_width); k++)
        if (count > 1 && views[k].usual > 0 && lot->values[k] != 0)
            tilt(span, span_side(span, k), first, count,
                 scale(unbiased, subtract(relative_slope(&views[k]), of_species)),
                 scale(unbiased / (views[k].usual * s.theta), kept_flow(transport, cell, k)),
                 s.velocity);
}

void match_scalars(const Transport *transport, LocalIndex cell, const ParticleSpan *span,
                   uint32_t count) {
    const Scalars *scalars = transport->scalars;
    const float *mass = span->columns[PARTICLE_MASS], *u = span->columns[PARTICLE_U],
                *v = span->columns[PARTICLE_V], *w = span->columns[PARTICLE_W];
    Vec3 mean = transport->cells[cell].state.velocity;
    float u0 = (float)mean.x, v0 = (float)mean.y, w0 = (float)mean.z;
    double renewal = clamp(transport->cells[cell].now.dt_over_tau, least_renewal, 1),
           whole = transport->cells[cell].state.density * transport->grid->cells[cell].volume /
                   transport->problem->clock->scales.mass_unit;
    bool keeps_wave = transport->wave->roles[cell] == ROLE_WAVE;
    for (int k = 0; k < scalars->width; k++) {
        float *carried = span_side(span, k), x = 0, y = 0, z = 0;
        double held, total = span_side_total(span, k, count, &held),
                     value = scalar_row(scalars, scalars->values, cell)[k];
        if (!(held > 0))
            continue;
        float shift = keeps_wave ? 0 : (float)(value - total / held),
              own = (float)(keeps_wave ? total / held : value),
              unit = (float)(1 / (keeps_wave ? greater(whole, held) : held));
#pragma omp simd reduction(+ : x, y, z)
        for (uint32_t i = 0; i < count; i++) {
            carried[i] += shift;
            float excess = mass[i] * unit * (carried[i] - own);
            x += excess * (u[i] - u0);
            y += excess * (v[i] - v0);
            z += excess * (w[i] - w0);
        }
        ScalarMemory *memory = &scalar_memories(scalars, cell)[k];
        memory->of_particles =
            add_scaled(scale(1 - renewal, memory->of_particles), renewal, (Vec3){x, y, z});
        if (!keeps_wave)
            memory->flow = memory->of_particles;
    }
}

static Makeup carried_makeup(const Transport *transport, const float *carried) {
    double row[MAX_SCALARS] = {0};
    for (int k = 0; k < transport->scalars->width; k++)
        row[k] = carried[k];
    return makeup_of_row(transport->options->mixture, row);
}

double carried_energy(const Transport *transport, const float *carried) {
    if (!transport->options->mixture)
        return 0;
    Makeup makeup = carried_makeup(transport, carried);
    return stored_energy(transport->options->mixture, &makeup);
}

double accommodate_scalars(const Transport *transport, const Face *face, const float *carried,
                           float *leaving) {
    const Mixture *mixture = transport->options->mixture;
    const Boundary *wall = boundary_at(transport->problem, face->right);
    double temperature =
               given_state(transport->problem, face).theta / transport->options->gas.gas_constant,
           row[MAX_SCALARS] = {0};
    Makeup makeup =
        leaving_wall(mixture, wall, temperature, wall->internal_accommodation / wall->taken_up,
                     carried_makeup(transport, carried));
    makeup_to_row(mixture, &makeup, row);
    for (int k = 0; k < transport->scalars->width; k++)
        leaving[k] = (float)row[k];
    return possible_gas_constant(mixture, makeup.fractions) * temperature;
}
