#include "gas/stiff_step.h"

#include "gas/elimination.h"
#include "gas/reactions.h"
#include "gas/relaxation_times.h"

static const double ros2_gamma = 1.7071067811865475; // 1 + 1/sqrt(2)

// dt/tau of a mode in equilibrium: large, but far from round-off.
static const double instant = 1e9;

// Below this change, in tolerances, the sources are as good as linear over the step.
static const double linear_change = 0.5;

// The unknowns are the key species, rotation and vibration. A row of derivatives has one more
// column, for the forcing.
typedef double Unknowns[MAX_UNKNOWNS];

_Static_assert(MAX_SPECIES - 1 + 3 <= MAX_UNKNOWNS, "at least one species follows the keys");

// The relaxation of a parcel over dt.
typedef struct {
    double amount, capacity, temperature;
    double rotation_times, vibration_times; // dt/tau
    const Vibrators *vibrators;             // at that temperature: those of the rates, or
    Vibrators found;
} Modes;

static double mode_times(ModeRule rule, double times) {
    return rule == MODE_RELAXING ? times : rule == MODE_EQUILIBRIUM ? instant : 0;
}

// dt times the sources of the unknowns.
static void sources(const Conditions *conditions, const Parcel *parcel, const Rates *reacting,
                    double dt, Modes *modes, Unknowns source) {
    const Mixture *mixture = conditions->mixture;
    const GasTables *tables = mixture->tables;
    const double *amounts = parcel->amounts;
    modes->amount = total_amount(mixture, amounts);
    modes->capacity = rotational_capacity(mixture, amounts);
    modes->temperature = greater(parcel->translation, 0) / (1.5 * modes->amount);
    Relaxation rates =
        relaxation_at(tables, amounts, modes->amount, conditions->density,
                      conditions->usual ? conditions->usual->translation : modes->temperature);
    modes->rotation_times = mode_times(mixture->rotation, dt * rates.rotation);
    modes->vibration_times = mode_times(mixture->vibration, dt * rates.vibration);
    modes->vibrators = &reacting->thermal;
    if (reacting->thermal.temperature != modes->temperature) {
        vibrators_at(tables, modes->temperature, &modes->found);
        modes->vibrators = &modes->found;
    }
    double full = 0;
    for (int s = 0; s < mixture->count; s++)
        full += amounts[s] * modes->vibrators->energy[s];

    Parcel change = {{0}};
    add_reactions(tables, reacting->of, amounts, dt, &change);
    int keys = tables->key_count;
    for (int k = 0; k < keys; k++)
        source[k] = change.amounts[tables->key_species[k]];
    source[keys] = change.rotation + modes->rotation_times *
                                         (modes->capacity * modes->temperature - parcel->rotation);
    source[keys + 1] = change.vibration + modes->vibration_times * (full - parcel->vibration);
}

// base + weight times the unknowns
static void add_unknowns(const Mixture *mixture, const Parcel *base, double weight,
                         const Unknowns unknowns, Parcel *result) {
    const GasTables *tables = mixture->tables;
    int keys = tables->key_count;
    double rotation = weight * unknowns[keys], vibration = weight * unknowns[keys + 1],
           taken = rotation + vibration;
    for (int s = 0; s < mixture->count; s++) {
        double made = 0;
        for (int k = 0; k < keys; k++)
            made += unknowns[k] * tables->followers[s].at[k];
        result->amounts[s] = base->amounts[s] + weight * made;
        taken += weight * made * tables->formation[s];
    }
    result->amounts[NO_SPECIES] = 1;
    result->translation = base->translation - taken;
    result->rotation = base->rotation + rotation;
    result->vibration = base->vibration + vibration;
}

// The derivatives of the state along each column.
typedef struct {
    Row amounts[MAX_SPECIES + 1], rotation, vibration, temperature, vibrational_temperature;
} Directions;

INLINE void find_directions(const Mixture *mixture, const Parcel *start, const Parcel *forced,
                            const Modes *modes, const Vibrators *own, int quads, Directions *d) {
    const GasTables *tables = mixture->tables;
    int keys = tables->key_count;
    Row forcing = unit_row(keys + 2, quads), heat;
    d->rotation = unit_row(keys, quads);
    d->vibration = unit_row(keys + 1, quads);
    for (int q = 0; q < quads; q++) {
        d->amounts[NO_SPECIES].of[q] = quad_of(0);
        heat.of[q] = (forced->translation - start->translation) * forcing.of[q] -
                     d->rotation.of[q] - d->vibration.of[q];
    }
    add_row(&d->rotation, forced->rotation - start->rotation, &forcing, quads);
    add_row(&d->vibration, forced->vibration - start->vibration, &forcing, quads);
    Row excitation = d->vibration;
    double capacity = 1e-6 * modes->amount; // keeps T_v of cold or scarce molecules from jumping
    for (int s = 0; s < mixture->count; s++) {
        capacity += start->amounts[s] * own->capacity[s];
        for (int q = 0; q < quads; q++) {
            Double4 made = tables->followers[s].of[q],
                    amount = made + (forced->amounts[s] - start->amounts[s]) * forcing.of[q];
            d->amounts[s].of[q] = amount;
            heat.of[q] -= made * tables->formation[s] + 1.5 * modes->temperature * amount;
            excitation.of[q] -= own->energy[s] * amount;
        }
    }
    for (int q = 0; q < quads; q++) {
        d->temperature.of[q] = heat.of[q] * (1 / (1.5 * modes->amount));
        d->vibrational_temperature.of[q] = excitation.of[q] * (1 / capacity);
    }
}

// dt times the derivatives of the sources. Those of the third bodies, of the relaxation times and
// of the energy that molecules carry off are left out: they vanish in equilibrium.
INLINE void find_jacobian(const Conditions *conditions, const double *amounts, const Rates *rates,
                          const Modes *modes, const Directions *d, double dt, int quads,
                          Row *restrict jacobian) {
    const GasTables *tables = conditions->mixture->tables;
    int keys = tables->key_count;
    Row rotation, vibration;
    for (int q = 0; q < quads; q++) {
        Double4 rotating = modes->capacity * d->temperature.of[q] - d->rotation.of[q],
                vibrating = -d->vibration.of[q];
        for (int s = 0; s < conditions->mixture->count; s++) {
            rotating += tables->half_dof[s] * modes->temperature * d->amounts[s].of[q];
            vibrating += modes->vibrators->energy[s] * d->amounts[s].of[q] +
                         amounts[s] * modes->vibrators->capacity[s] * d->temperature.of[q];
        }
        rotation.of[q] = modes->rotation_times * rotating;
        vibration.of[q] = modes->vibration_times * vibrating;
    }
    Row extents[MAX_PROCESSES];
    for (int i = 0; i < tables->process_count; i++) {
        const Process *p = &tables->processes[i];
        const RateCoefficients *k = &rates->of[i];
        int a = p->reactants[0], b = p->reactants[1], x = p->products[0], y = p->products[1];
        double forward = dt * k->forward, backward = dt * k->backward,
               ahead = conditions->own_weight * forward * amounts[a] * amounts[b],
               behind = conditions->own_weight * backward * amounts[x] * amounts[y];
        for (int q = 0; q < quads; q++)
            extents[i].of[q] =
                forward * (amounts[a] * d->amounts[b].of[q] + amounts[b] * d->amounts[a].of[q]) -
                backward * (amounts[x] * d->amounts[y].of[q] + amounts[y] * d->amounts[x].of[q]) +
                (ahead * k->forward_slope - behind * k->backward_slope) * d->temperature.of[q] +
                ahead * k->vibration_slope * d->vibrational_temperature.of[q];
        add_row(&rotation, k->rotation, &extents[i], quads);
        add_row(&vibration, k->vibration, &extents[i], quads);
    }
    for (int key = 0; key < keys; key++) {
        Row sum = {{0}};
        for (int i = 0; i < tables->process_count; i++)
            add_row(&sum, tables->processes[i].keys[key], &extents[i], quads);
        jacobian[key] = sum;
    }
    jacobian[keys] = rotation;
    jacobian[keys + 1] = vibration;
}

// Inverts 1 - gamma J. `drift` is gamma times what the forcing adds to the sources.
INLINE void linearise(const Conditions *conditions, const Parcel *start, const Rates *rates,
                      const Parcel *forced, const Modes *modes, double dt, int quads, Row *inverse,
                      Unknowns drift) {
    int n = conditions->mixture->tables->key_count + 2;
    Directions directions;
    Row matrix[MAX_UNKNOWNS];
    find_directions(conditions->mixture, start, forced, modes, &rates->own, quads, &directions);
    find_jacobian(conditions, start->amounts, rates, modes, &directions, dt, quads, matrix);
    for (int i = 0; i < n; i++) {
        drift[i] = ros2_gamma * matrix[i].at[n];
        for (int q = 0; q < quads; q++)
            matrix[i].of[q] = unit_row(i, quads).of[q] - ros2_gamma * matrix[i].of[q];
    }
    invert(matrix, n, quads, inverse);
}

static void linearise_any(const Conditions *conditions, const Parcel *start, const Rates *rates,
                          const Parcel *forced, const Modes *modes, double dt, Row *inverse,
                          Unknowns drift) {
    if (conditions->mixture->tables->key_count + 2 < 2 * QUAD)
        linearise(conditions, start, rates, forced, modes, dt, 2, inverse, drift);
    else
        linearise(conditions, start, rates, forced, modes, dt, UNKNOWN_QUADS, inverse, drift);
}

// dt times the sources at the first stage.
static void stage_sources(const Conditions *conditions, Parcel *stage, double dt, Unknowns source) {
    Rates rates;
    Modes modes;
    for (int s = 0; s < conditions->mixture->count; s++)
        stage->amounts[s] = greater(stage->amounts[s], 0);
    reaction_rates(conditions->mixture, stage->amounts, conditions->density,
                   rate_temperatures(conditions, stage), &rates);
    sources(conditions, stage, &rates, dt, &modes, source);
}

double stiff_step(const Conditions *conditions, const Parcel *start, const Rates *rates,
                  const Parcel *forced, double dt, Parcel *result) {
    const Mixture *mixture = conditions->mixture;
    int n = mixture->tables->key_count + 2;
    Modes modes;
    Row inverse[MAX_UNKNOWNS];
    Unknowns source, drift, right = {0}, first = {0}, second = {0}, linear, gap;
    sources(conditions, start, rates, dt, &modes, source);
    linearise_any(conditions, start, rates, forced, &modes, dt, inverse, drift);
    for (int i = 0; i < n; i++)
        right[i] = source[i] + drift[i];
    multiply(inverse, n, right, first);

    // The second stage, first for linear sources.
    Parcel stage, other;
    for (int i = 0; i < n; i++) {
        linear[i] = source[i] + (first[i] - source[i]) * (1 / ros2_gamma);
        right[i] = linear[i] - 2 * first[i] - drift[i];
    }
    multiply(inverse, n, right, second);
    for (int i = 0; i < n; i++) {
        gap[i] = (first[i] + second[i]) / 2;
        right[i] = first[i] + gap[i];
    }
    add_unknowns(mixture, forced, 1, right, result);
    if (parcel_distance(mixture, start, result) < linear_change)
        return 0;

    // The gap to the method of first order measures the error of the slow parts: one more solution
    // rids it of the stiff ones. What is not linear measures theirs.
    multiply(inverse, n, gap, second);
    add_unknowns(mixture, result, 1, second, &other);
    double error = parcel_distance(mixture, result, &other);
    add_unknowns(mixture, forced, 1, first, &stage);
    stage_sources(conditions, &stage, dt, source);
    for (int i = 0; i < n; i++)
        right[i] = source[i] - linear[i];
    multiply(inverse, n, right, second);
    other = *result;
    add_unknowns(mixture, &other, 0.5, second, result);
    return error + 3 * parcel_distance(mixture, &other, result);
}

void small_change(const Conditions *conditions, const Parcel *start, const Rates *rates,
                  const Parcel *push, double dt, Parcel *change) {
    Parcel forced;
    parcel_shift(conditions->mixture->count, start, 1, &(Parcel){0}, push, &forced);
    Modes modes;
    Row inverse[MAX_UNKNOWNS];
    Unknowns source, drift, added = {0};
    sources(conditions, start, rates, dt / ros2_gamma, &modes, source);
    linearise_any(conditions, start, rates, &forced, &modes, dt / ros2_gamma, inverse, drift);
    multiply(inverse, conditions->mixture->tables->key_count + 2, drift, added);
    add_unknowns(conditions->mixture, push, 1, added, change);
}
