#include "output/real_fields.h"

#include "output/fields.h"

#include <stdio.h>

enum { ROTATION, VIBRATION, PRESSURE, MACH, MOLES, VALUES = MOLES + MAX_SPECIES };

typedef struct {
    double of[VALUES];
} RealFields;

// Noise may leave a fraction just below 0.
static RealFields derive(const Solver *solver, LocalIndex cell, const CellFields *plain,
                         MakeupSpan span) {
    const Mixture *mixture = solver->options.mixture;
    Makeup makeup = solver_makeup(solver, cell, span);
    Temperatures t = mixture_temperatures(mixture, &makeup, plain->pressure / plain->density);
    RealFields fields = {{t.rotation, t.vibration, plain->pressure, plain->mach}};
    double sum = 0;
    for (int s = 0; s < mixture->count; s++)
        sum += fields.of[MOLES + s] =
            greater(makeup.fractions[s], 0) * mixture->species[s].gas_constant;
    for (int s = 0; s < mixture->count; s++)
        fields.of[MOLES + s] /= sum;
    return fields;
}

static void add_arrays(const Mixture *mixture, const RealFields *fields, bool running,
                       Dataset *dataset) {
    static const char *const names[] = {"rotational_temperature", "vibrational_temperature",
                                        "pressure", "mach"};
    for (int v = 0; v < MOLES + fraction_columns(mixture); v++) {
        if (v <= VIBRATION ? internal_columns(mixture) == 0 : v < MOLES && !running)
            continue;
        char name[MAX_ARRAY_NAME];
        snprintf(name, sizeof name, "%s%s%s", running ? "running_" : "",
                 v < MOLES ? names[v] : "mole_fraction_",
                 v < MOLES ? "" : mixture->species[v - MOLES].name);
        double *values = dataset_add(dataset, name, VALUE_FLOAT64, 1, false);
        for (size_t i = 0; i < dataset->cell_count; i++)
            values[i] = fields[i].of[v];
    }
}

void real_fields_add(const Solver *solver, bool mean, Halo *halo, Dataset *dataset) {
    RealFields *fields = NEW(RealFields, dataset->cell_count);
    for (int running = 0; running < 2; running++) {
        for (LocalIndex cell = 0; cell < solver->domain.grid.owned; cell++) {
            MakeupSpan span = running ? running_span(solver) : mean_span(solver, mean);
            CellFields plain = span_cell_fields(solver, cell, span);
            fields[cell] = derive(solver, cell, &plain, span);
        }
        halo_exchange(halo, fields, sizeof *fields);
        add_arrays(solver->options.mixture, fields, running, dataset);
    }
    free(fields);
}
