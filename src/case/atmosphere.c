// Heights are in km here, as in the standard.
#include "case/atmosphere.h"

#include "base/memory.h"
#include "base/vec3.h"

#include <string.h>

static const double earth_radius = 6356.766, sea_gravity = 9.80665, molar_constant = 8314.32,
                    avogadro = 6.022169e26, air_mass = 28.9644;
static const double mixed_top = 86; // above it, each species finds its own level

// Layers of constant lapse in geopotential height, in hydrostatic balance.
static Atmosphere mixed_air(double height) {
    static const struct {
        double top, lapse;
    } layers[] = {{11, -6.5}, {20, 0}, {32, 1}, {47, 2.8}, {51, 0}, {71, -2.8}, {85, -2}};
    double potential = earth_radius * height / (earth_radius + height), base = 0,
           temperature = 288.15, pressure = 101325, gas_constant = molar_constant / air_mass,
           weight = 1e3 * sea_gravity / gas_constant;
    for (size_t k = 0; k < LENGTH(layers) && base < potential; base = layers[k++].top) {
        double rise = lesser(potential, layers[k].top) - base,
               above = temperature + layers[k].lapse * rise;
        pressure *= layers[k].lapse == 0 ? exp(-weight * rise / temperature)
                                         : pow(temperature / above, weight / layers[k].lapse);
        temperature = above;
    }
    return (Atmosphere){pressure / (gas_constant * temperature),
                        temperature,
                        gas_constant,
                        0.9907,
                        {0.78084, 0, 0.209476, 0.00934, 5.24e-6, 0}};
}

static double upper_temperature(double height) {
    if (height <= 91)
        return 186.8673;
    if (height <= 110)
        return 263.1905 - 76.3232 * sqrt(1 - square((height - 91) / 19.9429));
    if (height <= 120)
        return 240 + 12 * (height - 110);
    return 1000 -
           640 * exp(-0.01875 * (height - 120) * (earth_radius + 120) / (earth_radius + height));
}

// m2/s
static double eddy_diffusion(double height) {
    return height >= 115 ? 0 : 120 * exp(1 - 400 / (400 - square(greater(height - 95, 0))));
}

enum { NITROGEN, ATOMIC_OXYGEN, OXYGEN, ARGON, HELIUM, HYDROGEN, SPECIES };

static const struct {
    double mass;           // kg/kmol
    double number_density; // 1/m3, at 86 km; hydrogen's at 500 km
    double diffusion, exponent, thermal_diffusion;
    double drift, drift_base, drift_decay; // Q, U and W of the standard's table 7
} species[SPECIES] = {
    {28.0134, 1.129794e20},
    {15.9994, 8.6e16, 6.986e20, 0.75, 0, -5.809644e-4, 56.90311, 2.70624e-5},
    {31.9988, 3.030898e19, 4.863e20, 0.75, 0, 1.366212e-4, 86, 8.333333e-5},
    {39.948, 1.3514e18, 4.487e20, 0.87, 0, 9.434079e-5, 86, 8.333333e-5},
    {4.0026, 7.5817e14, 1.7e21, 0.691, -0.4, -2.457369e-4, 86, 6.666667e-4},
    {1.00797, 8e10, .thermal_diffusion = -0.25},
};

// ln(n T) of each species.
typedef struct {
    double of[SPECIES];
} LogPressures;

static double drift_term(int s, double height) {
    double above = height - species[s].drift_base,
           below = s == ATOMIC_OXYGEN ? greater(97 - height, 0) : 0;
    return species[s].drift * square(above) * exp(-species[s].drift_decay * above * square(above)) -
           3.416248e-3 * square(below) * exp(-5.008765e-4 * below * square(below));
}

// How fast they fall, a km. Eddies give a species the scale height of its background, and diffusion
// its own. The background of oxygen is nitrogen, and that of the noble gases is those three.
static LogPressures falls(double height, const LogPressures *logs) {
    double temperature = upper_temperature(height), eddy = eddy_diffusion(height),
           warming = (upper_temperature(height + 1e-3) - upper_temperature(height - 1e-3)) /
                     (2e-3 * temperature),
           weight = 1e3 * sea_gravity * square(earth_radius / (earth_radius + height)) /
                    (molar_constant * temperature);
    LogPressures fall;
    for (int s = 0; s < SPECIES; s++) {
        double number = 0, mass = 0;
        for (int other = 0; other < (s < ARGON ? 1 : ARGON); other++) {
            number += exp(logs->of[other]) / temperature;
            mass += exp(logs->of[other]) / temperature * species[other].mass;
        }
        double diffusion =
                   species[s].diffusion / number * pow(temperature / 273.15, species[s].exponent),
               own = s == HYDROGEN || eddy == 0 ? 1 : diffusion / (diffusion + eddy);
        fall.of[s] = own * (weight * species[s].mass + species[s].thermal_diffusion * warming) +
                     (1 - own) * weight * (height < 100 ? air_mass : mass / number) +
                     drift_term(s, height);
    }
    return fall;
}

static LogPressures lowered(LogPressures logs, double step, LogPressures fall) {
    for (int s = 0; s < SPECIES; s++)
        logs.of[s] -= step * fall.of[s];
    return logs;
}

// By the midpoint rule, in steps that end on the whole km at which the equations change.
static LogPressures climb(double top) {
    const double full_step = 0.125;
    LogPressures logs;
    for (int s = 0; s < SPECIES; s++)
        logs.of[s] = log(species[s].number_density * upper_temperature(mixed_top));
    for (int k = 0; mixed_top + k * full_step < top; k++) {
        double height = mixed_top + k * full_step, step = lesser(full_step, top - height);
        LogPressures middle = lowered(logs, step / 2, falls(height, &logs));
        logs = lowered(logs, step, falls(height + step / 2, &middle));
    }
    return logs;
}

Atmosphere standard_atmosphere(double altitude) {
    double height = altitude / 1e3;
    if (height < mixed_top)
        return mixed_air(height);
    // Hydrogen's escape is left out. It changes the number density by under 0.01%.
    LogPressures logs = climb(height);
    logs.of[HYDROGEN] +=
        log(species[HYDROGEN].number_density * upper_temperature(500)) - climb(500).of[HYDROGEN];
    double temperature = upper_temperature(height), number = 0, molecules = 0, mass = 0;
    for (int s = 0; s < SPECIES; s++) {
        double own = exp(logs.of[s]) / temperature;
        number += own;
        molecules += s == NITROGEN || s == OXYGEN ? own : 0;
        mass += own * species[s].mass;
    }
    Atmosphere air = {mass / avogadro, temperature, molar_constant * number / mass,
                      molecules / number};
    for (int s = 0; s < SPECIES; s++)
        air.moles[s] = exp(logs.of[s]) / temperature / number;
    return air;
}

double atmosphere_fraction(const Atmosphere *atmosphere, const char *formula) {
    static const char *const formulas[ATMOSPHERE_SPECIES] = {"N2", "O", "O2", "Ar", "He", "H"};
    for (int s = 0; s < SPECIES; s++)
        if (strcmp(formula, formulas[s]) == 0)
            return atmosphere->moles[s];
    return 0;
}
