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
typedef double Row[MAX_UNKNOWNS];

// The relaxation of a parcel over dt.
typedef struct {
    double amount, capacity, temperature;
    double rotation_times, vibration_times; // dt/tau
    Vibrators vibrators;
} Modes;

static double mode_times(ModeRule rule, double times) {
    return rule == MODE_RELAXING ? times : rule == MODE_EQUILIBRIUM ? instant : 0;
}

// dt times the sources of the unknowns.
static void sources(const Conditions *conditions, const Parcel *parcel,
                    const RateCoefficients *coefficients, double dt, Modes *modes, Row source) {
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
    vibrators_at(tables, modes->temperature, &modes->vibrators);
    double full = 0;
    for (int s = 0; s < mixture->count; s++)
        full += amounts[s] * modes->vibrators.energy[s];

    Parcel change = {{0}};
    add_reactions(tables, coefficients, amounts, dt, &change);
    int keys = tables->key_count;
    for (int k = 0; k < keys; k++)
        source[k] = change.amounts[tables->key_species[k]];
    source[keys] = change.rotation + modes->rotation_times *
                                         (modes->capacity * modes->temperature - parcel->rotation);
    source[keys + 1] = change.vibration + modes->vibration_times * (full - parcel->vibration);
}

// base + weight times the unknowns
static void add_unknowns(const Mixture *mixture, const Parcel *base, double weight,
                         const Row unknowns, Parcel *result) {
    const GasTables *tables = mixture->tables;
    int keys = tables->key_count;
    double rotation = weight * unknowns[keys], vibration = weight * unknowns[keys + 1],
           taken = rotation + vibration;
    for (int s = 0; s < mixture->count; s++) {
        double made = 0;
        for (int k = 0; k < keys; k++)
            made += unknowns[k] * tables->followers[s][k];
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

static void find_directions(const Mixture *mixture, const Parcel *start, const Parcel *forced,
                            const Modes *modes, double vibrational_temperature, Directions *d) {
    const GasTables *tables = mixture->tables;
    int keys = tables->key_count, forcing = keys + 2;
    Vibrators own;
    vibrators_at(tables, vibrational_temperature, &own);
    Row heat, excitation;
    for (int c = 0; c < MAX_UNKNOWNS; c++) {
        d->amounts[NO_SPECIES][c] = 0;
        d->rotation[c] = c == forcing ? forced->rotation - start->rotation : c == keys;
        d->vibration[c] = c == forcing ? forced->vibration - start->vibration : c == keys + 1;
        heat[c] = c == forcing ? forced->translation - start->translation
                               : -d->rotation[c] - d->vibration[c];
        excitation[c] = d->vibration[c];
    }
    double capacity = 1e-6 * modes->amount; // keeps T_v of cold or scarce molecules from jumping
    for (int s = 0; s < mixture->count; s++) {
        double brought = forced->amounts[s] - start->amounts[s];
        capacity += start->amounts[s] * own.capacity[s];
        for (int c = 0; c < MAX_UNKNOWNS; c++) {
            double made = tables->followers[s][c];
            d->amounts[s][c] = c == forcing ? brought : made;
            heat[c] -= made * tables->formation[s] + 1.5 * modes->temperature * d->amounts[s][c];
            excitation[c] -= own.energy[s] * d->amounts[s][c];
        }
    }
    double warming = 1 / (1.5 * modes->amount), exciting = 1 / capacity;
    for (int c = 0; c < MAX_UNKNOWNS; c++) {
        d->temperature[c] = heat[c] * warming;
        d->vibrational_temperature[c] = excitation[c] * exciting;
    }
}

// dt times the derivatives of the sources. Those of the third bodies, of the relaxation times and
// of the energy that molecules carry off are left out: they vanish in equilibrium.
static void find_jacobian(const Conditions *conditions, const double *amounts,
                          const RateCoefficients *coefficients, const Modes *modes,
                          const Directions *d, double dt, SmallMatrix *restrict jacobian) {
    const GasTables *tables = conditions->mixture->tables;
    int keys = tables->key_count;
    Row rotation, vibration;
    for (int c = 0; c < MAX_UNKNOWNS; c++) {
        rotation[c] = modes->capacity * d->temperature[c] - d->rotation[c];
        vibration[c] = -d->vibration[c];
    }
    for (int s = 0; s < conditions->mixture->count; s++)
        for (int c = 0; c < MAX_UNKNOWNS; c++) {
            rotation[c] += tables->half_dof[s] * modes->temperature * d->amounts[s][c];
            vibration[c] += modes->vibrators.energy[s] * d->amounts[s][c] +
                            amounts[s] * modes->vibrators.capacity[s] * d->temperature[c];
        }
    for (int c = 0; c < MAX_UNKNOWNS; c++) {
        rotation[c] *= modes->rotation_times;
        vibration[c] *= modes->vibration_times;
    }
    memset(jacobian->at, 0, (size_t)keys * sizeof(Row));
    for (int i = 0; i < tables->process_count; i++) {
        const Process *p = &tables->processes[i];
        const RateCoefficients *k = &coefficients[i];
        int a = p->reactants[0], b = p->reactants[1], x = p->products[0], y = p->products[1];
        double forward = dt * k->forward, backward = dt * k->backward,
               ahead = conditions->own_weight * forward * amounts[a] * amounts[b],
               behind = conditions->own_weight * backward * amounts[x] * amounts[y];
        Row extent;
        for (int c = 0; c < MAX_UNKNOWNS; c++) {
            extent[c] =
                forward * (amounts[a] * d->amounts[b][c] + amounts[b] * d->amounts[a][c]) -
                backward * (amounts[x] * d->amounts[y][c] + amounts[y] * d->amounts[x][c]) +
                (ahead * k->forward_slope - behind * k->backward_slope) * d->temperature[c] +
                ahead * k->vibration_slope * d->vibrational_temperature[c];
            rotation[c] += k->rotation * extent[c];
            vibration[c] += k->vibration * extent[c];
        }
        for (int key = 0; key < keys; key++)
            for (int c = 0; c < MAX_UNKNOWNS; c++)
                jacobian->at[key][c] += p->keys[key] * extent[c];
    }
    memcpy(jacobian->at[keys], rotation, sizeof rotation);
    memcpy(jacobian->at[keys + 1], vibration, sizeof vibration);
}

// dt times the sources at the first stage.
static void stage_sources(const Conditions *conditions, Parcel *stage, double dt, Row source) {
    RateCoefficients coefficients[MAX_PROCESSES];
    Modes modes;
    for (int s = 0; s < conditions->mixture->count; s++)
        stage->amounts[s] = greater(stage->amounts[s], 0);
    rate_coefficients(conditions->mixture, stage->amounts, conditions->density,
                      rate_temperatures(conditions, stage), coefficients);
    sources(conditions, stage, coefficients, dt, &modes, source);
}

double stiff_step(const Conditions *conditions, const Parcel *start, Temperatures temperatures,
                  const RateCoefficients *coefficients, const Parcel *forced, double dt,
                  Parcel *result) {
    const Mixture *mixture = conditions->mixture;
    int n = mixture->tables->key_count + 2;
    Modes modes;
    Directions directions;
    SmallMatrix matrix;
    Row source, drift, right, first, second, linear, gap;
    sources(conditions, start, coefficients, dt, &modes, source);
    find_directions(mixture, start, forced, &modes, temperatures.vibration, &directions);
    find_jacobian(conditions, start->amounts, coefficients, &modes, &directions, dt, &matrix);
    for (int i = 0; i < n; i++) {
        drift[i] = ros2_gamma * matrix.at[i][n];
        right[i] = source[i] + drift[i];
        for (int c = 0; c < MAX_UNKNOWNS; c++)
            matrix.at[i][c] = (c == i) - ros2_gamma * matrix.at[i][c];
    }
    small_factor(&matrix, n);
    small_solve(&matrix, n, right, first);

    // The second stage, first for linear sources.
    Parcel stage, other;
    for (int i = 0; i < n; i++) {
        linear[i] = source[i] + (first[i] - source[i]) * (1 / ros2_gamma);
        right[i] = linear[i] - 2 * first[i] - drift[i];
    }
    small_solve(&matrix, n, right, second);
    for (int i = 0; i < n; i++) {
        gap[i] = (first[i] + second[i]) / 2;
        right[i] = first[i] + gap[i];
    }
    add_unknowns(mixture, forced, 1, right, result);
    if (parcel_distance(mixture, start, result) < linear_change)
        return 0;

    // The gap to the method of first order measures the error of the slow parts: one more solution
    // rids it of the stiff ones. What is not linear measures theirs.
    small_solve(&matrix, n, gap, second);
    add_unknowns(mixture, result, 1, second, &other);
    double error = parcel_distance(mixture, result, &other);
    add_unknowns(mixture, forced, 1, first, &stage);
    stage_sources(conditions, &stage, dt, source);
    for (int i = 0; i < n; i++)
        right[i] = source[i] - linear[i];
    small_solve(&matrix, n, right, second);
    other = *result;
    add_unknowns(mixture, &other, 0.5, second, result);
    return error + 3 * parcel_distance(mixture, &other, result);
}
