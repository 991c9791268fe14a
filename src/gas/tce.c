#include "gas/tce.h"

#include "base/memory.h"
#include "base/vector_math.h"
#include "gas/collisions.h"
#include "gas/tce_integrals.h"
#include "gas/thermodynamics.h"

#include <string.h>

enum { ROWS_IN_OCTAVE = 4, ROWS = 10 * ROWS_IN_OCTAVE + 1 }; // from COLDEST_RATES on
enum { LOG_RATE, ROTATION, TRANSLATION, QUANTITIES };

// Beyond this E_a/T a reaction is too slow to matter, and only its exponential still changes.
static const double steepest = 40;

static float *cell_at(const TceTable *table, int row, int ratio) {
    return table->cells + (size_t)((row * RATIOS + ratio) * QUANTITIES * table->lanes);
}

static void tabulate(const Mixture *mixture, int reaction, TceTable *table) {
    TceMeans means[RATIOS];
    double coldest = mixture->reaction_list[reaction].activation / steepest;
    for (int row = ROWS; row-- > 0;) {
        double temperature = COLDEST_RATES * exp2((double)row / ROWS_IN_OCTAVE);
        if (row == ROWS - 1 || temperature > coldest)
            tce_means(mixture, reaction, greater(temperature, coldest), means);
        for (int k = 0; k < RATIOS; k++) {
            float *cell = cell_at(table, row, k) + reaction;
            cell[0] = (float)means[k].log_rate;
            cell += table->lanes;
            cell[0] = (float)means[k].rotation;
            cell[table->lanes] = (float)means[k].translation;
        }
    }
}

static void describe_products(const Mixture *mixture, int reaction, TceTable *table) {
    const GasReaction *r = &mixture->reaction_list[reaction];
    const int products[] = {r->products[0], r->products[1], r->partner};
    double count = 0, shape = 0, rotation = 0, oscillators = 0, quanta = 0;
    for (size_t i = 0; i < LENGTH(products); i++) {
        if (products[i] == NO_SPECIES)
            continue;
        const Species *s = &mixture->species[products[i]];
        count++;
        shape += collision_shape(mixture, products[i], products[i]);
        rotation += s->rotational_dof / 2;
        for (const Oscillator *o = s->oscillators; o < s->oscillators + s->oscillator_count; o++) {
            oscillators += o->degeneracy;
            quanta += o->degeneracy * o->temperature;
        }
    }
    table->classical[reaction] = (float)(shape / count + rotation);
    table->rotation[reaction] = (float)rotation;
    table->oscillators[reaction] = mixture->vibration == MODE_FROZEN ? 0 : (float)oscillators;
    table->quantum[reaction] = (float)(quanta / greater(oscillators, 1));
}

void tce_prepare(const Mixture *mixture, GasTables *tables) {
    TceTable *table = &tables->tce;
    table->lanes = (int)whole_lanes((size_t)mixture->reaction_count);
    table->cells = NEW(float, (size_t)table->lanes *ROWS *RATIOS *QUANTITIES);
    for (int i = 0; i < table->lanes; i++)
        table->classical[i] = 1;
    for (int i = 0; i < mixture->reaction_count; i++) {
        const GasReaction *r = &mixture->reaction_list[i];
        tabulate(mixture, i, table);
        describe_products(mixture, i, table);
        table->activation[i] = (float)r->activation;
        table->heat[i] = (float)tables->processes[table->process[i]].heat;
        table->bystander_rotation[i] =
            reaction_recombines(r) ? (float)tables->half_dof[r->partner] : 0;
    }
}

typedef struct {
    float pooled[MAX_REACTIONS]; // what the molecules bring, besides a pair's entries in the table
    float held[MAX_REACTIONS];   // the vibration in that
    double logs[MAX_REACTIONS];
    float rotation[MAX_REACTIONS], vibration[MAX_REACTIONS]; // what the modes gain
} Lanes;

static void interpolate(const TceTable *table, double t, double t_r, Lanes *restrict out) {
    double place = lesser(log2(t * (1 / COLDEST_RATES)) * ROWS_IN_OCTAVE, ROWS - 1.001),
           ratio = lesser(t_r / t * RATIO_STEPS, RATIOS - 1.001);
    int row = (int)place, column = (int)ratio, lanes = table->lanes;
    float u = (float)(place - row), v = (float)(ratio - column), heat = (float)t,
          inverse = (float)(1 / t), bystander = (float)t_r;
    const float *a = cell_at(table, row, column), *b = cell_at(table, row, column + 1),
                *c = cell_at(table, row + 1, column), *d = cell_at(table, row + 1, column + 1);
#pragma omp simd
    for (int i = 0; i < lanes; i++) {
        float of[QUANTITIES];
#pragma GCC unroll 3
        for (int q = 0; q < QUANTITIES; q++) {
            int at = q * lanes + i;
            float low = a[at] + v * (b[at] - a[at]), high = c[at] + v * (d[at] - c[at]);
            of[q] = low + u * (high - low);
        }
        float exponent = of[LOG_RATE] - table->activation[i] * inverse;
        out->logs[i] = exponent > -300 ? exponent : -300;
        float brought = heat * of[ROTATION] + bystander * table->bystander_rotation[i],
              pool = out->pooled[i] + brought + heat * of[TRANSLATION] +
                     (table->activation[i] - table->heat[i]);
        pool = pool > 1 ? pool : 1;
        // An oscillator counts as x/(exp(x) - 1) classical ones, with x = theta_v/T of the pool.
        float x = table->quantum[i] * (table->classical[i] + table->oscillators[i]) / pool,
              active = table->oscillators[i] / (1 + x * (0.5F + x * (1.0F / 6))),
              shared = pool / (table->classical[i] + active);
        out->rotation[i] = table->rotation[i] * shared - brought;
        out->vibration[i] = active * shared - out->held[i];
    }
}

void tce_coefficients(const Mixture *mixture, const double *amounts, double density, Rates *rates) {
    const GasTables *tables = mixture->tables;
    const TceTable *table = &tables->tce;
    Temperatures temperatures = rates->temperatures;
    RateCoefficients *coefficients = rates->of;
    const double *vibration = rates->own.energy;
    double t = greater(temperatures.translation, COLDEST_RATES), values[MAX_REACTIONS];
    Lanes lanes;
    memset(lanes.held, 0, (size_t)table->lanes * sizeof(float));
    memset(lanes.pooled, 0, (size_t)table->lanes * sizeof(float));
    for (int i = 0; i < mixture->reaction_count; i++) {
        const GasReaction *r = &mixture->reaction_list[i];
        double held =
            vibration[r->reactants[0]] + vibration[r->reactants[1]] + vibration[r->partner];
        lanes.held[i] = (float)held;
        lanes.pooled[i] = (float)(held + (reaction_recombines(r) ? 1.5 * t : 0));
    }
    interpolate(table, t, temperatures.rotation, &lanes);
    vector_exp((size_t)table->lanes, lanes.logs, values);

    for (int i = 0; i < tables->process_count; i++)
        coefficients[i] = (RateCoefficients){0};
    for (int i = 0; i < mixture->reaction_count; i++) {
        RateCoefficients *c = &coefficients[table->process[i]];
        double rate = values[i] * amounts[mixture->reaction_list[i].partner];
        c->forward += rate;
        c->rotation += rate * lanes.rotation[i];
        c->vibration += rate * lanes.vibration[i];
    }
    double number = density * (1 / BOLTZMANN), inverse = 1 / t;
    for (int i = 0; i < tables->process_count; i++) {
        const Process *p = &tables->processes[i];
        RateCoefficients *c = &coefficients[i];
        double each = 1 / (c->forward + 1e-290);
        c->rotation = mixture->rotation == MODE_FROZEN ? p->rotation * temperatures.rotation
                                                       : c->rotation * each;
        c->vibration =
            mixture->vibration == MODE_FROZEN ? process_change(p, vibration) : c->vibration * each;
        c->forward *= order_factor(p, p->reactants, number);
        c->forward_slope = (p->exponent + p->activation * inverse) * inverse;
    }
}
