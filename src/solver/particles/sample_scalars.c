// New particles follow the slopes of the cell's scalars. Collisions would end all diffusion at the
// rate 1/tau, which is a Schmidt number of 1. So they keep a part of it, as Shakhov's term keeps a
// part of the heat flux.
#include "solver/particles/population.h"

// Of the particles' own flux, and of the flux of thermal diffusion.
typedef struct {
    Double4 kept, added;
} Retention;

// Collisions should end the part b of the flux, `by_particles`. They come in whole steps, so with
// x = dt/tau they end b (1 - x/2)/(1 - b x/2). Where a cell keeps a wave, new particles only undo
// what they have too much, so that the wave has less to take back: the part e of the wave that is
// sampled flies for 1 + 1/x steps, and as a step begins they hold the part x e/(1 - e) of their own
// flux. Particles have no thermal diffusion of their own, so that is added.
static Retention retention(const Transport *transport, LocalIndex cell, Double4 b) {
    double x = transport->cells[cell].now.dt_over_tau, e = transport->steps[cell].survival;
    if (transport->wave->roles[cell] != ROLE_WAVE) {
        double half = lesser(x, collisionless_dt_over_tau) / 2;
        Double4 ended = b * (1 - half) / quad_greater(1 - half * b, quad_of(0.5));
        return (Retention){1 - ended, ended};
    }
    double sampling = transport->cells[cell].sampling, share = particle_flux_share(x, e),
           per_lasting = x / (sampling * (1 - e) * e * (1 + x));
    Double4 own = sampling * share * b;
    return (Retention){quad_lesser(1 - own, quad_of(0)) * (per_lasting * share * (1 - e) / (x * e)),
                       quad_lesser(own * per_lasting, quad_of(1 - least_retention))};
}

// It is the cell where a flight starts that decides whether it ends in a collision. So the gas that
// has collided came mostly from where that is likely, with the velocity -R T dt grad log(chance).
// Each species must keep its own, or they would part. Returns it for the cell's R T.
static Vec3 arriving_drift(const Transport *transport, LocalIndex cell) {
    const Grid *grid = transport->grid;
    double own = scalar_views(transport->scalars, cell)->colliding;
    Vec3 sum = {0};
    for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
        const Side *side = &grid_sides(grid, cell)[slot];
        if (side->neighbor >= 0)
            sum = add_scaled(sum,
                             (scalar_views(transport->scalars, side->neighbor)->colliding - own) /
                                 2 * grid->faces[side->face].area,
                             side_normal(grid, side));
    }
    const Cell *c = &transport->cells[cell];
    return scale(own > 0 ? -c->state.theta * c->dt / (own * grid->cells[cell].volume) : 0, sum);
}

// By column, over the usual value.
typedef struct {
    QuadVec slopes[MAX_QUADS], flows[MAX_QUADS];
} Trends;

static void find_trends(const Transport *transport, LocalIndex cell, Trends *trends) {
    const Scalars *scalars = transport->scalars;
    const Mixture *mixture = transport->options->mixture;
    bool is_mixed = scalars->is_mixed;
    Drives thermal = {0};
    if (is_mixed)
        thermal.temperature = cell_drives(scalars, transport->wave, cell).temperature;
    Vec3 arriving = {0};
    if (is_mixed && transport->wave->roles[cell] != ROLE_WAVE)
        arriving = arriving_drift(transport, cell);
    double per_constant = 1 / cell_gas(transport->problem, cell)->gas_constant;
    for (int q = 0; q < scalars->quads; q++) {
        const ScalarView *view = &scalar_views(scalars, cell)[q];
        const ScalarMemory *memories = four_memories(scalars, cell, q);
        Double4 usual = quad_widen(scalar_levels(scalars, cell)[q].usual),
                per_value = quad_choose(usual > 1e-30, 1 / usual, quad_of(0));
        trends->slopes[q] =
            quad_scale(quad_widen(view->kept) * per_value, quad_lengthen(view->slope));
        trends->flows[q] = (QuadVec){0};
        if (!mixture)
            continue;
        Retention r = retention(transport, cell, MEMORY_QUAD(memories, by_particles));
        r.kept = quad_lesser(quad_greater(r.kept, quad_of(least_retention)),
                             quad_of(greatest_retention));
        trends->flows[q] = quad_scale(r.kept * per_value, MEMORY_VECTORS(memories, of_particles));
        if (!is_mixed)
            continue;
        trends->flows[q] = quad_add(
            quad_add(trends->flows[q],
                     quad_outer(scalars->gas_constants[q] * per_constant - scalars->is_fraction[q],
                                arriving)),
            quad_scale(r.added, driven_drift(scalars, transport->wave, cell, q, thermal)));
    }
}

static Vec3 vector_at(const ParticleSpan *span, int first, uint32_t index) {
    return (Vec3){span_value(span, first, index), span_value(span, first + 1, index),
                  span_value(span, first + 2, index)};
}

// A lot's particles.
typedef struct {
    const ParticleSpan *span;
    uint32_t first, end;
} Run;

// Shares `mass` among them by 1 + slope . x.
static void give_masses(Run run, double mass, Vec3 slope) {
    float *masses = run.span->columns[PARTICLE_MASS];
    double sum = 0;
    for (uint32_t i = run.first; i < run.end; i++)
        sum += masses[i] = (float)(1 + clamp(dot(slope, vector_at(run.span, PARTICLE_X, i)),
                                             -greatest_weight_change, greatest_weight_change));
    float each = (float)(mass / sum);
    for (uint32_t i = run.first; i < run.end; i++)
        masses[i] *= each;
}

// Scales a quad of their scalars by 1 + slope . x + skew . c, and keeps its sum.
static void tilt(Run run, int quad, QuadVec slope, QuadVec skew, Vec3 mean) {
    double mass = 0;
    Double4 tilted = {0};
    for (uint32_t i = run.first; i < run.end; i++) {
        Double4 change = quad_dot(slope, vector_at(run.span, PARTICLE_X, i)) +
                         quad_dot(skew, subtract(vector_at(run.span, PARTICLE_U, i), mean)),
                factor = 1 + quad_limit(change, quad_of(greatest_weight_change));
        double own = run.span->columns[PARTICLE_MASS][i];
        span_row(run.span, i)[quad] *= quad_narrow(factor);
        tilted += own * factor;
        mass += own;
    }
    Float4 keeping = quad_narrow(mass / tilted);
    for (uint32_t i = run.first; i < run.end && mass > 0; i++)
        span_row(run.span, i)[quad] *= keeping;
}

static void give_lot(const Transport *transport, const Trends *trends, const Lot *lot, Primitive s,
                     double mass, Run run) {
    const Scalars *scalars = transport->scalars;
    const Mixture *mixture = transport->options->mixture;
    double theta = lot->warmth * s.theta;
    Vec3 of_species = {0}, drift = {0};
    if (lot->column >= 0) {
        of_species = quad_lane(trends->slopes[lot->column / QUAD], lot->column % QUAD);
        drift = limit_length(quad_lane(trends->flows[lot->column / QUAD], lot->column % QUAD),
                             greatest_drift_speed * sqrt(theta));
    }
    give_masses(run, lot->part * mass, of_species);
    for (uint32_t i = run.first; i < run.end; i++)
        copy_row(span_row(run.span, i), lot->values, scalars->quads);
    // Keeping the sum would take away 1/count of the tilt.
    double count = run.end - run.first;
    int tilted = mixture ? internal_columns(mixture) : scalars->width;
    for (int q = 0; q * QUAD < tilted && count > 1; q++) {
        Double4 unbiased = count / (count - 1) * (1 - scalars->is_fraction[q]);
        tilt(run, q,
             quad_scale(unbiased, quad_add(trends->slopes[q], quad_outer(quad_of(-1), of_species))),
             quad_scale(unbiased * (1 / theta), trends->flows[q]), s.velocity);
    }
    for (uint32_t i = run.first; i < run.end; i++) {
        run.span->columns[PARTICLE_U][i] += (float)drift.x;
        run.span->columns[PARTICLE_V][i] += (float)drift.y;
        run.span->columns[PARTICLE_W][i] += (float)drift.z;
    }
}

void give_scalars(const Transport *transport, LocalIndex cell, const Draw *draw, Primitive s,
                  double mass, const ParticleSpan *fresh) {
    Trends trends;
    find_trends(transport, cell, &trends);
    Run run = {fresh, 0, 0};
    for (int n = 0; n < draw->lot_count; n++) {
        run = (Run){fresh, run.end, run.end + draw->counts[n]};
        give_lot(transport, &trends, &draw->lots[n], s, mass, run);
    }
}
