// One step of Jeans's and of Landau and Teller's equation, de/dt = forcing + (e(T) - e)/tau, with T
// from the sum of the energies. The source is a blend of its values at the two ends of the step,
// weighted so that a linear decay is exact. That is of second order, and leaves a stiff mode at its
// true lag, tau times the forcing.
#pragma once

#include "gas/relaxation_times.h"
#include "gas/thermodynamics.h"

typedef struct {
    double translation, rotation, vibration; // J/kg
} Energies;

// One end of a step.
typedef struct {
    const double *amounts;
    double amount, capacity; // their sum, and the heat capacity of rotation
    Energies energies;
} StepEnd;

INLINE StepEnd step_end(const Mixture *mixture, const Parcel *parcel) {
    return (StepEnd){parcel->amounts,
                     total_amount(mixture, parcel->amounts),
                     rotational_capacity(mixture, parcel->amounts),
                     {parcel->translation, parcel->rotation, parcel->vibration}};
}

// dt/tau as a mode's rule has it.
INLINE double relaxed_times(ModeRule rule, double dt, double rate) {
    return rule == MODE_RELAXING ? dt * rate : rule == MODE_EQUILIBRIUM ? 1e30 : 0;
}

// A mode ends the step at kept + gain e(T).
typedef struct {
    double kept, gain;
} Response;

// The start has the weight 1/z - 1/(exp(z) - 1), with the series of exp. z is dt over the time in
// which the gap closes, which is less than tau since translation moves too.
INLINE Response mode_response(double times, double z, double forced, double gap) {
    double zz = z * z, start = (0.5 + z * (1.0 / 6)) + zz * (1.0 / 24 + z * (1.0 / 120)),
           whole = 1 + z * start, end = times * (whole - start), inverse = 1 / (whole + end);
    return (Response){(forced * whole + times * start * gap) * inverse, end * inverse};
}

// Newton's method, from T with `at` its vibration, for room = capacity T + gain e_v(T). That is
// convex, so it cannot fail. Returns T, and e_v(T) in `at`.
INLINE double share_energy(const GasTables *tables, const double *amounts, double room,
                           double capacity, double gain, double temperature, Vibration *at) {
    for (int turn = 0;; turn++) {
        double step =
            (room - capacity * temperature - gain * at->energy) / (capacity + gain * at->capacity);
        temperature += step;
        at->energy += at->capacity * step;
        if (gain * step * step <= 1e-7 * temperature * temperature || turn == 20)
            return temperature;
        *at = vibration_at(tables, amounts, temperature);
    }
}

// Keeps their sum, and makes none negative if that is positive.
INLINE Energies positive_energies(Energies forced, double rotation, double vibration) {
    double total = forced.translation + forced.rotation + forced.vibration;
    if (!(total > 0))
        return forced;
    rotation = greater(rotation, 0);
    vibration = greater(vibration, 0);
    double translation =
        forced.translation + (forced.rotation - rotation) + (forced.vibration - vibration);
    if (translation >= 0)
        return (Energies){translation, rotation, vibration};
    double scale = total / (rotation + vibration);
    return (Energies){0, scale * rotation, scale * vibration};
}

// `forced` is what all else makes of `start`, whose translational temperature is given.
INLINE Energies relaxation_step(const Mixture *mixture, const StepEnd *start, double temperature,
                                const StepEnd *forced, double dt, Relaxation rates) {
    const Energies *e = &forced->energies;
    double translation = 1.5 * forced->amount, inverse = 1 / translation,
           total = e->translation + e->rotation + e->vibration;
    double times = relaxed_times(mixture->rotation, dt, rates.rotation);
    Response rotation = mode_response(times, times * (1 + forced->capacity * inverse), e->rotation,
                                      start->capacity * temperature - start->energies.rotation);
    double capacity = translation + rotation.gain * forced->capacity, vibration = e->vibration;

    // Cold gas would spend its exponentials on a change near round-off.
    times = relaxed_times(mixture->vibration, dt, rates.vibration);
    if (times * (rates.vibration_scale + fabs(vibration)) <= 1e-10 * total) {
        temperature = (total - rotation.kept - vibration) / capacity;
    } else {
        Vibration at = {0, 0};
        double first = 0, coldness = 1 / greater(temperature, 1e-30);
        for (int i = 0; i < mixture->tables->oscillator_count; i++) {
            const SpeciesOscillator *o = &mixture->tables->oscillators[i];
            double x = o->temperature * coldness, n = occupancy(x), quanta = o->degeneracy * n;
            first += start->amounts[o->species] * quanta * o->temperature;
            at.energy += forced->amounts[o->species] * quanta * o->temperature;
            at.capacity += forced->amounts[o->species] * quanta * (1 + n) * x * x;
        }
        Response mode = mode_response(times, times * (1 + at.capacity / capacity), vibration,
                                      first - start->energies.vibration);
        temperature =
            share_energy(mixture->tables, forced->amounts, total - rotation.kept - mode.kept,
                         capacity, mode.gain, temperature, &at);
        vibration = mode.kept + mode.gain * at.energy;
    }
    return positive_energies(*e, rotation.kept + rotation.gain * forced->capacity * temperature,
                             vibration);
}
