// The gap between two compositions, less all that reactions could close. That is a projection, by
// Gram and Schmidt, with each species weighted by 1/Y: so the rest is a small part of each.
#include "gas/tables.h"

// An absent species counts as this much. What is left of a change that the others span is rounding.
static const double least_present = 1e-12, spanned = 1e-22;

typedef struct {
    int species, count;
    double weights[MAX_SPECIES], changes[2 * MAX_SPECIES][MAX_SPECIES]; // orthonormal
} Basis;

static double product(const Basis *basis, const double *a, const double *b) {
    double sum = 0;
    for (int s = 0; s < basis->species; s++)
        sum += basis->weights[s] * a[s] * b[s];
    return sum;
}

static void remove_changes(const Basis *basis, double *vector) {
    for (int k = 0; k < basis->count; k++) {
        double part = product(basis, basis->changes[k], vector);
        for (int s = 0; s < basis->species; s++)
            vector[s] -= part * basis->changes[k][s];
    }
}

static void add_change(Basis *basis, double *change) {
    double whole = product(basis, change, change);
    remove_changes(basis, change);
    double rest = product(basis, change, change);
    if (!(rest > spanned * whole))
        return;
    for (int s = 0; s < basis->species; s++)
        basis->changes[basis->count][s] = change[s] / sqrt(rest);
    basis->count++;
}

void mixture_restoring_factors(const Mixture *mixture, bool recombines, const double *wanted,
                               const double *present, double *factors) {
    const GasTables *tables = mixture->tables;
    Basis basis = {mixture->count};
    double gap[MAX_SPECIES] = {0};
    for (int s = 0; s < mixture->count; s++) {
        basis.weights[s] = 1 / greater(present[s], least_present);
        gap[s] = wanted[s] - present[s];
    }
    for (int key = 0; key < tables->key_count; key++) {
        double change[MAX_SPECIES] = {0};
        for (int s = 0; s < mixture->count; s++)
            change[s] = tables->followers[s].at[key] * tables->inverse_constant[s];
        add_change(&basis, change);
    }
    for (int s = 0; s < mixture->count && recombines; s++) {
        double change[MAX_SPECIES + 1] = {0};
        change[s] = -1;
        change[mixture->species[s].recombined] = 1;
        if (mixture->species[s].recombined != NO_SPECIES)
            add_change(&basis, change);
    }
    remove_changes(&basis, gap);
    for (int s = 0; s < mixture->count; s++)
        factors[s] = clamp(1 + gap[s] * basis.weights[s], 0.5, 2);
}
