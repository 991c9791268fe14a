#include "output/real_fields.h"

#include <stdio.h>

int real_field_count(const Mixture *mixture) {
    return mixture ? internal_columns(mixture) + fraction_columns(mixture) : 0;
}

void real_field_name(const Mixture *mixture, int field, char name[MAX_ARRAY_NAME]) {
    int species = field - internal_columns(mixture);
    if (species < 0)
        snprintf(name, MAX_ARRAY_NAME, "%s_temperature", field ? "vibrational" : "rotational");
    else
        snprintf(name, MAX_ARRAY_NAME, "mole_fraction_%s", mixture->species[species].name);
}

// Noise may leave a fraction below 0.
static RealFields derive(const Solver *solver, LocalIndex cell, const CellFields *plain,
                         MakeupSpan span) {
    const Mixture *mixture = solver->options.mixture;
    Makeup makeup = solver_makeup(solver, cell, span);
    Temperatures t = mixture_temperatures(mixture, &makeup, plain->pressure / plain->density);
    Makeup shown = {t.rotation, t.vibration};
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += shown.fractions[s] =
            greater(makeup.fractions[s], 0) * mixture->species[s].gas_constant;
    for (int s = 0; s < mixture->count; s++)
        shown.fractions[s] /= sum;
    RealFields fields = {{0}};
    makeup_to_row(mixture, &shown, fields.of);
    return fields;
}

RealFields derive_real_fields(const Solver *solver, LocalIndex cell, const CellFields *plain) {
    return solver->options.mixture ? derive(solver, cell, plain, MAKEUP_NOW) : (RealFields){{0}};
}

// Pipelines cannot find a real gas's running pressure and Mach number from its other means.
typedef struct {
    RealFields real;
    double pressure, mach;
} Shown;

static const Field running_extras[] = {
    {"running_pressure", VALUE_FLOAT64, 1, offsetof(Shown, pressure)},
    {"running_mach", VALUE_FLOAT64, 1, offsetof(Shown, mach)},
    {0}};

static void add_arrays(const Mixture *mixture, const Shown *shown, bool running, Dataset *dataset) {
    for (int field = 0; field < real_field_count(mixture); field++) {
        char plain[MAX_ARRAY_NAME], name[2 * MAX_ARRAY_NAME];
        real_field_name(mixture, field, plain);
        snprintf(name, sizeof name, "%s%s", running ? "running_" : "", plain);
        double *values = dataset_add(dataset, name, VALUE_FLOAT64, 1, false);
        for (size_t i = 0; i < dataset->cell_count; i++)
            values[i] = shown[i].real.of[field];
    }
    if (running)
        fields_add(dataset, running_extras, shown, sizeof *shown, false);
}

void real_fields_add(const Solver *solver, bool mean, Halo *halo, Dataset *dataset) {
    Shown *shown = NEW(Shown, dataset->cell_count);
    for (int running = 0; running < 2; running++) {
        for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++) {
            MakeupSpan span = running ? running_span(solver) : mean_span(solver, mean);
            CellFields plain = span_cell_fields(solver, cell, span);
            shown[cell] = (Shown){derive(solver, cell, &plain, span), plain.pressure, plain.mach};
        }
        halo_exchange(halo, shown, sizeof *shown);
        add_arrays(solver->options.mixture, shown, running, dataset);
    }
    free(shown);
}
