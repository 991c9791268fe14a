// New collisionless particles, Eqs. (19), (14) and (15). Position, velocity and temperature follow
// the cell's gradients: sampled uniformly, the particles would diffuse by a cell width at each
// collision.
#include "kinetic/sampling.h"
#include "solver/particles/population.h"

static double sampled_mass(const Transport *transport, LocalIndex cell) {
    return transport->steps[cell].sampled_density * transport->grid->cells[cell].volume /
           transport->problem->clock->scales.mass_unit;
}

// The R that goes with the R T of new particles. That is mostly the usual one, but not in a cell
// whose makeup is far from it: there they would take more heat than it has.
static double sampled_gas_constant(const Transport *transport, LocalIndex cell) {
    const Scalars *scalars = transport->scalars;
    double usual = cell_gas(transport->problem, cell)->gas_constant;
    if (!scalars->is_mixed)
        return usual;
    double now = row_gas_constant(scalars, scalar_quads(scalars, scalars->values, cell),
                                  scalars->quads),
           spread = transport->cells[cell].repaired ? 1 : gas_constant_spread;
    return clamp(usual, now / spread, now * spread);
}

void population_plan(const Transport *transport, LocalIndex cell, Draw *draw) {
    const Scalars *scalars = transport->scalars;
    double sampled = transport->steps[cell].sampled_density;
    draw->total = 0;
    if (!(sampled > 0))
        return;
    double particles = sampled / transport->cells[cell].state.density *
                       cell_particles(transport->problem, &transport->cells[cell]);
    if (scalars->width == 0) {
        draw->total = (uint32_t)greater(1, particles + 0.5);
        return;
    }
    Weights weights = cell_weights(scalars, transport->problem, cell);
    draw->lot_count = divide_into_lots(
        scalars, transport->options->mixture, scalar_row(scalars, scalars->of_wave, cell),
        sampled_gas_constant(transport, cell), particles, &weights, draw->lots);
    for (int n = 0; n < draw->lot_count; n++)
        draw->total += draw->counts[n] =
            (uint32_t)greater(1, particles * draw->lots[n].part / draw->lots[n].weight + 0.5);
}

typedef struct {
    float x, y, z;
} Slope;

INLINE Slope single(Vec3 a) {
    return (Slope){(float)a.x, (float)a.y, (float)a.z};
}
INLINE float along(Slope s, float x, float y, float z) {
    return s.x * x + s.y * y + s.z * z;
}

// The chance of keeping a point is (1 + density.x)(1 + ring y) / peak.
typedef struct {
    Slope density;
    float ring, peak;
} Profile;

static Profile mass_profile(const Transport *transport, LocalIndex cell, const Gradient *gradient,
                            const Float4 *vertices) {
    const Grid *grid = transport->grid;
    Primitive s = transport->cells[cell].state;
    Vec3 slope = scale(1 / s.theta,
                       add_scaled(scale(-1, gradient->theta), 1 / s.density, gradient->pressure));
    const float fall = (float)steepest_fall;
    double low = 0, high = 0, top = 0;
    for (int k = 0; k < shapes[grid->records[cell].shape].corner_count; k++) {
        double change = dot(slope, (Vec3){vertices[k][0], vertices[k][1], vertices[k][2]});
        low = lesser(low, change);
        high = greater(high, change);
        top = greater(top, vertices[k][1]);
    }
    double kept = low < -fall ? -fall / low : 1,
           ring = grid->axisymmetric ? 1 / grid->cells[cell].centroid.y : 0;
    return (Profile){single(scale(kept, slope)), (float)ring,
                     (float)((1 + kept * high) * (1 + ring * top))};
}

// Candidate points: a simplex by its fraction of the cell, and the weights of its three outer
// vertices.
typedef struct {
    _Alignas(64) int32_t simplex[LANES];
    float weights[3][LANES], chance[LANES];
} Candidates;

static void draw_candidates(RandomStream *stream, const float *cdf, int simplices, bool planar,
                            Candidates *restrict c) {
    _Alignas(64) uint32_t words[RANDOM_WORDS][LANES];
    _Alignas(64) float pick[LANES];
    random_draw_lanes(stream, words);
    float third = planar ? 0 : 1;
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
        // The gaps between sorted uniform numbers are uniform over a simplex.
        float p = random_upper(words[0][i]), q = random_lower(words[0][i]),
              r = third * random_upper(words[1][i]);
        float low = p < q ? p : q, high = p < q ? q : p;
        float least = r < low ? r : low, most = r > high ? r : high,
              middle = p + q + r - least - most;
        c->weights[0][i] = most - middle;
        c->weights[1][i] = middle - least;
        c->weights[2][i] = least;
        c->chance[i] = random_uniform(words[2][i]);
        c->simplex[i] = 0;
        pick[i] = random_uniform(words[3][i]);
    }
    for (int s = 0; s + 1 < simplices; s++) {
#pragma omp simd
        for (int i = 0; i < LANES; i++)
            c->simplex[i] += pick[i] > cdf[s];
    }
}

static void sample_positions(const Transport *transport, LocalIndex cell, const Gradient *gradient,
                             float *const position[3], uint32_t count) {
    const Grid *grid = transport->grid;
    const Transit *transit = &transport->transit;
    const Float4 *vertices = transit->vertices + (size_t)cell * (size_t)transit->max_vertices;
    const float *cdf = transit->cdf + (size_t)cell * (size_t)transit->max_simplices;
    const uint8_t(*bases)[3] = transit->bases[grid->records[cell].shape];
    Profile profile = mass_profile(transport, cell, gradient, vertices);
    RandomStream stream =
        random_branch(cell_stream(transport->problem, grid->first + cell), RANDOM_POSITION, 0);
    for (uint32_t made = 0; made < count;) {
        Candidates c;
        draw_candidates(&stream, cdf, transit->max_simplices, grid->dimension == 2, &c);
        for (int i = 0; i < LANES && made < count; i++) {
            const uint8_t *base = bases[c.simplex[i]];
            Float4 at = c.weights[0][i] * vertices[base[0]] + c.weights[1][i] * vertices[base[1]] +
                        c.weights[2][i] * vertices[base[2]];
            position[0][made] = at[0];
            position[1][made] = at[1];
            if (position[2])
                position[2][made] = at[2];
            // A slope that is not a number keeps every point, or this would never end.
            made += (uint32_t) !(c.chance[i] * profile.peak >=
                                 (1 + along(profile.density, at[0], at[1], at[2])) *
                                     (1 + profile.ring * at[1]));
        }
    }
}

// Maxwellians of a noisy temperature add up to more fast molecules than their mean has, and those
// carry heat out of the noisiest cells. So a steady run samples about the moving average, as far as
// that is within the noise. population_balance() then gives the particles the cell's own state.
static Primitive target_state(const Problem *problem, const Cell *cell) {
    Primitive s = cell->state;
    if (!problem->options->local_stepping)
        return s;
    Primitive usual = ema_state(problem, cell);
    double noise = target_deviations * sqrt(particle_ratio(cell) / cell_particles(problem, cell));
    return (Primitive){s.density,
                       add(s.velocity, limit_length(subtract(usual.velocity, s.velocity),
                                                    noise * sqrt(3 * s.theta))),
                       clamp(usual.theta, s.theta / (1 + noise), s.theta * (1 + noise))};
}

// What new particles are drawn from.
typedef struct {
    Primitive state;
    Vec3 shakhov;
    double mass;          // of them all, in mass units
    const float *warmths; // the R T of each over the state's, or null if that is 1
} Source;

INLINE void sample_velocities(const Transport *transport, LocalIndex cell, const Gradient *slopes,
                              const Source *source, float *const to[PARTICLE_VALUES],
                              uint32_t count) {
    Gradient gradient = *slopes;
    Primitive s = source->state;
    double dof = transport->options->gas.internal_dof;
    Vec3 skew = heat_flux_skew(dof, source->shakhov, sqrt(s.theta));
    Slope mean = single(s.velocity), du = single(gradient.velocity[0]),
          dv = single(gradient.velocity[1]);
    Slope dw = single(gradient.velocity[2]), warming = single(scale(1 / s.theta, gradient.theta));
    float theta = (float)s.theta, mass = (float)(source->mass / count);
    RandomStream stream = random_branch(
        cell_stream(transport->problem, transport->grid->first + cell), RANDOM_VELOCITY, 0);
    const float least_change = -(float)steepest_fall;
    static const float no_depth[LANES];
    // The last vector runs on into the block's padding, which is overwritten before it is used.
    for (uint32_t block = 0; block < count; block += LANES) {
        VelocityLanes c;
        float local_theta[LANES];
        sample_shakhov(&stream, skew, &c);
        const float *x = to[PARTICLE_X] + block, *y = to[PARTICLE_Y] + block,
                    *z = to[PARTICLE_Z] ? to[PARTICLE_Z] + block : no_depth;
        float *u = to[PARTICLE_U] + block, *v = to[PARTICLE_V] + block, *w = to[PARTICLE_W] + block,
              *m = to[PARTICLE_MASS] + block;
#pragma omp simd
        for (int i = 0; i < LANES; i++) {
            float change = along(warming, x[i], y[i], z[i]);
            local_theta[i] = theta * (1 + (change > least_change ? change : least_change));
            float speed =
                sqrtf(source->warmths ? source->warmths[block + (uint32_t)i] * local_theta[i]
                                      : local_theta[i]);
            u[i] = mean.x + along(du, x[i], y[i], z[i]) + speed * c.x[i];
            v[i] = mean.y + along(dv, x[i], y[i], z[i]) + speed * c.y[i];
            w[i] = mean.z + along(dw, x[i], y[i], z[i]) + speed * c.z[i];
            m[i] = mass;
        }
        for (int i = 0; i < LANES && to[PARTICLE_INTERNAL]; i++)
            to[PARTICLE_INTERNAL][block + (uint32_t)i] = (float)(dof / 2) * local_theta[i];
    }
}

// Each species is drawn at the gas's temperature, which has had the sources of the time since its
// molecules last collided. All have one skew, so the light ones carry most of the heat flux.
static void sample_lots(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                        const Draw *draw, Gradient gradient, Source source) {
    if (transport->problem->gases && transport->wave->roles[cell] != ROLE_WAVE)
        source.state.theta *=
            1 + clamp(transport->problem->gases[cell].heating * transport->steps[cell].tau,
                      -steepest_fall, steepest_fall);
    float *warmths = RESERVE(transport->transit.warmths, draw->total + LANES), *next = warmths;
    double conducting = 0;
    for (int n = 0; n < draw->lot_count; n++) {
        const Lot *lot = &draw->lots[n];
        for (uint32_t i = 0; i < draw->counts[n]; i++)
            *next++ = (float)lot->warmth;
        conducting += lot->part * lot->warmth * sqrt(lot->warmth);
    }
    for (int i = 0; i < LANES; i++)
        next[i] = 1;
    source.warmths = warmths;
    source.shakhov = scale(1 / conducting, source.shakhov);
    if (draw->lot_count > 1) // a species' R T does not change with the mixture
        gradient.theta = add_scaled(gradient.theta, -source.state.theta,
                                    mixing_slope(transport->scalars, transport->wave, cell));
    sample_velocities(transport, cell, &gradient, &source, span->columns, draw->total);
    give_scalars(transport, cell, draw, source.state, source.mass, span);
}

void population_sample(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                       uint32_t first, const Draw *draw) {
    ParticleSpan fresh = {.side = span_row(span, first), .side_quads = span->side_quads};
    for (int v = 0; v < PARTICLE_VALUES; v++)
        fresh.columns[v] = span->columns[v] ? span->columns[v] + first : NULL;
    Gradient gradient = limited_gradient(&transport->wave->reconstructions[cell].fit);
    sample_positions(transport, cell, &gradient, fresh.columns, draw->total);
    Source source = {target_state(transport->problem, &transport->cells[cell]),
                     transport->steps[cell].shakhov, sampled_mass(transport, cell), NULL};
    if (span->side_quads > 0)
        sample_lots(transport, cell, &fresh, draw, gradient, source);
    else
        sample_velocities(transport, cell, &gradient, &source, fresh.columns, draw->total);
}
