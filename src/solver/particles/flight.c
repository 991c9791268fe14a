// Free transport, cell by cell: Eqs. (10) to (12). Most particles stay in their cell, and never
// leave the vector loop.
#include "base/lanes.h"
#include "solver/particles/handover.h"
#include "solver/particles/population.h"
#include "solver/particles/swirl.h"
#include "solver/particles/tracking.h"

#include <string.h>

// The BGK family gives a fast molecule the collision rate of a slow one, and so lets it run too far
// ahead of a shock. This divides its free time by 1 + fast_rate c/sqrt(R T).
static void hasten_fast_particles(Primitive s, const ParticleSpan *span, size_t count,
                                  float *logarithms) {
    const float *u = span->columns[PARTICLE_U], *v = span->columns[PARTICLE_V],
                *w = span->columns[PARTICLE_W];
    float u0 = (float)s.velocity.x, v0 = (float)s.velocity.y, w0 = (float)s.velocity.z,
          slowness = (float)(1 / sqrt(s.theta));
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        float x = u[i] - u0, y = v[i] - v0, z = w[i] - w0,
              speed = slowness * sqrtf(x * x + y * y + z * z);
        logarithms[i] /= speed > (float)fast_speed ? 1 + (float)fast_rate * speed : 1;
    }
}

// t_f/dt of each particle, or more than 1 if it is collisionless: Eq. (10). Those from `old` on are
// newly sampled, and collisionless.
static const float *draw_free_times(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                                    uint32_t old, size_t padded) {
    enum { DRAW = RANDOM_WORDS * LANES };
    Transit *transit = &transport->transit;
    float *free_times = RESERVE(transit->free_times, padded + DRAW),
          *logarithms = RESERVE(transit->logarithms, padded);
    RandomStream stream = random_branch(
        cell_stream(transport->problem, transport->grid->first + cell), RANDOM_COLLISION, 0);
    for (size_t first = 0; first < old; first += DRAW) {
        _Alignas(64) uint32_t words[RANDOM_WORDS][LANES];
        random_draw_lanes(&stream, words);
        for (int w = 0; w < RANDOM_WORDS; w++) {
#pragma omp simd
            for (int i = 0; i < LANES; i++)
                free_times[first + (size_t)(w * LANES + i)] = random_uniform(words[w][i]);
        }
    }
    const CellStep *step = &transport->steps[cell];
    bool late = transport->wave->roles[cell] != ROLE_WAVE;
    if (late && !transport->options->fast_relaxation) { // no logarithm is needed
        float survival = (float)step->survival;
#pragma omp simd
        for (uint32_t i = 0; i < (uint32_t)padded; i++)
            free_times[i] = ((i < old) & (free_times[i] > survival)) ? 1 : 2;
        return free_times;
    }
    vector_logf(whole_lanes(old), free_times, logarithms);
    if (transport->options->fast_relaxation)
        hasten_fast_particles(transport->cells[cell].state, span, whole_lanes(old), logarithms);
    float earliest = late ? 1 : 0,
          lifetime = (float)lesser(1 / transport->cells[cell].now.dt_over_tau, 1e30);
#pragma omp simd
    for (uint32_t i = 0; i < (uint32_t)padded; i++) {
        float free_time = i < old ? -lifetime * logarithms[i] : 2;
        free_times[i] = free_time > earliest ? free_time : earliest;
    }
    return free_times;
}

// Bit i is lane i.
typedef struct {
    uint32_t leaving, colliding;
} Fates;

// What turning has added to the radial and azimuthal momentum of the particles that stay.
typedef struct {
    float radial[LANES], azimuthal[LANES];
} Turning;

// Moves the particles of one vector that end in their cell, and leaves the others where they start.
INLINE Fates fly_lanes(const ParticleSpan *span, size_t first, const float *free_times,
                       const Planes *planes, float dt, float radius, Turning *turning,
                       Layout layout) {
    float *x = span->columns[PARTICLE_X] + first, *y = span->columns[PARTICLE_Y] + first;
    float *z = layout >= SPACE_FOUR_FACES ? span->columns[PARTICLE_Z] + first : NULL;
    float *u = span->columns[PARTICLE_U] + first, *v = span->columns[PARTICLE_V] + first,
          *w = span->columns[PARTICLE_W] + first;
    const float *mass = span->columns[PARTICLE_MASS] + first;
    const int face_count = layout_faces(layout);
    _Alignas(CACHE_LINE) int32_t leaving[LANES], colliding[LANES];
#pragma omp simd
    for (int i = 0; i < LANES; i++) {
        float free_time = free_times[first + (size_t)i],
              time = dt * (free_time < 1 ? free_time : 1);
        float end_x = x[i] + u[i] * time, end_y = y[i] + v[i] * time,
              end_z = layout >= SPACE_FOUR_FACES ? z[i] + w[i] * time : 0;
        float radial = v[i], azimuthal = w[i];
        if (layout == AXISYMMETRIC) {
            end_y = y[i] + turn(radius + y[i], v[i], w[i], time).rise;
            radial = turn(radius + y[i], v[i], w[i], time).radial;
            azimuthal = turn(radius + y[i], v[i], w[i], time).azimuthal;
        }
        float beyond = 0;
#pragma GCC unroll 6
        for (int slot = 0; slot < face_count; slot++) {
            const Planes *group = &planes[slot / PLANE_GROUP];
            int k = slot % PLANE_GROUP;
            float height =
                group->normal[0][k] * end_x + group->normal[1][k] * end_y - group->distance[k];
            if (layout >= SPACE_FOUR_FACES)
                height += group->normal[2][k] * end_z;
            beyond = height > beyond ? height : beyond;
        }
        x[i] = lane_choose(beyond > 0, x[i], end_x);
        y[i] = lane_choose(beyond > 0, y[i], end_y);
        if (layout >= SPACE_FOUR_FACES)
            z[i] = lane_choose(beyond > 0, z[i], end_z);
        if (layout == AXISYMMETRIC) {
            radial = lane_choose(beyond > 0, v[i], radial);
            azimuthal = lane_choose(beyond > 0, w[i], azimuthal);
            turning->radial[i] += mass[i] * (radial - v[i]);
            turning->azimuthal[i] += mass[i] * (azimuthal - w[i]);
            v[i] = radial;
            w[i] = azimuthal;
        }
        leaving[i] = -(beyond > 0);
        colliding[i] = -(free_time <= 1);
    }
    return (Fates){lanes_negative(leaving), lanes_negative(colliding)};
}

// Queues the flights of the listed particles, and returns what they take along. `has_scalars` is a
// constant, so that a gas without any pays nothing for them.
INLINE Conserved launch(Transport *transport, LocalIndex cell, const ParticleSpan *span,
                        const uint32_t *leaving, uint32_t leavers, const float *free_times,
                        Layout layout, bool has_scalars) {
    const GlobalIndex global = transport->grid->first + cell;
    float dt = transport->wave->time_steps[cell];
    Tally tally = {0};
    for (const uint32_t *i = leaving; i < leaving + leavers; i++) {
        Particle particle = span_get(span, *i);
        float free_time = free_times[*i];
        tally_add(&tally, particle, 0);
        const Flight *flight = launch_flight(transport, layout == AXISYMMETRIC, cell,
                                             origin_of(global, *i, free_time > 1), particle,
                                             dt * (free_time < 1 ? free_time : 1));
        if (has_scalars)
            send_scalars(transport, flight, span_row(span, *i));
    }
    return tally_total(&tally);
}

// Flies all of a cell's particles and lists those that are no longer its own. Returns their count.
INLINE uint32_t fly_span(Transport *transport, LocalIndex cell, const ParticleSpan *particles,
                         uint32_t count, const float *free_times, Layout layout) {
    Transit *transit = &transport->transit;
    const ParticleSpan span = *particles;
    float dt = transport->wave->time_steps[cell],
          radius = (float)transport->grid->cells[cell].centroid.y;
    uint32_t *departed = RESERVE(transit->departed, 2 * ((size_t)count + LANES)),
             *leaving = departed + count + LANES, departures = 0, leavers = 0;
    Turning turning = {0};
    const Planes *planes = planes_of(transit, cell);
    for (uint32_t first = 0; first < count; first += LANES) {
        Fates fates = fly_lanes(&span, first, free_times, planes, dt, radius, &turning, layout);
        uint32_t real = count - first < LANES ? (1U << (count - first)) - 1 : UINT32_MAX;
        departures +=
            lanes_list((fates.leaving | fates.colliding) & real, first, departed + departures);
        leavers += lanes_list(fates.leaving & real, first, leaving + leavers);
    }
    if (layout == AXISYMMETRIC)
        book_swirl(transport, cell,
                   sum_swirl_excess(transport, cell, &span, departed, departures) -
                       sum_swirl_excess(transport, cell, &span, leaving, leavers));
    Conserved lost = {0};
    if (leavers >= FEWEST_HANDED)
        leavers = hand_over(transport, cell, particles, free_times, leaving, leavers, &lost);
    lost = conserved_add(
        lost, 1,
        span.side_quads > 0
            ? launch(transport, cell, &span, leaving, leavers, free_times, layout, true)
            : launch(transport, cell, &span, leaving, leavers, free_times, layout, false));
    for (int i = 0; i < LANES && layout == AXISYMMETRIC; i++)
        lost.momentum = subtract(lost.momentum, (Vec3){0, turning.radial[i], turning.azimuthal[i]});
    book_particles(transport, cell, -1, lost);
    return departures;
}

static uint32_t fly(Transport *transport, LocalIndex cell, const ParticleSpan *span, uint32_t count,
                    const float *free_times) {
    switch (transport->transit.layout) {
    case PLANAR:
        return fly_span(transport, cell, span, count, free_times, PLANAR);
    case AXISYMMETRIC:
        return fly_span(transport, cell, span, count, free_times, AXISYMMETRIC);
    case SPACE_FOUR_FACES:
        return fly_span(transport, cell, span, count, free_times, SPACE_FOUR_FACES);
    default:
        return fly_span(transport, cell, span, count, free_times, SPACE_SIX_FACES);
    }
}

static void pad_with_massless(const ParticleSpan *span, uint32_t count) {
    uint32_t first = count / LANES * LANES;
    for (int v = 0; v < PARTICLE_VALUES; v++) {
        if (!span_has(span, v))
            continue;
        float *last = span->columns[v] + first;
#pragma omp simd
        for (uint32_t i = 0; i < LANES; i++)
            last[i] = i < count - first ? last[i] : 0;
    }
}

static double span_mass(const ParticleSpan *span, uint32_t count) {
    const float *mass = span->columns[PARTICLE_MASS];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (uint32_t i = 0; i < (uint32_t)whole_lanes(count); i++)
        sum += i < count ? mass[i] : 0;
    return sum;
}

static void prefetch_cell(const Transport *transport, LocalIndex cell) {
    if (cell >= transport->grid->owned || particles_in_cell(transport->particles, cell) == 0)
        return;
    particles_prefetch(transport->particles, cell, 0,
                       particles_in_cell(transport->particles, cell) + 1);
    prefetch(&transport->cells[cell], sizeof(Cell));
    prefetch(&transport->steps[cell], sizeof(CellStep));
    prefetch(planes_of(&transport->transit, cell + 1),
             (size_t)transport->transit.plane_groups * sizeof(Planes));
    for (int slot = 0; slot < transport->grid->max_faces; slot++) {
        LocalIndex next =
            planes_of(&transport->transit, cell)[slot / PLANE_GROUP].passage[slot % PLANE_GROUP][3];
        for (int group = 0; group < transport->transit.plane_groups && next > cell; group++)
            __builtin_prefetch(planes_of(&transport->transit, next) + group);
    }
    if (transport->wave->roles[cell] == ROLE_FLYING)
        return;
    prefetch(&transport->wave->reconstructions[cell], offsetof(Reconstruction, wave));
    prefetch(transport->transit.vertices + (size_t)cell * (size_t)transport->transit.max_vertices,
             (size_t)transport->transit.max_vertices * sizeof(Float4));
}

// W still holds the rounding of the particles that have left, which those that stay must take on.
static bool is_emptying(const Cell *cell) {
    return cell->now.conserved.mass < emptying_density * cell->ema.mass ||
           cell->density_change < -emptying_rate || cell->repaired;
}

// A cell's particles at the start of their flight. Those from `old` on are newly sampled.
typedef struct {
    ParticleSpan span;
    uint32_t old, count;
} Population;

// Merges the `held` particles and samples new ones. Returns whether they could be balanced.
static bool populate(Transport *transport, LocalIndex cell, uint32_t held, Population *p) {
    Draw draw;
    population_plan(transport, cell, &draw);
    uint32_t sampled = draw.total;
    p->span = particles_room(transport->particles, cell, (size_t)held + sampled);
    double excess = sum_swirl_excess(transport, cell, &p->span, NULL, held);
    p->old = population_merge(transport, cell, &p->span, held);
    p->count = p->old + sampled;
    if (sampled)
        population_sample(transport, cell, &p->span, p->old, &draw);
    book_swirl(transport, cell,
               excess - sum_swirl_excess(transport, cell, &p->span, NULL, p->count));
    // A real gas's sources change W even where no particle has collided.
    bool unmatched = transport->wave->roles[cell] == ROLE_WAVE || sampled ||
                     transport->options->mixture || (transport->options->swirls && p->old < held) ||
                     is_emptying(&transport->cells[cell]);
    if (unmatched || transport->grid->axisymmetric || p->span.side_quads > 0)
        pad_with_massless(&p->span, p->count);
    Vec3 enthalpy = {0};
    if (p->span.side_quads > 0)
        enthalpy = balance_scalars(transport, cell, &p->span, p->count);
    return !unmatched || population_balance(transport, cell, &p->span, p->count, enthalpy);
}

// Particles that all move alike cannot take on the cell's heat, so the whole gas is sampled anew.
static void resample(Transport *transport, LocalIndex cell, Population *p) {
    CellStep *step = &transport->steps[cell];
    step->sampled_density = transport->cells[cell].state.density;
    step->shakhov = (Vec3){0};
    Scalars *scalars = transport->scalars;
    memcpy(scalar_row(scalars, scalars->of_wave, cell), scalar_row(scalars, scalars->values, cell),
           (size_t)scalars->width * sizeof(double));
    book_swirl(transport, cell, sum_swirl_excess(transport, cell, &p->span, NULL, p->count));
    populate(transport, cell, 0, p);
}

// Returns how many particles flew.
static uint32_t fly_cell(Transport *transport, LocalIndex cell) {
    Particles *particles = transport->particles;
    uint32_t held = particles_in_cell(particles, cell);
    if (held == 0 && transport->steps[cell].sampled_density <= 0)
        return 0;
    Population population;
    if (!populate(transport, cell, held, &population))
        resample(transport, cell, &population);
    const ParticleSpan span = population.span;
    uint32_t flown = population.count, count = flown;
    bool sends_wave = transport->wave->roles[cell] == ROLE_WAVE;
    uint32_t departures =
        fly(transport, cell, &span, count,
            draw_free_times(transport, cell, &span, sends_wave ? population.old : count,
                            whole_lanes(count)));
    const uint32_t *departed = transport->transit.departed.items;
    count = span_remove(&span, count, departed, departures);
    particles->cells[cell].count = count;
    transport->cells[cell].now.particle_density = span_mass(&span, count) *
                                                  transport->problem->clock->scales.mass_unit /
                                                  transport->grid->cells[cell].volume;
    return flown;
}

void fly_particles(Transport *transport) {
    const Grid *grid = transport->grid;
    transport->nonfinite_probe = 0;
    memset(transport->boundary_impacts, 0,
           (size_t)(grid->face_count - grid->inner_faces) * sizeof(Exchange));
    transport->transit.arrivals.count = transport->transit.impacts.count =
        transport->transit.handed.count = 0;
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        prefetch_cell(transport, cell + 1);
        uint32_t flown = fly_cell(transport, cell);
        transport->counters->particle_steps += flown;
        if (transport->wave->emits[cell])
            emit_inflow(transport, cell, flown);
    }
    track_batch(transport);
}
