#include "gas/transport.h"

#include "base/vector_math.h"
#include "gas/collisions.h"

enum { VISCOSITY, CONDUCTIVITY };
typedef double Both __attribute__((vector_size(16))); // the two systems side by side

static TransportTerms terms_of(const Mixture *mixture, int i, int j) {
    const Encounter *e = &mixture->encounters[i][j];
    double own = species_mass(mixture, i), other = species_mass(mixture, j),
           reduced = reduced_mass(mixture, i, j), omega = e->omega, alpha = e->alpha;
    double scale =
        sqrt(2 * M_PI * BOLTZMANN * e->temperature) * (alpha + 1) /
        (M_PI * e->diameter * e->diameter * (5 - 2 * omega) * pow(e->temperature, omega));
    double viscosity = 5 * (alpha + 2) * sqrt(reduced) * scale / (4 * alpha * (7 - 2 * omega)),
           diffusion = 3 * scale / (8 * sqrt(reduced)), // n D
        conductivity = 15 * BOLTZMANN * viscosity / (8 * reduced);
    // The ratios A* and B* of the collision integrals
    double a = 5 * reduced * diffusion / (3 * viscosity), b = (3.5 - omega) * (0.5 + omega) / 3;
    double p = own / (own + other), q = 1 - p;
    return (TransportTerms){
        .own = {2 * p * q * (5 / (3 * a) + q / p) / viscosity,
                (7.5 * p * p + (6.25 - 3 * b) * q * q + 4 * p * q * a) / (2 * a * conductivity)},
        .cross = {-2 * p * q * (5 / (3 * a) - 1) / viscosity,
                  -p * q * (13.75 - 3 * b - 4 * a) / (2 * a * conductivity)},
        .friction = 1 / diffusion,
        .pair = i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i};
}

void transport_prepare(const Mixture *mixture, GasTables *tables) {
    for (int i = 0; i < mixture->count; i++)
        for (int j = 0; j < mixture->count; j++) {
            tables->transport[i][j] = terms_of(mixture, i, j);
            tables->pair_omega[tables->transport[i][j].pair] = mixture->encounters[i][j].omega;
        }
}

// The matrices are positive definite but for the scale of their rows, and need no pivoting.
static Both solve_and_weigh(int n, Both matrix[MAX_SPECIES][MAX_SPECIES + 1], const double *moles) {
    for (int k = 0; k < n; k++) {
        matrix[k][k] = 1 / matrix[k][k];
        for (int i = k + 1; i < n; i++) {
            Both factor = matrix[i][k] * matrix[k][k];
            for (int j = k + 1; j <= n; j++)
                matrix[i][j] -= factor * matrix[k][j];
        }
    }
    Both sum = {0, 0};
    for (int i = n; i-- > 0;) {
        for (int j = i + 1; j < n; j++)
            matrix[i][n] -= matrix[i][j] * matrix[j][n];
        matrix[i][n] *= matrix[i][i];
        sum += moles[i] * matrix[i][n];
    }
    return sum;
}

// Returns the mean mass of a molecule. An absent species keeps a trace, so that a pure gas has a
// limit for each coefficient.
static double mole_fractions(const Mixture *mixture, const double *fractions, double *moles) {
    double amount = 0, mass = 0;
    for (int s = 0; s < mixture->count; s++) {
        double fraction = greater(fractions[s], 1e-30);
        mass += fraction;
        amount += moles[s] = fraction * mixture->species[s].gas_constant;
    }
    for (int s = 0; s < mixture->count; s++)
        moles[s] /= amount;
    return BOLTZMANN * mass / amount;
}

// k_T,i/x_i = sum of x_j (6 C* - 5) m_ij (l_j/m_j - l_i/m_i)/(5 k n D_ij), where x l is a species'
// part of the conductivity, and 6 C* - 5 = 2 (1 - omega).
static double thermal_diffusion(const Mixture *mixture, int i, const double *moles,
                                const double *powers, Both solved[MAX_SPECIES][MAX_SPECIES + 1]) {
    int n = mixture->count;
    double sum = 0, own = mixture->species[i].gas_constant;
    for (int j = 0; j < n; j++) {
        const TransportTerms *t = &mixture->tables->transport[i][j];
        double other = mixture->species[j].gas_constant;
        sum += moles[j] * powers[t->pair] * t->friction * (1 - mixture->encounters[i][j].omega) *
               (other * solved[j][n][CONDUCTIVITY] - own * solved[i][n][CONDUCTIVITY]) /
               (own + other);
    }
    return 2 * sum / (5 * BOLTZMANN);
}

Transfer mixture_transport(const Mixture *mixture, const double *fractions, double temperature) {
    const GasTables *tables = mixture->tables;
    int n = mixture->count, pairs = n * (n + 1) / 2;
    double moles[MAX_SPECIES], mass = mole_fractions(mixture, fractions, moles);
    double logs[MAX_PAIRS + LANES], powers[MAX_PAIRS + LANES]; // T^-omega
    double log_temperature = log(greater(temperature, 1e-30));
    size_t lanes = whole_lanes((size_t)pairs);
    for (int p = 0; p < (int)lanes; p++)
        logs[p] = p < pairs ? -tables->pair_omega[p] * log_temperature : 0;
    vector_exp(lanes, logs, powers);

    Transfer transfer = {0};
    Both matrix[MAX_SPECIES][MAX_SPECIES + 1];
    double carriers = 0;
    for (int i = 0; i < n; i++) {
        Both diagonal = {0, 0};
        double friction = 0, others = 0, own_friction = 0;
        for (int j = 0; j < n; j++) {
            const TransportTerms *t = &tables->transport[i][j];
            double weight = moles[j] * powers[t->pair];
            diagonal += weight * (Both){t->own[VISCOSITY], t->own[CONDUCTIVITY]};
            matrix[i][j] = weight * (Both){t->cross[VISCOSITY], t->cross[CONDUCTIVITY]};
            *(j == i ? &own_friction : &friction) += weight * t->friction;
            others += j == i ? 0 : moles[j];
            transfer.omega += moles[i] * moles[j] * tables->pair_omega[t->pair];
        }
        matrix[i][i] += diagonal;
        matrix[i][n] = (Both){1, 1};
        transfer.diffusion[i] = n > 1 ? mass * others / friction : mass / own_friction;
        double share = moles[i] * (tables->half_dof[i] + 1e-20); // atoms count if they are alone
        carriers += share;
        transfer.internal_diffusion += share * mass / (friction + own_friction);
    }
    transfer.internal_diffusion /= carriers;
    Both result = solve_and_weigh(n, matrix, moles);
    transfer.viscosity = result[VISCOSITY];
    transfer.conductivity = result[CONDUCTIVITY];
    for (int i = 0; i < n; i++)
        transfer.thermal_diffusion[i] = thermal_diffusion(mixture, i, moles, powers, matrix);
    return transfer;
}
