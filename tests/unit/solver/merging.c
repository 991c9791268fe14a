#include "mean.h"

#include "solver/particles/population.h"

enum { WANTED = 20, CROWD = 5 * WANTED, TRIALS = 4000 };

typedef struct {
    float values[PARTICLE_VALUES][CROWD];
} Crowd;

static ParticleSpan span_of(Crowd *crowd) {
    ParticleSpan span = {0};
    for (int v = 0; v < PARTICLE_VALUES; v++)
        span.columns[v] = crowd->values[v];
    return span;
}

// Two streams that pass through each other. Each particle's x is its index, and the last `copies`
// move as the one before them.
static Crowd two_streams(uint32_t copies) {
    Crowd crowd = {0};
    RandomStream stream = {.seed = 1};
    for (uint32_t i = 0; i < CROWD; i++) {
        uint32_t words[RANDOM_WORDS];
        random_draw(&stream, words);
        for (int k = 0; k < RANDOM_WORDS; k++)
            crowd.values[PARTICLE_U + k][i] =
                i < CROWD - copies ? random_uniform(words[k]) + (k == 0 && i % 3 == 0 ? 10.0F : 0)
                                   : crowd.values[PARTICLE_U + k][i - 1];
        crowd.values[PARTICLE_X][i] = (float)i;
        crowd.values[PARTICLE_MASS][i] = (float)(1 + i % 4) / (2.5F * CROWD);
    }
    return crowd;
}

// In a cell of unit volume and density.
static uint32_t merge(Crowd *crowd, uint64_t seed) {
    Cell cell = {.state.density = 1};
    CellGeometry geometry = {.volume = 1};
    ParticleSpan span = span_of(crowd);
    Grid grid = {.cells = &geometry};
    Problem problem = {&(SolverOptions){.seed = seed}, &grid, &(Clock){.scales.mass_unit = 1},
                       .particles_per_cell = WANTED};
    Transport transport = {&problem, &grid, problem.options, .cells = &cell,
                           .scalars = &(Scalars){0}};
    return population_merge(&transport, 0, &span, CROWD);
}

static Conserved total(Crowd *crowd, uint32_t count) {
    ParticleSpan span = span_of(crowd);
    Conserved sum = {0};
    for (uint32_t i = 0; i < count; i++) {
        Particle p = span_get(&span, i);
        sum = conserved_add(sum, p.values[PARTICLE_MASS],
                            (Conserved){1, particle_vector(&p, PARTICLE_U), particle_energy(&p)});
    }
    return sum;
}

TEST(merging_keeps_the_totals_and_every_velocity) {
    const double rounding = 1e-5; // of single precision, over some twenty merges
    for (uint32_t copies = 0; copies < CROWD; copies += CROWD / 2) {
        Crowd before = two_streams(copies), after = before;
        uint32_t count = merge(&after, 1);
        assert_in_range(count, WANTED / 2, 1.3 * WANTED);
        Conserved expected = total(&before, CROWD), kept = total(&after, count);
        assert_close(kept.mass, expected.mass, rounding * expected.mass);
        assert_close(kept.energy, expected.energy, rounding * expected.energy);
        assert_close(norm(subtract(kept.momentum, expected.momentum)), 0,
                     rounding * norm(expected.momentum));
        for (uint32_t i = 0; i < count; i++) {
            int origin = (int)after.values[PARTICLE_X][i];
            for (int v = PARTICLE_U; v < PARTICLE_VALUES; v++)
                assert_close(after.values[v][i], before.values[v][origin], 0);
        }
    }
}

TEST(each_particle_keeps_its_mass_on_average) {
    const Crowd before = two_streams(0);
    Mean masses[CROWD] = {0};
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        Crowd after = before;
        double mass[CROWD] = {0};
        for (uint32_t i = merge(&after, seed); i-- > 0;)
            mass[(int)after.values[PARTICLE_X][i]] = after.values[PARTICLE_MASS][i];
        for (int i = 0; i < CROWD; i++)
            mean_add(&masses[i], mass[i]);
    }
    for (int i = 0; i < CROWD; i++)
        assert_mean(masses[i], before.values[PARTICLE_MASS][i]);
}

RUN_TESTS(cmocka_unit_test(merging_keeps_the_totals_and_every_velocity),
          cmocka_unit_test(each_particle_keeps_its_mass_on_average))
